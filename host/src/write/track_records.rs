//! Each part's track record, as a table or as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::ToJson;
use super::advice::sentences::service;
use super::numbers::short;
use crate::advise::{Answered, PartAdvice, Served, Summary, TotalRecord, TrackRecord};

/// What the advice for a catalogue would have done on periods that it had not seen.
pub struct TrackRecords {
    parts: Vec<Answered<PartAdvice>>,
    total: TotalRecord,
}

impl TrackRecords {
    /// Shows the [`PartsList::answers`](crate::PartsList::answers).
    pub fn new(parts: Vec<Answered<PartAdvice>>, summary: &Summary) -> Self {
        Self { parts, total: summary.totals.unwrap_or_default().record }
    }

    /// Whether no part has a history that is long enough.
    pub fn is_empty(&self) -> bool {
        self.total.advice.parts == 0
    }
}

fn record(part: &Answered<PartAdvice>) -> Option<TrackRecord> {
    part.answer.as_ref().ok()?.advice.as_ref()?.track_record
}

/// A rule's service and its mean stock.
pub(crate) fn cells(served: Option<Served>) -> [String; 2] {
    let level = served.map(|served| served.service_level.map_or("not needed".to_owned(), service));
    [level, served.map(|served| short(served.mean_stock, 3))].map(Option::unwrap_or_default)
}

impl fmt::Display for TrackRecords {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.parts.iter().map(|part| part.name.chars().count()).fold(4, usize::max);
        let mut row = |name: &str, cells: &[String]| {
            let cells: String = cells.iter().map(|cell| format!("  {cell:>12}")).collect();
            writeln!(out, "{}", format!("{name:<width$}{cells}").trim_end())
        };
        let headers = ["Service", "Mean stock", "Your service", "Your stock"].map(str::to_owned);
        row("Part", &headers[..if self.total.compared[1].parts > 0 { 4 } else { 2 }])?;
        for part in &self.parts {
            match (record(part), &part.answer) {
                (Some(record), _) => {
                    row(&part.name, &[Some(record.advice), record.current].map(cells).concat())
                }
                (None, Ok(_)) => row(&part.name, &["no record".to_owned()]),
                (None, Err(cause)) => row(&part.name, &[cause.to_string()]),
            }?;
        }
        writeln!(out)?;
        self.total.lines().iter().try_for_each(|(name, line)| writeln!(out, "{name:<14} {line}"))
    }
}

impl ToJson for TrackRecords {
    fn to_json(&self) -> Value {
        let entry = |part: &Answered<PartAdvice>| {
            let error = part.answer.as_ref().err().map(ToString::to_string);
            json!({ "part": part.name, "track_record": record(part), "error": error })
        };
        json!({ "parts": self.parts.iter().map(entry).collect::<Vec<_>>(), "track_record": self.total.to_json() })
    }
}

impl ToJson for TotalRecord {
    fn to_json(&self) -> Value {
        let [advice, current] = [self.advice, self.compared[1]].map(|served| {
            let service_level = served.service_level();
            json!({ "parts": served.parts, "service_level": service_level, "mean_stock": served.stock })
        });
        json!({ "days": self.days, "counts_jobs": self.counts_jobs, "advice": advice, "current": current })
    }
}
