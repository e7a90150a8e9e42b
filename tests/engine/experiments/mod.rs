//! The papers' experiments.

mod papers;
