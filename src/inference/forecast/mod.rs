//! What does the fitted model predict? Runs from a census, and whole simulated experiments.

pub mod from_census;
#[cfg(not(target_arch = "wasm32"))]
pub mod plug_in;
pub mod simulation;
pub mod treatments;
