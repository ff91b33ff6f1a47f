//! `docs/paper.md` against the code that it names, and the paper's Example 3.

use std::fs;
use std::path::Path;

use lotwise::policy::AnyPolicy;
use lotwise::read::Workshop;
use lotwise::{Inputs, Method, Policy, Precision, Rules, System, WhenEmpty, optimize};

const PAGE: &str = include_str!("../../docs/paper.md");
const TABLE_1: [u32; 12] = [0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8];

/// The name and the file of each link of the form [`name`](file.rs).
fn links(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("[`").skip(1).filter_map(|link| {
        let (name, rest) = link.split_once("`](")?;
        Some((name, rest.split_once(')')?.0))
    })
}

fn source(file: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(file);
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{file}: {error}"))
}

#[test]
fn every_function_and_test_that_the_page_names_exists() {
    for (name, file) in links(PAGE) {
        let (owner, function) = name.rsplit_once("::").unwrap_or(("", name));
        let source = source(file);
        let is_defined =
            ["(", "<"].iter().any(|next| source.contains(&format!("fn {function}{next}")));
        assert!(is_defined, "{file} has no function {name}");
        assert!(source.contains(owner) || file.contains(owner), "{file} has no {owner}");
    }

    let steps: Vec<_> =
        PAGE.lines().filter(|line| line.starts_with('|') && line.contains("[`")).collect();
    assert!(steps.len() > 20, "the page's tables were not found");
    for step in steps {
        let [_, .., (test, file)] = links(step).collect::<Vec<_>>()[..] else {
            panic!("no function and test in {step}");
        };
        let words = source(file).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains(&format!("#[test] fn {test}(")), "{test} is not a test of {file}");
    }
}

#[test]
fn the_readme_shows_what_check_prints_for_table_1() {
    let inputs =
        Inputs::default().arrival_rate(0.3).service_rate(1.0).order_cost(30.0).holding_cost(1.0);
    let policy = AnyPolicy::List(Policy::new(&TABLE_1).unwrap().into());
    let check = Workshop::new(&inputs).unwrap().check(&policy, Precision::F64).unwrap();
    assert_eq!(check.fault(), None);
    assert!(include_str!("../../README.md").contains(&check.to_string()), "{check}");
}

#[test]
fn example_3_prints_the_costs_of_always_stocked_policies() {
    let system = System::new(0.3, 1.0, 30.0, 1.0).unwrap();
    let mut rules = Rules::new();
    rules.when_empty = WhenEmpty::Restock;
    let always_stocked = optimize(&system, rules).unwrap();
    assert_eq!(always_stocked.best_constant.order_size, 4);

    let costs: [(&[u32], _); 5] = [
        (&TABLE_1, "13.422609"),
        (&[0, 4], "13.500000"),
        (always_stocked.policy.sizes(), "15.640226"),
        (&TABLE_1[1..], "15.640396"),
        (&[4], "15.833333"),
    ];
    for (sizes, cost) in costs {
        for method in [Method::GRelated, Method::RRelated] {
            let price = method.evaluate(&system, Policy::new(sizes).unwrap(), Precision::F64);
            assert_eq!(format!("{:.6}", price.unwrap().cost_per_product), cost, "{sizes:?}");
        }
        assert!(PAGE.contains(&format!("| {cost} |")), "the page lacks {cost}");
    }
}
