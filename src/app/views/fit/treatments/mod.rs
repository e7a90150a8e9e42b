//! An experiment's own questions: do the treatments differ, and what does each do?

pub mod comparison;
pub mod regimes;
