//! Everything that must be known to turn a row into a job.

use super::choice::Candidates;
use super::column::{Column, Fault, Field, Time, is_used};
use super::mends::Mends;
use super::names::Role;
use super::scale::Scale;
use super::survey::Kind;
use super::{Columns, DateOrderRule, Job, LogOptions, Remarks, pairing};
use crate::read::sheet::{Numbers, Row, Sheet, key, quoted};
use crate::{Error, Result};

pub(super) struct Layout {
    /// The arrivals come first, and are always there.
    fields: Vec<(Role, Field)>,
    /// The other columns that hold dates or times of day.
    spare: Vec<Column>,
    numbers: Numbers,
    scale: Scale,
    pub(super) mends: Mends,
}

impl Layout {
    pub(super) fn settle(
        sheet: &mut Sheet,
        options: &LogOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let (candidates, numbers) = Candidates::survey(sheet, options)?;
        let notes = &mut remarks.notes;
        let mut fields = vec![(Role::Arrival, candidates.arrival(notes)?)];
        for role in [Role::Start, Role::Completion] {
            if let Some(mut field) = candidates.later(role, &fields[fields.len() - 1].1, notes)? {
                field.shares_date = fields.iter().any(|f| f.1.main.index == field.main.index);
                fields.push((role, field));
            }
        }
        settle_date_orders(&mut fields, &options.date_orders, remarks)?;
        note_assumptions(&fields, &mut remarks.notes);
        pairing::remark_unpaired(&candidates.columns, &fields, remarks);
        let columns: Vec<_> = fields.iter().map(|(_, field)| &field.main).collect();
        let scale = Scale::settle(&columns, options, &mut remarks.notes);
        let mut spare = candidates.columns;
        spare.retain(|column| {
            matches!(column.kind, Some(Kind::Date | Kind::Clock)) && !is_used(&fields, column)
        });
        let mends = Mends::new(&fields, remarks);
        Ok(Self { fields, spare, numbers, scale, mends })
    }

    /// The places of all the columns with times, read or not, in order.
    pub(super) fn time_columns(&self) -> Vec<usize> {
        let used = self.fields.iter().flat_map(|(_, field)| field.columns());
        let mut indices: Vec<_> = used.chain(&self.spare).map(|column| column.index).collect();
        indices.sort_unstable();
        indices
    }

    /// The columns with times that are not read, for a message.
    pub(super) fn unused(&self) -> Option<String> {
        let headers: Vec<_> = self.spare.iter().map(|column| quoted(&column.header)).collect();
        (!headers.is_empty()).then(|| headers.join(", "))
    }

    pub(super) fn scale(&self) -> &Scale {
        &self.scale
    }

    pub(super) fn columns(&self) -> Columns {
        let label = |role| self.fields.iter().find(|f| f.0 == role).map(|(_, field)| field.label());
        Columns {
            arrival: self.fields[0].1.label(),
            start: label(Role::Start),
            completion: label(Role::Completion),
        }
    }

    /// The row's job, in the unit of the arrivals' column.
    pub(super) fn job(&mut self, row: &Row) -> Result<Job, Fault> {
        let mut events = [None; 3];
        for (role, field) in &self.fields {
            let align =
                |time: Time| Time { value: self.scale.align(time.value, &field.main), ..time };
            events[*role as usize] =
                field.read(row, &self.numbers)?.map(|time| (field, align(time)));
        }
        // Only the rows that are used are counted as mended.
        let mut mends = self.mends;
        let times = mends.apply(events, row.line());
        let refuse = |reason: &str| Err(Fault::Row(reason.to_owned()));
        match times {
            [None, ..] => {
                refuse(&format!("there is no arrival in {}", quoted(&self.fields[0].1.label())))
            }
            [Some(arrival), _, Some(end)] if end < arrival => {
                refuse("the job is completed before it arrives")
            }
            [Some(arrival), Some(start), _] if start < arrival => {
                refuse("the job is started before it arrives")
            }
            [_, Some(start), Some(end)] if end < start => {
                refuse("the job is completed before it is started")
            }
            [Some(arrival), start, completion] => {
                self.mends = mends;
                Ok(Job { arrival, start, completion, line: row.line() })
            }
        }
    }
}

fn settle_date_orders(
    fields: &mut [(Role, Field)],
    rules: &[DateOrderRule],
    remarks: &mut Remarks,
) -> Result<()> {
    let addresses = |name: &str, role: Role, field: &Field| {
        key(name) == key(&field.main.header) || key(name) == role.word()
    };
    for name in rules.iter().filter_map(|rule| rule.column.as_deref()) {
        if !fields.iter().any(|(role, field)| addresses(name, *role, field)) {
            let headers: Vec<_> = fields.iter().map(|f| quoted(&f.1.main.header)).collect();
            return Err(Error::Input(format!(
                "--date-order names the column {}, which is not read; name one of {}",
                quoted(name),
                headers.join(", ")
            )));
        }
    }
    let fallback = rules.iter().rfind(|rule| rule.column.is_none()).map(|rule| rule.order);
    for (role, field) in fields.iter_mut().filter(|f| f.1.main.kind == Some(Kind::Date)) {
        let is_own = |rule: &&DateOrderRule| {
            rule.column.as_deref().is_some_and(|name| addresses(name, *role, field))
        };
        let (header, evidence) = (&field.main.header, &field.main.survey.order);
        remarks.warnings.extend(evidence.half_conversion(header));
        field.main.order = match rules.iter().rfind(is_own) {
            Some(rule) => rule.order,
            None => evidence.settle(header, fallback, &mut remarks.notes)?,
        };
    }
    Ok(())
}

fn note_assumptions(fields: &[(Role, Field)], notes: &mut Vec<String>) {
    let columns = || fields.iter().flat_map(|(_, field)| field.columns());
    for column in columns() {
        let reading = match column.kind {
            Some(Kind::Clock) => column.clock_form.map(|form| form.description()),
            _ => column.number_dates.map(|form| form.description()),
        };
        notes.extend(reading.map(|reading| {
            format!(
                "The numbers in {} were read as {reading}. If they are not, give --number-unit.",
                quoted(&column.header)
            )
        }));
    }
    if columns().any(|column| column.survey.with_offset > 0)
        && columns().any(|column| column.survey.without_offset > 0)
    {
        notes.push("Only some times have an offset. The others were read as UTC.".to_owned());
    }
    if fields[0].1.main.kind == Some(Kind::Clock) {
        let note = "The times have no dates, and were read as hours and minutes of one day.";
        notes.push(note.to_owned());
    }
}
