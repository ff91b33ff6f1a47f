//! `lotwise evaluate` and `lotwise optimize` with a lead time.

mod support;

use serde_json::{Value, json};
use support::{Run, SHOP, run, run_in};

const LEAD: &str = "--lead-time 5 --lead-phases 3 --shortage-cost 5";
const RULE: &str = "--reorder-point 1 --order-size 6";

fn evaluate(flags: &str) -> Run {
    run(&format!("evaluate {SHOP} {flags}"))
}

fn optimize(flags: &str) -> Run {
    run(&format!("optimize {SHOP} {flags}"))
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-8, "{found} is not {expected}");
}

#[test]
fn one_lead_time_can_be_given_in_three_ways() {
    for lead in [
        LEAD,
        "--lead-time 5 --lead-time-sd 2.886751345948129 --shortage-cost 5",
        "--lead-initial 1,0,0 --lead-rates -0.6,0.6,0;0,-0.6,0.6;0,0,-0.6 --shortage-cost 5",
    ] {
        let price = evaluate(&format!("{lead} {RULE} --json")).json();
        assert_near(&price["cost_per_product"], 20.204442798662846);
        assert_near(&price["shortage_per_product"], 4.693170710880905);
        assert_near(&price["mean_queue"], 0.7101616712242829);
        assert_near(&price["starved_fraction"], 0.09060597668814979);
        assert_eq!(price.get("note"), None);
    }
}

#[test]
fn a_list_orders_only_when_stock_is_out() {
    let price = evaluate("--lead-time 2 --shortage-cost 5 --policy 5 --json").json();
    assert_near(&price["cost_per_product"], 17.532539058102294);
}

#[test]
fn a_lead_time_of_zero_is_none() {
    let price = evaluate("--lead-time 0 --shortage-cost 5 --policy 0,4 --json").json();
    assert_eq!(price, evaluate("--policy 0,4 --json").json());
}

#[test]
fn the_words_give_the_delay_and_the_proof() {
    let words = evaluate(&format!("{LEAD} {RULE}")).text();
    assert!(words.contains("delays the average job by 0.938634"), "{words}");
    let words = optimize(LEAD).text();
    for part in ["19.100139", "orders 6 at a stock of 1 or less", "5.5%", "Proved:", "Not proved:"]
    {
        assert!(words.contains(part), "{part:?} is not in: {words}");
    }
}

#[test]
fn an_inexact_match_gets_a_note() {
    let flags = format!("--lead-time 5 --lead-time-sd 0 {RULE}");
    assert!(evaluate(&flags).text().contains("not exact"));
    assert!(evaluate(&format!("{flags} --json")).json()["note"].is_string());
}

#[test]
fn a_saved_table_costs_what_the_optimiser_said() {
    let folder = tempfile::tempdir().unwrap();
    let json = |line: &str| run_in(folder.path(), &format!("{line} {SHOP} {LEAD} --json")).json();
    let best = json("optimize --output table.json");
    assert_near(&best["cost_per_product"], 19.10013932);
    assert_eq!([&best["best_fixed"]["reorder_point"], &best["best_fixed"]["order_size"]], [1, 6]);
    assert_eq!(
        json("evaluate --policy-file table.json")["cost_per_product"],
        best["cost_per_product"]
    );
}

#[test]
fn the_rules_bind_the_table() {
    let best = optimize(
        "--lead-time 2 --shortage-cost 1 --pack-size 3 --max-order 7 --always-stocked --json",
    )
    .json();
    for row in best["table"].as_array().unwrap() {
        assert!(row[0].as_u64() > Some(0), "{row}");
        assert!(
            row.as_array()
                .unwrap()
                .iter()
                .all(|size| [json!(0), json!(3), json!(6)].contains(size))
        );
    }
}

#[test]
fn bad_lead_times_are_refused() {
    for (flags, cause) in [
        ("--lead-time -1", "zero or more"),
        ("--lead-time nan", "finite"),
        ("--lead-time 1e-200", "within a factor"),
        ("--lead-time 5 --lead-phases 0", "at least one phase"),
        ("--lead-time 5 --lead-phases 1000000", "limit of 200"),
        ("--lead-time 5 --lead-time-sd -1", "standard deviation"),
        ("--lead-time 5 --shortage-cost -1", "shortage cost"),
        ("--lead-time 0 --lead-time-sd 1", "cannot vary"),
        ("--lead-phases 3", "without a lead time"),
        ("--shortage-cost 3", "without a lead time"),
        ("--lead-initial 1", "needs both"),
        ("--lead-initial 1 --lead-rates -1 --lead-time 2", "leave out --lead-time"),
        ("--lead-initial 1,x --lead-rates -1", "numbers between commas"),
        ("--lead-initial 1,0 --lead-rates -1,1;1,-1", "never arrives"),
        ("--lead-time 5 --method sweep", "does not support lead times"),
        ("--lead-time 5 --method g", "does not support lead times"),
        ("--lead-time 5 --precision f32", "does not support lead times"),
    ] {
        evaluate(&format!("{flags} {RULE}")).refused(cause);
    }
}

#[test]
fn hopeless_policies_are_refused() {
    evaluate("--lead-time 5 --reorder-point 0 --order-size 2").refused("sustain 0.285714");
    evaluate("--lead-time 5 --order-size 0").refused("never orders");
    evaluate("--lead-time 5 --order-size 4000000000").refused("limit on the order size");
    evaluate("--lead-time 5 --order-size 5 --reorder-point 5000")
        .refused("limit on the reorder point");
}

#[test]
fn hopeless_searches_are_refused() {
    optimize("--lead-time 5").refused("shortage cost above zero");
    optimize("--lead-time 5 --shortage-cost 0").refused("shortage cost above zero");
    optimize(&format!("{LEAD} --max-order 1")).refused("sustain 0.200000");
    optimize(&format!("{LEAD} --precision f32")).refused("does not support lead times");
    optimize("--lead-time 1000 --shortage-cost 5").refused("limit on");
    let shop = "--arrival-rate 0.3 --service-rate 1 --order-cost 1e300";
    run(&format!("optimize {shop} --holding-cost 1 {LEAD}")).refused("limit on the order size");
    run(&format!("optimize {shop} --holding-cost 0 {LEAD}")).refused("no finite optimum");
}
