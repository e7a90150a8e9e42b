//! Fits, intervals, tests and verdicts.

pub mod fits;
mod forecast;
mod intervals_and_tests;
mod model_comparison;
mod search;
mod state_space;
mod state_space_checks;
mod typed_fits;
mod verdict;
mod whole_counts;
