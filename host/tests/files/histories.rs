//! Advice from demand that changes.

use serde_json::Value;

use crate::support::run;

const CHANGING: &str =
    "--parts host/tests/cases/changing-demand.csv --order-cost 50 --holding-rate 25%";
const LOG: &str =
    "--log host/tests/cases/last-week.csv --order-cost 30 --holding-cost 0.1 --lead-time 5";

fn number(json: &Value) -> f64 {
    json.as_f64().unwrap()
}

#[test]
fn parts_that_stop_start_and_grow_are_planned_for_today() {
    let parts = run(&format!("advise {CHANGING} --json")).json();
    assert_eq!([&parts[0]["order_now"], &parts[0]["max"]], [0, 0]);
    assert_eq!(parts[0]["yearly_demand"], 1300.0);
    for (part, remark) in ["has stopped", "is new", "is rising"].into_iter().enumerate() {
        assert!(parts[part]["notes"].to_string().contains(remark), "{}", parts[part]);
        let monthly = number(&parts[part]["yearly_demand_ahead"]) / 12.0;
        assert!(part == 0 || (480.0..560.0).contains(&monthly), "{monthly}");
    }
    let steady = run(&format!("advise {CHANGING} --json --steady")).json();
    assert_eq!((&steady[0]["order_now"], &steady[0]["demand_ahead"]), (&465.into(), &Value::Null));
    let earlier = run(&format!("advise {CHANGING} --json --until 2013-05")).json();
    assert!(number(&earlier[0]["order_now"]) > 200.0);
}

#[test]
fn a_stopped_part_is_ordered_for_what_jobs_need() {
    assert_eq!(run(&format!("advise {CHANGING} --json --need 7")).json()[0]["order_now"], 7);
}

#[test]
fn the_last_partial_week_counts() {
    for flags in ["", "--service-rate 9", "--steady"] {
        let max = |until: &str| {
            number(
                &run(&format!("advise {LOG} {flags} {until} --accuracy 0.05 --json")).json()["forecast"]
                    ["max"],
            )
        };
        assert!(max("") > 2.0 * max("--until 2024-02-03"), "{flags}");
    }
}

#[test]
fn advice_and_replay_show_the_same_track_record() {
    let own = "--current-min 100 --current-max 300";
    let advised = run(&format!("advise {CHANGING} {own} --json")).json();
    let replayed = run(&format!("replay {CHANGING} {own} --json")).json();
    assert_eq!(advised[2]["track_record"], replayed["parts"][2]["track_record"]);
    let [advice, current] = ["advice", "current"]
        .map(|rule| number(&advised[2]["track_record"][rule]["service_level"]));
    assert!(advice > 0.9 && current < 0.7, "{advice} {current}");
    let totals = run(&format!("advise {CHANGING} {own}")).stderr;
    assert!(totals.contains("Track record   served") && totals.contains("Your rule      served"));

    let log = "--log examples/orders.csv --order-cost 30 --holding-cost 1 --lead-time 10";
    let text = run(&format!("replay {log}")).text();
    assert!(text.contains("Track record   served") && text.contains("are no test"), "{text}");
    assert!(run(&format!("advise {log} -o /dev/null")).text().contains("Track record   served"));
}

#[test]
fn totals_alone_get_a_warning_and_a_way_to_give_the_spread() {
    let [alone, spread] = ["", "--demand-cv 60%"]
        .map(|flag| run(&format!("advise --parts examples/materials.csv --json {flag}")));
    assert!(
        alone.stderr.contains("Warning: The catalogue gives only a total")
            && !spread.stderr.contains("only a total")
    );
    assert!(number(&spread.json()[0]["min"]) > 1.5 * number(&alone.json()[0]["min"]));
}

