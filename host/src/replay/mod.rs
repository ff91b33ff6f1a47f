//! What policies would have cost on the events of a log.
