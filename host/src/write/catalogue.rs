//! Parts with their answers, as CSV or JSON.

use std::io::Write;
use std::path::Path;

use serde::ser::{SerializeMap, Serializer};

use super::csv::Csv;
use crate::advise::catalogue::{Outcome, Outcomes, Summary};
use crate::read::catalogue::Columns;
use crate::table::Format;
use crate::{Error, OnProgress, Result};

const INFALLIBLE: &str = "memory takes every write";

/// How one kind of answer follows a part's own cells.
pub(crate) trait AnswerColumns: Sync {
    type Answer;

    /// The headers that it adds, `error` among them.
    fn headers(&self) -> Vec<&'static str>;

    /// The fields that it adds in JSON and not in CSV.
    fn other_fields(&self) -> &'static [&'static str];

    /// Writes a cell for each header.
    fn cells(&self, answer: Option<&Self::Answer>, error: &str, csv: &mut Csv);

    /// A JSON object.
    fn fields(&self, answer: &Self::Answer) -> serde_json::Value;
}

pub(super) fn put(out: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    out.write_all(bytes).map_err(Error::file(Path::new("the output")))
}

/// Writes every part with its answer or its error, in input order.
pub(super) fn write_table<T: Outcomes>(
    run: T,
    added: &impl AnswerColumns<Answer = T::Answer>,
    format: Format,
    out: &mut dyn Write,
    progress: OnProgress<'_>,
) -> Result<Summary> {
    let (headers, mut columns) = (added.headers(), run.columns().clone());
    columns.make_unique(headers.iter().chain(added.other_fields()).copied());
    let csv = || Csv::new(format == Format::ExcelSemicolon);
    if format == Format::Json {
        put(out, b"[")?;
    } else {
        let mut csv = csv();
        let names = columns.list.iter().map(|column| column.name.as_str());
        names.chain(headers).for_each(|name| csv.text(name));
        csv.end_row();
        put(out, if format == Format::Csv { "" } else { "\u{feff}" }.as_bytes())?;
        put(out, &csv.into_bytes())?;
    }

    let show = |outcomes: Vec<Outcome<'_, T::Answer>>| match format {
        Format::Json => to_json(&columns, added, &outcomes),
        _ => to_csv(csv(), added, &outcomes),
    };
    let mut comma = usize::from(format == Format::Json);
    let summary =
        run.stream(show, |text| put(out, &text[std::mem::take(&mut comma)..]), progress)?;
    put(out, if format == Format::Json { b"\n]\n" } else { b"" })?;
    Ok(summary)
}

fn to_csv<C: AnswerColumns>(
    mut csv: Csv,
    added: &C,
    outcomes: &[Outcome<'_, C::Answer>],
) -> Vec<u8> {
    for Outcome { cells, answer } in outcomes {
        cells.iter().for_each(|&cell| csv.value(cell));
        let error = answer.as_ref().err().map(Error::to_string).unwrap_or_default();
        added.cells(answer.as_ref().ok(), &error, &mut csv);
        csv.end_row();
    }
    csv.into_bytes()
}

/// Each record follows a comma.
fn to_json<C: AnswerColumns>(
    columns: &Columns,
    added: &C,
    outcomes: &[Outcome<'_, C::Answer>],
) -> Vec<u8> {
    let mut text = Vec::new();
    for Outcome { cells, answer } in outcomes {
        text.extend(b",\n");
        let mut serializer = serde_json::Serializer::new(&mut text);
        let mut record = serializer.serialize_map(None).expect(INFALLIBLE);
        for (column, cell) in columns.list.iter().zip(cells) {
            record.serialize_entry(&column.name, cell).expect(INFALLIBLE);
        }
        let fields = answer.as_ref().map(|answer| added.fields(answer)).unwrap_or_default();
        for (name, value) in fields.as_object().into_iter().flatten() {
            record.serialize_entry(name, value).expect(INFALLIBLE);
        }
        record
            .serialize_entry("error", &answer.as_ref().err().map(Error::to_string))
            .expect(INFALLIBLE);
        record.end().expect(INFALLIBLE);
    }
    text
}
