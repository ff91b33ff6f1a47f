//! Parts and their answers as CSV that is safe to open in a spreadsheet.

use std::fmt::{Display, Write as _};

use super::Format;
use super::answer::Answer;
use super::cell::Cell;
use super::columns::Columns;
use crate::policy::AnyPolicy;
use crate::sheet::Numbers;

const INSTANT: [&str; 7] = [
    "policy",
    "cost_per_product",
    "gap_bound",
    "best_constant_order_size",
    "best_constant_cost_per_product",
    "saving_per_product",
    "error",
];

/// These follow where the catalogue can have lead times.
const DELAYED: [&str; 5] = [
    "best_fixed_reorder_point",
    "best_fixed_order_size",
    "best_fixed_cost_per_product",
    "lead_time_note",
    "table",
];

/// The names of the columns that are added.
pub(super) fn answer_names(has_lead_times: bool) -> impl Iterator<Item = &'static str> {
    INSTANT.into_iter().chain(DELAYED.into_iter().filter(move |_| has_lead_times))
}

pub(super) struct Csv<'a> {
    columns: &'a Columns,
    has_decimal_comma: bool,
    writer: csv::Writer<Vec<u8>>,
    scratch: String,
}

impl<'a> Csv<'a> {
    pub(super) fn new(columns: &'a Columns, format: Format) -> Self {
        let has_decimal_comma = format == Format::ExcelSemicolon;
        let delimiter = if has_decimal_comma { b';' } else { b',' };
        let writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        Self { columns, has_decimal_comma, writer, scratch: String::new() }
    }

    pub(super) fn header(&mut self) {
        let columns = self.columns;
        columns.list.iter().for_each(|column| self.text(&column.name));
        answer_names(columns.has_lead_times).for_each(|name| self.text(name));
        self.end_row();
    }

    pub(super) fn row(&mut self, cells: &[Cell], outcome: &Result<Answer, String>) {
        for cell in cells {
            match *cell {
                Cell::Empty => self.text(""),
                Cell::Number(number) => self.number(Some(number)),
                Cell::Switch(is_on) => self.plain(Some(is_on)),
                Cell::Text(text) => self.text(text),
            }
        }
        let answer = outcome.as_ref().ok();
        let (list, table) = match answer.map(|answer| &answer.policy) {
            Some(AnyPolicy::List(list)) => (Some(list.sizes()), None),
            Some(AnyPolicy::Table(table)) => (None, Some(table.rows())),
            None => (None, None),
        };
        let baseline = answer.map(|answer| answer.baseline);
        let (constant, fixed) = if list.is_some() { (baseline, None) } else { (None, baseline) };
        self.sizes(list.as_slice());
        self.number(answer.map(|answer| answer.cost_per_product));
        self.number(answer.and_then(|answer| answer.gap_bound));
        self.plain(constant.map(|constant| constant.order_size));
        self.number(constant.map(|constant| constant.cost_per_product));
        self.number(answer.map(Answer::saving));
        self.text(outcome.as_ref().err().map_or("", String::as_str));
        if self.columns.has_lead_times {
            self.plain(fixed.and_then(|fixed| fixed.reorder_point));
            self.plain(fixed.map(|fixed| fixed.order_size));
            self.number(fixed.map(|fixed| fixed.cost_per_product));
            self.text(answer.and_then(|answer| answer.note.as_deref()).unwrap_or(""));
            self.sizes(&table.unwrap_or_default());
        }
        self.end_row();
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.writer.into_inner().expect("memory takes every write")
    }

    /// An apostrophe in front keeps a spreadsheet from running the text as a formula.
    ///
    /// One that splits on another separator ignores the quotes, so each piece needs its own.
    fn text(&mut self, text: &str) {
        let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
        let other = if self.has_decimal_comma { ',' } else { ';' };
        let is_hidden = |c: char| c.is_whitespace() || c.is_control() || c == '"';
        for piece in text.split_inclusive([other, '\t', '\r', '\n']) {
            if piece.trim_start_matches(is_hidden).starts_with(signs) && !Numbers::is_number(text) {
                self.scratch.push('\'');
            }
            self.scratch.push_str(piece);
        }
        self.end_cell();
    }

    /// Every digit that tells the number from its neighbours, and an exponent only if it is needed.
    fn number(&mut self, number: Option<f64>) {
        if let Some(number) = number {
            write!(self.scratch, "{number:?}").ok();
            self.scratch.truncate(self.scratch.strip_suffix(".0").unwrap_or(&self.scratch).len());
            if self.has_decimal_comma {
                self.scratch = self.scratch.replace('.', ",");
            }
        }
        self.end_cell();
    }

    fn plain(&mut self, value: Option<impl Display>) {
        if let Some(value) = value {
            write!(self.scratch, "{value}").ok();
        }
        self.end_cell();
    }

    /// Sizes between commas, and rows of them between semicolons.
    fn sizes(&mut self, rows: &[&[u32]]) {
        // Where 0,4 is a number, a space keeps it a list. `--policy` takes either.
        let comma = if self.has_decimal_comma { ", " } else { "," };
        for (index, row) in rows.iter().enumerate() {
            let (first, rest) = row.split_first().unwrap_or((&0, &[]));
            write!(self.scratch, "{}{first}", if index > 0 { ";" } else { "" }).ok();
            for size in rest {
                write!(self.scratch, "{comma}{size}").ok();
            }
        }
        self.end_cell();
    }

    fn end_cell(&mut self) {
        self.writer.write_field(&self.scratch).expect("memory takes every write");
        self.scratch.clear();
    }

    fn end_row(&mut self) {
        self.writer.write_record(None::<&str>).expect("every row has the same cells");
    }
}
