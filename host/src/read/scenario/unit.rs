//! Keeps a file's rates from being relabelled with another unit of time.

use anyhow::{Result, bail};

use crate::read::job_log::TimeUnit;

pub const KEY: &str = "time_unit";

/// The keys whose values depend on the unit.
const TIMED: [&str; 8] = [
    "arrival_rate",
    "service_rate",
    "holding_cost",
    "shortage_cost",
    "lead_time",
    "lead_time_sd",
    "lead_rates",
    "review",
];

/// Checks a key that is written in the unit `own`. If no unit is `in_force` yet, that one will be.
pub fn check(key: &str, own: Option<&str>, in_force: &mut Option<String>) -> Result<()> {
    let Some(own) = own.filter(|_| TIMED.contains(&key)) else { return Ok(()) };
    let other = in_force.get_or_insert_with(|| own.to_owned());
    if canonical(own) != canonical(other) {
        bail!(
            "{key} is written for the time unit {own:?}, and is not converted to {other:?}, which \
             overrides it; keep to one unit, or give {} in the new one",
            super::keys::flag(key)
        );
    }
    Ok(())
}

/// A report takes any word as its unit.
fn canonical(unit: &str) -> String {
    unit.parse().map_or_else(|_| unit.to_lowercase(), |unit: TimeUnit| unit.to_string())
}
