//! Numbers and progress, as people read them.

use std::ops::Range;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
pub use lotwise::write::percent;

/// Six decimals, or an exponent where those would hide or invent digits.
pub fn number(value: f64) -> String {
    if value == 0.0 || (1e-3..1e10).contains(&value.abs()) {
        format!("{value:.6}")
    } else {
        format!("{value:.6e}")
    }
}

/// Queue lengths such as `3`, `5-6` or `11 or more`, for a range that ends at `usize::MAX`.
pub fn queue_lengths(range: &Range<usize>) -> String {
    match (range.start, range.end) {
        (0, usize::MAX) => "any".into(),
        (first, usize::MAX) => format!("{first} or more"),
        (first, end) if end == first + 1 => first.to_string(),
        (first, end) => format!("{first}-{}", end - 1),
    }
}

/// A bar on standard error, or a spinner if the `total` is unknown. It shows on a terminal only,
/// and clears itself when dropped.
pub fn progress_bar(total: Option<u64>, doing: &str) -> ProgressBar {
    let template = match total {
        Some(_) => "{prefix} {wide_bar} {percent}%, {eta} left {msg}",
        None => "{spinner} {prefix}, {elapsed} {msg}",
    };
    let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar =
        bar.with_style(style).with_prefix(doing.to_owned()).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_and_large_shares_keep_their_digits() {
        let shown = [0.0, 0.3, 0.005732, 0.0000123, 0.9999, 1.0].map(percent);
        assert_eq!(shown, ["0%", "30.0%", "0.57%", "0.0012%", "99.9900%", "100%"]);
        assert_eq!([13.4226090423, 2.5e-7].map(number), ["13.422609", "2.500000e-7"]);
    }
}