#[test]
fn a_review_is_a_flag_a_key_and_a_column_and_is_above_zero() {
    let folder = crate::folder(&[
        ("parts.csv", "Part,Review period (weeks),Jan,Feb,Mar\nA,1,90,120,100\n"),
        ("bare.csv", "Part,Jan,Feb,Mar\nA,90,120,100\n"),
        ("shop.toml", "review = 7"),
    ]);
    let min = |flags: &str| {
        let line = format!(
            "advise {flags} --order-cost 9 --holding-cost 0.1 --lead-time 7 --time-unit day --json"
        );
        number(&crate::support::run_in(folder.path(), &line).json()[0]["min"])
    };
    let reviewed = min("--parts parts.csv");
    assert_eq!(
        [min("--parts bare.csv --review 7"), min("--parts bare.csv shop.toml")],
        [reviewed; 2]
    );
    assert!(reviewed > min("--parts bare.csv") + 10.0);
    for review in ["0", "-1"] {
        run(&format!("advise examples/oak.toml --review {review}")).refused("leave it out");
    }
}

#[test]
fn a_replay_takes_a_holding_rate() {
    let line = "replay examples/orders.csv --order-cost 30 --lead-time 10 --json";
    let [by_rate, by_cost] =
        ["--unit-cost 40 --holding-rate 25%", "--holding-cost 0.0273972602739726"].map(|holding| {
            number(&run(&format!("{line} {holding}")).json()["policies"][0]["total_cost"])
        });
    assert!((by_rate / by_cost - 1.0).abs() < 1e-9);
}

/// The advice for a log of 700 days, each with the rows of `day` after its date.
fn advise_days(header: &str, day: impl Fn(u32) -> Vec<String>, flags: &str) -> Value {
    let rows = |number: u32| day(number).into_iter().map(move |row| format!("{number},{row}\n"));
    let log = format!("arrival_days,{header}\n{}", (0..700).flat_map(rows).collect::<String>());
    let line = format!(
        "advise --log log.csv --order-cost 30 --holding-cost 0.01 --lead-time 14 --accuracy 0.05 --json {flags}"
    );
    crate::support::run_in(crate::folder(&[("log.csv", &log)]).path(), &line).json()
}

#[test]
fn a_new_material_behind_a_machine_is_stocked_as_it_would_be_without() {
    let day = |day: u32| {
        ["old,3", "old,1", "new,4"][..2 + usize::from(day >= 620)]
            .iter()
            .map(|&row| row.to_owned())
            .collect()
    };
    let [without, with] = ["", "--service-rate 9"]
        .map(|flag| advise_days("material,quantity", day, &format!("--material new {flag}")));
    assert!(number(&with["forecast"]["min"]) < 1.5 * number(&without["forecast"]["min"]), "{with}");
    assert!(with["track_record"].is_object());
}

#[test]
fn a_machine_that_was_overloaded_is_advised_for_its_demand_today() {
    let found = advise_days(
        "quantity",
        |day| vec!["1".to_owned(); if day < 500 { 8 } else { 1 }],
        "--service-rate 5",
    );
    assert!(
        number(&found["forecast"]["min"]) < 25.0
            && !found["warnings"].to_string().contains("cannot keep up"),
        "{found}"
    );
}

#[test]
fn a_mistyped_job_changes_no_figure() {
    for flags in ["", "--service-rate 9"] {
        let [right, slip] = ["2", "90000000"].map(|units| {
            advise_days(
                "quantity",
                |day| vec![if day == 300 { units } else { "2" }.to_owned()],
                flags,
            )
        });
        assert_eq!(right["forecast"], slip["forecast"]);
        assert!(slip["warnings"].to_string().contains("mistyped"));
    }
}

#[test]
fn the_track_record_does_not_know_how_later_units_are_split_into_jobs() {
    let record = |late_jobs: u32| {
        let day = |day: u32| {
            let jobs = if day >= 680 { late_jobs } else { 1 };
            vec![(40 * (1 + day * day % 7) / jobs).to_string(); jobs as usize]
        };
        advise_days("quantity", day, "--shortage-cost 20 --rows jobs")["track_record"].clone()
    };
    assert_eq!(record(1), record(40));
}
