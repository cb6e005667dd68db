//! The standard streams.
