//! Times of day, such as `8:30`, `08:30:05.25+01:00` and `5:45 PM`.

/// Abbreviations with one usual meaning, and their hours ahead of UTC.
const ZONES: [(&str, i8); 13] = [
    ("utc", 0),
    ("gmt", 0),
    ("z", 0),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("est", -5),
    ("edt", -4),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// A time of day. With no date beside it, its hours may pass 24, as on a stopwatch.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Clock {
    /// Seconds since midnight.
    pub(super) seconds: f64,
    /// Seconds ahead of UTC, if the text says.
    pub(super) offset: Option<f64>,
}

impl Clock {
    /// Parses text in lower case.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let is_digital = |c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ',');
        let (digits, rest) = text.split_at(text.find(|c| !is_digital(c)).unwrap_or(text.len()));
        let mut parts = digits.splitn(3, ':');
        let hour: u32 = parts.next()?.parse().ok()?;
        let minute: u8 = parts.next().filter(|minute| minute.len() == 2)?.parse().ok()?;
        let second: f64 = parts.next().map_or(Some(0.0), |s| s.replace(',', ".").parse().ok())?;
        let (hour, zone) = on_24_hours(hour, rest.trim_start())?;
        // A zone's name in brackets only repeats the offset before it.
        let offset = match zone.split_once(['[', '(']).map_or(zone, |(offset, _)| offset).trim() {
            "" if zone.is_empty() => None,
            zone => Some(offset(zone)?),
        };
        let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + second;
        (minute < 60 && second < 61.0).then_some(Self { seconds, offset })
    }

    /// As [`Clock::parse`], for spellings such as `8.30`, `8h30`, `0830`, `8 pm` and `8:30 uhr`.
    pub(super) fn parse_loose(text: &str) -> Option<Self> {
        let text = text.strip_suffix("uhr").unwrap_or(text).trim_end();
        let (first, rest) = split_digits(text);
        if matches!(first.len(), 4 | 6) {
            let seconds = if first.len() == 6 { &first[4..] } else { "00" };
            return Self::parse(&format!("{}:{}:{seconds}{rest}", &first[..2], &first[2..4]));
        }
        if rest.trim_start().starts_with(['a', 'p']) {
            return Self::parse(&format!("{first}:00{rest}"));
        }
        let mark = rest.chars().next().filter(|mark| ".:-h".contains(*mark))?;
        let (minute, rest) = split_digits(&rest[1..]);
        let colon = if rest.starts_with(mark) { ":" } else { "" };
        Self::parse(&format!("{first}:{minute}{colon}{}", &rest[colon.len()..]))
    }

    /// Seconds since midnight in UTC. A time with no offset is taken as it stands.
    pub(super) fn universal(self) -> f64 {
        self.seconds - self.offset.unwrap_or(0.0)
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// Applies a leading "am" or "pm", and returns what follows it.
fn on_24_hours(hour: u32, text: &str) -> Option<(u32, &str)> {
    for (marker, shift) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(rest) = text.strip_prefix(marker) {
            return (hour <= 12).then_some((hour % 12 + shift, rest));
        }
    }
    Some((hour, text))
}

fn offset(zone: &str) -> Option<f64> {
    if let Some((_, hours)) = ZONES.iter().find(|(name, _)| *name == zone) {
        return Some(f64::from(*hours) * 3600.0);
    }
    let zone = zone.trim_start_matches("utc").trim_start_matches("gmt").trim_end_matches(" utc");
    let sign = if zone.starts_with('-') { -1.0 } else { 1.0 };
    let digits = zone.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let (hours, minutes): (u8, u8) = (hours.parse().ok()?, minutes.parse().ok()?);
    let seconds = f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0;
    (hours <= 14 && minutes < 60).then_some(sign * seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_are_read_in_utc() {
        for (text, hours) in [
            ("8:30", 8.5),
            ("12:30 am", 0.5),
            ("12:30:00 p.m.", 12.5),
            ("5:45pm est", 22.75),
            ("08:30:00,0z", 8.5),
            ("08:30+0530", 3.0),
            ("08:30:00 gmt-2", 10.5),
            ("08:30:00+01:00[europe/paris]", 7.5),
            ("36:00:00", 36.0),
        ] {
            assert_eq!(Clock::parse(text).map(Clock::universal), Some(hours * 3600.0), "{text}");
        }
    }

    #[test]
    fn impossible_clocks_are_refused() {
        for text in ["8", "8:3", "8:61", "8:30:75", "13:00 pm", "8:30 ist", "8:30+25", "8:30 (?)"] {
            assert_eq!(Clock::parse(text), None, "{text}");
        }
    }
}
