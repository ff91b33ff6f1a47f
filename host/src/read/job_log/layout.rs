//! Everything that must be known to read a row's times.

use super::choice::Candidates;
use super::details::Details;
use super::events::{Role, is_used};
use super::mends::Mends;
use super::scale::Scale;
use super::times::Times;
use super::{Columns, DateOrderRule, LogOptions, Remarks, RowKind, TimeUnit, pairing};
use crate::table::time::{Column, Fault, Field, Kind, LARGEST_TIME, Name, NumberDates, Time};
use crate::table::time::{Zone, Zones, duration, is_blank};
use crate::table::{NumberError, Numbers, Preview, Row, Sheet, quoted};
use crate::{Error, Result};

pub(super) struct Layout {
    /// The arrivals come first, and are always there.
    fields: Vec<(Role, Field)>,
    /// The log has no arrivals of its own, and the starts stand in for them.
    pub(super) begins_at_start: bool,
    durations: Option<Durations>,
    /// The other columns that hold dates or times of day.
    spare: Vec<Column>,
    pub(super) numbers: Numbers,
    pub(super) zones: Zones,
    pub(super) scale: Scale,
    pub(super) mends: Mends,
}

/// A column of durations that stands in for completions.
struct Durations {
    index: usize,
    header: String,
    /// The seconds in one of its plain numbers, if that is known.
    unit: Option<f64>,
    /// The same for the arrivals' numbers.
    tick: Option<f64>,
    /// There is no time of day to count them from, so the jobs are taken in turn.
    lack_starts: bool,
}

impl Layout {
    pub(super) fn settle(
        sheet: &mut Sheet,
        preview: &Preview,
        details: &Details,
        options: &LogOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let (candidates, numbers) =
            Candidates::survey(sheet, &preview.rows, &details.amounts(), options)?;
        let has_steps = details.rows == Some(RowKind::Steps);
        let (mut fields, begins_at_start) = candidates.events(has_steps, &mut remarks.notes)?;
        if options.duration_column.is_some() && details.duration.is_some() {
            fields.retain(|field| field.0 != Role::Completion);
        }
        settle_date_orders(&mut fields, &options.date_orders, remarks)?;
        note_assumptions(&fields, options, &mut remarks.notes);
        pairing::remark_unpaired(&candidates.columns, &fields, remarks);
        let columns: Vec<_> = fields.iter().map(|(_, field)| &field.main).collect();
        let scale = Scale::settle(&columns, options, &mut remarks.notes);
        let mut spare = candidates.columns;
        spare.retain(|column| {
            matches!(column.kind, Some(Kind::Date | Kind::Clock))
                && !is_used(&fields, column)
                && details.statuses.iter().all(|status| status.index != column.index)
        });
        let mut mends = Mends::new(&fields, remarks);
        mends.rolls_clocks = scale.kind == Kind::Clock && !options.as_written;

        let columns = fields.iter().flat_map(|(_, field)| field.columns());
        let mut used: Vec<_> =
            columns.flat_map(|column| column.survey.abbreviations.clone()).collect();
        used.sort_unstable();
        used.dedup();
        let mut zones = Zones::settle(options.time_zone.as_deref(), &used, &mut remarks.notes)?;
        // Dates alone are whole days apart, whatever the clocks do.
        zones.home = zones.home.filter(|_| mends.has_clocks);
        let mut layout =
            Self { fields, begins_at_start, durations: None, spare, numbers, zones, scale, mends };
        layout.durations = layout.durations(details, preview, remarks);
        if begins_at_start && details.rows != Some(RowKind::Steps) {
            let note = "The log has no arrivals, so each job is taken to arrive when it starts. If a \
                        column has them, give --arrival-column.";
            remarks.notes.extend(options.arrival_column.is_none().then(|| note.to_owned()));
        }
        Ok(layout)
    }

    fn durations(
        &self,
        details: &Details,
        preview: &Preview,
        remarks: &mut Remarks,
    ) -> Option<Durations> {
        let (index, unit) = details.duration.filter(|_| !self.has_ends())?;
        let (header, (role, last)) = (details.name(index), self.fields.last()?);
        let is_plain = preview.is_mostly(index, Numbers::is_number);
        if is_plain && unit.is_none() && self.scale.kind != Kind::Number {
            let header = quoted(&header);
            remarks.warnings.push(format!(
                "The durations in {header} have no unit, and were not used; give --duration-unit."
            ));
            return None;
        }
        if is_plain && unit == Some(1.0) && Name::parse(&header).unit.is_none() {
            remarks.notes.push(format!(
                "The durations in {} were read as seconds; --duration-unit sets another unit.",
                quoted(&header)
            ));
        }
        let lack_starts = last.has_days() || *role == Role::Arrival && !self.begins_at_start;
        if lack_starts {
            remarks.notes.push(
                "The durations have no times to start from, so jobs are taken in turn.".to_owned(),
            );
        }
        let may_be_days = last.main.survey.could_be(NumberDates::Serial).then_some(TimeUnit::Day);
        let tick = self.scale.tick.or(may_be_days.or(self.scale.unit()).map(TimeUnit::seconds));
        if tick.is_none() && (unit.is_some() || !is_plain) {
            let warning = "The durations have a unit and the times have none, so both were taken to \
                           count alike. If they do not, give --number-unit.";
            remarks.warnings.push(warning.to_owned());
        }
        Some(Durations { index, header, unit, tick, lack_starts })
    }

