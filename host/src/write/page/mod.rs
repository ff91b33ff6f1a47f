//! The one frame of the HTML pages, and their charts.

pub(crate) mod axis;
pub(crate) mod chart;
pub(crate) mod layout;
