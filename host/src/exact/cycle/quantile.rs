//! Quantiles, by bisection on the distribution function.

use super::{Distribution, Point};
use crate::{Error, Result};

/// A level that a step reaches exactly counts as reached, although rounding may fall short.
const STEP_SLACK: f64 = 1e-11;

/// Levels closer to 0 or 1 than this are lost in the inversion's own error.
const OUTERMOST: f64 = 1e-9;

impl Distribution<'_> {
    /// For each of `levels`, the least cost that a cycle stays within with that chance.
    ///
    /// The accuracy is that of the distribution function there. A level within 1e-9 of 0 or 1 is
    /// moved to that distance, and its point shows that.
    ///
    /// # Errors
    ///
    /// If a level is not between 0 and 1, or its cost overflows.
    pub fn quantiles(&mut self, levels: &[f64]) -> Result<Vec<Point>> {
        if let Some(level) = levels.iter().find(|&&level| !(level > 0.0 && level < 1.0)) {
            return Err(Error::Input(format!(
                "there is no quantile at {level}; give a level above 0 and below 1, such as 0.95"
            )));
        }
        let point = |&chance| Point { cost: 0.0, chance, accuracy: 0.0 };
        let mut points: Vec<Point> = levels.iter().map(point).collect();
        let mut sorted: Vec<&mut Point> = points.iter_mut().collect();
        sorted.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        let mut ceiling = f64::INFINITY;
        for point in sorted {
            point.chance = point.chance.clamp(OUTERMOST, 1.0 - OUTERMOST);
            ceiling = self.quantile(point.chance).min(ceiling);
            point.accuracy = self.at(ceiling, None).error;
            point.cost = ceiling * self.model.unit;
            if !point.cost.is_finite() {
                return Err(lotwise_core::Error::Overflow.into());
            }
        }
        Ok(points)
    }

    /// In the model's unit of money, which with free holding is one order.
    fn quantile(&mut self, level: f64) -> f64 {
        let has_steps = self.model.holding == 0.0;
        let level = if has_steps { level - STEP_SLACK } else { level };
        let mut reaches = |cost: f64| self.at(cost, Some(level)).value >= level;
        if reaches(0.0) {
            return 0.0;
        }
        // Larger costs take more work, so the search comes from below. By Markov's inequality it
        // ends at 10¹² times the mean.
        let (mut low, mut high) = (0.0, 1.0_f64);
        while !reaches(high) {
            (low, high) = (high, 2.0 * high);
        }
        loop {
            let middle = low + (high - low) / 2.0;
            let middle = if has_steps { middle.floor() } else { middle };
            if middle <= low || middle >= high {
                return high;
            }
            *(if reaches(middle) { &mut high } else { &mut low }) = middle;
        }
    }
}
