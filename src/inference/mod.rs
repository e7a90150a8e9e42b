//! Which parameter values do the censuses support, and how far can they be trusted?
//!
//! [`settings`] and a dataset make a [`problem`], a [`likelihood`] scores its unknowns, the
//! [`search`] finds the best, and [`fit`] puts the result together. The [`verdict`] then judges it.

pub mod analysis;
pub mod behaviour;
pub mod by_culture;
pub mod counting_error;
pub mod decisions;
pub mod effects;
pub mod error;
pub mod fit;
pub mod forecast;
pub mod inputs;
pub mod likelihood;
pub mod notes;
pub mod problem;
pub mod reading;
pub mod result;
pub mod search;
pub mod settings;
pub mod testing;
pub mod true_numbers;
pub mod uncertainty;
pub mod verdict;
