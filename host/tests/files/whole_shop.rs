//! From a shop's tables to its purchase list.

use std::collections::BTreeMap;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, run, run_in};
use crate::{contents, folder};

const TERMS: &str = "--order-cost 50 --holding-rate 25%";
const JOINED: &str = "--parts parts.csv --log orders.csv --bom bom.csv";

const PARTS: &str = "Part,Supplier,Lead time (days),Price,Pack size,On hand,Unit\n\
                     SPOKE,Wire Co,10,0.333,50,10,pcs\nPAINT,Hue Co,10,20,,900,kg\n\
                     HUB,Wire Co,10,9,,0,pcs\nBELL,Hue Co,10,2,,40,pcs\n";
const BOM: &str = "Parent,Component,Qty,Scrap,UoM\nBIKE,WHEEL,2,,\nTRIKE,WHEEL,3,,\nBIKE,PAINT,500,10%,g\n\
                   WHEEL,SPOKE,36,,\nWHEEL,HUB,1,,\nHUB,BALL,9,,\nWHEEL,RIM,1,,\n";

fn date(day: u32) -> String {
    jiff::civil::date(2025, 1, 1).saturating_add(jiff::Span::new().days(day)).to_string()
}

/// Two bikes on each of 200 days, and a trike on every tenth.
fn orders() -> String {
    let line = |day| {
        format!("{0},BIKE,2\n", date(day))
            + &format!("{},TRIKE,1\n", date(day)).repeat(usize::from(day % 10 == 0))
    };
    format!("Order date,Product,Quantity\n{}", (0..200).map(line).collect::<String>())
}

fn shop(files: &[(&str, &str)]) -> TempDir {
    folder(&[&[("parts.csv", PARTS), ("bom.csv", BOM), ("orders.csv", &orders())], files].concat())
}

fn advise(folder: &TempDir, flags: &str) -> Run {
    run_in(folder.path(), &format!("advise {TERMS} {flags}"))
}

fn number(json: &Value) -> f64 {
    json.as_f64().unwrap()
}

#[test]
fn a_bill_is_exploded_down_to_what_is_bought() {
    let found = advise(&shop(&[]), &format!("{JOINED} --json"));
    assert!(
        found.stderr.contains("not bought: \"RIM\".") && found.stderr.contains("takes: \"BELL\"."),
        "{}",
        found.stderr
    );
    let (parts, wheels) = (found.json(), 400.0 * 2.0 + 20.0 * 3.0);
    for (part, units) in [36.0 * wheels, 400.0 * 0.55, wheels].into_iter().enumerate() {
        assert!(
            (number(&parts[part]["logged_units"]) / units - 1.0).abs() < 1e-9,
            "{}",
            parts[part]
        );
    }
    assert_eq!(
        (&parts[3]["recommended"], parts.as_array().unwrap().len()),
        (&"do not stock".into(), 4)
    );
}

#[test]
fn the_list_has_whole_packs_rounded_money_and_what_runs_out() {
    let folder = shop(&[]);
    let text = advise(&folder, &format!("{JOINED} --purchases buy.json")).text();
    let list: Value = serde_json::from_str(&contents(&folder, "buy.json")).unwrap();
    let (spokes, quantity) = (&list[0], number(&list[0]["quantity"]));
    assert_eq!(
        [&spokes["part"], &list[1]["part"], &spokes["needed_by"]],
        ["SPOKE", "HUB", &date(200)]
    );
    assert_eq!(
        (quantity % 50.0, number(&spokes["value"])),
        (0.0, (33.3 * quantity).round() / 100.0)
    );
    assert!(
        list[2].is_null() && text.contains("Wire Co") && text.contains("run out before a delivery"),
        "{text}"
    );
}

#[test]
fn open_orders_are_need() {
    let line = |day| {
        format!("{0},{1},HUB,3\n", date(day), if day < 98 { date(day + 1) } else { String::new() })
    };
    let log =
        format!("Order date,Finished,Part,Quantity\n{}", (0..100).map(line).collect::<String>());
    let hub = &advise(&shop(&[("orders.csv", &log)]), "--parts parts.csv --log orders.csv --json")
        .json()[2];
    assert_eq!(number(&hub["order_now"]), number(&hub["max"]) + 6.0);
}

