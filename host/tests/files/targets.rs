//! Simulated rules and their service levels: misses fall on both sides, and none is silent.

use serde_json::{Value, json};

use crate::folder;
use crate::support::{run, run_in};

const COSTS: &str = "--order-cost 50 --holding-cost 0.05";

/// Busy machines, whose rules have so many units that whole ones do not round the service up.
fn parts() -> String {
    let row = |part: u32| {
        let (rate, load) = (f64::from(20 + part), 0.6 + 0.03 * f64::from(part % 10));
        format!("P{part},{rate},{},{},0.99\n", rate / load, 10 + part % 7)
    };
    let rows: String = (0..80).map(row).collect();
    format!("part,arrival_rate,service_rate,lead_time,service_level\n{rows}")
}

fn served(advice: &Value, kind: &str) -> f64 {
    advice[kind]["service_level"].as_f64().unwrap()
}

fn recommended(advice: &Value) -> f64 {
    served(advice, advice["recommended"].as_str().unwrap())
}

fn says_it_is_below(advice: &Value) -> bool {
    format!("{} {}", advice["notes"], advice["warnings"]).contains("This rule is priced at")
}

#[test]
fn a_catalogues_misses_lean_to_neither_side_and_each_is_told() {
    let folder = folder(&[("parts.csv", &parts())]);
    let parts = run_in(folder.path(), &format!("advise --parts parts.csv {COSTS} --json")).json();
    let parts = parts.as_array().unwrap();
    let below = parts.iter().filter(|part| recommended(part) < 0.99).count();
    assert!((20..=50).contains(&below), "{below} of 80");
    let mean = parts.iter().map(recommended).sum::<f64>() / 80.0;
    assert!((mean - 0.99).abs() < 0.0007, "{mean}");
    for part in parts {
        // A miss is told as soon as it shows in the first decimal of a percentage.
        assert_eq!(says_it_is_below(part), recommended(part) < 0.9895, "{part}");
    }

    let line = format!("advise --parts parts.csv {COSTS} --erp odoo19");
    let words = run_in(folder.path(), &line).stderr;
    let name = |part: &Value| part["part"].as_str().unwrap().to_owned();
    let mut by_service = parts.clone();
    by_service.sort_by(|a, b| served(a, "forecast").total_cmp(&served(b, "forecast")));
    let worst = format!("{}: This rule is priced at 98.", name(&by_service[0]));
    assert!(words.contains(&worst) && words.contains("The miss is smaller"), "{words}");
    for part in &by_service[1..] {
        let is_named = words.contains(&format!(" {} at 98.", name(part)));
        assert_eq!(is_named, served(part, "forecast") < 0.9895, "{}: {words}", name(part));
    }

    let line = format!("advise --parts parts.csv {COSTS} --stock 0 --purchases buy.csv");
    let words = run_in(folder.path(), &line).stderr;
    let warned: Vec<_> = parts.iter().filter(|part| part["warnings"] != json!([])).collect();
    assert!(!warned.is_empty());
    for part in warned.into_iter().map(name) {
        let is_named =
            [": This rule", " at 98."].map(|more| words.contains(&(part.clone() + more)));
        assert!(is_named.contains(&true), "{part}: {words}");
    }
}

#[test]
fn a_rule_that_is_sent_without_its_price_says_when_it_misses() {
    let mut misses = 0;
    for rate in 10..16 {
        let line = format!(
            "advise --arrival-rate {rate} --order-cost 0 --holding-cost 0.01 --lead-time 10 \
             --lead-time-sd 30 --accuracy 0.02"
        );
        let advice = run(&format!("{line} --json")).json();
        for kind in ["forecast", "plain"] {
            let words = run(&format!("{line} --kind {kind} --protocol")).stderr;
            let is_below = served(&advice, kind) < 0.9495;
            assert_eq!(words.contains("below the target"), is_below, "{kind}: {words}\n{advice}");
            misses += u32::from(is_below);
        }
    }
    assert!(misses > 0);
}

#[test]
fn a_rule_that_is_left_alone_below_its_target_says_why() {
    let parts = "part,arrival_rate,lead_time,service_level\nA,20,10,0.99\n";
    let line = format!("advise --parts parts.csv {COSTS}");
    let best = run_in(folder(&[("parts.csv", parts)]).path(), &format!("{line} --json")).json();
    let [min, max] = ["min", "max"].map(|key| best[0]["forecast"][key].as_u64().unwrap() - 2);
    let previous = format!("part,min,max\nA,{min},{max}\n");
    let folder = folder(&[("parts.csv", parts), ("old.csv", &previous)]);
    for output in ["--erp odoo19", "--stock 0 --purchases buy.csv"] {
        let words = run_in(folder.path(), &format!("{line} --previous old.csv {output}")).stderr;
        assert!(words.contains("below the target of 99.0%. It is the rule in force"), "{words}");
    }
}

