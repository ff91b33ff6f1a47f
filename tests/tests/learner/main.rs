//! The demand learner, its gamma and its rule.

mod gamma;
mod learning;
mod rule;

/// Numbers that no caller should give.
const BAD: [f64; 10] =
    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, 0.0, 1e-300, 1e-30, 1e12, 3e38, 1e300];
