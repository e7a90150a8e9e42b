//! What is said of a verdict: its headline, its reasons and their remedies.

pub mod behaviour;
pub mod causes;
pub mod headline;
mod misfit;
pub mod reasons;
pub mod regimes;
pub mod remedies;
pub mod unchecked;
