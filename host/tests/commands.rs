//! `evaluate`, `check`, `optimize`, `export` and the command line as a whole.

mod support;

use std::fs;
use std::process::{Command, Stdio};

use serde_json::json;
use support::{SHOP, TABLE_1, command, run, run_in};

#[test]
fn the_main_job_prints_its_cost_by_every_method() {
    for method in ["sweep", "g", "r"] {
        let line = format!("evaluate {SHOP} {TABLE_1} --method {method}");
        assert!(run(&line).text().starts_with("Cost per job: 13.422609\n"));
        let json = run(&format!("{line} --json")).json();
        let keys: Vec<_> = json.as_object().unwrap().keys().collect();
        let promised = [
            "cost_per_product",
            "holding_per_product",
            "ordering_per_product",
            "mean_stock",
            "orders_per_product",
            "envelope",
            "shortage_per_product",
            "mean_queue",
            "starved_fraction",
            "stock_distribution",
        ];
        assert_eq!(keys, promised[..if method == "r" { 10 } else { 9 }]);
        assert_eq!(json["envelope"], json!([3, 4, 5, 6, 7, 8, 8, 9, 9, 9, 9, 9]));
    }
    assert!(run(&format!("evaluate {SHOP} {TABLE_1} --precision f32")).text().contains("13.4226"));
    assert!(run(&format!("check {SHOP} {TABLE_1}")).text().contains("agree"));
    assert_eq!(
        run(&format!("check {SHOP} {TABLE_1} --precision f32 --json")).json()["agree"],
        true
    );
}

#[test]
fn bad_input_is_named_and_exits_with_2() {
    let line = format!("evaluate {SHOP} --policy 0,4");
    for (good, bad, cause) in [
        ("0.3", "1", "load is 1 or more"),
        ("0.3", "0", "arrival rate must be above zero"),
        ("rate 1", "rate -1", "service rate must be above zero"),
        ("30", "-3e1", "order cost must be zero or more"),
        ("0.3", "0,3", "write decimals with a point"),
        ("30", "NaN", "finite"),
        ("30", "-inf", "finite"),
        ("cost 1", "cost 1e308", "too large"),
        ("30", "1e39 --precision f32", "range of f32"),
        ("0.3", "0.999999999 --precision f32", "rounds to 1"),
        ("0.3", "0.9999999999 --method r", "load of at most"),
        ("--policy 0,4", "--policy=", "empty"),
        ("--policy 0,4", "", "no policy"),
        ("0,4", "4,0,4", "queue length 1"),
        ("0,4", "0,-4", "whole numbers"),
        ("0,4", "0,4 --method r --precision f32", "f64 only"),
        ("0,4", "0,50000 --method g", "best constant order size is 4"),
        ("0,4", "0,4000000000 --method r", "past the limit"),
        ("0,4", "0,4000000000 --precision f32", "past the limit"),
        ("--policy 0,4", "--reorder-point 2 --order-size 4", "--lead-time"),
    ] {
        run(&line.replace(good, bad)).refused(cause);
    }
    for (flags, cause) in [
        ("--max-order 4 --pack-size 5", "pack of 5"),
        ("--pack-size 0", "pack size"),
        ("--tolerance 0", "tolerance"),
    ] {
        run(&format!("optimize {SHOP} {flags}")).refused(cause);
    }
    run(&format!("optimize {}", SHOP.replace("cost 1", "cost 0"))).refused("no finite optimum");
}

#[test]
fn any_positive_tolerance_is_taken() {
    let policy =
        |share| run(&format!("optimize {SHOP} --tolerance {share} --json")).json()["policy"].take();
    assert_eq!(policy("1e40"), json!([0, 4]));
    assert_eq!(policy("1e-60"), policy("1e-20"));
}

#[test]
fn a_loose_tolerance_is_not_taken_for_no_saving() {
    for command in ["optimize", "optimize --lead-time 2 --shortage-cost 5", "report -o -"] {
        let words = run(&format!("{command} {SHOP} --tolerance 0.5")).text();
        assert!(
            words.contains("stopped at its tolerance") && !words.contains("saves nothing"),
            "{words}"
        );
    }
    let words = run(&format!("optimize {SHOP} --max-order 1 --tolerance 0.5")).text();
    assert!(words.contains("saves nothing"), "{words}");
}

