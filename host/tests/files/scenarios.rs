use crate::support::{SHOP, TABLE_1, run, run_in};
use crate::{contents, folder};

/// Every later version of lotwise must read this as it does today.
const VERSION_1: &str = r#"
version = 1
arrival-rate = 0.3
service_rate = 1
order_cost = 30.0
holding_cost = "1"
policy = [0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8]
always_stocked = true
json = true
date_order = { "Order date" = "day-first" }

[optimize]
output = "best.json"
"#;

#[test]
fn version_1_means_what_its_flags_mean() {
    let folder = folder(&[("shop/a.toml", VERSION_1)]);
    for (with_file, with_flags) in [
        ("evaluate shop/a.toml", format!("evaluate {TABLE_1} --json")),
        ("evaluate --scenario shop/a.toml --no-json", format!("evaluate {TABLE_1}")),
        ("evaluate shop/a.toml --order-size 5", "evaluate --policy 5 --json".into()),
        ("optimize shop/a.toml", "optimize --always-stocked --json".into()),
        ("optimize shop/a.toml --no-always-stocked", "optimize --json".into()),
        (
            "evaluate shop/a.toml --policy-file shop/best.json",
            "evaluate --json --policy-file shop/best.json".into(),
        ),
    ] {
        let [first, second] = [with_file, &format!("{with_flags} {SHOP}")]
            .map(|line| run_in(folder.path(), line).text());
        assert_eq!(first, second, "{with_file}");
    }
}

#[test]
fn a_scenario_is_never_overwritten() {
    let folder = folder(&[("a.toml", VERSION_1)]);
    run_in(folder.path(), "optimize a.toml -o a.toml").refused("is an input");
    assert_eq!(contents(&folder, "a.toml"), VERSION_1);
}

#[test]
fn no_command_that_prices_passes_over_a_lead_time() {
    let scenario = format!("lead_time = -1\nlog = 'a.csv'\nparts = 'a.csv'{VERSION_1}");
    let folder = folder(&[("a.toml", &scenario)]);
    for command in
        ["evaluate", "optimize", "check", "cycle", "simulate", "replay", "batch", "report"]
    {
        run_in(folder.path(), &format!("{command} a.toml")).refused("lead time");
    }
}

#[test]
fn the_commands_in_each_example_work() {
    let examples = [
        include_str!("../../../examples/lead-time.toml"),
        include_str!("../../../examples/paper.toml"),
        include_str!("../../../examples/workshop.toml"),
    ];
    for example in examples {
        let lines: Vec<_> =
            example.lines().filter_map(|l| l.strip_prefix("#   lotwise ")).collect();
        assert!(lines.len() >= 2);
        lines.iter().for_each(|line| assert!(run(&format!("{line} --json")).json().is_object()));
    }
    assert!(run("evaluate examples/paper.toml").text().contains("13.422609"));
}

#[test]
fn a_scenarios_rates_are_never_relabelled() {
    let folder = folder(&[
        ("log.csv", "arrival\n2025-01-13\n2025-01-20"),
        ("week.toml", "time_unit = 'week'\narrival_rate = 1\nservice_rate = 7\norder_cost = 9"),
        ("day.toml", "time_unit = 'day'\nholding_cost = 1"),
    ]);
    for (line, arrival_rate) in [
        ("fit log.csv week.toml --time-unit Weeks", Some(1.0)),
        ("fit log.csv week.toml --time-unit day --service-rate 1", Some(1.0 / 7.0)),
        ("fit log.csv week.toml --time-unit day", None),
        ("replay log.csv week.toml day.toml", None),
        ("optimize week.toml day.toml", None),
        ("report week.toml --holding-cost 1 --time-unit day -o a.html", None),
    ] {
        match arrival_rate {
            None => run_in(folder.path(), line).refused("is not converted to \"day\""),
            Some(rate) => {
                let fit = run_in(folder.path(), &format!("{line} --json")).json();
                assert_eq!(fit["arrival_rate"], rate);
            }
        }
    }
}

#[test]
fn a_missing_key_is_blamed_on_the_scenario() {
    let folder = folder(&[("a.toml", "arrival_rate = 1\nservice_rate = 2\nholding_cost = 1")]);
    for command in ["optimize", "advise", "report"] {
        run_in(folder.path(), &format!("{command} a.toml")).refused("a.toml has no order_cost");
    }
}
