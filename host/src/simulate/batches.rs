//! Means and intervals from batches, with the luck of known inputs taken out by regression.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// A mean, and half the width of its 95% interval.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub mean: f64,
    pub half_width: f64,
}

impl Estimate {
    pub fn low(&self) -> f64 {
        self.mean - self.half_width
    }

    pub fn high(&self) -> f64 {
        self.mean + self.half_width
    }
}

/// Control variates, made orthonormal. Each has its centred values, and its mean on that scale.
pub(super) struct Batches(Vec<(Vec<f64>, f64)>);

impl Batches {
    /// Each control has a value for each batch, and a true mean of zero.
    pub fn new(controls: Vec<Vec<f64>>) -> Self {
        let mut batches = Self(Vec::new());
        for control in controls {
            let (mean, rest) = batches.regress(&control);
            let length = dot(&rest, &rest).sqrt();
            // Demand that never varies says nothing.
            if length > 1e-9 * dot(&control, &control).sqrt() {
                batches.0.push((rest.iter().map(|value| value / length).collect(), mean / length));
            }
        }
        batches
    }

    /// A series that is not `is_steady` has no mean to correct.
    pub fn estimate(&self, values: &[f64], is_steady: bool) -> Estimate {
        if !is_steady && !self.0.is_empty() {
            return Self(Vec::new()).estimate(values, false);
        }
        let (mean, rest) = self.regress(values);
        let freedom = values.len().saturating_sub(1 + self.0.len()).max(1);
        let leverage =
            self.0.iter().fold(1.0 / values.len() as f64, |sum, (_, luck)| sum + luck * luck);
        let error = (dot(&rest, &rest) / freedom as f64 * leverage).sqrt();
        Estimate { mean, half_width: student_quantile(freedom as f64) * error }
    }

    /// The mean of `values` had the controls hit theirs, and what they leave unexplained.
    fn regress(&self, values: &[f64]) -> (f64, Vec<f64>) {
        let mut mean = values.iter().sum::<f64>() / values.len() as f64;
        let mut rest: Vec<f64> = values.iter().map(|value| value - mean).collect();
        for (control, luck) in &self.0 {
            let slope = dot(&rest, control);
            mean -= slope * luck;
            rest.iter_mut().zip(control).for_each(|(value, part)| *value -= slope * part);
        }
        (mean, rest)
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The 97.5% point of Student's distribution.
pub(super) fn student_quantile(freedom: f64) -> f64 {
    // From here Cornish and Fisher's series is right to four digits, and far quicker.
    if freedom >= 10.0 {
        return 1.959964 + (2.372271 + (2.822499 + 2.555849 / freedom) / freedom) / freedom;
    }
    StudentsT::new(0.0, 1.0, freedom).expect("the freedom is positive").inverse_cdf(0.975)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_control_takes_out_its_share_of_the_luck() {
        let luck: Vec<f64> = (0..16).map(|batch| f64::from(batch % 5)).collect();
        let values: Vec<f64> = luck.iter().map(|luck| 7.0 + 3.0 * luck).collect();
        let found = Batches::new(vec![luck, vec![0.0; 16]]).estimate(&values, true);
        assert!((found.mean - 7.0).abs() < 1e-12 && found.half_width < 1e-12, "{found:?}");
        assert!((student_quantile(13.0) - 2.160369).abs() < 1e-4);
    }
}
