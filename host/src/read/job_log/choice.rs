//! Choosing the columns of arrivals, starts and completions.

use super::calendar::Stamp;
use super::column::{Column, Field};
use super::names::{self, Name, Role};
use super::survey::{Kind, Survey};
use super::{LogOptions, MOST_ROWS, pairing, why_unusable};
use crate::read::sheet::{Numbers, Row, Sheet, quoted};
use crate::{Error, Result};

/// The rows in which a column with an unknown name must show a date or a time of day.
const SAMPLE_ROWS: usize = 100;

/// The columns that may hold times, each surveyed.
pub(super) struct Candidates {
    pub(super) columns: Vec<Column>,
    /// The columns that the user named, with their roles.
    given: Vec<(Role, usize, Option<usize>)>,
}

impl Candidates {
    /// Reads the sheet through, and rewinds it.
    pub(super) fn survey(sheet: &mut Sheet, options: &LogOptions) -> Result<(Self, Numbers)> {
        let header = sheet.header().clone();
        let given = given_columns(&header, options)?;
        let indices = worth_a_look(sheet, &given)?;
        let mut count = 0;
        let numbers = sheet.numbers(&indices, |_| count += 1)?;
        if count > MOST_ROWS {
            return Err(Error::Limit(format!(
                "the log has more than the limit of {} million rows; export a shorter period",
                MOST_ROWS / 1_000_000
            )));
        }
        let mut surveys = vec![Survey::default(); indices.len()];
        let mut row = Row::default();
        while sheet.read(&mut row)? {
            if why_unusable(sheet, &row).is_none() {
                for (survey, &index) in surveys.iter_mut().zip(&indices) {
                    survey.observe(&row, index, &numbers);
                }
            }
        }
        sheet.rewind()?;
        let column = |(index, survey)| Column::new(index, header.cell(index), survey, options);
        let mut columns: Vec<_> = indices.into_iter().zip(surveys).map(column).collect();
        pairing::recognise_clocks(&mut columns);
        Ok((Self { columns, given }, numbers))
    }

    /// The arrivals. If no column has times the likeliest is taken, so that its rows can say why.
    pub(super) fn arrival(&self, notes: &mut Vec<String>) -> Result<Field> {
        let fields = self.fields(Role::Arrival)?;
        let chosen = fields.iter().find(|field| field.main.kind.is_some()).or(fields.first());
        let chosen = chosen.ok_or_else(|| {
            Error::Input("no column is left for arrivals; name it with --arrival-column".to_owned())
        })?;
        note_rivals(Role::Arrival, chosen, &fields, notes);
        Ok(chosen.clone())
    }

    /// The starts or the completions, which must be the same kind of time as the `earlier` event.
    pub(super) fn later(
        &self,
        role: Role,
        earlier: &Field,
        notes: &mut Vec<String>,
    ) -> Result<Option<Field>> {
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
        if self.given.iter().any(|given| given.0 == role) {
            return Err(Error::Input(format!("{cause}; check --{}-column", role.word())));
        }
        notes.push(format!("No {}s were read: {cause}.", role.word()));
        Ok(None)
    }

    /// The ways to fill a role, best first.
    fn fields(&self, role: Role) -> Result<Vec<Field>> {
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
        columns.retain(|column| column.name.rank(role).is_some());
        // Of "Order date" and "Order timestamp", the one with times of day says more.
        let has_clocks = |column: &Column| column.kind != Some(Kind::Number) && !column.has_days();
        columns.sort_by_key(|column| (column.name.rank(role), !has_clocks(column)));
        // A plain "Time" can be part of another event.
        let is_own = |field: &Field| {
            field.main.name.rank(role).is_some()
                || field.clock.as_ref().is_some_and(|clock| !clock.name.is_plain())
        };
        Ok(columns.into_iter().map(paired).filter(is_own).collect())
    }
}

fn given_columns(header: &Row, options: &LogOptions) -> Result<Vec<(Role, usize, Option<usize>)>> {
    let mut columns = Vec::new();
    for role in Role::ALL {
        let Some(name) = role.given(options) else { continue };
        let (first, second) = names::find(header, name).ok_or_else(|| {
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
fn worth_a_look(sheet: &mut Sheet, given: &[(Role, usize, Option<usize>)]) -> Result<Vec<usize>> {
    // A merged cell can leave the header one short.
    let names: Vec<_> = sheet.header().cells().chain([""]).map(Name::parse).collect();
    let is_named = |name: &Name| {
        name.role().is_some()
            || name.is_any_clock()
            || given.iter().any(|given| names[given.1].stem == name.stem)
    };
    let mut shows_times = vec![false; names.len()];
    let mut row = Row::default();
    for _ in 0..SAMPLE_ROWS {
        if !sheet.read(&mut row)? {
            break;
        }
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
    Ok(indices)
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