    /// Whether rows say when their work ends.
    pub(super) fn has_ends(&self) -> bool {
        self.durations.is_some() || self.fields.iter().any(|field| field.0 == Role::Completion)
    }

    /// Whether every event has a date and a time of day.
    pub(super) fn has_clocks(&self) -> bool {
        self.scale.kind == Kind::Date && self.fields.iter().all(|(_, field)| !field.has_days())
    }

    /// The columns that are read, with their roles.
    pub(super) fn roles(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let events = self
            .fields
            .iter()
            .flat_map(|(role, field)| field.columns().map(|own| (own.index, role.word())));
        events.chain(self.durations.iter().map(|durations| (durations.index, "duration")))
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

    pub(super) fn columns(&self) -> Columns {
        let label = |role| self.fields.iter().find(|f| f.0 == role).map(|(_, field)| field.label());
        Columns {
            arrival: self.fields[0].1.label(),
            start: label(Role::Start),
            completion: label(Role::Completion),
            duration: self.durations.as_ref().map(|durations| durations.header.clone()),
            ..Columns::default()
        }
    }

    pub(super) fn times(&mut self, row: &Row) -> Result<Times, Fault> {
        let (mut events, mut offsets) = ([None; 3], None);
        for (role, field) in &self.fields {
            let Some(time) = field.read(row, &self.numbers)? else { continue };
            let is_placed =
                self.scale.kind == Kind::Date || !matches!(time.zone, Some(Zone::Named(_)));
            let [offset, later] =
                if is_placed { self.zones.offsets(time.value, time.zone) } else { [0; 2] };
            let value = self.scale.align(time.value, &field.main) - f64::from(offset);
            events[*role as usize] =
                Some((field, Time { value, repeats_after: f64::from(offset - later), ..time }));
            offsets = Some([offsets.map_or(offset, |[first, _]: [i32; 2]| first), offset]);
        }
        // Only the rows that are used are counted as mended.
        let mut mends = self.mends;
        let events = mends.apply(events, row.line()).map(|time| time.unwrap_or(f64::NAN));
        let mut times = Times { events, work: f64::NAN, offsets: offsets.unwrap_or_default() };
        if let Some(durations) = &self.durations {
            let (work, [arrival, start, _]) = (self.work(durations, row)?, events);
            match durations.lack_starts {
                true => times.work = work,
                false => {
                    times.events[2] = work + if self.fields.len() > 1 { start } else { arrival }
                }
            }
        }
        if let Some(disorder) = times.disorder() {
            let is_near = self.has_clocks() && events[0] - events[1].min(events[2]) < 3600.0;
            let cure = if is_near && self.zones.home.is_none() {
                "; if the clocks went back, give --time-zone"
            } else {
                ""
            };
            return Err(Fault::Row(format!("{disorder}{cure}")));
        }
        self.mends = mends;
        Ok(times)
    }

    /// A row's duration in the unit of the arrivals' column, or NaN if it has none.
    fn work(&self, durations: &Durations, row: &Row) -> Result<f64, Fault> {
        let (text, header) = (row.cell(durations.index).trim(), &durations.header);
        let work = match (self.numbers.read(row, durations.index), durations.unit, durations.tick) {
            _ if is_blank(text) => return Ok(f64::NAN),
            (Ok(number), Some(unit), Some(tick)) => number.map(|number| number * unit / tick),
            (Ok(number), ..) => {
                number.filter(|&number| number == 0.0 || self.scale.kind == Kind::Number)
            }
            (Err(NumberError::Invalid(_)), unit, tick) => {
                duration::seconds(text, unit).map(|seconds| seconds / tick.or(unit).unwrap_or(1.0))
            }
            (Err(cause), ..) => return Err(Fault::File(format!("in {}, {cause}", quoted(header)))),
        };
        work.filter(|work| (0.0..=LARGEST_TIME).contains(work)).ok_or_else(|| {
            Fault::Row(format!("{} holds no duration such as 1:30 or 1h 30m", quoted(header)))
        })
    }
}

fn settle_date_orders(
    fields: &mut [(Role, Field)],
    rules: &[DateOrderRule],
    remarks: &mut Remarks,
) -> Result<()> {
    for (rule, name) in rules.iter().filter_map(|rule| Some((rule, rule.column.as_deref()?))) {
        if !fields.iter().any(|(role, field)| rule.addresses(&field.main.header, role.word())) {
            let headers: Vec<_> = fields.iter().map(|f| quoted(&f.1.main.header)).collect();
            return Err(Error::Input(format!(
                "--date-order names the column {}, which is not read; name one of {}",
                quoted(name),
                headers.join(", ")
            )));
        }
    }
    for (role, Field { main, .. }) in
        fields.iter_mut().filter(|f| f.1.main.kind == Some(Kind::Date))
    {
        remarks.warnings.extend(main.survey.order.half_conversion(&main.header));
        main.settle_order(role.word(), rules, &mut remarks.notes)?;
    }
    Ok(())
}

fn note_assumptions(fields: &[(Role, Field)], options: &LogOptions, notes: &mut Vec<String>) {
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
    if options.time_zone.is_none()
        && columns().any(|column| column.survey.with_offset > 0)
        && columns().any(|column| column.survey.without_offset > 0)
    {
        let note = "Only some times have an offset. The others were read as UTC; --time-zone names their zone.";
        notes.push(note.to_owned());
    }
}
