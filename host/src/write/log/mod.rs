//! What is said of a log: how it was read, its fit, and its replay.

mod account;
mod fit;
mod replay;