#[test]
fn receipts_outweigh_the_sheet_and_count_each_order_once() {
    let line = |order: u32, part: &str, days: u32| {
        format!("P{order},{},{},Wire Co,{part},5\n", date(order), date(order + days))
    };
    let mut receipts =
        format!("PO,Order date,Received,Vendor,Item,Qty\nP9,{},,Wire Co,HUB,700\n", date(195));
    receipts += &(line(1, "SPOKE", 20).repeat(5) + &line(2, "SPOKE", 30) + &line(3, "HUB", 40));
    receipts += &format!("P4,{},{},Wire Co,HUB,5\n", date(9), date(4));
    let found = advise(
        &shop(&[("receipts.csv", &receipts)]),
        &format!("{JOINED} --receipts receipts.csv --json"),
    );
    assert!(
        found.stderr.contains("receipts.csv, line 10: it was received before"),
        "{}",
        found.stderr
    );
    assert!(
        found.stderr.contains("30 ± 10 days in place of 10, over 3 orders"),
        "{}",
        found.stderr
    );
    let parts = found.json();
    assert_eq!([&parts[0]["measured_lead_days"], &parts[2]["measured_lead_days"]], [28.0, 32.5]);
    assert!(parts[1]["measured_lead_days"].is_null() && parts[2]["order_now"] == 0);
}

#[test]
fn a_part_is_bought_once_and_kept_in_each_warehouse() {
    let case =
        |name: &str| run(&format!("advise --parts host/tests/cases/{name} {TERMS} --json")).json();
    let bought = case("two-suppliers.csv");
    assert!(
        bought[1].is_null()
            && bought[0]["Supplier"] == "Acme"
            && number(&bought[0]["order_now"]) > 0.0
    );
    let kept = case("two-warehouses.csv");
    assert!(number(&kept[0]["max"]) > 2.0 * number(&kept[1]["max"]));
    let sheet = "SKU,Supplier,Preferred,Annual demand,Price,Lead time (days)\nA,Acme,,1200,10,14\nA,Beta,yes,1200,11,7";
    assert_eq!(
        advise(&folder(&[("p.csv", sheet)]), "--parts p.csv --json").json()[0]["Supplier"],
        "Beta"
    );
}

#[test]
fn a_price_break_is_taken_where_it_pays() {
    let head = "SKU,Annual demand,Lead time (days),";
    for sheet in [
        format!("{head}Price,Price 500+,Price 90000+\nA,1200,14,10,9,8.9"),
        format!("{head}Price,Qty 2,Price 2,Qty 3,Price 3\nA,1200,14,10,500,9,90000,8.9"),
        format!("{head}Break qty,Price\nA,1200,14,1,10\nA,1200,14,500,9\nA,1200,14,90000,8.9"),
        format!("{head}MOQ,Price\nA,1200,14,1,10\nA,1200,,500,9\nA,1200,,90000,8.9"),
    ] {
        let parts = advise(&folder(&[("p.csv", &sheet)]), "--parts p.csv --json").json();
        assert!(
            parts[1].is_null() && parts[0]["notes"].to_string().contains("break at 500 pays"),
            "{parts}"
        );
        assert_eq!(parts[0]["order_size"], 500);
    }
}

#[test]
fn a_budget_is_kept_and_more_buys_more() {
    let spent = |budget: u32| {
        let parts =
            run(&format!("advise examples/joinery/shop.toml --json --budget {budget}")).json();
        let sum = |field: &str| {
            parts.as_array().unwrap().iter().filter_map(|part| part[field].as_f64()).sum::<f64>()
        };
        assert!(
            (0.9..=1.0).contains(&(sum("stock_value") / f64::from(budget))),
            "{}",
            sum("stock_value")
        );
        parts
            .as_array()
            .unwrap()
            .iter()
            .map(|part| number(&part["forecast"]["service_level"]))
            .sum::<f64>()
    };
    assert!(spent(14_000) > spent(7_000));
    assert!(run("advise examples/joinery/shop.toml --budget 10").stderr.contains("cannot be met"));
}

