//! Choosing the columns of arrivals, starts and completions.

use super::events::{self, Role};
use super::{LogOptions, MOST_ROWS, pairing};
use crate::table::time::{Column, Field, Kind, Name, NumberDates, Stamp, Survey};
use crate::table::{Numbers, Row, Sample, Sheet, likeness, quoted, role_name, words};
use crate::{Error, Result};

/// The columns that may hold times, each surveyed.
pub(super) struct Candidates {
    pub(super) columns: Vec<Column>,
    /// The columns that the user named, with their roles.
    given: Vec<(Role, usize, Option<usize>)>,
    /// The roles that the user wants no column for.
    declined: Vec<Role>,
}

impl Candidates {
    /// Reads the sheet through, and rewinds it. The columns of `amounts` hold no times.
    pub(super) fn survey(
        sheet: &mut Sheet,
        first_rows: &[Row],
        amounts: &[usize],
        options: &LogOptions,
    ) -> Result<(Self, Numbers)> {
        let header = sheet.header().clone();
        let given = given_columns(&header, options)?;
        let mut indices = worth_a_look(&header, first_rows, &given);
        let is_event = |role: &str| Role::ALL.iter().any(|own| own.word() == role_name(role));
        indices.retain(|&at| !amounts.contains(&at) && sheet.role_of(at).is_none_or(is_event));
        let mut sample = Sample::default();
        let numbers = sheet.numbers(&[&indices, amounts].concat(), |row, _| sample.offer(row))?;
        if sample.offered > MOST_ROWS {
            return Err(Error::Limit(format!(
                "the log has more than the limit of {} million rows; export a shorter period",
                MOST_ROWS / 1_000_000
            )));
        }
        sample.rows.retain(|row| {
            sheet.why_no_record(row).is_none() && row.misalignment(sheet.width()).is_none()
        });
        let column = |index| {
            let survey = Survey::of(sample.rows.iter(), index, &numbers);
            let mut column = Column::new(index, header.cell(index), survey, options.number_unit);
            column.name.unit =
                sheet.role_of(index).and_then(|role| Name::parse(role).unit).or(column.name.unit);
            column
        };
        let mut columns: Vec<_> = indices.into_iter().map(column).collect();
        share_serial_dates(&mut columns);
        pairing::recognise_clocks(&mut columns);
        let is_declined = |&role: &Role| {
            role.given(options).is_some() && given.iter().all(|given| given.0 != role)
        };
        let declined = Role::ALL.into_iter().filter(is_declined).collect();
        Ok((Self { columns, given, declined }, numbers))
    }

    /// The events that are read, from the arrivals on, and whether those are the starts of work.
    pub(super) fn events(
        &self,
        has_steps: bool,
        notes: &mut Vec<String>,
    ) -> Result<(Vec<(Role, Field)>, bool)> {
        let [arrivals, starts, ends] = Role::ALL.map(|role| self.fields(role));
        let (arrivals, starts, ends) = (arrivals?, starts?, ends?);
        let timed =
            |fields: &[Field]| fields.iter().find(|field| field.main.kind.is_some()).cloned();
        // A plain "Date" may be only the day of the start, and an event log's "Timestamp" its end.
        let gives_way = |own: &Field, start: &Field| {
            let is_its_day = own.main.index == start.main.index && own.clock.is_none();
            !self.is_given(Role::Arrival) && own.main.name.is_plain() && (is_its_day || has_steps)
        };
        let (role, first) = match (timed(&arrivals), timed(&starts)) {
            (Some(own), Some(start)) if gives_way(&own, &start) => (Role::Start, Some(start)),
            (None, Some(start)) if !self.is_given(Role::Arrival) => (Role::Start, Some(start)),
            (None, None) if has_steps && timed(&ends).is_some() => (Role::Completion, timed(&ends)),
            // If no column has times the likeliest is taken, so that its rows can say why.
            (own, _) => (Role::Arrival, own.or(arrivals.first().or(starts.first()).cloned())),
        };
        let first = first.ok_or_else(|| {
            Error::Input("no column is left for arrivals; name it with --arrival-column".to_owned())
        })?;
        note_rivals(role, &first, [&arrivals, &starts, &ends][role as usize], notes);
        let is_start =
            role == Role::Start || first.columns().any(|c| c.name.role() == Some(Role::Start));
        let mut fields = vec![(Role::Arrival, first)];
        for later in Role::ALL.into_iter().skip(role as usize + 1) {
            if let Some(mut field) = self.later(later, &fields[fields.len() - 1].1, notes)? {
                field.shares_date = fields.iter().any(|f| f.1.main.index == field.main.index);
                fields.push((later, field));
            }
        }
        if let ([(_, start)], Role::Start, Some(end)) = (&fields[..], role, timed(&arrivals))
            && end.main.index != start.main.index
            && end.main.kind == start.main.kind
        {
            fields.push((Role::Completion, end));
        }
        Ok((fields, is_start))
    }

