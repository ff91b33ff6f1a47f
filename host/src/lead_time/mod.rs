//! Pricing and optimising when orders take time to arrive.
