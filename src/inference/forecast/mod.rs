//! What does the fitted model predict? Runs from a census, and whole simulated experiments.

pub mod from_census;
pub mod simulation;
pub mod treatments;
