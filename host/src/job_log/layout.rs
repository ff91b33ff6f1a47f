//! Everything that must be known to turn a row into a job.

use super::choice::Candidates;
use super::column::{Fault, Field};
use super::names::Role;
use super::scale::Scale;
use super::survey::Kind;
use super::{Columns, DateOrderRule, Job, LogOptions};
use crate::sheet::{Numbers, Row, Sheet, key, quoted};
use crate::{Error, Result};

pub(super) struct Layout {
    /// The arrivals come first, and are always there.
    fields: Vec<(Role, Field)>,
    numbers: Numbers,
    scale: Scale,
}

impl Layout {
    pub(super) fn settle(
        sheet: &mut Sheet,
        options: &LogOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (candidates, numbers) = Candidates::survey(sheet, options)?;
        let mut fields = vec![(Role::Arrival, candidates.arrival(notes)?)];
        for role in [Role::Start, Role::Completion] {
            let field = candidates.later(role, &fields[0].1, notes)?;
            fields.extend(field.map(|field| (role, field)));
        }
        settle_date_orders(&mut fields, &options.date_orders, notes)?;
        note_assumptions(&fields, notes);
        let columns: Vec<_> = fields.iter().map(|(_, field)| &field.main).collect();
        let scale = Scale::settle(&columns, options, notes);
        // A column that serves several events is mentioned once.
        notes.dedup();
        Ok(Self { fields, numbers, scale })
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
    pub(super) fn job(&self, row: &Row) -> Result<Job, Fault> {
        let mut times = [None; 3];
        for (role, field) in &self.fields {
            let time = field.read(row, &self.numbers)?;
            times[*role as usize] = time.map(|time| self.scale.align(time, &field.main));
        }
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
                Ok(Job { arrival, start, completion, line: row.line() })
            }
        }
    }
}

fn settle_date_orders(
    fields: &mut [(Role, Field)],
    rules: &[DateOrderRule],
    notes: &mut Vec<String>,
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
        field.main.order = match rules.iter().rfind(is_own) {
            Some(rule) => rule.order,
            None => field.main.survey.date_order(&field.main.header, fallback, notes)?,
        };
    }
    Ok(())
}

fn note_assumptions(fields: &[(Role, Field)], notes: &mut Vec<String>) {
    let columns = || fields.iter().flat_map(|(_, field)| field.columns());
    for column in columns().filter(|column| column.has_number_dates) {
        notes.push(format!(
            "The numbers in {} were read as dates. If they are not, give --number-unit.",
            quoted(&column.header)
        ));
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
