//! The flags and output for lead times.