#[test]
fn the_exact_commands_point_to_advise() {
    let late = "--lead-time 2 --shortage-cost 5";
    for command in ["optimize", "evaluate --policy 5", "simulate --policy 5 --jobs 1000"] {
        assert!(run(&format!("{command} {SHOP} {late}")).text().contains("`lotwise advise`"));
        assert!(!run(&format!("{command} {SHOP}")).text().contains("advise"));
        let data = run(&format!("{command} {SHOP} {late} --json"));
        assert!(data.stderr.contains("`lotwise advise`") && data.json().is_object());
        for shop in [
            SHOP.replace("0.3", "1.2"),
            SHOP.replace("--service-rate 1", ""),
            format!("{SHOP} --min-order 5"),
        ] {
            run(&format!("{command} {shop}")).refused("`lotwise advise`");
        }
    }
    run(&format!("optimize {SHOP} --lead-time 5")).refused("`lotwise advise`");
    run(&format!("cycle {SHOP} --policy 5 {late}")).refused("`lotwise advise`");
    assert!(
        run("evaluate examples/oak.toml --no-lead-time --policy 9").stderr.contains("job_units")
    );
}

#[test]
fn past_its_limits_the_optimiser_names_the_best_constant_size() {
    let shop = "optimize --arrival-rate 0.9999 --service-rate 1 --holding-cost 0.9999";
    run(&format!("{shop} --order-cost 5e9")).refused("best constant order size is 100000,");
    run(&format!("{shop} --order-cost 5e21")).refused("best constant order size is 100000000000");
}

#[test]
fn the_optimum_is_shown_saved_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    let words = run(&format!("optimize {SHOP} --output best.json")).text();
    assert!(
        ["8-10          7", "11 or more    8", "0.57%"].iter().all(|part| words.contains(part)),
        "{words}"
    );

    let best = run(&format!("optimize {SHOP} --json")).json();
    assert_eq!(best["policy"], json!([0, 4, 5, 6, 7, 8, 8, 9, 7, 7, 7, 8]));
    assert_eq!(best["best_constant"], json!({ "order_size": 4, "cost_per_product": 13.5 }));
    let price = run(&format!("evaluate {SHOP} --policy-file best.json --json")).json();
    let difference =
        price["cost_per_product"].as_f64().unwrap() - best["cost_per_product"].as_f64().unwrap();
    assert!(difference.abs() < best["gap_bound"].as_f64().unwrap());

    let saved = fs::read(folder.path().join("best.json")).unwrap();
    run("export --policy-file best.json --output ./best.json").refused("input");
    run(&format!("optimize {SHOP} --pack-size 0 --output best.json")).refused("pack size");
    assert_eq!(fs::read(folder.path().join("best.json")).unwrap(), saved);
}

#[test]
fn exported_c_compiles_and_looks_sizes_up() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    let table = r#"{"format": "lotwise-policy", "version": 1, "table": [[], [6], [8, 7]]}"#;
    fs::write(folder.path().join("table.json"), table).unwrap();
    run("export --policy-file table.json --name Bolts --output bolts.h").text();
    run("export --policy 0,4,5 --output list.h").text();
    run("export --policy 4 --name x;y").refused("letters, digits and underscores");

    let program = r#"#include <stdio.h>
        #include "bolts.h"
        #include "list.h"
        int main(void) {
            for (uint32_t q = 0; q < 4; q++)
                for (uint32_t i = 0; i < 3; i++) printf("%u%u ", bolts_order_size(q, i), policy_order_size(q, i));
        }"#;
    fs::write(folder.path().join("main.c"), program).unwrap();
    let flags = "-std=c99 -Wall -Wextra -pedantic -Werror main.c -o main".split(' ');
    assert!(Command::new("cc").args(flags).current_dir(&folder).status().unwrap().success());
    let printed = Command::new(folder.path().join("main")).output().unwrap().stdout;
    assert_eq!(String::from_utf8(printed).unwrap(), "00 00 00 64 00 00 85 70 00 85 70 00 ");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let (help, script) = (run("--help").text(), run("completions bash").text());
    let listed = help.lines().skip_while(|line| !line.starts_with("For a planner"));
    let listed = listed.take_while(|line| *line != "Options:");
    let names: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    let count = script.matches("lotwise,").count();
    assert_eq!((names.len(), count), (13, 14), "each command but help stands under a reader");
    for name in names {
        assert!(
            run(&format!("{name} --help")).text().contains(&format!("  lotwise {name} ")),
            "{name}"
        );
        assert!(script.contains(name));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for line in [format!("optimize {SHOP}"), "completions zsh".into(), "--help".into()] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended =
            command(".".as_ref(), &line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]), "{line}");
    }
}