#[test]
fn the_part_with_the_least_room_is_named_first_with_its_warehouse() {
    let row = |place: u32| format!("A,W{place},20,10,{}\n", 300 - 10 * place);
    let rows: String = (0..12).map(row).collect();
    let parts = format!("part,warehouse,arrival_rate,lead_time,capacity\n{rows}");
    let line = format!("advise --parts parts.csv {COSTS} --erp odoo19");
    let words = run_in(folder(&[("parts.csv", &parts)]).path(), &line).stderr;
    assert!(words.contains("Warning: A in W11: This rule is priced at"), "{words}");
    assert!(words.contains("The capacity limits the max."), "{words}");
    assert!(words.contains("other parts: A in W10 at"), "{words}");
}

#[test]
fn a_sent_rule_with_too_little_room_gives_its_own_service() {
    let shop = "--arrival-rate 2 --service-rate 2.5 --lead-time 20 --capacity 30";
    let advice = run(&format!("advise {shop} {COSTS} --json")).json();
    assert!(advice["recommended"] != "plain" && advice["plain"]["keeps_up"] == false, "{advice}");
    let words = run(&format!("advise {shop} {COSTS} --kind plain --protocol")).stderr;
    let own = format!("The rule serves {:.1}%", 100.0 * served(&advice, "plain"));
    assert!(words.contains(&own) && words.contains("The plain rule cannot keep up"), "{words}");
}

#[test]
fn an_extreme_shop_meets_its_target_or_says_that_it_does_not() {
    for lead_time in [30, 32, 34] {
        let advice = run(&format!(
            "advise --arrival-rate 100 --service-rate 100.1 --order-cost 0 --holding-cost 0.01 \
             --lead-time {lead_time} --lead-time-sd 90 --accuracy 0.03 --json"
        ))
        .json();
        let served = recommended(&advice);
        assert!(served > 0.9 && (served > 0.9495 || says_it_is_below(&advice)), "{advice}");
    }
}

#[test]
fn a_material_that_few_jobs_need_gets_no_more_stock_than_its_target_asks() {
    let row = |job: u32| {
        let (material, units) = if job % 400 == 7 { ("rare", 1 + job % 3) } else { ("usual", 1) };
        let start = jiff::civil::date(2025, 1, 6).at(0, 0, 0, 0);
        let at = |hours: u32| start + jiff::SignedDuration::from_hours(hours.into());
        format!("{},{},{material},{units}\n", at(5 * job), at(5 * job + 1 + job % 4))
    };
    let rows: String = (0..2000).map(row).collect();
    let folder = folder(&[("log.csv", &format!("Ordered,Completed,Material,Quantity\n{rows}"))]);
    for accuracy in [0.005, 0.02] {
        let flags = format!("--material rare --steady --lead-time 10 --accuracy {accuracy}");
        let advice =
            run_in(folder.path(), &format!("advise --log log.csv {COSTS} {flags} --json")).json();
        assert_eq!(advice["forecast"]["min"], 1, "{advice}");
        assert!((0.945..0.995).contains(&served(&advice, "forecast")), "{advice}");
    }
}

#[test]
fn a_plain_rule_is_tuned_where_jobs_queue_for_material_and_not_for_the_machine() {
    let shop = "--arrival-rate 50 --service-rate 5000 --lead-time 10 --lead-time-sd 3";
    let advice = run(&format!("advise {shop} --shortage-cost 0.1 {COSTS} --json")).json();
    let cost = |kind: &str| advice[kind]["cost_per_product"].as_f64().unwrap();
    assert!(
        advice["plain"]["keeps_up"] == true && cost("plain") < 1.12 * cost("forecast"),
        "{advice}"
    );
}

#[test]
fn a_catalogues_accuracy_finds_the_small_orders_that_suit_an_erratic_supplier() {
    let cost = |accuracy: f64| {
        let shop = "--arrival-rate 200 --lead-time 10 --lead-time-sd 20 --shortage-cost 0.1";
        let advice = run(&format!("advise {shop} {COSTS} --accuracy {accuracy} --json")).json();
        advice["forecast"]["cost_per_product"].as_f64().unwrap()
    };
    assert!(cost(0.02) < 1.05 * cost(0.005));
}
