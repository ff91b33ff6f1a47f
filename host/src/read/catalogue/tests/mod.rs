mod cells;
mod headers;
mod histories;

use super::heading::Heading;
use super::role::Role;
use super::*;
use crate::read::job_log::TimeUnit;

/// Each part's inputs in days or its fault, and the notes. `flags` fill in the costs by default.
fn read(text: &str, flags: impl FnOnce(&mut Inputs)) -> (Vec<Result<Inputs>>, String) {
    let mut defaults =
        Inputs { order_cost: Some(50.0), holding_cost: Some(1.0), ..Inputs::default() };
    flags(&mut defaults);
    let source = Source::memory("parts", text.as_bytes());
    let parts = Parts::for_advice(source, &SheetOptions::default(), defaults);
    let Parts { mut blocks, columns, defaults, notes } =
        parts.unwrap_or_else(|e| panic!("{text}: {e}"));
    let rows = blocks.read().unwrap();
    (rows.iter().map(|row| columns.read(row, &defaults).1).collect(), notes.join("\n"))
}

fn first(text: &str) -> Inputs {
    read(text, |_| {}).0.remove(0).unwrap()
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64, case: &str) {
    assert!(found.is_some_and(|found| (found / expected - 1.0).abs() < 1e-9), "{case}: {found:?}");
}

fn history(text: &str, [from, until]: [Option<&str>; 2]) -> Result<(Vec<f64>, Option<i32>)> {
    let (from, until) = (from.map(Into::into), until.map(Into::into));
    let options = SheetOptions { from, until, ..SheetOptions::default() };
    let costs = Inputs { order_cost: Some(50.0), holding_cost: Some(1.0), ..Inputs::default() };
    let mut parts = Parts::for_advice(Source::memory("parts", text.as_bytes()), &options, costs)?;
    let history = parts.columns.read(&parts.blocks.read()?[0], &parts.defaults).1?.history.unwrap();
    Ok((history.units, history.first_day))
}
