//! What is said of a log: how it was read, its fit, its advice and its replay.

mod account;
mod fit;
mod materials;
mod replay;
