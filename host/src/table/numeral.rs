//! The ways to write a number.

use super::Decimal;
use super::vocabulary::list;

/// A number's sign and the rest of it, without a currency on either side or the dash of `12,-`.
fn without_currency(text: &str) -> Option<(&str, &str)> {
    let (first, last) = (text.find(char::is_numeric)?, text.rfind(char::is_numeric)?);
    let end = text[last..].char_indices().nth(1).map_or(text.len(), |(length, _)| last + length);
    let (sign, head) = text[..first].split_at(usize::from(text.starts_with('-')));
    let tail = &text[end..];
    let tail =
        [",-", ".-", ",–", ".–"].iter().find_map(|dash| tail.strip_prefix(dash)).unwrap_or(tail);
    let currency = |around: &str| list("currency").has(around.trim()).then_some(around.len());
    let prefix = (!head.is_empty())
        .then(|| currency(head).or_else(|| currency(head.trim_end_matches(['-', '−', '.', ',']))));
    let is_bare = tail.is_empty() || currency(tail).is_some();
    Some((
        sign,
        &text[sign.len() + prefix.flatten().unwrap_or(0)..if is_bare { end } else { text.len() }],
    ))
}

/// The value of a few digits alone, which is what a large catalogue holds by the million.
#[inline]
pub(super) fn small_count(text: &str) -> Option<f64> {
    const MOST_DIGITS: usize = 9;
    let next =
        |sum: u32, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + u32::from(byte - b'0'));
    (1..=MOST_DIGITS).contains(&text.len()).then(|| text.bytes().try_fold(0, next))?.map(f64::from)
}

/// A cell's value with a decimal point, and with a decimal comma. Either may be impossible.
pub(super) fn readings(text: &str) -> (Option<f64>, Option<f64>) {
    if let Some(whole) = small_count(text) {
        return (Some(whole), Some(whole));
    }
    // Most other cells are plain too, and only a point before three final digits can separate thousands.
    if let Ok(value) = text.parse::<f64>() {
        let value = value.is_finite().then_some(value);
        match text.rfind('.') {
            None => return (value, value),
            Some(point) if text.len() - point != 4 => return (value, None),
            Some(_) => {}
        }
    }
    if let Some((point, comma)) = negated(text).map(readings) {
        return (point.map(|value| -value), comma.map(|value| -value));
    }
    // A log's dates and times come this way by the million.
    if text.bytes().any(|byte| matches!(byte, b':' | b'/')) {
        return (None, None);
    }
    let plain = |(sign, rest): (&str, &str)| sign.chars().chain(rest.chars()).map(plain).collect();
    let Some(text): Option<String> = without_currency(text).and_then(plain) else {
        return (None, None);
    };
    (read(&text, Decimal::Point), read(&text, Decimal::Comma))
}

/// The number that a cell begins with, and the unit that follows it.
pub(super) fn split_unit(text: &str) -> (&str, &str) {
    let first = text.find(char::is_numeric).unwrap_or(0);
    let is_unit = |c: char| c.is_alphabetic() || "%×*\"".contains(c);
    let end = text[first..].find(is_unit).map_or(text.len(), |length| first + length);
    // In "2.50/kg" and "12/100 pcs" the slash begins the unit, and in "1/2 kg" it does not.
    let slash = text[..end].rfind('/').filter(|_| fraction(text[..end].trim_end()).is_none());
    let (number, unit) = text.split_at(slash.unwrap_or(end));
    (number.trim_end(), unit)
}

/// The value of `3/4`, `10 1/2` or `1½`.
pub(super) fn fraction(text: &str) -> Option<f64> {
    let spaced = text.replace('½', " 1/2").replace('¼', " 1/4").replace('¾', " 3/4");
    let (whole, part) = spaced.rsplit_once(' ').unwrap_or(("", &spaced));
    let whole: u32 = if whole.is_empty() { 0 } else { whole.trim().parse().ok()? };
    let (above, below) = part.split_once('/')?;
    let (above, below): (u8, u8) = (above.parse().ok()?, below.parse().ok()?);
    let is_usual = above < below && (below == 3 || below.is_power_of_two()) && !part.contains("/0");
    is_usual.then(|| f64::from(whole) + f64::from(above) / f64::from(below))
}

