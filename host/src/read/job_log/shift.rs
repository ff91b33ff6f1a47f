//! The hours of the week in which a shop works.

use std::fmt;
use std::str::FromStr;

use crate::table::time::{Clock, DAY, weekday};
use crate::table::{one_line, quoted};
use crate::{Error, Result};

const DAY_MINUTES: u32 = 24 * 60;
const WEEK_MINUTES: u32 = 7 * DAY_MINUTES;
pub(super) const WEEK: f64 = 7.0 * DAY;

/// The first Monday of 1970.
const MONDAY: f64 = 4.0 * DAY;

/// Working hours, parsed from text such as `Mon-Thu 08:00-12:00 13:00-17:00, Fri 8-12`.
///
/// Days with no hours are worked whole, and hours with no days on every day. Hours that end before
/// they begin run into the next day.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shift {
    text: String,
    /// In minutes from the start of Monday, in order and apart. Never empty.
    periods: Vec<(u32, u32)>,
}

impl fmt::Display for Shift {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

impl FromStr for Shift {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |word: &str| {
            let cure =
                "write a shift as in \"Mon-Fri 08:00-16:00\" or \"Mon-Thu 8-12 13-17, Fri 8-12\"";
            Error::invalid(
                "shift",
                format!("{} is no range of days or hours; {cure}", quoted(word)),
            )
        };
        let mut plain = one_line(text).to_lowercase().replace(['–', '—'], "-");
        for (loose, tight) in
            [(" to ", "-"), (" -", "-"), ("- ", "-"), (" am", "am"), (" pm", "pm")]
        {
            plain = plain.replace(loose, tight);
        }
        // Each group is its days, and then its hours.
        let mut groups: Vec<(Vec<u32>, Vec<_>)> = Vec::new();
        for word in plain.split([' ', ',', ';']).filter(|word| !word.is_empty()) {
            let is_hours = word.starts_with(|c: char| c.is_ascii_digit());
            let is_new = groups
                .last()
                .is_none_or(|last| !is_hours && !last.0.is_empty() && !last.1.is_empty());
            groups.extend(is_new.then(Default::default));
            let last = groups.len() - 1;
            match is_hours {
                true => groups[last].1.push(hours(word).ok_or_else(|| refuse(word))?),
                false => groups[last].0.extend(days(word).ok_or_else(|| refuse(word))?),
            }
        }
        let mut works = [false; WEEK_MINUTES as usize];
        for (mut days, mut hours) in groups {
            days.extend(if days.is_empty() { 0..7 } else { 0..0 });
            hours.extend(hours.is_empty().then_some((0, DAY_MINUTES)));
            for (day, &(from, to)) in
                days.iter().flat_map(|day| hours.iter().map(move |span| (day, span)))
            {
                (from..to).for_each(|minute| {
                    works[((day * DAY_MINUTES + minute) % WEEK_MINUTES) as usize] = true
                });
            }
        }
        let (mut periods, mut minute) = (Vec::new(), 0);
        for run in works.chunk_by(|a, b| a == b) {
            periods.extend(run[0].then_some((minute, minute + run.len() as u32)));
            minute += run.len() as u32;
        }
        if periods.is_empty() {
            Err(refuse(text))
        } else {
            Ok(Self { text: one_line(text), periods })
        }
    }
}

fn days(word: &str) -> Option<Vec<u32>> {
    let word = match word.trim_end_matches(':') {
        "weekdays" => "mon-fri",
        "daily" => "mon-sun",
        word => word,
    };
    let day = |name: &str| weekday(name.trim_end_matches('.')).map(|day| day - 1);
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    let (first, last) = (day(first)? as u32, day(last)? as u32);
    Some((first..=first + (last + 7 - first) % 7).map(|day| day % 7).collect())
}

fn hours(word: &str) -> Option<(u32, u32)> {
    let minute = |text: &str| {
        let whole =
            text.trim_end_matches('h').parse::<u8>().ok().map(|hour| 3600.0 * f64::from(hour));
        let seconds =
            whole.or_else(|| Some(Clock::parse_loose(text).filter(|c| c.zone.is_none())?.seconds));
        seconds.filter(|&seconds| seconds <= DAY).map(|seconds| seconds as u32 / 60)
    };
    let (first, last) = word.split_once('-')?;
    let (from, to) = (minute(first)?, minute(last)?);
    // Nobody means the night by 9-5.
    let is_afternoon = to < from && from < 12 * 60 && last.len() == 1;
    let later = if is_afternoon { DAY_MINUTES / 2 } else { DAY_MINUTES * u32::from(to <= from) };
    Some((from, to + later))
}

