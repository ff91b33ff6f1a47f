//! Optimising a catalogue of parts.
