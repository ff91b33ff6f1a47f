//! The units of time in a catalogue. Advice converts them, and `batch` has them agree.

use super::columns::Column;
use super::heading::Heading;
use super::role::{Role, Timing};
use crate::read::job_log::TimeUnit;
use crate::read::{Field, Inputs};
use crate::table::quoted;
use crate::table::time::Period;
use crate::{Error, Result};

const HOLDING_RATE: Role = Role::Input(Field::HoldingRate);

/// Refuses columns whose headers give different values of `unit`.
pub(super) fn check_agreement<T: PartialEq>(
    columns: &[Column],
    unit: impl Fn(&Heading) -> Option<T>,
) -> Result<()> {
    let stated = |column: &Column| Some((quoted(&column.header), unit(column.heading.as_ref()?)?));
    let units: Vec<_> = columns.iter().filter_map(stated).collect();
    match units.windows(2).find(|two| two[0].1 != two[1].1) {
        Some([(first, _), (second, _)]) => Err(Error::Input(format!(
            "the columns {first} and {second} have different units; convert one, and change its \
             header"
        ))),
        _ => Ok(()),
    }
}

/// The unit that nothing is converted from, if a header names it. It is noted unless all do.
pub(super) fn unconverted(columns: &[Column], notes: &mut Vec<String>) -> Result<Option<Period>> {
    check_agreement(columns, |heading| heading.period)?;
    let Some((column, period)) = columns.iter().find_map(|own| Some((own, own.period()?))) else {
        return Ok(None);
    };
    let has_flags = [Field::ArrivalRate, Field::ServiceRate, Field::HoldingCost]
        .iter()
        .any(|&field| !columns.iter().any(|own| own.role() == Some(Role::Input(field))));
    if has_flags || columns.iter().any(|own| own.timing().is_some() && own.period().is_none()) {
        notes.push(format!(
            "The unit of time in {} is the {period}. The other rates, costs and lead times were \
             taken to be in it too; convert any that are not.",
            quoted(&column.header)
        ));
    }
    Ok(Some(period))
}

/// Settles the one unit of time, and brings the columns and the defaults into it.
///
/// Returns it, unless nothing names any unit and a day is only assumed.
pub(super) fn convert(
    columns: &mut [Column],
    defaults: &mut Inputs,
    notes: &mut Vec<String>,
) -> Option<Period> {
    let is_stated = |column: &&Column| column.role() != Some(HOLDING_RATE);
    let stated = columns.iter().filter(is_stated).filter_map(|own| own.role().zip(own.period()));
    let has = |role| columns.iter().any(|own| own.role() == Some(role));
    let has_holding_column = has(Role::Input(Field::HoldingCost));
    let mut clues =
        Clues { given: defaults.time_unit, stated: stated.collect(), has_holding_column };
    // The textbook's demand is a year's. A holding rate or a lead time with its own unit marks one.
    let is_textbook =
        has(HOLDING_RATE) || defaults.holding_rate.is_some() || !clues.stated.is_empty();
    let names_rate = clues.stated.iter().any(|(role, _)| role.timing() == Some(Timing::Rate));
    if has(Role::Demand) && is_textbook && !names_rate {
        clues.stated.push((Role::Demand, Period::YEAR));
    }
    let unit = Period::of(*defaults.time_unit.insert(clues.unit()));
    let scale = |role: Role, period: Period| match role.timing() {
        _ if role == HOLDING_RATE => Period::YEAR.over(period),
        Some(Timing::Rate) => unit.over(period),
        Some(Timing::Span) => period.over(unit),
        None => 1.0,
    };

    let mut assumed = Vec::new();
    let mut assume = |role: Role, name: String| {
        let period = clues.period(role);
        assumed.push(match role.timing() {
            Some(Timing::Span) => format!("{name} in {period}s"),
            _ => format!("{name} per {period}"),
        });
        period
    };
    for column in columns {
        let Some(role) = column.role().filter(|role| role.timing().is_some()) else { continue };
        let usual = (role == HOLDING_RATE).then_some(Period::YEAR);
        let period =
            column.period().or(usual).unwrap_or_else(|| assume(role, quoted(&column.header)));
        column.scale = scale(role, period);
    }
    for (field, value) in [
        (Field::ArrivalRate, &mut defaults.arrival_rate),
        (Field::ServiceRate, &mut defaults.service_rate),
        (Field::HoldingCost, &mut defaults.holding_cost),
        (Field::ShortageCost, &mut defaults.shortage_cost),
        (Field::LeadTime, &mut defaults.lead_time),
        (Field::LeadTimeSd, &mut defaults.lead_time_sd),
        (Field::Review, &mut defaults.review),
    ] {
        let role = Role::Input(field);
        *value = value.map(|value| value * scale(role, assume(role, field.flag())));
    }
    match (clues.given, &assumed[..]) {
        (Some(_), _) => {}
        (None, _) if clues.stated.is_empty() => notes.push(
            "No header names a unit of time, so it is taken to be the day. If it is not, give \
             --time-unit."
                .to_owned(),
        ),
        (None, []) => notes.push(format!("Times in the output are in {unit}s.")),
        (None, _) => notes.push(format!(
            "Took {}. If that is wrong, put the unit in the header or give --time-unit. Times in \
             the output are in {unit}s.",
            assumed.join(", ")
        )),
    }
    (clues.given.is_some() || !clues.stated.is_empty()).then_some(unit)
}

/// What shows the unit of a value that names none.
struct Clues {
    given: Option<TimeUnit>,
    stated: Vec<(Role, Period)>,
    has_holding_column: bool,
}

impl Clues {
    /// The headers' unit if they have one only, and a lead time is likely to be in it. Else a day.
    fn unit(&self) -> TimeUnit {
        let agreed = self.stated.first().map(|&(_, period)| period).filter(|&period| {
            let suits_lead_times = period.over(Period::of(TimeUnit::Week)) <= 1.0
                || self.stated.iter().any(|(role, _)| role.timing() == Some(Timing::Span));
            let agrees = |&(role, own): &(Role, Period)| own == period && role != Role::History;
            period.count == 1.0 && suits_lead_times && self.stated.iter().all(agrees)
        });
        self.given.or(agreed.map(|period| period.unit)).unwrap_or(TimeUnit::Day)
    }

    /// A rate goes with the demand or another rate, and a lead time with its spread.
    fn period(&self, role: Role) -> Period {
        let find = |is_kin: &dyn Fn(Role) -> bool| {
            self.stated.iter().find(|&&(own, _)| is_kin(own)).map(|&(_, period)| period)
        };
        let is_alike = |own: Role| own.timing() == role.timing() && own != Role::History;
        // Nobody lists a holding cost per day beside a year's months.
        let beside_history = find(&|own| own == Role::History)
            .filter(|_| role == Role::Input(Field::HoldingCost) && self.has_holding_column);
        (self.given.map(Period::of))
            .or_else(|| find(&|own| own == role))
            .or_else(|| find(&|own| is_alike(own) && own.field() == Some(Field::ArrivalRate)))
            .or_else(|| find(&is_alike))
            .or(beside_history.map(|_| Period::YEAR))
            .unwrap_or(Period::of(self.unit()))
    }
}
