//! Fits, intervals, tests and verdicts.

pub mod fits;
mod forecast;
mod intervals_and_tests;
mod model_comparison;
mod search;
pub mod state_space;
mod typed_fits;
mod verdict;
mod whole_counts;
