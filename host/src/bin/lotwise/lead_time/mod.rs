//! The flags and output for lead times.

mod args;
mod optimum;
mod price;

pub use args::LeadArgs;
pub use optimum::{search, write_optimum};
pub use price::write_price;

use std::io::{self, Write};

use lotwise::exact::lead_time::LeadTime;
use serde_json::Value;

use crate::words::number;

/// Prints `json`, with the note on an inexact match if there is one.
fn write_json(mut json: Value, args: &LeadArgs, out: &mut dyn Write) -> io::Result<()> {
    if let Some(note) = args.note() {
        json["note"] = note.into();
    }
    writeln!(out, "{json:#}")
}

/// Says which lead time was used, since flags can describe one indirectly.
fn write_lead_time(lead: &LeadTime, args: &LeadArgs, out: &mut dyn Write) -> io::Result<()> {
    let time = lead.distribution();
    let shape = match time.phases() {
        1 => "is exponential".into(),
        phases => format!("has {phases} phases"),
    };
    writeln!(
        out,
        "The lead time {shape}, with a mean of {} and a standard deviation of {}.",
        number(time.mean()),
        number(time.standard_deviation())
    )?;
    args.note().map_or(Ok(()), |note| writeln!(out, "Note: {note}."))
}
