//! Ties a model to census data through its one-step forecasts.
//!
//! [`settings`] and a dataset make a [`problem::Problem`] (in [`design`]), a likelihood scores its
//! unknowns, [`optimise`] finds the best, and [`fit`] puts the result together.
//! The [`verdict`] then says how far it can be trusted.

pub mod analysis;
pub mod counting_error;
pub mod error;
pub mod fit;
pub mod forecast;
pub mod inputs;
pub mod likelihood;
pub mod notes;
pub mod problem;
pub mod result;
pub mod search;
pub mod settings;
pub mod testing;
pub mod true_numbers;
pub mod uncertainty;
pub mod verdict;
