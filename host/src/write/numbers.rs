//! Numbers as a planner reads them.

use std::ops::Range;

/// At least four significant digits, with commas between thousands.
pub(crate) fn amount(value: f64) -> String {
    with_digits(value, 4)
}

/// Like [`amount`], with no zeros at the end of its decimals.
pub(crate) fn short(value: f64, digits: i32) -> String {
    let text = with_digits(value, digits);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text
    }
}

/// A share in per cent, with two significant digits, or more if those would round to 100.
pub(crate) fn share(value: f64) -> String {
    let digits = if value < 1.0 { (-(1.0 - value).log10() - 1e-6).ceil() as i32 } else { 0 };
    if value > 0.0 && value < 1e-5 {
        return "under 0.001%".into();
    }
    short(100.0 * value, digits.max(2)) + "%"
}

/// Six decimals, or an exponent where those would hide or invent digits.
pub(crate) fn number(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-3..1e10).contains(&value.abs());
    if is_plain { format!("{value:.6}") } else { format!("{value:.6e}") }
}

/// A share in per cent, with at least two digits that differ from 0 and from 100.
pub(crate) fn percent(share: f64) -> String {
    let nearest_end = share.abs().min((1.0 - share).abs());
    if nearest_end == 0.0 {
        return format!("{:.0}%", 100.0 * share);
    }
    let decimals = (-nearest_end.log10().floor() - 1.0).clamp(1.0, 12.0) as usize;
    format!("{:.decimals$}%", 100.0 * share)
}

/// `1 unit` or `1,200 units`.
pub(crate) fn count(number: impl Into<f64>, thing: &str) -> String {
    let number = number.into();
    format!("{} {thing}{}", short(number, 1), if number == 1.0 { "" } else { "s" })
}

/// `3`, `5–6` or `11+`, for a range that ends at `usize::MAX`.
pub(crate) fn span(range: &Range<usize>) -> String {
    match range.len() {
        _ if range.end == usize::MAX => format!("{}+", range.start),
        1 => range.start.to_string(),
        _ => format!("{}–{}", range.start, range.end - 1),
    }
}

/// The same for a terminal: `3`, `5-6`, `11 or more` or `any`.
pub(crate) fn queue_lengths(range: &Range<usize>) -> String {
    if *range == (0..usize::MAX) {
        "any".into()
    } else {
        span(range).replace('–', "-").replace('+', " or more")
    }
}

fn with_digits(value: f64, digits: i32) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e12).contains(&value.abs()) {
        return format!("{value:.*e}", digits.min(4) as usize - 1);
    }
    let decimals = (digits - 1 - value.abs().log10().floor() as i32).max(0) as usize;
    let mut text = format!("{value:.decimals$}");
    let first_digit = usize::from(value < 0.0);
    let mut end = text.find('.').unwrap_or(text.len());
    while end > first_digit + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter() {
        let amounts = [0.0, 13.5, 0.07739, 1234567.8, -999.96, 2.5e-9].map(amount);
        assert_eq!(amounts, ["0", "13.50", "0.07739", "1,234,568", "-1,000.0", "2.500e-9"]);
        let shares = [0.0, 1e-7, 0.005733, 0.3, 0.999, 1.0, 12.0].map(share);
        assert_eq!(shares, ["0%", "under 0.001%", "0.57%", "30%", "99.9%", "100%", "1,200%"]);
        let shown = [0.0, 0.3, 0.005732, 0.0000123, 0.9999, 1.0].map(percent);
        assert_eq!(shown, ["0%", "30.0%", "0.57%", "0.0012%", "99.9900%", "100%"]);
        assert_eq!([13.4226090423, 2.5e-7].map(number), ["13.422609", "2.500000e-7"]);
        assert_eq!([1, 1200].map(|units| count(units, "unit")), ["1 unit", "1,200 units"]);
    }
}