/// A number below zero as SAP, Tally and accountants write it, without its sign.
fn negated(text: &str) -> Option<&str> {
    let trailing = text.strip_suffix('-').filter(|rest| rest.ends_with(char::is_numeric));
    let rest =
        trailing.or(text.strip_prefix("(-)")).or_else(|| text.strip_prefix('(')?.strip_suffix(')'));
    rest.filter(|rest| !rest.contains(['-', '(']))
}

/// The ASCII form of a character that can be part of a number.
fn plain(character: char) -> Option<char> {
    match character {
        '0'..='9' | '.' | ',' | '+' | '-' | 'e' | 'E' => Some(character),
        ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => Some(' '),
        '−' => Some('-'),
        '＋'..='．' | '０'..='９' => {
            char::from_u32(u32::from(character) + u32::from('0') - u32::from('０'))
        }
        _ => None,
    }
}

fn read(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let (whole, rest) = text.split_at(text.find([mark, 'e', 'E']).unwrap_or(text.len()));
    let separator = if whole.contains(other) { other } else { ' ' };
    let is_grouped = whole.contains(separator);
    // Nobody groups thousands in scientific notation, so 1.234e5 has a decimal point.
    if rest.contains(other) || is_grouped && (rest.contains(['e', 'E']) || !fits(whole, separator))
    {
        return None;
    }
    let plain = whole.replace(separator, "") + &rest.replace(mark, ".");
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether `separator` splits `whole` into thousands.
fn fits(whole: &str, separator: char) -> bool {
    let groups = || whole.trim_start_matches(['+', '-']).split(separator);
    // In India, all groups but the last have two digits.
    let fits_with = |length: usize| {
        let first = |first: &str| (1..=length).contains(&first.len()) && !first.starts_with('0');
        let mut groups = groups();
        groups.next().is_some_and(first)
            && groups.next_back().is_some_and(|last| last.len() == 3)
            && groups.all(|group| group.len() == length)
    };
    fits_with(3) || separator == ',' && fits_with(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_the_right_readings() {
        for (text, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("１２", Some(12.0), Some(12.0)),
            ("－０．５", Some(-0.5), None),
            ("$1,200.50", Some(1200.5), None),
            ("2,50\u{a0}€", None, Some(2.5)),
            ("-$5", Some(-5.0), Some(-5.0)),
            ("$-.5", Some(-0.5), None),
            ("CHF 1'200.50", Some(1200.5), None),
            ("R$ 12,50", None, Some(12.5)),
            ("Rs. 1,00,000", Some(1e5), None),
            ("12,- €", Some(12.0), Some(12.0)),
            ("7,5 zł", None, Some(7.5)),
            ("1 234", Some(1234.0), Some(1234.0)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("-1.234", Some(-1.234), Some(-1234.0)),
            ("0.300", Some(0.3), None),
            ("0,300", None, Some(0.3)),
            ("1234,567", None, Some(1234.567)),
            ("1,234,567", Some(1234567.0), None),
            ("1.234,5", None, Some(1234.5)),
            ("1\u{202f}234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("1.250,5-", None, Some(-1250.5)),
            ("(3)", Some(-3.0), Some(-3.0)),
            ("(-)3", Some(-3.0), Some(-3.0)),
            ("1.234e2", Some(123.4), None),
            ("−1,5E-1", None, Some(-0.15)),
        ] {
            assert_eq!(readings(text), (point, comma), "{text}");
        }
    }

    #[test]
    fn other_text_is_not_a_number() {
        for text in
            ["", "-", "NaN", "inf", "1e999", "1,2,3", "13.01.2025", "1 2", "about 3", "M8", "$"]
        {
            assert_eq!(readings(text), (None, None), "{text}");
        }
    }
}
