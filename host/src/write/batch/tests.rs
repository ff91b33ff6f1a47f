use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::{Value, json};

use super::*;
use crate::read::catalogue::BLOCK_ROWS;
use crate::{Rules, System, WhenEmpty, optimize};

const HEADER: &str = "part,arrival_rate,service_rate,order_cost,holding_cost";

fn run(text: &str, change: impl FnOnce(&mut BatchOptions)) -> Result<(String, Summary)> {
    let mut options = BatchOptions::default();
    change(&mut options);
    let (mut out, calls) = (Vec::new(), AtomicU64::new(0));
    let catalogue = Catalogue::from_bytes(text.as_bytes(), &options)?;
    let parts = catalogue.parts();
    let summary = catalogue.optimize(&mut out, &|| _ = calls.fetch_add(1, Ordering::Relaxed))?;
    assert_eq!((summary.parts, calls.into_inner()), (parts, parts));
    Ok((String::from_utf8(out).unwrap(), summary))
}

fn records(text: &str, change: impl FnOnce(&mut Defaults)) -> Vec<Value> {
    let as_json = |options: &mut BatchOptions| {
        options.format = Format::Json;
        change(&mut options.defaults);
    };
    serde_json::from_str(&run(text, as_json).unwrap().0).unwrap()
}

#[track_caller]
fn assert_optimal(record: &Value, order_cost: f64, change: impl FnOnce(&mut Rules)) {
    let mut rules = Rules::new();
    change(&mut rules);
    let optimum = optimize(&System::new(0.3, 1.0, order_cost, 1.0).unwrap(), rules).unwrap();
    assert_eq!(record["policy"], json!(optimum.policy.sizes()), "{record}");
    assert_eq!(record["cost_per_product"], optimum.cost_per_product);
    assert_eq!(record["best_constant"]["order_size"], optimum.best_constant.order_size);
}

#[test]
fn parts_keep_their_order_across_blocks_and_threads() {
    let count = 2 * BLOCK_ROWS + 7;
    let rows: Vec<_> = (0..count).map(|n| format!("\np{n},0.3,1,{},1", n % 5)).collect();
    let text = HEADER.to_owned() + &rows.concat();
    let records = records(&text, |_| {});
    assert_eq!(records.len(), count);
    for (n, record) in records.iter().enumerate() {
        assert_eq!(record["part"], format!("p{n}"));
        assert_eq!(record["policy"], records[n % 5]["policy"]);
    }
    (0..5).for_each(|n| assert_optimal(&records[n], n as f64, |_| {}));
    let with = |threads| run(&text, |options| options.threads = Some(threads)).unwrap();
    assert!(with(1) == with(5));
}

#[test]
fn a_cell_overrides_its_default() {
    let text = "Order cost;Max order;PACK-SIZE;Always stocked;Tolerance\n;;;;0,01\n9;6;1;yes;";
    let records = records(text, |defaults| {
        (defaults.arrival_rate, defaults.service_rate) = (Some(0.3), Some(1.0));
        (defaults.order_cost, defaults.holding_cost) = (Some(30.0), Some(1.0));
        defaults.rules.pack_size = 2;
    });
    assert_optimal(&records[0], 30.0, |rules| (rules.pack_size, rules.tolerance) = (2, Some(0.01)));
    assert_optimal(&records[1], 9.0, |rules| {
        (rules.max_order, rules.when_empty) = (Some(6), WhenEmpty::Restock);
    });
}

#[test]
fn a_bad_row_gets_its_own_error() {
    let faults = [
        ("a,lots,1,30,1,,", "in arrival_rate, \"lots\" is not a number"),
        ("b,2,1,30,1,,", "service rate"),
        ("c,0.3,1,,1,,", "order_cost is empty"),
        ("d,0.3,1,30,1,2.5,", "pack_size is 2.5"),
        ("e,0.3,1,30,1,,perhaps", "neither yes nor no"),
        ("f,g,0.3,1,30,1,1,no", "8 cells"),
    ];
    let rows = faults.map(|(row, _)| row).join("\n");
    let text = format!("{HEADER},pack_size,always_stocked\n{rows}\nlast,0.3,1,30,1");
    let records = records(&text, |_| {});
    for ((line, record), (_, cause)) in (2..).zip(&records).zip(faults) {
        let error = record["error"].as_str().unwrap();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(cause), "{error}");
    }
    assert_optimal(&records[6], 30.0, |_| {});
    assert_eq!(run(&text, |_| {}).unwrap().1.failed, 6);
}

