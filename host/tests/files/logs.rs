use serde_json::json;

use crate::support::{run, run_in};
use crate::{contents, folder};

/// Three gaps in 8 days, and three completions in 3 busy days.
const LOG: &str = "\
Order date;Finished
13.01.2025;14.01.2025
15.01.2025;17.01.2025
?;17.01.2025
16.01.2025;17.01.2025
21.01.2025;
";

#[test]
fn fit_gives_the_rates_and_an_account_of_the_rows() {
    let folder = folder(&[("log.csv", LOG)]);
    let fit = run_in(folder.path(), "fit log.csv --time-unit hour --json").json();
    assert_eq!([&fit["arrival_rate"], &fit["service_rate"]], [3.0 / 192.0, 3.0 / 72.0]);
    assert_eq!([&fit["rows_used"], &fit["rows_skipped"], &fit["skipped"][0]["line"]], [4, 1, 4]);
    assert!(fit["warnings"][0].as_str().unwrap().contains("few jobs"));
    let words = run_in(folder.path(), "fit log.csv").text();
    assert!(words.contains("0.375 jobs per day") && words.contains("line 4: "), "{words}");
}

#[test]
fn a_fitted_scenario_carries_its_rates_and_unit_to_other_commands() {
    let folder = folder(&[("log.csv", LOG)]);
    let run = |line| run_in(folder.path(), line);
    run("fit log.csv --time-unit week --order-cost 30 --holding-cost 7 -o shop.toml").text();
    let flags = "--arrival-rate 2.625 --service-rate 7 --order-cost 30 --holding-cost 7";
    let policy = run("optimize shop.toml --json").json()["policy"].take();
    assert_eq!(policy, run_in(folder.path(), &format!("optimize {flags} --json")).json()["policy"]);
    let replay = run("replay log.csv shop.toml --json").json();
    assert_eq!([&replay["policies"][0]["policy"], &replay["time_unit"]], [&policy, &json!("week")]);
    assert!(run("report shop.toml -o -").text().contains("Note: The log has few jobs"));

    run("fit log.csv -o ./log.csv").refused("is an input");
    run("fit log.csv shop.toml -o shop.toml").refused("is an input");
    assert_eq!(contents(&folder, "log.csv"), LOG);
}

#[test]
fn replay_compares_four_policies() {
    let folder = folder(&[("log.csv", LOG)]);
    let line = "replay log.csv --order-cost 30 --holding-cost 2 --policy 0,2";
    let replay = run_in(folder.path(), &format!("{line} --json")).json();
    let names: Vec<_> = replay["policies"].as_array().unwrap().iter().map(|p| &p["name"]).collect();
    assert_eq!(names, ["given", "optimum", "best_constant", "adaptive"]);
    // Two units for a day, and then one for seven days, with a second order on the way.
    let given = json!({
        "name": "given", "policy": [0, 2], "cost_per_product": 26.0, "total_cost": 78.0,
        "total_holding": 18.0, "total_ordering": 60.0, "orders": 2, "final_stock": 1,
    });
    assert_eq!(replay["policies"][0], given);
    let words = run_in(folder.path(), line).text();
    assert!(words.contains("Your policy               78.00      26.0000"), "{words}");
    run_in(folder.path(), &format!("{line} --lead-time 2")).refused("does not support lead times");
}

#[test]
fn the_example_log_fits_the_shop_that_it_was_drawn_from() {
    let fit = run("fit examples/orders.csv --json").json();
    assert_eq!(fit["warnings"], json!([]));
    for (interval, rate) in [("arrival_rate_interval", 0.3), ("service_rate_interval", 1.0)] {
        let [low, high] = [0, 1].map(|end| fit[interval][end].as_f64().unwrap());
        assert!(low < rate && rate < high, "{interval}");
    }
}

#[test]
fn a_given_service_rate_is_set_beside_the_logs_own() {
    let folder = folder(&[("log.csv", LOG)]);
    for command in ["fit", "replay --order-cost 30 --holding-cost 1"] {
        for (rate, is_noted) in [(2, true), (1, false)] {
            let line = format!("{command} log.csv --service-rate {rate}");
            let words = run_in(folder.path(), &line).text();
            assert_eq!(words.contains("The log shows 1 per day"), is_noted, "{words}");
        }
    }
}
