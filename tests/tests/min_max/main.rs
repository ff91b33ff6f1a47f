//! Min/max rules: the core's planner, the simulator and the advice.

mod planner;
