//! Dates, times of day, durations and units of time, in cells and in headers.

mod calendar;
mod clock;
mod clock_form;
mod column;
mod date_order;
pub(crate) mod duration;
mod label;
mod name;
mod number_dates;
mod period;
mod survey;
mod zone;

pub use calendar::DateOrder;
pub(crate) use calendar::{DAY, Stamp, midnight, weekday};
pub(crate) use clock::Clock;
pub(crate) use clock_form::ClockForm;
pub(crate) use column::{Column, Fault, Field, LARGEST_TIME, Time};
pub use date_order::DateOrderRule;
pub(crate) use label::{Label, span_of};
pub(crate) use name::{Name, seconds_in};
pub(crate) use number_dates::NumberDates;
pub(crate) use period::{Grammar, Period};
pub(crate) use survey::{Kind, Survey, is_blank, with_plain_spaces};
pub(crate) use zone::{Zone, Zones};