    fn is_given(&self, role: Role) -> bool {
        self.given.iter().any(|given| given.0 == role)
    }

    /// The starts or the completions, which must be the same kind of time as the `earlier` event.
    fn later(&self, role: Role, earlier: &Field, notes: &mut Vec<String>) -> Result<Option<Field>> {
        let dated = |field| pairing::on_day_of(earlier, field);
        let mut fields: Vec<_> = self.fields(role)?.into_iter().map(dated).collect();
        fields.retain(|field| field.main.survey.filled > 0);
        if let Some(chosen) = fields.iter().find(|field| field.main.kind == earlier.main.kind) {
            note_rivals(role, chosen, &fields, notes);
            return Ok(Some(chosen.clone()));
        }
        let (Some(misfit), Some(kind)) = (fields.first(), earlier.main.kind) else {
            return Ok(None);
        };
        let (label, noun) = (quoted(&misfit.label()), kind.noun());
        let cause = format!("each arrival is a {noun}, and the cells of {label} are not");
        if self.is_given(role) {
            return Err(Error::Input(format!("{cause}; check --{}-column", role.word())));
        }
        notes.push(format!("No {}s were read: {cause}.", role.word()));
        Ok(None)
    }

    /// The ways to fill a role, best first.
    fn fields(&self, role: Role) -> Result<Vec<Field>> {
        if self.declined.contains(&role) {
            return Ok(Vec::new());
        }
        let at = |index| self.columns.iter().find(|column| column.index == index);
        let paired = |column| pairing::paired(&self.columns, column);
        if let Some(&(_, first, second)) = self.given.iter().find(|given| given.0 == role) {
            let field = at(first).map(|first| match second.and_then(at) {
                Some(second) => pairing::named(role, first, second),
                None => Ok(paired(first)),
            });
            return field.into_iter().collect();
        }
        let is_free = |column: &&Column| self.given.iter().all(|given| given.1 != column.index);
        let mut columns: Vec<_> = self.columns.iter().filter(is_free).collect();
        let is_early = |c: &Column| matches!(c.name.role(), Some(Role::Arrival | Role::Start));
        let takes_papers = role == Role::Arrival
            && !self.is_given(Role::Start)
            && !self.columns.iter().any(is_early);
        let fits = |name: &Name| name.rank(role).is_some() || takes_papers && name.dates_a_paper();
        columns.retain(|column| fits(&column.name));
        // Of "Order date" and "Order timestamp", the one with times of day says more.
        let has_clocks = |column: &Column| column.kind != Some(Kind::Number) && !column.has_days();
        columns.sort_by_key(|column| (column.name.rank(role), !has_clocks(column)));
        // A plain "Time" can be part of another event.
        let is_own = |field: &Field| {
            fits(&field.main.name)
                || field.clock.as_ref().is_some_and(|clock| !clock.name.is_plain())
        };
        Ok(columns.into_iter().map(paired).filter(is_own).collect())
    }
}

/// Where "Order date" holds a spreadsheet's counts of days, such numbers under "Finished" do too.
fn share_serial_dates(columns: &mut [Column]) {
    let is_event = |Column { name, .. }: &Column| {
        name.role().is_some() && !name.is_plain() && name.unit.is_none()
    };
    let serial = Some(NumberDates::Serial);
    if columns.iter().any(|own| is_event(own) && own.name.says_date && own.number_dates == serial) {
        for column in columns.iter_mut().filter(|own| is_event(own)) {
            if column.kind == Some(Kind::Number) && column.survey.could_be(NumberDates::Serial) {
                (column.kind, column.number_dates) = (Some(Kind::Date), serial);
            }
        }
    }
}

