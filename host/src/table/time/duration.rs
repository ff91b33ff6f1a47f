//! Lengths of time, such as `90`, `02:24:00` and `1h 30m`.

use super::calendar::DAY;
use super::period::Period;
use super::survey::with_plain_spaces;

/// The seconds in a duration that carries its units. `3:20` is hours and minutes, or minutes and
/// seconds if the header's `unit`, in seconds, is a minute or less.
pub fn seconds(text: &str, unit: Option<f64>) -> Option<f64> {
    let text = with_plain_spaces(text).to_lowercase();
    let is_digital = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | ':');
    let mut rest = text.trim_start_matches(['p', 't']);
    let (mut total, mut last) = (None, None);
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(|c| !is_digital(c)).unwrap_or(rest.len()));
        let (word, after) =
            after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        // ISO 8601 puts a T between days and hours.
        let word =
            word.trim_matches([' ', ',', '.']).trim_end_matches(" and").trim_end_matches('t');
        let size = Period::after_number(word).map(Period::seconds);
        let part = if digits.contains(':') {
            let is_short =
                digits.matches(':').count() == 1 && size.or(unit).is_some_and(|unit| unit <= 60.0);
            (after.is_empty() && (word.is_empty() || size.is_some())).then_some(())?;
            clock(digits)? / if is_short { 60.0 } else { 1.0 }
        } else {
            // In 1h30 the minutes go without saying.
            last = size
                .or(last.filter(|&last| word.is_empty() && last <= 3600.0).map(|last| last / 60.0));
            number(digits)? * last?
        };
        (total, rest) = (Some(total.unwrap_or(0.0) + part), after);
    }
    total
}

fn clock(text: &str) -> Option<f64> {
    let mut parts = text.splitn(3, ':');
    let hours = parts.next()?;
    let (days, hours) = hours.split_once('.').unwrap_or(("0", hours));
    let minutes = number(parts.next()?).filter(|&minutes| minutes < 60.0)?;
    let seconds = parts.next().map_or(Some(0.0), number)?;
    Some(number(days)? * DAY + number(hours)? * 3600.0 + minutes * 60.0 + seconds)
}

fn number(digits: &str) -> Option<f64> {
    digits.replace(',', ".").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_agree() {
        let spellings = "1:30|01:30:00|1h 30m|1h30|1h30m0s|1,5 Std.|90 min|5400s|PT1H30M|P0DT1H30M|\
                         0 days 01:30:00|1 hour and 30 minutes|1 hr, 30 mins|0.01:30:00|1:30 h|\
                         1\u{a0}h\u{202f}30\u{a0}min";
        spellings
            .split('|')
            .for_each(|text| assert_eq!(seconds(text, None), Some(5400.0), "{text}"));
        assert_eq!(seconds("1 day, 2:00:00", None), seconds("26:00", None));
        assert_eq!(seconds("1:30", Some(60.0)), Some(90.0));
        for text in ["", "90", "soon", "-1h", "1:75", "3 kg", "2025-01-13 08:00", "8:30 pm"] {
            assert_eq!(seconds(text, None), None, "{text}");
        }
    }
}