#[test]
fn next_month_only_rules_that_are_worth_it_change() {
    let folder = shop(&[]);
    advise(&folder, &format!("{JOINED} --until {} -o last.csv", date(170))).text();
    let next = format!("{JOINED} --previous last.csv -o next.csv");
    assert!(advise(&folder, &next).text().contains("No rule is worth changing"));
    let rush: String =
        (200..240).map(|day| format!("{},TRIKE,4\n{0},BIKE,2\n", date(day))).collect();
    std::fs::write(folder.path().join("orders.csv"), orders() + &rush).unwrap();
    let text = advise(&folder, &next).text();
    assert!(
        text.contains("Rules to change") && text.matches("demand has moved by +").count() == 2,
        "{text}"
    );
}

#[test]
fn parts_that_are_nearly_due_ride_along_and_that_saves() {
    let row = |part: u32| {
        format!("P{part},Acme,{},5,7,{}\n", 900 + 170 * part, [0, 150, 9000][part.min(2) as usize])
    };
    let sheet = format!(
        "Part,Supplier,Annual demand,Price,Lead time (days),On hand\n{}",
        (0..8).map(row).collect::<String>()
    );
    let folder = folder(&[("p.csv", &sheet)]);
    advise(&folder, "--parts p.csv --purchases alone.csv").text();
    let text =
        advise(&folder, "--parts p.csv --purchases buy.csv --order-cost-per-supplier").text();
    assert_eq!(
        ["alone.csv", "buy.csv"].map(|name| contents(&folder, name).lines().count()),
        [2, 3]
    );
    assert!(
        contents(&folder, "buy.csv").contains("rides along") && text.contains("a year ("),
        "{text}"
    );
}

#[test]
fn bad_tables_are_named_and_a_good_list_is_not_lost() {
    let deep: String = (0..200).map(|level| format!("L{level},L{},1\n", level + 1)).collect();
    for (name, text, cause) in [
        (
            "bom.csv",
            "Parent,Component,Qty\nBIKE,A,1\nA,B,1\nB,C,1\nC,A,1\nC,HUB,1",
            "is made of itself",
        ),
        ("bom.csv", &format!("Parent,Component,Qty\n{deep}"), "over 100 levels"),
        ("bom.csv", "Parent,Component,Qty\nCAR,TYRE,4", "no part is asked for"),
    ] {
        let folder = shop(&[(name, text), ("buy.csv", "good")]);
        advise(&folder, &format!("{JOINED} --purchases buy.csv")).refused(cause);
        assert_eq!(contents(&folder, "buy.csv"), "good");
    }
    let parts = PARTS.replace("Hue Co,10,20", "Hue Co,10,").replace("Co,10,9", "Co,,9");
    let folder = shop(&[("parts.csv", &parts), ("bom.csv", &BOM.replace("RIM,1", "RIM,0"))]);
    let found = advise(&folder, &format!("{JOINED} --purchases buy.csv"));
    for cause in [
        "buy.csv is incomplete",
        "parts.csv",
        "line 3: unit_cost",
        "line 4: lead_time",
        "bom.csv, line 8",
    ] {
        assert!(
            found.status == Some(1) && found.stderr.contains(cause),
            "{cause}: {}",
            found.stderr
        );
    }
    assert_eq!(contents(&folder, "buy.csv").matches("NO ADVICE").count(), 2);
}

