//! `lotwise cycle`, `simulate` and `report`, as a user runs them.

mod support;

use std::fs;

use serde_json::{Value, json};
use support::{SHOP, TABLE_1, command, run, run_in};

const LEAD: &str = "--lead-time 2 --shortage-cost 5";

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in: {text}");
    }
}

/// The page for `flags`, which must hold no broken number.
fn page(flags: &str) -> String {
    let page = run(&format!("report {flags} --output -")).text();
    let words: Vec<&str> = page.split(|c: char| !c.is_alphabetic()).collect();
    assert!(!words.contains(&"NaN") && !words.contains(&"inf"), "{flags}");
    page
}

#[test]
fn cycle_gives_each_list_in_the_order_asked() {
    let lists = "--cdf-at 45,-1,6 --lst-at 0.2,0 --quantiles 0.9392256070135707,0.31630113904";
    let found = run(&format!("cycle {SHOP} {TABLE_1} {lists} --json")).json();
    assert_near(&found["mean"], 19.175155774768655, 1e-9);
    assert_near(&found["variance"], 313.9415473565684, 1e-8);
    for (list, expected) in [
        ("cdf", &[0.9392256070135707, 0.0, 0.31630113904062857][..]),
        ("lst", &[0.21987579897328824, 1.0]),
        ("quantiles", &[45.0, 6.0]),
    ] {
        let found = found[list].as_array().unwrap();
        assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(found, &value)| assert_near(found, value, 1e-6));
    }
    assert_near(&found["accuracy"], 0.0, 1e-6);
    assert_eq!(found["warnings"], json!([]));
}

#[test]
fn cycle_in_words_gives_the_usual_percentiles() {
    let text = run(&format!("cycle {SHOP} {TABLE_1}")).text();
    assert_has(&text, &["19.175156", "17.718396", "median", "95th", "99th"]);
}

#[test]
fn cycle_takes_the_methods_and_precisions_of_evaluate() {
    for flags in ["--method sweep", "--method r", "--method g --precision f32"] {
        let found = run(&format!("cycle {SHOP} {TABLE_1} {flags} --json")).json();
        assert_near(&found["mean"], 19.175156, 1e-4);
        assert_eq!(found["cdf"], json!([]));
    }
}

#[test]
fn cycle_says_when_it_falls_short_of_its_accuracy() {
    let shop = "--arrival-rate 0.999999 --service-rate 1 --order-cost 1e6 --holding-cost 1e-6";
    let found = run(&format!("cycle {shop} --policy 100 --cdf-at 4.005e8 --json")).json();
    assert!(found["accuracy"].as_f64().unwrap() > 1e-6);
    assert_has(found["warnings"][0].as_str().unwrap(), &["right to about"]);
    // A cycle outlasts 40,000 jobs with a chance of about 1/√(40,000π).
    assert_near(&found["cdf"][0], 1.0 - 0.00282, 1e-5);
}

#[test]
fn cycle_refuses_bad_input() {
    for (flags, cause) in [
        ("--policy 4 --lst-at -0.1", "zero or more"),
        ("--policy 4 --quantiles 0.5,1", "above 0 and below 1"),
        ("--policy 4 --quantiles -0.5", "above 0 and below 1"),
        ("--policy 4 --cdf-at 1,nan", "finite numbers"),
        ("--policy 4 --lead-time 2", "does not support lead times"),
        ("--policy 4000000000", "limit"),
    ] {
        run(&format!("cycle {SHOP} {flags}")).refused(cause);
    }
}

#[test]
fn simulate_shows_the_exact_cost_beside_its_own() {
    for (flags, exact) in [(TABLE_1, 13.422609), (&format!("{LEAD} --order-size 5"), 17.532539)] {
        let line = format!("simulate {SHOP} {flags} --jobs 2e5 --seed 7");
        let found = run(&format!("{line} --json")).json();
        assert_near(&found["exact_cost_per_product"], exact, 1e-6);
        assert_near(&found["cost_per_product"], exact, 0.3);
        let [low, high] = [0, 1].map(|end| found["cost_per_product_interval"][end].as_f64());
        assert!(low < found["cost_per_product"].as_f64() && low < high);
        assert_eq!(found, run(&format!("{line} --json")).json());
        assert_has(&run(&line).text(), &["95% confidence interval", "The exact cost is"]);
    }
}

#[test]
fn simulate_shows_what_the_assumptions_are_worth() {
    let text = run(&format!("simulate {SHOP} {TABLE_1} --jobs 2e5 --arrival-cv 3")).text();
    assert_has(&text, &["With Poisson arrivals, the exact cost is 13.422609", "% less"]);
    let constant = format!("simulate {SHOP} {LEAD} --lead-time-sd 0 --order-size 5 --jobs 1e5");
    assert_eq!(run(&format!("{constant} --json")).json()["warnings"], json!([]));
}

