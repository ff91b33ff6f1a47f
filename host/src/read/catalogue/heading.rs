//! What one header says: which input its column holds, and in which unit.

use super::role::{Role, Timing};
use crate::read::Field;
use crate::table::time::{Grammar, Period};
use crate::table::vocabulary::{family, list};
use crate::table::{Measure, key, likeness, words};

/// No header of an input is longer, in bytes.
const LONGEST: usize = 200;

/// A role that some words name.
struct Entry {
    role: Role,
    rank: usize,
    needs_period: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub role: Role,
    /// 0 for an input's own name, with at most a unit in brackets. Likelier names rank lower.
    pub rank: usize,
    pub period: Option<Period>,
    pub currency: Option<String>,
    pub is_percent: bool,
    /// What its quantities are in, or what its prices are for.
    pub measure: Option<Measure>,
    /// It is a demand, given in money.
    pub is_money: bool,
}

/// Some words of a header, with those that give a unit taken out.
#[derive(Default)]
struct Phrase {
    rest: Vec<String>,
    /// Each with whether an amount is per it.
    periods: Vec<(Period, Grammar)>,
    currencies: Vec<String>,
    is_percent: bool,
    has_year: bool,
    measure: Option<Measure>,
    is_money: bool,
}

impl Phrase {
    /// `bracketed` is the role of a column whose unit the text is.
    fn take(&mut self, text: &str, bracketed: Option<Role>) {
        let all = words(text);
        let has_working_days = list("period.working").has_any(&all);
        let (mut is_per, mut count) = (false, None);
        for (place, word) in all.iter().enumerate() {
            // In "Demand (D)" and "Holding cost (H)", the letter is the textbook's symbol.
            let is_span = bracketed.and_then(Role::timing) == Some(Timing::Span);
            let is_symbol = bracketed.is_some() && word.len() == 1 && !is_per && !is_span;
            let short = || Some((Period::of(word.parse().ok()?), Grammar::One));
            let period = Period::named(word)
                .filter(|_| word != "an" || is_per)
                .or_else(|| bracketed.and_then(Role::timing).and_then(|_| short()));
            let precedes_period =
                || all.get(place + 1).and_then(|next| Period::named(next)).is_some();
            if let Some((mut period, grammar)) = period.filter(|_| !is_symbol) {
                if has_working_days && period.unit == Period::WORKING_DAY.unit {
                    period = Period::WORKING_DAY;
                }
                period.count *= count.unwrap_or(1.0);
                let is_per = is_per || count.take().is_some();
                self.periods.push((period, if is_per { Grammar::Per } else { grammar }));
            } else if list("word.per").has(word) || word == "a" && precedes_period() {
                is_per = true;
            } else if list("word.percent").has(word) {
                self.is_percent = true;
            } else if let Some(code) = currency(word, text, bracketed).filter(|_| !is_per) {
                self.currencies.push(code);
            } else if let Some(number) =
                word.parse().ok().filter(|&n: &u16| n > 0 && precedes_period())
            {
                count = Some(f64::from(number));
            } else if let Some(measure) = self.measure_in(word, is_per, bracketed) {
                self.measure = Some(measure);
                self.rest.extend((measure.size == 1000.0 && word == "kg").then(|| word.clone()));
            } else if word.parse().is_ok_and(|year: u16| (1990..2100).contains(&year)) {
                self.has_year = true;
            } else if !list("period.working").has(word) && word != "calendar" {
                self.rest.push(word.clone());
            }
        }
    }

    /// The measure that a word completes, as in "(kg)" and "per 100 m". Elsewhere "LT" is no litre.
    fn measure_in(&self, word: &str, is_per: bool, bracketed: Option<Role>) -> Option<Measure> {
        let is_placed = is_per
            || word == "kg"
            || bracketed.is_some_and(|role| role.is_quantity() || role.is_price());
        let own = Measure::named(word)
            .filter(|&own| is_placed && word != "in" && own != Measure::PIECE)?;
        let count = self
            .measure
            .filter(|count| count.kind == Measure::PIECE.kind)
            .map_or(1.0, |count| count.size);
        (is_per || own.kind != Measure::PIECE.kind)
            .then_some(Measure { size: count * own.size, ..own })
    }

