//! Fits of counts with error.

pub mod published;
pub mod simulated;
