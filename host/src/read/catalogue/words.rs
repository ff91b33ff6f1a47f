//! The words of a header, and the spans of time that they name.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use crate::read::job_log::TimeUnit;

/// English, German, French, Spanish, Italian, Portuguese and Dutch, as in every list here.
///
/// Each period has its nouns, their plurals, and the words that mean "per" it.
const PERIODS: [(Period, [&str; 3]); 7] = [
    (
        Period::of(TimeUnit::Hour),
        [
            "h hr hour stunde heure hora ora uur",
            "hrs hours stunden heures horas ore uren",
            "hourly",
        ],
    ),
    (
        Period::DAY,
        [
            "d day tag jour dia giorno dag",
            "days tage tagen kalendertage jours dias giorni gg dagen",
            "daily tages taglich taglicher journalier journaliere diaria diario giornaliera giornaliero dagelijks",
        ],
    ),
    (
        Period::WORKING_DAY,
        [
            "workday werktag arbeitstag werkdag",
            "workdays werktage werktagen arbeitstage arbeitstagen werkdagen",
            "",
        ],
    ),
    (
        Period::of(TimeUnit::Week),
        [
            "w wk week cw kw woche sem semaine semana settimana",
            "wks weeks wochen semaines semanas settimane weken",
            "weekly wochentlich wochentlicher hebdo hebdomadaire semanal settimanale wekelijks",
        ],
    ),
    (
        Period::of(TimeUnit::Month),
        [
            "mo mth month monat mois mes mese maand",
            "mos mths months monate monaten meses mesi maanden",
            "monthly monats monatlich monatlicher mensuel mensuelle mensual mensile mensal maandelijks",
        ],
    ),
    (
        Period::QUARTER,
        [
            "qtr quarter quartal trimestre kwartaal",
            "quarters",
            "quarterly quartals trimestrielle trimestral",
        ],
    ),
    (
        Period::YEAR,
        [
            "yr year annum jahr an annee ano anno jaar",
            "yrs years jahre ans anos anni",
            "pa annual annually annualized annualised yearly jahres jahrlich jahrlicher jahrliche \
             annuel annuelle anual annua annuo annuale jaarlijks jaarlijkse",
        ],
    ),
];

/// These are split off a longer word, as in "Jahresbedarf" and `leadtimedays`.
const PREFIXES: &str =
    "jahres monats wochen tages quartals jaar maand annual yearly monthly weekly daily";
const SUFFIXES: &str = "days weeks months peryear permonth perweek perday";

/// A span of time: so many of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Period {
    pub count: f64,
    pub unit: TimeUnit,
}

/// How a word names its period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grammar {
    One,
    Many,
    Per,
}

impl Period {
    /// Five of them make a week.
    pub const WORKING_DAY: Self = Self { count: 1.4, unit: TimeUnit::Day };
    pub const QUARTER: Self = Self { count: 3.0, unit: TimeUnit::Month };
    pub const DAY: Self = Self::of(TimeUnit::Day);
    pub const YEAR: Self = Self::of(TimeUnit::Year);

    pub const fn of(unit: TimeUnit) -> Self {
        Self { count: 1.0, unit }
    }

    pub fn named(word: &str) -> Option<(Self, Grammar)> {
        static WORDS: LazyLock<HashMap<&str, (Period, Grammar)>> = LazyLock::new(|| {
            let mut words = HashMap::new();
            for (period, lists) in PERIODS {
                for (list, grammar) in lists.iter().zip([Grammar::One, Grammar::Many, Grammar::Per])
                {
                    words.extend(list.split_whitespace().map(|word| (word, (period, grammar))));
                }
            }
            words
        });
        WORDS.get(word).copied()
    }

    /// Its length in `other`s.
    pub fn over(self, other: Self) -> f64 {
        self.count * self.unit.seconds() / (other.count * other.unit.seconds())
    }
}

impl fmt::Display for Period {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::WORKING_DAY => formatter.write_str("working day"),
            Self::QUARTER => formatter.write_str("quarter"),
            Self { count: 1.0, unit } => write!(formatter, "{unit}"),
            Self { count, unit } => {
                write!(formatter, "{} {unit}s", (count * 100.0).round() / 100.0)
            }
        }
    }
}

/// Lower case, without accents.
pub(super) fn folded(text: &str) -> String {
    let plain = |letter| match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        other => other,
    };
    let lower = text.to_lowercase().replace('ß', "ss");
    lower.chars().filter(|letter| !('\u{300}'..='\u{36f}').contains(letter)).map(plain).collect()
}

/// Folded runs of letters or of digits, and signs such as `%`. A slash is the word "per".
pub(super) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for next in text.chars() {
        let is_joined = next.is_alphabetic()
            && (last.is_alphabetic() && !(last.is_lowercase() && next.is_uppercase()))
            || next.is_ascii_digit() && last.is_ascii_digit();
        match next {
            '\u{300}'..='\u{36f}' => continue,
            '/' => spaced += " per ",
            // The "d" of "délai d'approvisionnement" is no day.
            '\'' | '’' if matches!(last, 'd' | 'D' | 'l' | 'L') => _ = spaced.pop(),
            _ if is_joined => spaced.push(next),
            _ if next.is_alphanumeric() || "%$€£¥₹".contains(next) => {
                spaced.extend([' ', next])
            }
            _ => {}
        }
        last = next;
    }
    let spaced = folded(&(spaced + " ")).replace(" p a ", " pa ");
    spaced
        .split_whitespace()
        .flat_map(split_compound)
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

fn split_compound(word: &str) -> [&str; 3] {
    let is_word = |rest: &&str| rest.len() > 3 && Period::named(word).is_none();
    let rest = PREFIXES
        .split(' ')
        .find_map(|prefix| word.strip_prefix(prefix).filter(is_word))
        .unwrap_or(word);
    let stem = SUFFIXES
        .split(' ')
        .find_map(|suffix| rest.strip_suffix(suffix).filter(is_word))
        .unwrap_or(rest);
    [&word[..word.len() - rest.len()], stem, rest[stem.len()..].trim_start_matches("per")]
}