#[test]
fn the_output_is_pinned_and_text_stays_text() {
    let text = format!("{HEADER},@note,policy,,\n=1+1,0.25,1,0,1.5, -5,\"-2+3,\"\"x\"\"\",7,");
    let written = |format| run(&text, |options| options.format = format).unwrap().0;
    let header = format!(
        "{HEADER},'@note,policy_7,column_8,policy,cost_per_product,gap_bound,\
         best_constant_order_size,best_constant_cost_per_product,saving_per_product,error\n"
    );
    let csv = written(Format::Csv);
    let start = format!("{header}'=1+1,0.25,1,0,1.5,-5,\"'-2+3,\"\"x\"\"\",7,\"0,1\",1.5,");
    assert!(csv.starts_with(&start) && csv.ends_with(",1,1.5,0,\n"), "{csv}");
    assert_eq!(written(Format::Excel), format!("\u{feff}{csv}"));
    assert!(written(Format::ExcelSemicolon).contains("\n'=1+1;0,25;1;0;1,5;-5;"));
    assert_eq!(records(&text, |_| {})[0]["part"], "=1+1");
}

#[test]
fn faults_of_the_whole_file_come_before_any_output() {
    for (text, cause) in [
        ("part,price\na,1".to_owned(), "no header row has"),
        ("arrival_rate,service rate (min/job)\n1,2".to_owned(), "no column service_rate"),
        (HEADER.to_owned(), "no rows"),
        (format!("{HEADER},Order Cost\na"), "two columns"),
        (format!("{HEADER},lead_rates\na"), "not supported"),
        (format!("{HEADER}\na,0.3,1,30,1\n\"b"), "never closed"),
    ] {
        let refusal = Catalogue::from_bytes(text.as_bytes(), &BatchOptions::default()).err();
        assert!(refusal.unwrap().to_string().contains(cause), "{text}");
    }
}

#[test]
fn a_near_miss_is_noted() {
    for names in ["Lead time in weeks,pak size", "Lead days,Pack qty"] {
        let text = format!("{HEADER},{names},colour,packer\na");
        let catalogue = Catalogue::from_bytes(text.as_bytes(), &BatchOptions::default()).unwrap();
        let [first, second] = catalogue.notes() else { panic!("{:?}", catalogue.notes()) };
        assert!(first.contains("name it lead_time ") && second.contains("name it pack_size "));
    }
}

#[test]
fn totals_at_the_foot_are_no_parts() {
    for (foot, parts) in [
        ("Total,0.6,2,60,2", 2),
        ("Grand total (2 parts):,0.6,2,60,2\nAverage,0.3,1,30,1\nPrinted 2025-01-13", 2),
        (",0.6,2,60,2", 2),
        (",,,60,", 2),
        ("Total Tools,0.3,1,30,1", 3),
        ("SUM-100,0.6,2,60,2", 3),
    ] {
        let text = format!("{HEADER}\nSum,0.3,1,30,1\nb,0.3,1,30,1\n{foot}");
        let catalogue = Catalogue::from_bytes(text.as_bytes(), &BatchOptions::default()).unwrap();
        assert_eq!(catalogue.notes().concat().contains("line 4"), parts == 2, "{foot}");
        assert_eq!(records(&text, |_| {}).len(), parts, "{foot}");
    }
}

#[test]
fn no_separator_uncovers_a_formula() {
    for (format, part, written) in [
        (Format::Csv, "a;=1+1", "a;'=1+1"),
        (Format::Csv, "a\t @b\n+c", "a\t' @b\n'+c"),
        (Format::Csv, "a;\"\"=1", "a;'\"\"=1"),
        (Format::Csv, "a; b-c,-d", "a; b-c,-d"),
        (Format::ExcelSemicolon, "a,=1+1", "a,'=1+1"),
    ] {
        let text = format!("{HEADER}\n\"{part}\",0.3,1,30,1");
        let csv = run(&text, |options| options.format = format).unwrap().0;
        assert!(csv.contains(written), "{csv}");
    }
}

#[test]
fn headers_can_have_units_that_agree() {
    let text = |[rate, order, holding]: [&str; 3]| {
        format!(
            "Arrival rate {rate},Service rate (1/day),Order Cost {order},\
             Holding cost {holding}\n0.3,1,30,1"
        )
    };
    let read = |units| Catalogue::from_bytes(text(units).as_bytes(), &BatchOptions::default());
    for (units, notes) in
        [(["(jobs per day)", "(EUR)", "[€/unit/day]"], 0), (["", "(CHF)", "(CHF)"], 1)]
    {
        assert_eq!(read(units).unwrap().notes().len(), notes);
        let record = &records(&text(units), |_| {})[0];
        assert_optimal(record, 30.0, |_| {});
        assert_eq!(record[format!("order_cost {}", units[1])], 30.0);
    }
    for (units, cause) in [
        (["", "", "(EUR/year)"], "different units"),
        (["", "($)", "(EUR)"], "different units"),
        (["", "", "(%)"], "no column holding_cost"),
        (["", "(1000 EUR)", ""], "no column order_cost"),
    ] {
        assert!(read(units).err().unwrap().to_string().contains(cause), "{units:?}");
    }
}

#[test]
fn everyday_column_names_pass_through_unchanged() {
    let text = format!("{HEADER},note,table\nbolt,0.3,1,30,1,urgent,north");
    let record = &records(&text, |_| {})[0];
    assert_eq!((&record["note"], &record["table"]), (&json!("urgent"), &json!("north")));
}
