//! The figures of censuses and of a fit.

pub mod censuses;
pub mod effects;
pub mod estimates;
pub mod periodogram;
pub mod predictions;
pub mod true_numbers;