impl Shift {
    /// The share of the week that is worked.
    pub fn share(&self) -> f64 {
        f64::from(self.periods.iter().map(|(from, to)| to - from).sum::<u32>())
            / f64::from(WEEK_MINUTES)
    }

    /// The working seconds in a week.
    pub(super) fn week(&self) -> f64 {
        (self.share() * WEEK).round()
    }

    /// The number of days in a week with some work.
    pub(super) fn days(&self) -> usize {
        let worked = |day: u32| self.worked(MONDAY + f64::from(day) * DAY);
        (0..7).filter(|&day| worked(day + 1) > worked(day)).count()
    }

    /// The working seconds from 1970 until the shop's clock shows `local`.
    pub(super) fn worked(&self, local: f64) -> f64 {
        let weeks = ((local - MONDAY) / WEEK).floor();
        let into = local - MONDAY - weeks * WEEK;
        let part = |&(from, to): &(u32, u32)| {
            (into - 60.0 * f64::from(from)).clamp(0.0, 60.0 * f64::from(to - from))
        };
        weeks * self.week() + self.periods.iter().map(part).sum::<f64>()
    }

    /// The shift that events at these local times show, if chance could not have left the rest of
    /// the week so empty.
    pub(super) fn shown_by(times: impl Iterator<Item = f64>) -> Option<Self> {
        let (mut by_hour, mut by_day, mut within) = ([0_usize; 24], [0_usize; 7], [0_usize; 24]);
        let (mut first, mut last) = (f64::MAX, f64::MIN);
        for time in times {
            let second = ((time - MONDAY) as i64).rem_euclid(WEEK as i64) as usize;
            by_hour[second / 3600 % 24] += 1;
            by_day[second / 86_400] += 1;
            within[second / 3600 % 24] += usize::from(!second.is_multiple_of(3600));
            (first, last) = (first.min(time), last.max(time));
        }
        let count: usize = by_day.iter().sum();
        let (from, mut hours) = shortest_cover(&by_hour);
        // Work that ends on the stroke of an hour does not run into it.
        hours -= usize::from(
            within[(from + hours + 23) % 24] == 0 && 2 * within.iter().sum::<usize>() > count,
        );
        let is_by_day = from + hours <= 24;
        let (monday, days) =
            if last - first >= WEEK && is_by_day { shortest_cover(&by_day) } else { (0, 7) };
        let share = (hours * days) as f64 / 168.0;
        let is_shown = count >= 20 && hours >= 4 && last - first > 2.0 * DAY && share < 0.75;
        (is_shown && count as f64 * share.ln() < -20.0).then_some(())?;
        let name = |day: usize| ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day % 7];
        let (monday, from) =
            (if days == 7 { 0 } else { monday }, if hours == 24 { 0 } else { from });
        let until = (from + hours - 1) % 24 + 1;
        format!("{}-{} {from:02}:00-{until:02}:00", name(monday), name(monday + days - 1))
            .parse()
            .ok()
    }
}

/// The start and length of the shortest run round a cycle that holds 98% of the counts.
fn shortest_cover(counts: &[usize]) -> (usize, usize) {
    let (all, len) = (counts.iter().sum::<usize>(), counts.len());
    let held = |from: usize, length: usize| {
        (from..from + length).map(|place| counts[place % len]).sum::<usize>()
    };
    let best =
        |length| (0..len).rev().max_by_key(|&from| held(from, length)).map(|from| (from, length));
    (1..len)
        .filter_map(best)
        .find(|&(from, length)| 50 * held(from, length) >= 49 * all)
        .unwrap_or((0, len))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn periods(text: &str) -> Vec<(u32, u32)> {
        text.parse::<Shift>().unwrap().periods
    }

    #[test]
    fn the_usual_spellings_agree() {
        let expected: Vec<_> = (0..5).map(|day| (day * 1440 + 480, day * 1440 + 960)).collect();
        let spellings = "Mon-Fri 08:00-16:00|monday to friday 8am - 4pm|Mo-Fr 8-16|weekdays 8-4|\
            lun-ven 8h-16h|0800-1600 Mon–Fri|Mon,Tue,Wed 8-12,12-16; Thu-Fri 8.00-16.00";
        spellings.split('|').for_each(|text| assert_eq!(periods(text), expected, "{text}"));
        assert_eq!(periods("Sun 22:00-06:00"), [(0, 360), (9960, 10_080)]);
        assert_eq!(periods("Sat-Sun"), [(7200, 10_080)]);
        for text in ["", "office", "Mon-Fri 8", "Mon 8-25", "M-F"] {
            assert!(text.parse::<Shift>().is_err(), "{text}");
        }
    }
}
