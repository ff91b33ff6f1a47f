//! Any bytes as a catalogue. The output must parse, with a row for each part and no formula.
#![no_main]

use lotwise::batch::{BatchOptions, Catalogue, Format};
use lotwise::write::{PartsList, PartsOptions};

const WHOLE: &str = "faults of the file come before any output";

/// One input in so many goes to the solvers, which take far longer than reading.
const SOLVED: u32 = 64;

fn batch(bytes: &[u8], format: Format, out: &mut Vec<u8>) -> Option<u64> {
    let mut options = BatchOptions::default();
    (options.threads, options.format) = (Some(1), format);
    options.defaults.service_rate = Some(1.0);
    options.defaults.holding_cost = Some(1.0);
    // Larger orders would spend the time in the optimiser.
    options.defaults.rules.max_order = Some(4);
    let catalogue = Catalogue::from_bytes(bytes, &options).ok()?;
    let parts = catalogue.parts();
    catalogue.optimize(out, &|| {}).expect(WHOLE);
    Some(parts)
}

fn advise(bytes: &[u8], is_solved: bool, format: Format, out: &mut Vec<u8>) -> Option<u64> {
    let mut options = PartsOptions::default();
    (options.threads, options.format, options.advice.accuracy) = (Some(1), format, 0.2);
    (options.defaults.order_cost, options.defaults.holding_cost) = (Some(5.0), Some(1.0));
    // A part that is not stocked is read and written like any other.
    options.defaults.not_stocked = Some(!is_solved);
    // A title above the header doubles as the text of flags.
    let text = String::from_utf8_lossy(bytes);
    let title = text.lines().next().unwrap_or_default();
    options.sheet.columns.extend(title.split(';').filter_map(|rule| rule.parse().ok()));
    options.sheet.until = title.strip_prefix("until ").map(str::to_owned);
    let list = PartsList::from_bytes(bytes, &options).ok()?;
    let parts = list.parts();
    let totals = list.advise(out, &|| {}).expect(WHOLE).totals.unwrap_or_default();
    assert!((totals.stock_value + totals.yearly_cost + totals.yearly_saving).is_finite());
    Some(parts)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = if bytes.len().is_multiple_of(2) { Format::Csv } else { Format::Json };
    let mut out = Vec::new();
    let is_solved = bytes.iter().copied().map(u32::from).sum::<u32>().is_multiple_of(SOLVED);
    if is_solved && let Some(parts) = batch(bytes, format, &mut out) {
        check(&out, format, parts, "cost_per_product");
    }
    out.clear();
    if let Some(parts) = advise(bytes, is_solved, format, &mut out) {
        check(&out, format, parts, "yearly_cost");
    }
});

fn check(out: &[u8], format: Format, parts: u64, cost: &str) {
    if format == Format::Json {
        let records: Vec<serde_json::Value> = serde_json::from_slice(out).unwrap();
        assert_eq!(records.len() as u64, parts);
        assert!(records.iter().all(|record| record[cost].is_number() == record["error"].is_null()));
    } else {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(out);
        let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
        assert_eq!(rows.len() as u64, 1 + parts);
        assert!(rows.iter().flatten().all(|cell| !cell.trim_start().starts_with(['=', '@'])));
    }
}
