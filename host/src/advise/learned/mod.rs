//! Advice from a history, by the core's learner.
//!
//! Parts that share a `calendar` are studied together once, which gives their `season` and the
//! `safety` that meets each service level. That is the [`Method`]. It then advises each part: the
//! `learning` gives a `cover` at each of some past dates and today, the past ones make the track
//! `record`, and today's makes the `rule`.

mod calendar;
mod cover;
mod forecast;
mod learning;
mod method;
mod past;
mod record;
mod rhythm;
mod rule;
mod safety;
mod season;
mod todays_level;

pub use forecast::{DemandForecast, Trend};
pub(super) use method::{Method, SAMPLE_PARTS};
pub(super) use record::steady_record;
pub use record::{Served, TrackRecord};
pub(super) use rule::Plan;

#[cfg(test)]
mod tests;
