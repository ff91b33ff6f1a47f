//! A workshop's answers, in words and as JSON.

mod cycle;
mod price;
mod simulation;
mod solution;
