//! The ways to write a number.

use super::Decimal;

/// A spreadsheet writes these beside a cost that is formatted as money.
const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '￥', '₹'];

/// A cell's value with a decimal point, and with a decimal comma. Either may be impossible.
pub(super) fn readings(text: &str) -> (Option<f64>, Option<f64>) {
    // Most cells are plain, and only a point before three final digits can separate thousands.
    if let Ok(value) = text.parse::<f64>() {
        let value = value.is_finite().then_some(value);
        match text.rfind('.') {
            None => return (value, value),
            Some(point) if text.len() - point != 4 => return (value, None),
            Some(_) => {}
        }
    }
    let amount = text.strip_prefix(CURRENCIES).or_else(|| text.strip_suffix(CURRENCIES));
    let text = amount.map_or(text, str::trim);
    let Some(text) = text.chars().map(plain).collect::<Option<String>>() else {
        return (None, None);
    };
    (read(&text, Decimal::Point), read(&text, Decimal::Comma))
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
    let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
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
            ("1.234e2", Some(123.4), None),
            ("−1,5E-1", None, Some(-0.15)),
        ] {
            assert_eq!(readings(text), (point, comma), "{text}");
        }
    }

    #[test]
    fn other_text_is_not_a_number() {
        for text in ["", "-", "NaN", "inf", "1e999", "1,2,3", "13.01.2025", "1 2", "about 3"] {
            assert_eq!(readings(text), (None, None), "{text}");
        }
    }
}
