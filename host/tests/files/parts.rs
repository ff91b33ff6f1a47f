//! `advise --parts`, and the faults of workbooks that `batch` shares.

use serde_json::Value;

use crate::support::{run, run_in};
use crate::{contents, folder};

const CASES: &str = "host/tests/cases";

fn advised(case: &str, flags: &str) -> Vec<Value> {
    serde_json::from_value(run(&format!("advise --parts {CASES}/{case} --json {flags}")).json())
        .unwrap()
}

fn figure(part: &Value, name: &str) -> f64 {
    part[name].as_f64().unwrap_or_else(|| panic!("no {name} in {part}"))
}

#[test]
fn the_textbooks_columns_give_its_economic_order_sizes() {
    let instant = "SKU,Annual Demand,Ordering Cost,Unit Cost,Holding Rate,MOQ\n\
                   bracket,1300,8,0.9,25%,\nwasher,2400000,50,0.02,20%,\n\
                   motor,36,40,310,25%,10\nloose motor,36,40,310,25%,";
    let parts =
        run_in(folder(&[("parts.csv", instant)]).path(), "advise --parts parts.csv --json").json();
    assert_eq!(
        [0, 1, 2, 3].map(|row| figure(&parts[row], "order_size")),
        [304.0, 244_949.0, 10.0, 6.0]
    );

    let parts = advised("textbook-parts.csv", "");
    for (part, (size, lead_demand)) in
        parts.iter().zip([(304.0, 106.9), (244_949.0, 138_082.2), (10.0, 4.5)])
    {
        assert!((size..size + 3.0).contains(&figure(part, "order_size")), "{part}");
        assert!((lead_demand..lead_demand + 2.0).contains(&figure(part, "min")), "{part}");
        assert!(figure(&part["forecast"], "service_level") >= 0.95);
    }
}

#[test]
fn a_part_gets_the_advice_that_its_flags_give() {
    let scenario = "unit_cost = 310\nholding_rate = \"25%\"\ntime_unit = \"week\"\norder_cost = 40";
    let (rate, weeks) = (36.0 * 7.0 / 365.0, 45.0 / 7.0);
    let line =
        format!("advise shop.toml --arrival-rate {rate} --lead-time {weeks} --min-order 10 --json");
    let alone = run_in(folder(&[("shop.toml", scenario)]).path(), &line).json();
    let motor = &advised("textbook-parts.csv", "")[2];
    for name in ["min", "max", "cost_per_product", "mean_stock"] {
        let [alone, listed] = [&alone, motor].map(|advice| figure(&advice["forecast"], name));
        assert!((alone / listed - 1.0).abs() < 1e-9, "{name}: {alone} and {listed}");
    }
    run("advise --arrival-rate 1 --order-cost 1 --holding-rate 25%").refused("--unit-cost");
}

#[test]
fn lumpy_demand_gets_more_safety_stock_and_an_unused_part_none() {
    let cost_with = |flags: &str| {
        let parts =
            advised("monthly-demand.csv", &format!("--order-cost 50 --holding-rate 25% {flags}"));
        let [steady, lumpy, unused] = &parts[..] else { panic!("{parts:?}") };
        assert_eq!(
            [steady, lumpy, unused].map(|part| figure(part, "yearly_demand")),
            [1200.0, 1200.0, 0.0]
        );
        assert!(figure(lumpy, "min") > 3.0 * figure(steady, "min"), "{flags}");
        assert_eq!(
            (unused["recommended"].as_str(), figure(unused, "max")),
            (Some("do not stock"), 0.0)
        );
        figure(lumpy, "yearly_cost")
    };
    // Next to no spread or work changes little, whether by the forecast's formulas or by simulation.
    for method in ["", "--steady"] {
        let costs = ["", "--lead-time-sd 0.01", "--service-rate 300"]
            .map(|flags| cost_with(&format!("{method} {flags}")));
        assert!(costs.iter().all(|cost| (cost / costs[0] - 1.0).abs() < 0.06), "{costs:?}");
    }
    run(&format!("advise --parts {CASES}/monthly-demand.csv"))
        .refused("--order-cost, --holding-rate");
}

#[test]
fn the_totals_come_last_and_are_the_parts_sums() {
    let folder = folder(&[("parts.csv", include_str!("../../../examples/materials.csv"))]);
    let totals = run_in(folder.path(), "advise --parts parts.csv -o out.json").text();
    let parts: Vec<Value> = serde_json::from_str(&contents(&folder, "out.json")).unwrap();
    for (line, name) in totals.lines().skip(1).zip(["stock_value", "yearly_cost", "yearly_saving"])
    {
        let sum: f64 = parts.iter().map(|part| figure(part, name)).sum();
        assert!(line.replace(',', "").contains(&format!(" {sum:.0}")), "{name}: {totals}");
    }
    let oak = &parts[0];
    let saved =
        figure(&oak["current"], "cost_per_product") - figure(&oak["forecast"], "cost_per_product");
    assert!((figure(oak, "yearly_saving") - 1450.0 * saved).abs() < 1e-6);
    assert_eq!(figure(oak, "stock_value"), 38.5 * figure(&oak["forecast"], "mean_stock"));
    assert_eq!(totals.lines().next(), Some("Totals for 9 parts, 1 of them never used"));
    assert!(run_in(folder.path(), "advise --parts parts.csv").stderr.ends_with(&totals));
}

