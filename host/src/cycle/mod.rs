//! The distribution of a busy cycle's cost.
