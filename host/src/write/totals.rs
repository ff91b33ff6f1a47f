//! The totals that follow a catalogue.

use std::fmt;

use super::numbers::{count, short};
use crate::advise::Totals;

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, money) = (|number: u64| count(number as f64, "part"), |sum| short(sum, 4));
        let among = |number: u64, with: &str| match number < self.parts {
            true => format!(", for the {} with {with}", parts(number)),
            false => String::new(),
        };
        write!(f, "Totals for {}", parts(self.parts))?;
        if self.unused > 0 {
            write!(f, ", {} of them never used", short(self.unused as f64, 1))?;
        }
        if self.stopped > 0 {
            write!(f, ", {} no longer used", short(self.stopped as f64, 1))?;
        }
        match self.valued {
            0 => write!(f, "\n  Stock value    unknown without a unit cost")?,
            valued => write!(
                f,
                "\n  Stock value    {} on average{}",
                money(self.stock_value),
                among(valued, "a unit cost")
            )?,
        }
        write!(f, "\n  Yearly cost    {}", money(self.yearly_cost))?;
        if self.compared > 0 {
            write!(
                f,
                "\n  Yearly saving  {}{}",
                money(self.yearly_saving),
                among(self.compared, "a current rule")
            )?;
        }
        if self.learned > 0 || self.record.advice.parts > 0 {
            self.record
                .lines()
                .iter()
                .try_for_each(|(name, line)| write!(f, "\n  {name:<14} {line}"))?;
        }
        if self.short > 0 {
            write!(
                f,
                "\nThe current rule misses the service level for {}. Meeting it can cost more.",
                parts(self.short)
            )?;
        }
        if self.doubtful > 0 {
            write!(
                f,
                "\nThere is a warning for {}, in the output's remarks or warnings, or else below.",
                parts(self.doubtful)
            )?;
        }
        Ok(())
    }
}
