//! Times of day, such as `8:30`, `08:30:05.25+01:00` and `5:45 PM`.

use super::zone::Zone;

/// A time of day. With no date beside it, its hours may pass 24, as on a stopwatch.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Clock {
    /// Seconds since midnight.
    pub seconds: f64,
    pub zone: Option<Zone>,
}

impl Clock {
    /// Parses a time with colons.
    pub fn parse(text: &str) -> Option<Self> {
        let (hour, _, rest) = leading_number(text)?;
        let (minute, 2, mut rest) = leading_number(rest.strip_prefix(':')?)? else { return None };
        let mut second = 0.0;
        if let Some(more) = rest.strip_prefix(':') {
            let end = more.bytes().take_while(|b| matches!(b, b'0'..=b'9' | b'.' | b',')).count();
            let whole = leading_number(more).filter(|whole| whole.1 == end);
            let fraction = || more[..end].replace(',', ".").parse().ok();
            second = whole.map(|whole| whole.0.into()).or_else(fraction)?;
            rest = &more[end..];
        }
        let (mut hour, mut zone) = (hour as u32, None);
        if !rest.is_empty() {
            let lower = rest.to_ascii_lowercase();
            let rest;
            (hour, rest) = on_24_hours(hour, lower.trim_start())?;
            zone = if rest.is_empty() { None } else { Some(Zone::parse(rest)?) };
        }
        let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + second;
        (minute < 60 && second < 61.0).then_some(Self { seconds, zone })
    }

    /// Parses spellings in lower case such as `8.30`, `8h30`, `0830`, `8 pm` and `8:30 uhr`.
    pub fn parse_loose(text: &str) -> Option<Self> {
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
}

/// The one to four digits that the text begins with, their count, and what follows them.
pub fn leading_number(text: &str) -> Option<(i16, usize, &str)> {
    let digits = text.bytes().take(5).take_while(u8::is_ascii_digit);
    let (value, count) = digits
        .fold((0, 0), |(value, count), digit| (10 * value + i32::from(digit - b'0'), count + 1));
    (1..=4).contains(&count).then(|| (value as i16, count, &text[count..]))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// Applies a leading "am" or "pm", and returns what follows it.
fn on_24_hours(hour: u32, text: &str) -> Option<(u32, &str)> {
    for (marker, shift) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(rest) = text.strip_prefix(marker).filter(|rest| !rest.starts_with("erica")) {
            return (hour <= 12).then_some((hour % 12 + shift, rest));
        }
    }
    Some((hour, text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::time::Zones;

    impl Clock {
        pub(crate) fn universal(self) -> f64 {
            self.seconds - f64::from(Zones::default().offsets(0.0, self.zone)[0])
        }
    }

    #[test]
    fn clocks_are_read_in_utc() {
        for (text, hours) in [
            ("8:30", 8.5),
            ("12:30 am", 0.5),
            ("12:30:00 p.m.", 12.5),
            ("5:45pm utc -5", 22.75),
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
        for text in ["8", "8:3", "8:61", "8:30:75", "13:00 pm", "8:30 late", "8:30+25", "8:30 (?)"]
        {
            assert_eq!(Clock::parse(text), None, "{text}");
        }
    }
}