/// Each day's orders are served in turn, under the rules that the days before each month gave.
#[test]
fn the_share_of_whole_orders_agrees_with_a_simulation_order_by_order() {
    const DAYS: u32 = 546;
    let noise = |seed: u32| ((f64::from(seed) * 12.9898).sin() * 43_758.545).rem_euclid(1.0);
    let takes = [[1.0, 2.0, 0.0], [0.0, 1.0, 3.0], [0.0, 0.0, 1.0]];
    let order = |place: u32| {
        (
            place / 6,
            (3.0 * noise(place)) as usize,
            (1.0 + 9.0 * noise(place + 9999).powi(4)).round(),
        )
    };
    let orders: Vec<_> = (0..6 * DAYS).map(order).collect();
    let log: String = orders
        .iter()
        .map(|(day, product, units)| format!("{},X{product},{units}\n", date(*day)))
        .collect();
    let folder = folder(&[
        ("orders.csv", &format!("Order date,Product,Quantity\n{log}")),
        ("bom.csv", "Parent,Component,Qty\nX0,A,1\nX0,B,2\nX1,B,1\nX1,C,3\nX2,C,1"),
        ("parts.csv", "Part,Lead time (days),Price,On hand\nA,14,900,0\nB,7,900,0\nC,21,900,0"),
    ]);
    let flags = format!("{JOINED} --review 7 --service-level 0.85");
    let text = advise(&folder, &format!("{flags} --purchases buy.csv")).text();
    let stated: f64 = text
        .split("Whole orders")
        .nth(1)
        .unwrap()
        .split('%')
        .next()
        .unwrap()
        .trim()
        .parse()
        .unwrap();

    let (first, mut due) = (DAYS - 168, BTreeMap::new());
    let (mut rules, mut net, mut whole) = (Value::Null, [0.0; 3], 0);
    for day in first..DAYS {
        if (day - first) % 28 == 0 {
            rules = advise(&folder, &format!("{flags} --json --until {}", date(day - 1))).json();
        }
        for (part, lead_time) in [14, 7, 21].into_iter().enumerate() {
            let [min, max] = ["min", "max"].map(|level| number(&rules[part][level]));
            net[part] += due.remove(&(part, day)).unwrap_or(if day == first { max } else { 0.0 });
            let position = net[part]
                + due.range((part, 0)..(part + 1, 0)).map(|(_, units)| units).sum::<f64>();
            if (day - first) % 7 == 0 && position < min {
                due.insert((part, day + lead_time), max - position);
            }
        }
        for (_, product, units) in orders.iter().filter(|order| order.0 == day) {
            (0..3).for_each(|part| net[part] -= units * takes[*product][part]);
            whole += u32::from((0..3).all(|part| takes[*product][part] == 0.0 || net[part] >= 0.0));
        }
    }
    let simulated = 100.0 * f64::from(whole) / f64::from(6 * 168);
    assert!((stated - simulated).abs() < 2.5 && simulated < 96.0, "{stated} and {simulated}");
}

#[test]
fn bills_of_other_layouts_come_to_the_same() {
    for bill in [
        "Level,Part number,Qty\n0,BIKE,1\n1,WHEEL,2\n2,HUB,1\n0,TRIKE,1\n1,WHEEL,3\n2,HUB,1",
        "Parent,Component,Qty,Per\nBIKE,HUB,200,100\nTRIKE,HUB,3,1",
        "Parent,Component,Qty,Yield %\nBIKE,HUB,1,50\nTRIKE,HUB,3,100",
        "Parent,Component,Qty,Scrap factor\nBIKE,HUB,1.6,1.25\nTRIKE,HUB,3,1",
        "Material;Base quantity;Item;Component;Quantity\nBIKE;10;0010;HUB;20\nTRIKE;1;0010;HUB;3",
        "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\n[BIKE] Bike,5,[BELL] Bell,5\n,,[HUB] Hub,10\n[TRIKE] Trike,1,[HUB] Hub,3",
        "Item,Quantity,Is Active,Item Code (Items),Qty (Items)\nBIKE,1,0,HUB,9\nBIKE,1,1,HUB,2\nTRIKE,2,1,HUB,6",
    ] {
        let parts = advise(&shop(&[("bom.csv", bill)]), &format!("{JOINED} --json")).json();
        assert!((number(&parts[2]["logged_units"]) - 860.0).abs() < 1e-6, "{bill}");
    }
    let revised = "Parent,Revision,Component,Qty\nBIKE,A,HUB,2\nBIKE,B,HUB,2";
    advise(&shop(&[("bom.csv", revised)]), JOINED).refused("the versions A and B");
}

