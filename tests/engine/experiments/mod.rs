//! The papers' experiments.

mod claims;
mod entry;
mod papers;
