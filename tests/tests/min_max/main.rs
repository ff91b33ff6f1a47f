//! Min/max rules: the core's planner, the simulator and the advice.

mod advice;
mod by_events;
mod planner;
mod simulator;
mod unseen;