#[test]
fn only_what_will_still_come_is_on_order() {
    let head = format!(
        "PO,Order date,Supplier,Part,Qty ordered,Qty received,Received,Status\n4500001,{},Wire Co,HUB,9,9,{},Done\n",
        date(1),
        date(11)
    );
    let hub = |row: &str| {
        let found = advise(
            &shop(&[("r.csv", &(head.clone() + row))]),
            &format!("{JOINED} --receipts r.csv --json"),
        )
        .json();
        assert_eq!(found[2]["measured_lead_days"], 10.0, "{row}");
        found[2]["order_now"] == 0
    };
    let (lately, today) = (date(189), date(199));
    assert!(hub(&format!("4500002,{lately},Wire Co,HUB,700,20,{today},Partly received")));
    assert!(hub(&format!("4500002,{lately},Wire Co,HUB,700,0,2099-01-01,Sent")));
    assert!(hub(&format!("4500002,{lately},Wire Co,SPOKE,5,0,,Sent\n,,,HUB,700,0,,")));
    for status in ["Closed", "Draft", "Cancelled"] {
        assert!(!hub(&format!("4500002,{lately},Wire Co,HUB,700,0,,{status}")));
    }
    assert!(!hub("4500002,2019-01-05,Wire Co,HUB,700,0,,Sent"));
    assert!(!hub(&format!("4500002,2015-01-05,Wire Co,HUB,700,700,{},Done", date(15))));
}

#[test]
fn rows_of_one_part_are_reconciled() {
    let part = |columns: &str, rows: &[&str]| {
        let rows: String = rows.iter().map(|row| format!("\nA,1200,14,{row}")).collect();
        let sheet = format!("SKU,Annual demand,Lead time (days),Supplier,Price,{columns}{rows}");
        let found = advise(&folder(&[("p.csv", &sheet)]), "--parts p.csv --json");
        let parts = serde_json::from_str::<Value>(&found.stdout).unwrap_or_default();
        (parts[0].clone(), found.stderr)
    };
    assert_eq!(part("Bin,On hand", &["X,5,L1,2", "X,5,L2,900"]).0["order_now"], 0);
    assert!(number(&part("Break qty,Break price", &["X,5,5000,4.9"]).0["order_size"]) < 500.0);
    assert_eq!(part("Quantity,On hand", &["X,5,1,0", "X,3,2000,0"]).0["order_size"], 2000);
    assert_eq!(part("Default supplier", &["X,5,0", "Y,6,1"]).0["Supplier"], "Y");
    assert!(part("Currency", &["X,5,GBP", "Y,5.5,CNY"]).1.contains("different currencies"));
}

#[test]
fn an_erps_key_beside_a_code_is_not_joined_on() {
    let parts = "ID,Part,Lead time (days),Price\n7,SPOKE,10,1\n8,HUB,10,9\n";
    let file = advise(&shop(&[("parts.csv", parts)]), &format!("{JOINED} --erp inventree")).stdout;
    assert!(file.contains("\n7,") && file.contains("\n8,"), "{file}");
}

#[test]
fn a_part_that_runs_out_is_named_even_if_its_rule_buys_none() {
    let parts = "SKU,Annual demand,Lead time (days),Price,On hand,Not stocked,Service level\n\
                 FAST,3650,30,1,280,,\nSLOW,1,10,900,0,yes,\n";
    let flags = "--parts p.csv --purchases buy.csv --budget 1";
    let text = advise(&folder(&[("p.csv", parts)]), flags).stdout;
    assert!(text.contains("Buy nothing") && text.contains("come:\n  FAST  on "), "{text}");
    assert!(!text.contains("SLOW"), "{text}");
}

#[test]
fn an_item_that_fails_in_one_warehouse_keeps_all_its_rules_in_erpnext() {
    let parts = "SKU,Warehouse,Annual demand,Lead time (days),Price\n\
                 A,North,900,7,5\nA,South,900,7,\nB,North,900,7,5\n";
    let file = advise(&folder(&[("p.csv", parts)]), "--parts p.csv --erp erpnext").stdout;
    assert!(file.contains("\nB,North,") && !file.contains("\nA,"), "{file}");
}