    fn heading(mut self, Entry { mut role, rank, needs_period }: Entry) -> Option<Heading> {
        self.periods.dedup_by_key(|(period, _)| *period);
        self.currencies.dedup();
        match role {
            Role::Input(Field::HoldingCost) if self.is_percent => {
                role = Role::Input(Field::HoldingRate)
            }
            Role::Input(Field::HoldingRate) if !self.is_percent && !self.currencies.is_empty() => {
                role = Role::Input(Field::HoldingCost);
            }
            Role::Demand if self.has_year && self.periods.is_empty() => {
                self.periods.push((Period::YEAR, Grammar::Per));
            }
            _ => {}
        }
        // A "service rate" in minutes a job is the inverse of one, and so is "usage days".
        let is_jobs = matches!(role, Role::Input(Field::ArrivalRate | Field::ServiceRate));
        let period = match (&self.periods[..], role.timing()) {
            ([], _) if !needs_period || self.is_percent => None,
            ([(period, Grammar::Per)], Some(Timing::Rate)) => Some(*period),
            ([(period, Grammar::One)], Some(Timing::Rate)) if !is_jobs => Some(*period),
            ([(period, Grammar::One | Grammar::Many)], Some(Timing::Span)) => Some(*period),
            _ => return None,
        };
        let is_share = matches!(role, Role::Input(Field::HoldingRate | Field::ServiceLevel));
        let currencies =
            usize::from(role.name().ends_with("cost") || role.is_price() || role == Role::Demand);
        let is_money = self.is_money || role == Role::Demand && !self.currencies.is_empty();
        // "Order cost per 100" would be something else.
        self.measure.is_none_or(|_| role.is_quantity() || role.is_price()).then_some(())?;
        ((is_share || !self.is_percent) && self.currencies.len() <= currencies).then(|| Heading {
            role,
            rank,
            period,
            currency: self.currencies.pop(),
            is_percent: self.is_percent,
            measure: self.measure,
            is_money,
        })
    }
}

impl Heading {
    /// `None` unless every word is understood. The own names of `fields` rank first.
    pub fn parse(header: &str, fields: &[Field]) -> Option<Self> {
        if header.len() > LONGEST || !header.contains(char::is_alphabetic) {
            return None;
        }
        let (name, bracket) = header.split_at(header.find(['(', '[']).unwrap_or(header.len()));
        // Taken apart, "Price per" would be a price, and "Units" a demand.
        let all = words(header);
        let is_unit = || likeness("unit", &all).is_some_and(|name| name.is_weak);
        let whole = likeness("price_unit", &all).map(|_| Role::PriceUnit);
        if let Some(role) = whole.or_else(|| is_unit().then_some(Role::Unit)) {
            return Phrase::default().heading(Entry {
                role,
                rank: usize::MAX,
                needs_period: false,
            });
        }
        let own = |key: &str, rank| {
            let is_named =
                |field: &&Field| field.name().chars().filter(|&c| c != '_').eq(key.chars());
            let role = Role::Input(*fields.iter().find(is_named)?);
            Some(Entry { role, rank, needs_period: false })
        };
        let read = |name: &str, bracket: &str| {
            let mut phrase = Phrase::default();
            phrase.take(name, None);
            let rest = std::mem::take(&mut phrase.rest);
            let entry = own(&key(name), usize::from(phrase.is_percent))
                .or_else(|| own(&rest.concat(), 1))
                .or_else(|| {
                    let in_money = || Some((Role::Demand, likeness("demand_value", &rest)?));
                    let named = Role::named(&rest);
                    phrase.is_money = named.is_none();
                    let (role, found) = named.or_else(in_money)?;
                    // The cells of a column of units or of policies are the second sign.
                    Some(Entry {
                        role,
                        rank: found.rank + 1,
                        needs_period: found.is_weak && !role.is_aside(),
                    })
                })?;
            phrase.take(bracket, Some(entry.role));
            // "Minimum order quantity (MOQ)" only says it twice.
            let is_echo = Role::named(&phrase.rest).is_some_and(|(echo, _)| echo == entry.role);
            let is_neutral = |word: &String| {
                word.len() == 1 && word.as_str() > "9"
                    || list("word.neutral").has(word)
                    || list("word.count").has(word)
            };
            (is_echo || phrase.rest.iter().all(is_neutral)).then(|| phrase.heading(entry))?
        };
        // The brackets may belong to the name, as in "Stock (min)".
        read(name, bracket).or_else(|| read(header, "").filter(|_| !bracket.is_empty()))
    }
}

/// Whether the text is a unit and no more, as "$/unit", "pcs" and "days" are.
pub(super) fn is_unit(text: &str) -> bool {
    if text.len() > LONGEST || text.trim_start_matches("1/").contains(char::is_numeric) {
        return false;
    }
    let mut phrase = Phrase::default();
    phrase.take(text, Some(Role::Input(Field::HoldingCost)));
    let says_something = phrase.is_percent || phrase.periods.len() + phrase.currencies.len() > 0;
    phrase.rest.iter().all(|word| list("word.neutral").has(word) || list("word.count").has(word))
        && (says_something
            || phrase.measure.is_some()
            || phrase.rest.iter().any(|word| list("word.count").has(word)))
}

/// A currency's code. As the unit of a cost, any three capitals of `text` make one.
fn currency(word: &str, text: &str, bracketed: Option<Role>) -> Option<String> {
    let is_currency = list("currency").has(word);
    let code =
        || family("money.").iter().find(|(_, signs)| signs.has(word)).map_or(word, |own| own.0);
    let is_code = bracketed.is_some_and(|role| role.name().ends_with("cost"))
        && word.len() == 3
        && word.bytes().all(|byte| byte.is_ascii_lowercase())
        && text.contains(&word.to_uppercase())
        && !list("word.count").has(word);
    (is_code || is_currency).then(|| code().to_owned())
}
