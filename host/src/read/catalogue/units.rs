//! Units in a catalogue's headers, such as "Holding cost (EUR/day)". None is converted.

use super::names::Vocabulary;
use crate::read::Field;
use crate::read::job_log::TimeUnit;
use crate::read::sheet::{Row, quoted};
use crate::{Error, Result};

/// Words that change no value.
const NEUTRAL: &str = "1 in unit units piece pieces pc pcs item items each ea job jobs order \
                       orders y n yes no";
const CURRENCIES: [(&str, &str); 5] =
    [("€", "EUR"), ("$", "USD"), ("£", "GBP"), ("¥", "JPY"), ("₹", "INR")];

#[derive(Debug, Default)]
pub(super) struct Unit {
    time: Option<String>,
    currency: Option<String>,
}

/// The field and the unit in brackets after its name, unless some word of that is not understood.
pub(super) fn parse(vocabulary: Vocabulary, header: &str) -> Option<(Field, Unit)> {
    let (name, rest) = header.trim().strip_suffix([')', ']'])?.split_once(['(', '['])?;
    let field = vocabulary.named(name)?;
    let (mut unit, mut is_per) = (Unit::default(), false);
    for word in rest.replace('/', " per ").replace(['*', '·'], " ").split_whitespace() {
        let lower = word.to_lowercase();
        let slot = if let Some(period) = period(&lower) {
            // A "service rate" in minutes a job is the inverse of one.
            (counts_per_time(field) == Some(is_per)).then_some((&mut unit.time, period))?
        } else if lower == "per" || lower == "and" || NEUTRAL.split(' ').any(|own| own == lower) {
            is_per |= lower == "per";
            continue;
        } else {
            (
                &mut unit.currency,
                currency(word).filter(|_| field.name().ends_with("cost") && !is_per)?,
            )
        };
        slot.0.replace(slot.1).is_none().then_some(())?;
    }
    Some((field, unit))
}

/// The field's own name, followed by the unit that its `header` gives.
pub(super) fn labelled(vocabulary: Vocabulary, field: Field, header: &str) -> String {
    match header.find(['(', '[']).filter(|_| parse(vocabulary, header).is_some()) {
        Some(bracket) => format!("{} {}", field.name(), &header[bracket..]),
        None => field.name().to_owned(),
    }
}

/// Refuses units that disagree, and notes a unit of time that only some columns name.
pub(super) fn check(
    vocabulary: Vocabulary,
    header: &Row,
    fields: &[Option<Field>],
    notes: &mut Vec<String>,
) -> Result<()> {
    let used = || header.cells().zip(fields).filter_map(|(name, field)| Some((name, (*field)?)));
    let stated = |part: fn(Unit) -> Option<String>| -> Vec<_> {
        used()
            .filter_map(|(name, _)| Some((quoted(name), part(parse(vocabulary, name)?.1)?)))
            .collect()
    };
    let (times, currencies) = (stated(|unit| unit.time), stated(|unit| unit.currency));
    for units in [&times, &currencies] {
        if let Some([(first, _), (second, _)]) = units.windows(2).find(|two| two[0].1 != two[1].1) {
            return Err(Error::Input(format!(
                "the columns {first} and {second} have different units; convert one, and change \
                 its header"
            )));
        }
    }
    let timed = used().filter(|&(_, field)| counts_per_time(field).is_some()).count();
    let has_flags = [Field::ArrivalRate, Field::ServiceRate, Field::HoldingCost]
        .iter()
        .any(|&field| !fields.contains(&Some(field)));
    if let Some((name, period)) = times.first().filter(|_| times.len() < timed || has_flags) {
        notes.push(format!(
            "The unit of time in {name} is the {period}. The other rates, costs and lead times \
             were taken to be in it too; convert any that are not."
        ));
    }
    Ok(())
}

/// Whether the field is an amount per time or a time, or `None` if it is neither.
fn counts_per_time(field: Field) -> Option<bool> {
    match field {
        Field::ArrivalRate | Field::ServiceRate | Field::HoldingCost | Field::ShortageCost => {
            Some(true)
        }
        Field::LeadTime | Field::LeadTimeSd => Some(false),
        _ => None,
    }
}

fn period(word: &str) -> Option<String> {
    word.parse().ok().map(|unit: TimeUnit| unit.to_string())
}

/// A code of three capitals, or the one that a sign usually stands for.
fn currency(word: &str) -> Option<String> {
    let code = CURRENCIES.iter().find(|(sign, _)| *sign == word).map_or(word, |(_, code)| code);
    let is_known = CURRENCIES.iter().any(|(_, known)| known.eq_ignore_ascii_case(code));
    let is_code = code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_uppercase());
    (is_known || is_code).then(|| code.to_uppercase())
}
