//! Small logs in `tests/logs`, each with one quirk of the records that shops keep.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Run, run_in};
use crate::{contents, folder};

const COSTS: &str = "--order-cost 30 --holding-cost 1";
const SHIFT: &str = "--shift Mon-Fri,08:00-16:00";

fn run(line: &str) -> Run {
    run_in(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/logs")), line)
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

#[track_caller]
fn fit(arguments: &str, jobs: u64, [arrival_rate, service_rate]: [f64; 2]) -> Value {
    let fit = run(&format!("fit {arguments} --json")).json();
    assert_eq!(fit["jobs"], jobs);
    assert_near(&fit["arrival_rate"], arrival_rate);
    assert_near(&fit["service_rate"], service_rate);
    fit
}

fn says(list: &Value, words: &str) -> bool {
    list.to_string().contains(words)
}

#[test]
fn an_orders_lines_are_one_job_and_a_cancelled_order_is_none() {
    let found = fit("order-lines.csv", 3, [1.0, 2.0]);
    assert_eq!([&found["units"], &found["rows_used"], &found["rows_cancelled"]], [10, 6, 1]);
    assert!(says(&found["notes"], "--material-column"));
    assert_eq!(fit("order-lines.csv --status-column none", 4, [1.5, 2.0])["units"], 19);
    fit("order-lines.csv --rows jobs", 6, [2.5, 2.0]);
    let words = run("fit order-lines.csv").text();
    assert!(words.contains("Jobs: 3, each the order lines with the same \"Name\""), "{words}");
}

#[test]
fn a_cases_steps_are_one_job() {
    assert_eq!(fit("steps.csv", 3, [1.0, 6.0])["units"], 3);
}

#[test]
fn a_duration_serves_in_place_of_an_end() {
    fit("durations.csv", 4, [2.0, 19.2]);
}

#[test]
fn zones_hold_across_a_change_of_the_clocks() {
    assert_eq!(fit("time-zones.csv", 5, [1.0, 4.0])["rows_used"], 5);
}

#[test]
fn times_of_day_run_past_midnight() {
    assert_eq!(fit("past-midnight.xlsx", 4, [2.0, 9.6])["completions"], 4);
}

#[test]
fn a_mistyped_year_is_left_out_with_a_note() {
    assert!(says(&fit("stray-year.csv", 12, [11.0 / 60.0, 0.5])["notes"], "line 8"));
    assert_eq!(run("fit stray-year.csv --as-written --json").json()["jobs"], 13);
}

#[test]
fn a_shop_that_is_never_idle_is_warned_and_advised() {
    assert!(says(&fit("never-idle.csv", 20, [0.5, 20.0 / 56.0])["warnings"], "never idle"));
    let advice = run(&format!("advise --log never-idle.csv {COSTS} --json")).json();
    assert_near(&advice["plain"]["orders_per_product"], 1.0 / 5.0);
}

#[test]
fn a_shift_is_suggested_and_counts_only_working_time() {
    let all_hours = fit("office-hours.csv", 32, [31.0 / 11.25, 24.0]);
    assert_eq!(all_hours["suggested_shift"], "Mon-Fri 08:00-16:00");
    assert!(says(&all_hours["warnings"], "The load is then 0.5, and not 0.1148"));
    let found = fit(&format!("office-hours.csv {SHIFT}"), 32, [0.5, 1.0]);
    assert!(!says(&found["warnings"], "burst") && !says(&all_hours["warnings"], "burst"));
    assert_eq!([&found["time_unit"], &found["calendar"]["time_unit"]], ["hour", "day"]);
    fit(&format!("office-hours.csv {SHIFT} --time-unit week"), 32, [20.0, 40.0]);
}

#[test]
fn with_a_shift_lead_times_and_holding_run_on_the_calendar() {
    let line = format!("office-hours.csv {SHIFT} {COSTS}");
    for given in ["", "--service-rate 1"] {
        let advice = run(&format!("advise --log {line} {given} --accuracy 0.1 --json")).json();
        assert_near(&advice["arrival_rate"], 20.0 / 7.0);
        assert_near(&advice["service_rate"], 40.0 / 7.0);
    }
    assert_near(&run(&format!("replay {line} --json")).json()["duration"], 11.0 + 7.0 / 24.0);

    let folder = folder(&[("log.csv", include_str!("../logs/office-hours.csv"))]);
    let run = |line: &str| run_in(folder.path(), line);
    run(&format!("fit log.csv {SHIFT} {COSTS} --time-unit hour -o shop.toml")).text();
    assert!(contents(&folder, "shop.toml").contains("holding_cost = 24.0"));
    let again = run("fit log.csv shop.toml --json").json();
    assert_near(&again["load"], 0.5);
    assert_near(&again["arrival_rate"], 20.0 / 7.0);
}

#[test]
fn each_material_has_its_own_demand() {
    let found = fit("materials.csv", 6, [1.0, 4.0]);
    for (place, (name, units)) in [("Oak", 30), ("Steel", 50)].into_iter().enumerate() {
        let material = &found["materials"][place];
        assert_eq!([&material["name"], &material["units"]], [&json!(name), &json!(units)]);
        assert_near(&material["arrival_rate"], 0.5);
    }
    assert_eq!(fit("materials.csv --material OAK --unit-size 5", 6, [1.0, 4.0])["units"], 6);
    run("fit materials.csv --material ash").refused("one of \"Oak\", \"Steel\"");
}

#[test]
fn each_material_is_advised_on_a_shared_machine() {
    let shop = format!("{COSTS} --lead-time 3 --shortage-cost 20 --accuracy 0.1");
    let line = format!("advise --log materials.csv {shop}");
    let each = run(&format!("{line} --json")).json()["materials"].take();
    let picked = run(&format!("{line} --material steel --json")).json();
    let by_hand =
        format!("advise {shop} --arrival-rate 1 --service-rate 4 --job-units 0,20,0,25,0,5 --json");
    assert_eq!([&each[1]["forecast"], &picked["forecast"]], [&run(&by_hand).json()["forecast"]; 2]);

    let rows = each.as_array().unwrap().iter().map(|advice| {
        let (name, rule) = (advice["material"].as_str().unwrap(), &advice["forecast"]);
        format!("{name},WH/Stock,{},{},1,lotwise_{name}__WH_2fStock\n", rule["min"], rule["max"])
    });
    assert!(run(&format!("{line} --erp odoo")).text().ends_with(&rows.collect::<String>()));
    assert!(run(&line).text().contains("\nSteel\n=====\n"));
    run(&format!("{line} --stock 5")).refused("--stock is for one material");
}

#[test]
fn a_fitted_scenario_keeps_the_jobs_sizes() {
    let folder = folder(&[("log.csv", include_str!("../logs/order-lines.csv"))]);
    run_in(folder.path(), "fit log.csv -o shop.toml").text();
    assert!(contents(&folder, "shop.toml").contains("job_units = [2, 3, 5]"));
}

#[test]
fn replay_bills_a_min_max_rule_and_counts_the_jobs_held_up() {
    // The oak jobs of days 0 and 4 order 10 and 20, which take three days. That of day 2 waits for
    // day 3, and that of day 4 for day 7. The steel jobs of days 3 and 5 are late too, but the first
    // of those comes as work resumes.
    let rule = "--current-min 5 --current-max 12 --stock 12 --lead-time 3 --shortage-cost 2";
    let line = format!("replay materials.csv --material oak {COSTS} {rule}");
    let replay = run(&format!("{line} --json")).json();
    let policies = replay["policies"].as_array().unwrap();
    let current = policies.last().unwrap();
    assert_eq!([&policies[0]["name"], &current["name"]], ["advice", "current"]);
    assert_eq!([&current["orders"], &current["held_up"]], [2, 3]);
    // The stock is 12 until 0.25, 2 until 3, 12 until 3.25, and 7 until the end at 5.25.
    assert_near(&current["total_holding"], 3.0 + 5.5 + 3.0 + 14.0);
    assert_near(&current["total_shortage"], 2.0 * (1.0 + 0.25 + 3.0 + 2.25));
    assert!(run(&line).text().contains("Jobs held up"));
}

#[test]
fn customers_never_reach_a_report_or_a_scenario() {
    let mut log =
        "Order,Billing Name,Ship Address,Email,Received,Finished,Material,Qty,Status\n".to_owned();
    for day in 10..29 {
        let customer = format!("Secret Customer {day},{day} Secret Street,secret{day}@example.com");
        let times = format!("2025-03-{day} 08:00,2025-03-{day} 12:00");
        log += &match day {
            // Cells slip, or are typed into the wrong column.
            11 => format!("{day},Secret,{customer},{times},Oak,1,paid\n"),
            12 => format!("{day},{times},{customer},Oak,1,paid\n"),
            13 => format!("{day},{customer},2025-03-13 08:00,Secret Customer,Oak,1,paid\n"),
            14 => {
                format!("Secret {day},{customer},{times},Oak,Secret Street,cancelled by Secret\n")
            }
            15 => format!("Secret {day},{customer},{times},Oak,Secret Street,paid by Secret\n"),
            _ => format!("{day},{customer},{times},Oak,2,paid\n"),
        };
    }
    let folder = folder(&[("log.csv", &log)]);
    let advise = format!("advise --log log.csv {COSTS} --accuracy 0.1");
    let lines = [
        format!("fit log.csv {COSTS} -o shop.toml"),
        "fit log.csv --json".to_owned(),
        "report shop.toml -o report.html".to_owned(),
        format!("{advise} -o advice.html"),
        format!("{advise} --erp odoo"),
        format!("replay log.csv {COSTS} --policy 0,5 --json"),
    ];
    let printed = lines.map(|line| {
        let run = run_in(folder.path(), &line);
        run.stderr.clone() + &run.text()
    });
    assert!(printed[0].contains("15 used, 4 left out"), "{}", printed[0]);
    let written = ["shop.toml", "report.html", "advice.html"].map(|name| contents(&folder, name));
    for text in printed.iter().chain(&written) {
        assert!(!text.to_lowercase().contains("secret"), "{text}");
    }
}

fn account(arguments: &str) -> Value {
    run(&format!("fit {arguments} --service-rate 9 --json")).json()
}

#[test]
fn ledgers_units_and_loose_exports_give_their_jobs_and_units() {
    for (arguments, jobs, units) in [
        ("movement-types.csv", 16, 36.0),
        ("signed-ledger.csv", 15, 53.0),
        ("from-to.csv", 12, 49.0),
        ("mixed-units.csv", 12, 152.0),
        ("unit-words.csv", 3, 4.5),
        ("unit-words.csv --decimal comma", 3, 4.5),
        ("spelt-quantities.csv", 3, 58.5),
        ("quantity-unread.csv", 12, 221.0),
        ("piece-rows.csv", 10, 24.0),
        ("continued-lines.csv", 9, 40.0),
        ("date-header.csv", 10, 35.0),
    ] {
        let found = account(arguments);
        assert_eq!(
            (&found["jobs"], found["units"].as_f64()),
            (&json!(jobs), Some(units)),
            "{arguments}"
        );
        assert!(!says(&found["warnings"], "left out"), "{arguments}");
    }
    assert_eq!(account("unit-words.csv")["unit_size"], "1 kg");
}

#[test]
fn columns_and_codes_that_differ_are_different_materials() {
    for (file, expected) in [
        ("column-per-item.csv", json!([["Gauze", 70], ["Saline", 350]])),
        ("similar-codes.csv", json!([["M1-10", 6], ["M11-0", 8]])),
    ] {
        let found = account(file);
        let each = found["materials"]
            .as_array()
            .unwrap()
            .iter()
            .map(|own| json!([own["name"], own["units"]]));
        assert_eq!(Value::from_iter(each), expected);
    }
    assert!(says(&account("similar-codes.csv")["notes"], r#"\"m1-10\" as \"M1-10\""#));
}

#[test]
fn fit_shows_every_columns_role_even_without_rates() {
    let refusal = run("fit piece-rows.csv --completion-column none");
    assert!(refusal.stderr.contains("\"Serial no.\"      not used"), "{}", refusal.stderr);
    assert_eq!(account("from-to.csv")["roles"][4], json!({ "header": "To", "role": "to" }));
}

#[test]
fn a_scenario_settles_columns_once_and_flags_add_to_it() {
    let log = "Pvm,Laji,Määrä\n2025-03-13,Otto,2\n2025-03-14,Tulo,50\n2025-03-15,Otto,3";
    let rules = "service_rate = 9\n[column]\n\"Määrä\" = \"quantity\"\nLaji = { Otto = \"issue\" }";
    let folder = folder(&[("log.csv", log), ("rules.toml", rules)]);
    let run = |line: &str| run_in(folder.path(), line);
    run("fit log.csv rules.toml --column Laji=movement").refused("Laji:Tulo=issue");
    run("fit log.csv rules.toml --column Laji=movement --column Laji:Tulo=receipt -o shop.toml")
        .text();
    assert_eq!(run("fit log.csv shop.toml --json").json()["units"], 5);
}
