//! Fits, intervals, tests and verdicts.

mod decisions;
mod experiments;
pub mod fits;
mod forecast;
mod intervals_and_tests;
mod model_comparison;
mod one_count;
mod reading;
mod search;
pub mod state_space;
mod typed_fits;
pub mod verdict;
mod whole_counts;
