//! What is planned.

mod time;

pub use time::TimeUnit;