/// The columns of events that the row names, or none if it is no header.
pub(super) fn named_columns(row: &Row, options: &LogOptions) -> Vec<usize> {
    let names: Vec<_> = row.cells().map(Name::parse).collect();
    let given = Role::ALL.map(|role| Some(events::find(row, role.given(options)?)?.0));
    let is_header = match options.arrival_column {
        Some(_) => given[0].is_some(),
        // "Created, 2025-01-13" is a detail of the export, and a job's status may be "Received".
        None => {
            let has = |role| names.iter().any(|name| name.role() == Some(role));
            let has_steps = || {
                options.job_column.is_some()
                    || row.cells().any(|cell| likeness("case", &words(cell)).is_some())
            };
            (has(Role::Arrival)
                || has(Role::Start)
                || names.iter().any(Name::dates_a_paper)
                || given[1].is_some()
                || has(Role::Completion) && has_steps())
                && !row.cells().any(|cell| Numbers::is_number(cell) || Stamp::parse(cell).is_some())
        }
    };
    let is_named =
        |&index: &usize| names[index].may_date_an_event() || given.contains(&Some(index));
    (0..names.len()).filter(|_| is_header).filter(is_named).collect()
}

/// Every column of a row of words, which may head a log in any language.
pub(super) fn any_columns(row: &Row) -> Vec<usize> {
    let has_values =
        row.cells().any(|cell| Numbers::is_number(cell) || Stamp::parse(cell).is_some());
    (0..row.len()).filter(|&at| !has_values && !row.cell(at).trim().is_empty()).collect()
}

fn given_columns(header: &Row, options: &LogOptions) -> Result<Vec<(Role, usize, Option<usize>)>> {
    let mut columns = Vec::new();
    for role in Role::ALL {
        let is_named = |name: &&str| role == Role::Arrival || !name.eq_ignore_ascii_case("none");
        let Some(name) = role.given(options).filter(is_named) else { continue };
        let (first, second) = events::find(header, name).ok_or_else(|| {
            Error::Input(format!(
                "the log has no column {}; give --{}-column one of {}",
                quoted(name),
                role.word(),
                header.listed()
            ))
        })?;
        columns.push((role, first, second));
    }
    Ok(columns)
}

/// The columns that the user named, and the first few dozen whose name or cells suggest times.
fn worth_a_look(
    header: &Row,
    first_rows: &[Row],
    given: &[(Role, usize, Option<usize>)],
) -> Vec<usize> {
    // A merged cell can leave the header one short.
    let names: Vec<_> = header.cells().chain([""]).map(Name::parse).collect();
    let is_named = |name: &Name| {
        name.may_date_an_event()
            || name.is_any_clock()
            || given.iter().any(|given| names[given.1].stem == name.stem)
    };
    let mut shows_times = vec![false; names.len()];
    for row in first_rows {
        for (shows_times, cell) in shows_times.iter_mut().zip(row.cells()) {
            *shows_times = *shows_times || Stamp::parse(cell).is_some();
        }
    }
    let named = (0..names.len()).filter(|&index| !names[index].is_blank && is_named(&names[index]));
    let mut indices: Vec<_> = given.iter().flat_map(|g| [Some(g.1), g.2]).flatten().collect();
    indices.extend(named.take(64));
    indices.extend((0..names.len()).filter(|&index| shows_times[index]).take(64));
    let neighbours: Vec<_> = indices.iter().map(|index| index + 1).collect();
    indices.extend(neighbours.into_iter().filter(|&i| names.get(i).is_some_and(|n| n.is_blank)));
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// Says which other column could have been meant.
fn note_rivals(role: Role, chosen: &Field, fields: &[Field], notes: &mut Vec<String>) {
    let is_rival = |field: &&Field| {
        field.main.kind.is_some() && chosen.columns().all(|used| used.index != field.main.index)
    };
    if let Some(rival) = fields.iter().find(is_rival) {
        let (chosen, rival, word) = (quoted(&chosen.label()), quoted(&rival.label()), role.word());
        notes.push(format!(
            "The {word}s were read from {chosen}, not from {rival}. Choose with --{word}-column."
        ));
    }
}