#[test]
fn parts_keep_their_order_on_any_threads_and_a_bad_row_gets_its_own_error() {
    let row = |n: u32| {
        format!("p{n},{},{},{}\n", if n % 1000 == 7 { "many" } else { "9" }, n % 50, n % 7)
    };
    let text = "part,Jan,Feb,Mar\n".to_owned() + &(0..5000).map(row).collect::<String>();
    let folder = folder(&[("parts.csv", &text)]);
    let flags = "--order-cost 5 --unit-cost 3 --holding-rate 0.2 --lead-time 9";
    let [one, many] = [1, 3].map(|count| {
        run_in(folder.path(), &format!("advise --parts parts.csv {flags} --threads {count}"))
    });
    assert!(one.stdout == many.stdout && one.stderr == many.stderr);
    assert!(
        one.status == Some(1) && one.stderr.contains("5 of 5000 parts\n  line 9: in Jan"),
        "{}",
        one.stderr
    );
    assert_eq!(one.stdout.lines().count(), 5001);
    for (n, line) in one.stdout.lines().skip(1).enumerate() {
        assert!(
            line.starts_with(&format!("p{n},")) && line.contains("forecast") == (n % 1000 != 7)
        );
    }
}

#[test]
fn an_erps_totals_are_for_its_own_rule_and_count_the_warnings() {
    let text = "part,arrival_rate,service_rate,order_cost,holding_cost\nFrame,0.3,1,30,1";
    let folder = folder(&[("one.csv", text), ("busy.csv", &text.replace("0.3", "2"))]);
    let totals = |line| run_in(folder.path(), &format!("advise --parts {line}")).stderr;
    // 109.5 jobs a year, at 13.5 under the plain rule and 13.93 under the forecast rule.
    assert!(totals("one.csv").contains("Yearly cost    1,478"));
    assert!(totals("one.csv --erp odoo").contains("Yearly cost    1,525"));
    assert!(totals("busy.csv --erp odoo").contains("a warning for 1 part"));
}

#[test]
fn both_commands_see_subtotals_merged_cells_and_percentages() {
    for (command, answer) in
        [("batch", "/cost_per_product"), ("advise --parts", "/by_queue/cost_per_product")]
    {
        let parts = |case| run(&format!("{command} {CASES}/{case} --json")).json();
        let subtotals = parts("subtotals.csv");
        let names: Vec<_> =
            subtotals.as_array().unwrap().iter().map(|part| &part["part"]).collect();
        assert_eq!(names, ["Frame", "Tank", "Castor"]);

        let mut merged = parts("merged-cells.xlsx");
        merged[1]["part"] = "Frame".into();
        assert!(merged[0] == merged[1] && merged[1]["pack_size"] == 3, "{merged}");

        // That is the paper's shop, whose holding cost is 1.
        let cost = parts("percent-cells.xlsx")[0].pointer(answer).unwrap().as_f64().unwrap();
        assert!((cost - 13.422609).abs() < 1e-6, "{cost}");
    }
}

#[test]
fn every_kind_of_workbook_reads_as_its_text_does() {
    let text = "Part,Annual demand,Ordering cost,Unit cost,Holding cost,Lead time (days),Pack size\n\
                Frame,1300,8,4,25%,30,10\nTank,1300,8,4,25%,30,10\nAxle,650,8,4,7%,14,1";
    let expected = run_in(folder(&[("parts.csv", text)]).path(), "advise --parts parts.csv").text();
    for kind in ["xlsx", "xls", "ods"] {
        let run = run(&format!("advise --parts {CASES}/marks.{kind}"));
        assert!(run.stderr.contains("Row 4 is hidden"), "{kind}: {}", run.stderr);
        assert_eq!(run.text(), expected, "{kind}");
    }
}

#[test]
fn a_workbooks_times_give_the_right_rates() {
    for (case, name, rate) in [
        ("near-midnight.xlsx", "service_rate", 12.0),
        ("past-midnight.xlsx", "service_rate", 9.6),
        ("past-midnight.xlsx", "completions", 4.0),
        ("old-excel.xls", "arrival_rate", 1.0),
        ("old-excel.xls", "service_rate", 4.0),
    ] {
        let found = figure(&run(&format!("fit {CASES}/{case} --json")).json(), name);
        assert!((found - rate).abs() < 1e-6, "{name} of {case} is {found}");
    }
}

#[test]
fn batch_says_that_it_has_no_minimum_order() {
    for header in ["MOQ", "min_order", "Minimum order qty", "Mindestbestellmenge"] {
        let text =
            format!("arrival_rate,service_rate,order_cost,holding_cost,{header}\n0.3,1,30,1,10");
        let notes = run_in(folder(&[("parts.csv", &text)]).path(), "batch parts.csv").stderr;
        assert!(notes.contains(header) && notes.contains("advise --parts"), "{notes}");
    }
    run(&format!("batch {CASES}/textbook-parts.csv")).refused("advise --parts");
}
