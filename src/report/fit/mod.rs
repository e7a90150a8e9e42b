//! What is said of a fit: its headline, reasons, notes and tables.

pub mod diagnostics;
pub mod methods;
pub mod ranking;
pub mod tables;
pub mod true_numbers;
