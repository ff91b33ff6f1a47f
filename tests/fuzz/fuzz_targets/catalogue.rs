//! Any bytes as a catalogue. The output must parse, with a row for each part and no formula.
#![no_main]

use lotwise::batch::{BatchOptions, Catalogue, Format};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = BatchOptions::default();
    options.threads = Some(1);
    options.format = if bytes.len().is_multiple_of(2) { Format::Csv } else { Format::Json };
    options.defaults.service_rate = Some(1.0);
    options.defaults.holding_cost = Some(1.0);
    // Larger orders would spend the time in the optimiser.
    options.defaults.rules.max_order = Some(4);
    let Ok(catalogue) = Catalogue::from_bytes(bytes, &options) else { return };
    let (parts, mut out) = (catalogue.parts() as usize, Vec::new());
    catalogue.optimize(&mut out, &|| {}).expect("faults of the file come before any output");

    if options.format == Format::Json {
        let records: Vec<serde_json::Value> = serde_json::from_slice(&out).unwrap();
        assert_eq!(records.len(), parts);
        let is_priced = |record: &serde_json::Value| record["cost_per_product"].is_number();
        assert!(records.iter().all(|record| is_priced(record) == record["error"].is_null()));
    } else {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&out[..]);
        let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
        assert_eq!(rows.len(), 1 + parts);
        assert!(rows.iter().flatten().all(|cell| !cell.trim_start().starts_with(['=', '@'])));
    }
});
