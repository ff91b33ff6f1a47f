//! Parts with their answers, as CSV or JSON.

use std::io::Write;
use std::path::Path;

use serde::ser::{SerializeMap, Serializer};

use super::csv::Csv;
use crate::advise::Totals;
use crate::advise::catalogue::{self, Outcome, Summary};
use crate::read::Inputs;
use crate::read::catalogue::{Columns, Parts};
use crate::{Error, Result};

const INFALLIBLE: &str = "memory takes every write";

/// The form of a catalogue's output.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with commas and decimal points, in UTF-8.
    #[default]
    Csv,
    /// The same with a byte-order mark, which Excel needs to read letters beyond ASCII.
    Excel,
    /// As [`Format::Excel`], with semicolons and decimal commas.
    ExcelSemicolon,
    /// A JSON list with one object a part.
    Json,
}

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

    /// What the answer adds to the catalogue's totals, if it has any.
    fn totals(&self, _: &Self::Answer) -> Option<Totals> {
        None
    }
}

/// Where a catalogue's output goes, and how.
pub(crate) struct Destination<'a> {
    pub out: &'a mut dyn Write,
    pub format: Format,
    pub threads: Option<usize>,
    /// Called once for each part, from any thread.
    pub progress: &'a (dyn Fn() + Sync),
}

impl Destination<'_> {
    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.write_all(bytes).map_err(Error::file(Path::new("the output")))
    }

    /// Writes every part with its answer or its error, in input order.
    pub fn write<C: AnswerColumns>(
        mut self,
        parts: Parts,
        added: &C,
        answer: impl Fn(&Inputs) -> Result<C::Answer> + Sync,
    ) -> Result<Summary> {
        let (format, headers, mut columns) = (self.format, added.headers(), parts.columns.clone());
        columns.make_unique(headers.iter().chain(added.other_fields()).copied());
        let csv = || Csv::new(format == Format::ExcelSemicolon);
        if format == Format::Json {
            self.put(b"[")?;
        } else {
            let mut csv = csv();
            let names = columns.list.iter().map(|column| column.name.as_str());
            names.chain(headers).for_each(|name| csv.text(name));
            csv.end_row();
            self.put(if format == Format::Csv { "" } else { "\u{feff}" }.as_bytes())?;
            self.put(&csv.into_bytes())?;
        }

        let show = |outcomes: &[Outcome<'_, C::Answer>]| match format {
            Format::Json => to_json(&columns, added, outcomes),
            _ => to_csv(csv(), added, outcomes),
        };
        let (threads, progress, mut comma) =
            (self.threads, self.progress, usize::from(format == Format::Json));
        let keep = |text: Vec<u8>| self.put(&text[std::mem::take(&mut comma)..]);
        let totals = |answer: &C::Answer| added.totals(answer);
        let summary = catalogue::run(parts, threads, (answer, totals), show, keep, progress)?;
        self.put(if format == Format::Json { b"\n]\n" } else { b"" })?;
        Ok(summary)
    }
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
