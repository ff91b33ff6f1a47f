//! Axes, with ticks at round numbers.

use crate::write::numbers::short;

/// About as many labels as fit side by side on a phone.
const TICKS: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Amount,
    Count,
    Share,
    /// A share with its sign.
    Change,
    /// The logarithm of an amount, to base 10.
    Decades,
}

pub(crate) struct Axis {
    pub title: String,
    unit: Unit,
    low: f64,
    high: f64,
    step: f64,
}

impl Axis {
    /// An axis that ends exactly at `low` and `high`.
    pub fn new(title: &str, unit: Unit, low: f64, high: f64) -> Self {
        let high = if high - low > 1e-300 { high } else { low + low.abs().max(1.0) };
        let least = (high - low) / TICKS;
        let decade = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least);
        let step = step.unwrap_or(10.0) * decade;
        let step = if matches!(unit, Unit::Count | Unit::Decades) { step.max(1.0) } else { step };
        Self { title: title.to_owned(), unit, low, high, step }
    }

    /// An axis that ends at the ticks just outside `low` and `high`, or at zero.
    pub fn around(title: &str, unit: Unit, low: f64, high: f64) -> Self {
        let is_flat = high - low < 1e-3 * high && unit == Unit::Amount;
        let room = 0.02 * if is_flat { high } else { high - low };
        let axis = Self::new(title, unit, (low - room).max(0.0), high + room);
        let (low, high) = ((axis.low / axis.step).floor(), (axis.high / axis.step).ceil());
        Self { low: low * axis.step, high: high * axis.step, ..axis }
    }

    pub fn ends(&self) -> [f64; 2] {
        [self.low, self.high]
    }

    /// How far along the axis `value` is.
    pub fn percent(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low) * 100.0
    }

    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let first = (self.low / self.step - 1e-9).ceil() as i64;
        let last = (self.high / self.step + 1e-9).floor() as i64;
        (first..=last).map(|tick| tick as f64 * self.step).map(|value| (value, self.label(value)))
    }

    fn label(&self, value: f64) -> String {
        let (scale, suffix) = match self.unit {
            Unit::Decades if value.abs() > 4.0 => return format!("1e{value}"),
            Unit::Decades => return short(10_f64.powf(value), 1),
            _ if value == 0.0 => return "0".into(),
            Unit::Share | Unit::Change => (0.01, "%"),
            _ if !(1e-4..1e9).contains(&self.high) => {
                let decimals =
                    (value.log10().floor() - self.step.log10().floor()).max(0.0) as usize;
                return format!("{value:.decimals$e}");
            }
            _ if self.step >= 1e5 => (1e6, "M"),
            _ if self.step >= 1e3 => (1e3, "k"),
            _ => (1.0, ""),
        };
        let decimals = (-(self.step / scale).log10() - 1e-9).ceil().max(0.0) as usize;
        let plus = if self.unit == Unit::Change { "+" } else { "" };
        let sign = if value < 0.0 { "−" } else { plus };
        format!("{sign}{:.decimals$}{suffix}", value.abs() / scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        axis.ticks().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_at_every_scale() {
        assert_eq!(labels(Axis::new("", Unit::Count, -0.5, 2.5)), "0 1 2");
        assert_eq!(labels(Axis::new("", Unit::Count, 0.0, 45e3)), "0 10k 20k 30k 40k");
        assert_eq!(labels(Axis::new("", Unit::Change, -0.5, 0.5)), "−40% −20% 0 +20% +40%");
        assert_eq!(labels(Axis::around("", Unit::Amount, 1.32, 1.66)), "1.3 1.4 1.5 1.6 1.7");
        assert_eq!(
            labels(Axis::new("", Unit::Amount, 0.0, 2.9e20)).split(' ').nth(3),
            Some("1.5e20")
        );
    }

    #[test]
    fn an_empty_range_gets_some_width() {
        assert_eq!(Axis::around("", Unit::Amount, 0.0, 0.0).ends(), [0.0, 1.0]);
    }
}
