//! Advice as words, as JSON and as a page.

mod json;
mod page;
mod sentences;
mod text;
