//! Time zones, from the copy of the IANA database that is built in.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, TimeZone, TimeZoneDatabase};

use crate::table::quoted;
use crate::{Error, Result};

/// The zones by their names in lower case.
static DATABASE: LazyLock<BTreeMap<String, TimeZone>> = LazyLock::new(|| {
    let database = TimeZoneDatabase::bundled();
    let entry = |name: &str| Some((name.to_lowercase(), database.get(name).ok()?));
    database.available().filter_map(|name| entry(name.as_str())).collect()
});

/// Each abbreviation's users, and the offset that each of them means by it.
static MEANINGS: LazyLock<BTreeMap<Abbreviation, Vec<(&TimeZone, i32)>>> = LazyLock::new(|| {
    const WINTER_AND_SUMMER: [i64; 2] = [1_736_942_400, 1_752_580_800];
    let mut meanings = BTreeMap::<_, Vec<_>>::new();
    for zone in DATABASE.values() {
        for info in WINTER_AND_SUMMER.map(|second| zone.to_offset_info(instant(second as f64))) {
            if let Some(short) = Abbreviation::new(&info.abbreviation().to_lowercase()) {
                meanings.entry(short).or_default().push((zone, info.offset().seconds()));
            }
        }
    }
    meanings
});

/// Three or four letters, such as `bst`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Abbreviation([u8; 4]);

impl Abbreviation {
    fn new(text: &str) -> Option<Self> {
        let mut letters = [b' '; 4];
        letters.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        (text.len() > 2 && text.bytes().all(|b| b.is_ascii_lowercase())).then_some(Self(letters))
    }
}

/// A zone as a time names it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Zone {
    /// Seconds ahead of UTC.
    Offset(i32),
    Named(&'static TimeZone),
    Short(Abbreviation),
}

impl Zone {
    /// Parses text in lower case.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(offset) = offset(text) {
            return Some(Self::Offset(offset));
        }
        // A name after an offset only repeats it.
        let mut words = text.split(['[', ']', '(', ')', ' ']).filter(|word| !word.is_empty());
        let (first, second) = (words.next()?, words.next());
        match first {
            // Beside GMT, IST is Irish.
            "gmt" if second.is_none() => Abbreviation::new(first).map(Self::Short),
            "utc" | "gmt" | "z" => second.and_then(offset).or(Some(0)).map(Self::Offset),
            "mez" => Self::parse("cet"),
            "mesz" => Self::parse("cest"),
            _ if first.contains('/') => DATABASE.get(first).map(Self::Named),
            _ => offset(first).map(Self::Offset).or_else(|| {
                let short = Abbreviation::new(first).filter(|_| second.is_none())?;
                // The database has dropped some that people still write, such as SGT.
                let is_likely = first.len() == 3 && first.ends_with('t');
                (is_likely || MEANINGS.contains_key(&short)).then_some(Self::Short(short))
            }),
        }
    }
}

fn offset(text: &str) -> Option<i32> {
    let text = text.strip_prefix("utc").or(text.strip_prefix("gmt")).unwrap_or(text);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let digits = text.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let (hours, minutes): (u8, u8) = (hours.parse().ok()?, minutes.parse().ok()?);
    (hours <= 14 && minutes < 60).then(|| sign * 60 * (60 * i32::from(hours) + i32::from(minutes)))
}

fn instant(seconds: f64) -> Timestamp {
    Timestamp::from_second(seconds as i64).unwrap_or(Timestamp::UNIX_EPOCH)
}

/// What the zones in one log mean.
#[derive(Debug, Default)]
pub struct Zones {
    /// The zone of times that name none.
    pub home: Option<Zone>,
    abbreviations: Vec<(Abbreviation, i32)>,
}

impl Zones {
    /// `home` is the user's zone, and `used` are the log's abbreviations.
    pub fn settle(
        home: Option<&str>,
        used: &[Abbreviation],
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut zones = Self { home: home.map(named).transpose()?, abbreviations: Vec::new() };
        for short in used {
            let name = String::from_utf8_lossy(&short.0).trim().to_uppercase();
            let Some((offset, is_sure)) = zones.meaning(*short, used) else {
                notes.push(format!(
                    "The zone {name} is unknown, and was read as none; see --time-zone."
                ));
                continue;
            };
            if !is_sure {
                notes.push(format!(
                    "{name} has several meanings, and was read as UTC{:+}. Choose with --time-zone.",
                    f64::from(offset) / 3600.0
                ));
            }
            zones.abbreviations.push((*short, offset));
        }
        Ok(zones)
    }

    /// An abbreviation's offset, and whether that is sure. The home zone speaks first, then one
    /// that has the log's other abbreviations too, and then the most zones.
    fn meaning(&self, short: Abbreviation, used: &[Abbreviation]) -> Option<(i32, bool)> {
        let users = MEANINGS.get(&short)?;
        let has =
            |zone, short| MEANINGS.get(short).is_some_and(|all| all.iter().any(|u| u.0 == zone));
        let is_home = |zone| self.home == Some(Zone::Named(zone));
        let merit = |&&(zone, offset): &&(&'static TimeZone, i32)| {
            let shared = used.iter().filter(|short| has(zone, short)).count();
            (is_home(zone), shared, users.iter().filter(|user| user.1 == offset).count())
        };
        let &(zone, offset) = users.iter().max_by_key(merit)?;
        Some((offset, is_home(zone) || users.iter().all(|user| user.1 == offset)))
    }

    /// The seconds by which a clock that shows `local` is ahead of UTC: the first time that it
    /// does so, and the second time if the clocks go back.
    pub fn offsets(&self, local: f64, zone: Option<Zone>) -> [i32; 2] {
        match zone.or(self.home) {
            None => [0; 2],
            Some(Zone::Offset(offset)) => [offset; 2],
            Some(Zone::Short(short)) => {
                match self.abbreviations.iter().find(|own| own.0 == short) {
                    Some(&(_, offset)) => [offset; 2],
                    // It is too rare for a long log's sample.
                    None => match self.meaning(short, &[]) {
                        Some((offset, _)) => [offset; 2],
                        None => self.offsets(local, None),
                    },
                }
            }
            Some(Zone::Named(zone)) => {
                let shown = TimeZone::UTC.to_datetime(instant(local));
                match zone.to_ambiguous_timestamp(shown).offset() {
                    AmbiguousOffset::Unambiguous { offset } => [offset.seconds(); 2],
                    AmbiguousOffset::Gap { before, .. } => [before.seconds(); 2],
                    AmbiguousOffset::Fold { before, after } => [before.seconds(), after.seconds()],
                }
            }
        }
    }

    /// What the shop's clock showed at a moment that was written with `offset`.
    pub fn local(&self, moment: f64, offset: i32) -> f64 {
        moment
            + f64::from(match self.home {
                Some(Zone::Named(zone)) => zone.to_offset(instant(moment)).seconds(),
                Some(Zone::Offset(home)) => home,
                _ => offset,
            })
    }
}

fn named(name: &str) -> Result<Zone> {
    let text = name.trim().to_lowercase().replace(' ', "_");
    let city = || DATABASE.iter().find(|zone| zone.0.rsplit('/').next() == Some(&text));
    let zone = DATABASE.get(&text).or_else(|| Some(city()?.1)).map(Zone::Named);
    zone.or_else(|| offset(&text).map(Zone::Offset)).ok_or_else(|| {
        let cure = "give a name such as Europe/Berlin, or an offset such as +01:00";
        Error::invalid("time_zone", format!("there is no time zone {}; {cure}", quoted(name)))
    })
}
