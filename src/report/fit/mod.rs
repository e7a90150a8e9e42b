//! What is said of a fit: its headline, reasons, notes and tables.

pub mod culture_conditions;
pub mod diagnostics;
pub mod headline;
pub mod hypotheses;
pub mod methods;
pub mod notes;
pub mod ranking;
pub mod reasons;
pub mod remedies;
pub mod tables;
pub mod treatments;
pub mod true_numbers;
pub mod unchecked;
