//! What is said of a fit: its summary, notes and tables.

pub mod culture_conditions;
pub mod diagnostics;
pub mod effects;
pub mod hypotheses;
pub mod methods;
pub mod notes;
pub mod periodogram;
pub mod ranking;
mod reading;
pub mod regimes;
pub mod tables;
pub mod treatments;
pub mod true_numbers;
pub mod variants;
