//! The marks of an OpenDocument spreadsheet, and its size once repeated cells are written out.

use std::collections::HashMap;
use std::io;

use quick_xml::events::{BytesStart, Event};

use super::marks::{Look, Marks};
use super::xml::{Archive, attribute, number, walk};
use crate::table::limits::GRID_CELLS;

#[derive(Default)]
pub(super) struct Survey {
    pub sheets: HashMap<String, Marks>,
    /// The cells in the rectangles around all sheets' values, and the bytes of their text.
    pub cells: u64,
    pub bytes: u64,
    marks: Marks,
    name: String,
    /// The rows and the columns that the present element stands for, each with the one past them.
    rows: [u32; 2],
    columns: [u32; 2],
    /// The rows and columns that this sheet's values reach.
    extent: [u32; 2],
    /// How many times the present cell's text is repeated.
    copies: u64,
}

impl Survey {
    pub fn new(archive: &mut Archive) -> io::Result<Self> {
        let mut survey = Self::default();
        walk(archive, "content.xml", |event| {
            match event {
                Event::Start(element) => survey.enter(element),
                Event::End(element) if element.local_name().as_ref() == "table" => {
                    let marks = std::mem::take(&mut survey.marks);
                    survey.sheets.insert(std::mem::take(&mut survey.name), marks);
                }
                _ => {}
            }
            survey.add_text(event.len() as u64);
        })?;
        Ok(survey)
    }

    fn add_text(&mut self, bytes: u64) {
        self.bytes = self.bytes.saturating_add(self.copies.saturating_mul(bytes));
    }

    fn enter(&mut self, element: &BytesStart) {
        let count = |name| number(element, name).unwrap_or(1).max(1);
        let next = |[_, end]: [u32; 2], name| [end, end.saturating_add(count(name))];
        match element.local_name().as_ref() {
            "table" => {
                self.name = attribute(element, "name").unwrap_or_default().into();
                (self.rows, self.extent, self.copies) = ([0; 2], [0; 2], 0);
            }
            "table-row" => {
                (self.rows, self.columns) = (next(self.rows, "number-rows-repeated"), [0; 2]);
                self.copies = 0;
                if attribute(element, "visibility").is_some_and(|state| state != "visible") {
                    self.marks.hidden.push(self.rows[0]..=self.rows[1] - 1);
                }
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = next(self.columns, "number-columns-repeated");
                self.copies = 0;
                let holds_value = |name: &str| name.contains("value") || name == "formula";
                let mut all = element.attributes();
                if all
                    .with_checks(false)
                    .flatten()
                    .any(|own| holds_value(own.key.local_name().as_ref()))
                {
                    self.fill(element, count("number-rows-spanned"));
                }
            }
            "s" => self.add_text(count("c").into()),
            _ => {}
        }
    }

    fn fill(&mut self, cell: &BytesStart, spanned: u32) {
        let area = |[rows, columns]: [u32; 2]| u64::from(rows) * u64::from(columns);
        let ([top, bottom], [left, right], before) = (self.rows, self.columns, area(self.extent));
        self.extent = [bottom.max(self.extent[0]), right.max(self.extent[1])];
        self.cells = self.cells.saturating_add(area(self.extent) - before);
        self.copies = area([bottom - top, right - left]);
        if self.cells > GRID_CELLS {
            return;
        }
        let places = (top..bottom).flat_map(|row| (left..right).map(move |column| (row, column)));
        if attribute(cell, "value-type").is_some_and(|kind| kind == "percentage") {
            self.marks.looks.extend(places.clone().map(|place| (place, Look::Percent)));
        }
        if spanned > 1 {
            let block = |place: (u32, u32)| (place, place.0.saturating_add(spanned - 1));
            self.marks.merges.extend(places.map(block));
        }
    }
}