#[test]
fn simulate_gives_no_interval_for_a_run_of_one_job() {
    let found = run(&format!("simulate {SHOP} {TABLE_1} --jobs 1 --json")).json();
    assert!(found["cost_per_product_interval"].is_null());
    assert_has(found["warnings"][0].as_str().unwrap(), &["try --jobs"]);
}

#[test]
fn simulate_refuses_bad_input() {
    for (flags, cause) in [
        ("--policy 4 --jobs 0", "no jobs"),
        ("--policy 4 --jobs -5", "whole number"),
        ("--policy 4 --jobs 1e30", "limit"),
        ("--policy 4 --service-cv -1", "coefficient of variation"),
        ("--order-size 2 --lead-time 5", "0.285714"),
        ("--order-size 2 --lead-time 5 --service-cv 0", "cannot keep up"),
    ] {
        run(&format!("simulate {SHOP} {flags}")).refused(cause);
    }
}

#[test]
fn the_report_leads_with_the_advice_and_stands_alone() {
    let page = page(&format!("{SHOP} --policy 10"));
    let parts = ["<h1>", "13.42", "your policy", "0.57%", "Envelope", "stock you will hold"];
    let sections = ["the same size", "How bad a rush", "If demand is off"];
    let places: Vec<_> = parts.iter().chain(&sections).map(|part| page.find(part)).collect();
    assert!(places[0].is_some() && places.is_sorted(), "{places:?}");
    for outside in ["<script", "http:", "https:", "src=", "href=", "url(", "@import"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn the_report_has_a_grid_and_no_cycles_with_a_lead_time() {
    let page = page(&format!("{SHOP} {LEAD}"));
    assert_has(&page, &["16.81", "17.53", "Stock in hand", "Delaying jobs", "not a proof"]);
    assert!(!page.contains("How bad a rush"));
}

#[test]
fn the_report_marks_overloads() {
    let page = page("--arrival-rate 0.8 --service-rate 1.04 --order-cost 30 --holding-cost 1");
    assert_has(&page, &["From 30% more demand on", ">overloaded<"]);
}

#[test]
fn the_report_copes_with_awkward_workshops() {
    for (costs, words) in [
        ("--order-cost 0 --holding-cost 1", "saves nothing"),
        ("--order-cost 0 --holding-cost 0", "saves nothing"),
        ("--order-cost 30 --holding-cost 0 --max-order 6", "Order 6 units"),
        ("--order-cost 3e100 --holding-cost 1e99 --pack-size 3 --always-stocked", "Pack size"),
        ("--order-cost 1e4 --holding-cost 0.01", "left out"),
    ] {
        assert_has(&page(&format!("--arrival-rate 0.3 --service-rate 1 {costs}")), &[words]);
    }
}

#[test]
fn text_in_the_report_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let text = "\"></title><b>Nuts & bolts</b>";
    let mut report = command(folder.path(), &format!("report {SHOP}"));
    assert!(report.args(["--title", text, "--time-unit", text]).output().unwrap().status.success());
    let page = fs::read_to_string(folder.path().join("lotwise-report.html")).unwrap();
    assert!(!page.contains("<b>") && page.contains("&lt;b&gt;Nuts &amp; bolts"));
}

#[test]
fn a_refused_report_loses_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    run(&format!("optimize {SHOP} --output kept")).text();
    let before = fs::read(folder.path().join("kept")).unwrap();
    run(&format!("report {SHOP} --policy-file kept --output kept")).refused("is an input");
    run(&format!("report {SHOP} --lead-time 2 --output kept")).refused("shortage cost");
    assert_eq!(fs::read(folder.path().join("kept")).unwrap(), before);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_quantile_that_is_lost_in_rounding_says_so() {
    let warnings = |level| {
        run(&format!("cycle {SHOP} --policy 0,4 --quantiles {level} --json")).json()["warnings"]
            .take()
    };
    assert_eq!(warnings("0.999999"), json!([]));
    assert_has(&warnings("0.999999999999").to_string(), &["within 1e-9"]);
}

#[test]
fn a_short_lead_time_shows_what_merely_waiting_for_a_job_costs() {
    let flags = format!("{SHOP} --lead-time 0.001 --shortage-cost 5");
    let simply = "whenever a job finds no stock costs 13.5";
    assert_has(&page(&flags), &[simply]);
    assert_has(&run(&format!("optimize {flags}")).text(), &[simply]);
    assert!(!run(&format!("optimize {flags} --always-stocked")).text().contains("Simply"));
}
