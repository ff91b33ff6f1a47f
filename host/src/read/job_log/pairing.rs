//! Joining a column of dates to a column of times of day.

use super::Remarks;
use super::events::{Role, is_used};
use crate::table::quoted;
use crate::table::time::{ClockForm, Column, Field, Kind};
use crate::{Error, Result};

const CLOCK_CURE: &str = "write them as 08:30 or, if they count from midnight, give --number-unit";

/// Marks the times of day that passed for numbers or dates, where the log shows what they are.
pub(super) fn recognise_clocks(columns: &mut [Column]) {
    let is_evident = |column: &Column| {
        column.clock_form.is_some_and(|form| !matches!(form, ClockForm::Count(_)))
    };
    let is_event = |column: &Column| column.name.role().is_some() && is_evident(column);
    // Quantities have no leading zero, as 0830 has, and one event's form is the others' too.
    let has_padding = columns
        .iter()
        .any(|c| is_event(c) && c.survey.clock.is_padded && c.kind == Some(Kind::Number));
    let days: Vec<_> = columns
        .iter()
        .filter(|c| c.has_days() && c.name.says_date)
        .map(|c| c.name.clone())
        .collect();
    let has_plain_day = days.iter().any(|day| day.is_plain());
    for column in columns.iter_mut().filter(|column| is_evident(column) && !column.name.says_date) {
        let name = &column.name;
        let has_day = has_plain_day || days.iter().any(|day| day.stem == name.stem);
        let is_clock = match column.kind {
            Some(Kind::Number) => is_event(column) && (has_padding || has_plain_day),
            // 08.30.15 could be the 30th of August.
            _ => column.survey.order.has_no_order() || name.says_clock && has_day,
        };
        if is_clock {
            column.kind = Some(Kind::Clock);
        }
    }
}

/// A column of dates with its times of day, or the reverse, if the log has both.
pub(super) fn paired(columns: &[Column], column: &Column) -> Field {
    let field = if column.kind == Some(Kind::Date) {
        let clock = clock_of(columns, column).and_then(Column::as_clock);
        Some(Field::new(column, clock))
    } else {
        let clock = column.as_clock().filter(|_| may_be_clock(column));
        clock.and_then(|clock| Some(Field::new(date_of(columns, column)?, Some(clock))))
    };
    field.unwrap_or_else(|| Field::new(column, None))
}

/// The two columns that the user named, in either order.
pub(super) fn named(role: Role, first: &Column, second: &Column) -> Result<Field> {
    let is_date = |column: &Column| column.kind == Some(Kind::Date);
    let is_reversed = first.kind == Some(Kind::Clock) || !is_date(first) && is_date(second);
    let (date, clock) = if is_reversed { (second, first) } else { (first, second) };
    if date.kind.is_some() && !is_date(date) {
        let (header, word) = (quoted(&date.header), role.word());
        return Err(Error::Input(format!(
            "the cells of {header} are not dates; give --{word}-column as DATE+TIME, or one column"
        )));
    }
    let clock = clock.as_clock().ok_or_else(|| {
        let header = quoted(&clock.header);
        Error::Input(format!("the cells of {header} are not clearly times of day; {CLOCK_CURE}"))
    })?;
    Ok(Field::new(date, Some(clock)))
}

/// A time of day with no date of its own takes that of the event before, if that is a pair too.
pub(super) fn on_day_of(earlier: &Field, field: Field) -> Field {
    let lacks_date = field.main.kind != Some(Kind::Date) && may_be_clock(&field.main);
    match field.main.as_clock().filter(|_| lacks_date && earlier.clock.is_some()) {
        Some(clock) => Field::new(&earlier.main, Some(clock)),
        None => field,
    }
}

/// Says where a date and what may be its time of day were not joined.
pub(super) fn remark_unpaired(columns: &[Column], fields: &[(Role, Field)], remarks: &mut Remarks) {
    for (role, field) in fields.iter().filter(|(_, field)| field.clock.is_none()) {
        let main = &field.main;
        let pair = if main.has_days() {
            let spare = columns.iter().filter(|other| other.kind == Some(Kind::Clock));
            let clock =
                clock_of(columns, main).into_iter().chain(spare).find(|c| !is_used(fields, c));
            clock.map(|clock| (main, clock))
        } else {
            date_of(columns, main).filter(|_| may_be_clock(main)).map(|date| (date, main))
        };
        let Some((date, clock)) = pair else { continue };
        let (dates, clocks) = (quoted(&date.header), quoted(&clock.header));
        if clock.kind == Some(Kind::Number) {
            remarks.warnings.push(format!(
                "The numbers in {clocks} are not clearly times of day, so they were not joined to \
                 the dates in {dates}. If they are, {CLOCK_CURE}."
            ));
        } else {
            // Under any other name, they are as likely to be durations.
            let is_likely = clock.name.is_any_clock();
            if is_likely { &mut remarks.warnings } else { &mut remarks.notes }.push(format!(
                "The times in {clocks} were not used. If they belong to the dates in {dates}, \
                 give --{}-column {}.",
                role.word(),
                quoted(&format!("{}+{}", date.header, clock.header))
            ));
        }
    }
}

/// Numbers need a header that suggests a time of day, or none.
fn may_be_clock(column: &Column) -> bool {
    column.kind == Some(Kind::Clock)
        || column.kind == Some(Kind::Number) && (column.name.says_clock || column.name.is_blank)
}

/// The date's namesake, its neighbour with no name of its own, or a clock of the same event.
fn clock_of<'a>(columns: &'a [Column], date: &Column) -> Option<&'a Column> {
    let fits = |clock: &&Column| {
        may_be_clock(clock) && (clock.kind == Some(Kind::Clock) || date.has_days())
    };
    let clocks = || columns.iter().filter(fits);
    let is_same_event = |clock: &&Column| {
        let role = clock.name.role().filter(|_| !clock.name.is_plain() && date.has_days());
        role.is_some() && role == date.name.role() && namesake(dates(columns), clock).is_none()
    };
    namesake(clocks(), date)
        .or_else(|| clocks().find(|c| c.index == date.index + 1 && c.name.is_any_clock()))
        .or_else(|| clocks().find(is_same_event))
}

/// The clock's namesake, a date that claims it, the row's plain "Date", or the day to its left.
fn date_of<'a>(columns: &'a [Column], clock: &Column) -> Option<&'a Column> {
    let events = || dates(columns).filter(|date| date.name.role().is_some());
    let claims = |date: &&Column| clock_of(columns, date).is_some_and(|c| c.index == clock.index);
    let plain = || events().filter(|date| date.name.is_plain());
    namesake(dates(columns), clock)
        .or_else(|| events().filter(|date| !date.name.is_plain()).find(claims))
        .or_else(|| plain().filter(|date| date.index < clock.index).last().or(plain().next()))
        .or_else(|| events().find(|date| date.index + 1 == clock.index && date.has_days()))
        .filter(|date| clock.kind == Some(Kind::Clock) || date.has_days())
}

fn dates(columns: &[Column]) -> impl Iterator<Item = &Column> {
    columns.iter().filter(|column| column.kind == Some(Kind::Date))
}

/// The nearest of `others` with the same stem, and the one to the right in a tie.
fn namesake<'a>(others: impl Iterator<Item = &'a Column>, column: &Column) -> Option<&'a Column> {
    others
        .filter(|other| !other.name.is_blank && other.name.stem == column.name.stem)
        .min_by_key(|other| (other.index.abs_diff(column.index), other.index < column.index))
}
