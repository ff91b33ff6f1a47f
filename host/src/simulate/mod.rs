//! A discrete-event simulation of the workshop.
