//! Any bytes as a catalogue. The output must parse, with a row for each part and no formula.
#![no_main]

use lotwise::batch::{BatchOptions, Catalogue, Format};
use lotwise::write::{PartsList, PartsOptions};

const WHOLE: &str = "faults of the file come before any output";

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

fn advise(bytes: &[u8], format: Format, out: &mut Vec<u8>) -> Option<u64> {
    let mut options = PartsOptions::default();
    (options.threads, options.format, options.advice.accuracy) = (Some(1), format, 0.2);
    (options.defaults.order_cost, options.defaults.holding_cost) = (Some(5.0), Some(1.0));
    let list = PartsList::from_bytes(bytes, &options).ok()?;
    let parts = list.parts();
    let totals = list.advise(out, &|| {}).expect(WHOLE).totals.unwrap_or_default();
    assert!((totals.stock_value + totals.yearly_cost + totals.yearly_saving).is_finite());
    Some(parts)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = if bytes.len().is_multiple_of(2) { Format::Csv } else { Format::Json };
    let mut out = Vec::new();
    if let Some(parts) = batch(bytes, format, &mut out) {
        check(&out, format, parts, "cost_per_product");
    }
    out.clear();
    if let Some(parts) = advise(bytes, format, &mut out) {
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
