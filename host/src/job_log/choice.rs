//! Choosing the columns of arrivals, starts and completions.

use super::column::{Column, Field};
use super::names::{self, Name, Role};
use super::survey::{Kind, Survey};
use super::{LogOptions, MOST_ROWS, obstacle};
use crate::sheet::{Numbers, Row, Sheet, quoted};
use crate::{Error, Result};

/// The columns that may hold times, each surveyed.
pub(super) struct Candidates {
    columns: Vec<Column>,
    /// The columns that the user named, with their roles.
    given: Vec<(Role, usize, Option<usize>)>,
}

impl Candidates {
    /// Reads the sheet through, and rewinds it.
    pub(super) fn survey(sheet: &mut Sheet, options: &LogOptions) -> Result<(Self, Numbers)> {
        let header = sheet.header().clone();
        let given = given_columns(&header, options)?;
        let indices = worth_a_look(&header, &given);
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
            if obstacle(sheet, &row).is_none() {
                for (survey, &index) in surveys.iter_mut().zip(&indices) {
                    survey.observe(&row, index, &numbers);
                }
            }
        }
        sheet.rewind()?;
        let column = |(index, survey)| Column::new(index, header.cell(index), survey, options);
        let columns = indices.into_iter().zip(surveys).map(column).collect();
        Ok((Self { columns, given }, numbers))
    }

    /// The arrivals. If no column has times the likeliest is taken, so that its rows can say why.
    pub(super) fn arrival(&self, notes: &mut Vec<String>) -> Result<Field> {
        let fields = self.fields(Role::Arrival);
        let chosen = fields.iter().find(|field| field.main.kind.is_some()).or(fields.first());
        let chosen = chosen.ok_or_else(|| {
            Error::Input("no column is left for arrivals; name it with --arrival-column".to_owned())
        })?;
        note_rivals(Role::Arrival, chosen, &fields, notes);
        Ok(chosen.clone())
    }

    /// The starts or the completions, which must be the same kind of time as the arrivals.
    pub(super) fn later(
        &self,
        role: Role,
        arrival: &Field,
        notes: &mut Vec<String>,
    ) -> Result<Option<Field>> {
        let mut fields = self.fields(role);
        fields.retain(|field| field.main.survey.filled > 0);
        if let Some(chosen) = fields.iter().find(|field| field.main.kind == arrival.main.kind) {
            note_rivals(role, chosen, &fields, notes);
            return Ok(Some(chosen.clone()));
        }
        let (Some(misfit), Some(kind)) = (fields.first(), arrival.main.kind) else {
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
    fn fields(&self, role: Role) -> Vec<Field> {
        let at = |index| self.columns.iter().find(|column| column.index == index);
        if let Some(&(_, first, second)) = self.given.iter().find(|given| given.0 == role) {
            let field = at(first).map(|first| match second.and_then(at) {
                Some(second) if first.kind == Some(Kind::Clock) => joined(second, first),
                Some(second) => joined(first, second),
                None => self.paired(first),
            });
            return field.into_iter().collect();
        }
        let is_free = |column: &&Column| self.given.iter().all(|given| given.1 != column.index);
        let mut columns: Vec<_> = self.columns.iter().filter(is_free).collect();
        columns.retain(|column| column.name.rank(role).is_some());
        // Of "Order date" and "Order timestamp", the one with times of day says more.
        let has_clocks = |survey: &Survey| survey.with_offset + survey.without_offset > 0;
        columns.sort_by_key(|column| (column.name.rank(role), !has_clocks(&column.survey)));
        columns.into_iter().map(|column| self.paired(column)).collect()
    }

    /// A column of dates with its times of day, or the reverse, if the log has both.
    fn paired(&self, column: &Column) -> Field {
        let of_kind = |kind| self.columns.iter().filter(move |other| other.kind == Some(kind));
        let namesake = |kind| {
            let namesakes = of_kind(kind).filter(|other| other.name.stem == column.name.stem);
            namesakes.min_by_key(|other| {
                (other.index.abs_diff(column.index), other.index < column.index)
            })
        };
        let plain = |kind| of_kind(kind).filter(|other| other.name.stem.is_empty());
        let field = match column.kind {
            Some(Kind::Date) => namesake(Kind::Clock)
                .or_else(|| plain(Kind::Clock).find(|clock| clock.index == column.index + 1))
                .map(|clock| joined(column, clock)),
            Some(Kind::Clock) => namesake(Kind::Date)
                .or_else(|| plain(Kind::Date).next())
                .or_else(|| of_kind(Kind::Date).find(|date| date.index + 1 == column.index))
                .map(|date| joined(date, column)),
            _ => None,
        };
        field.unwrap_or_else(|| Field { main: column.clone(), clock: None })
    }
}

fn joined(date: &Column, clock: &Column) -> Field {
    Field { main: date.clone(), clock: Some(clock.clone()) }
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

/// The columns that the user named, their namesakes, and the first few dozen with common names.
fn worth_a_look(header: &Row, given: &[(Role, usize, Option<usize>)]) -> Vec<usize> {
    let names: Vec<_> = header.cells().map(Name::parse).collect();
    let mut indices: Vec<_> = given.iter().flat_map(|g| [Some(g.1), g.2]).flatten().collect();
    let is_likely = |&index: &usize| {
        Role::ALL.iter().any(|&role| names[index].rank(role).is_some())
            || given.iter().any(|given| names[given.1].stem == names[index].stem)
    };
    indices.extend((0..names.len()).filter(is_likely).take(64));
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
