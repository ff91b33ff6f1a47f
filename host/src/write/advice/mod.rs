//! Advice as words, as JSON and as a page.

pub(super) mod history;
mod history_chart;
mod json;
mod page;
pub(super) mod sentences;
mod text;
