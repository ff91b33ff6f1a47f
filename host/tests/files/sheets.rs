//! Small catalogues in `tests/cases`, each with one quirk of the sheets that planners keep.

use std::path::Path;

use serde_json::Value;

use crate::support::run_in;
use crate::{contents, folder};

const COSTS: &str = "--order-cost 50 --holding-rate 25%";

fn parts_in(folder: &Path, arguments: &str) -> Vec<Value> {
    let line = format!("advise --parts {arguments} {COSTS} --unit-cost 10 --json");
    serde_json::from_value(run_in(folder, &line).json()).unwrap()
}

fn parts(arguments: &str) -> Vec<Value> {
    parts_in(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")), arguments)
}

fn written(text: &str, flags: &str) -> Vec<Value> {
    parts_in(folder(&[("parts.csv", text)]).path(), &format!("parts.csv {flags}"))
}

fn figure(part: &Value, name: &str) -> f64 {
    part[name].as_f64().unwrap_or_else(|| panic!("no {name} in {part}"))
}

fn answer(part: &Value) -> [&Value; 4] {
    ["min", "max", "order_now", "stock_value"].map(|name| &part[name])
}

#[test]
fn each_sheet_gives_its_yearly_demand() {
    for (arguments, expected) in [
        ("stacked-header.csv", &[21.0 * 365.0 / 7.0, 6.0 * 365.0 / 7.0][..]),
        ("quantity-and-value.csv", &[1200.0]),
        ("numbered-periods.csv --time-unit month", &[540.0, 24.0]),
        ("four-day-week.csv", &[40.0 * 365.0 / 7.0]),
        ("demand-in-money.csv", &[1200.0]),
    ] {
        let found: Vec<_> =
            parts(arguments).iter().map(|part| figure(part, "yearly_demand")).collect();
        assert_eq!(found.len(), expected.len(), "{arguments}");
        assert!(
            found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-9),
            "{arguments}: {found:?}"
        );
    }
}

#[test]
fn quirky_sheets_get_the_answers_of_plain_ones() {
    let weeks = "SKU,Unit cost,Lead time (days),MOQ,W1,W2,W3,W4,W5,W6\n\
                 K1,4,42,50,20,24,18,22,19,23\nK2,9,70,10,5,7,4,6,8,6";
    for (file, plain) in [
        ("stacked-header.csv", weeks),
        ("price-unit.csv", "Annual demand,Lead time (days),Price\n1200,14,10"),
        ("available-stock.csv", "Annual demand,Lead time (days),On hand\n1200,14,10"),
    ] {
        let (found, expected) = (parts(file), written(plain, ""));
        assert!(found.iter().map(answer).eq(expected.iter().map(answer)), "{file}: {found:?}");
    }
    assert!(figure(&parts("moq-unit.csv")[0], "order_size") >= 500_000.0);
}

#[test]
fn unknown_stock_gets_a_remark_and_no_order() {
    let found = parts("unknown-stock.csv");
    let remarked = found
        .iter()
        .map(|part| (part["order_now"].as_u64(), part.to_string().contains("stock is unknown")));
    assert_eq!(remarked.collect::<Vec<_>>(), [(None, true), (None, true), (Some(0), false)]);
}

#[test]
fn an_order_is_whole_packs_even_of_a_size_that_is_not_whole() {
    let bars =
        &written("Annual demand,Lead time (days),UoM,Pack size,On hand\n1200,14,m,6.1,0", "")[0];
    let packs = (figure(bars, "order_now") / 6.1).ceil();
    assert!(packs * 6.1 - figure(bars, "order_now") < 1.0, "{bars}");
    assert!(bars.to_string().contains(&format!("Today that is {packs} packs")), "{bars}");
}

#[test]
fn any_column_takes_any_role_and_any_value_a_meaning() {
    let flags = "--column Menekki=demand(year) --column Aika=lead_time --column Aika:heti=0 --column Price=none";
    let found = written("Menekki,Aika (weeks),Price\n1200,2,999\n1200,heti,999", flags);
    let expected = written("Annual demand,Lead time (days)\n1200,14\n1200,0", "");
    assert!(found.iter().map(answer).eq(expected.iter().map(answer)), "{found:?}");
}

#[test]
fn the_output_is_safe_to_feed_back() {
    for text in [
        "SKU,Annual demand,Lead time (days),On hand\nA,1200,14,10",
        "SKU,Annual sales,Price,Price unit,MOQ,UoM,Min,Max\nA,\"$1,200.00\",50,100,2 kg,g,5,900",
        include_str!("../cases/stacked-header.csv"),
        include_str!("../cases/quantity-and-value.csv"),
    ] {
        let folder = folder(&[("0.csv", text)]);
        let run = |month: u8| {
            let line =
                format!("advise --parts {month}.csv -o {}.csv {COSTS} --unit-cost 10", month + 1);
            run_in(folder.path(), &line).text();
            contents(&folder, &format!("{}.csv", month + 1))
        };
        let first = run(0);
        // A later release may add a column whose name looks like an input's.
        let mut lines: Vec<_> = first.lines().map(|line| format!("{line},99")).collect();
        lines[0] = lines[0].replace(",99", ",purchase_price");
        std::fs::write(folder.path().join("1.csv"), lines.join("\n")).unwrap();
        assert_eq!(run(1), first);
    }
}
