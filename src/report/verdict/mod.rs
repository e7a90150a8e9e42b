//! What is said of a verdict: its headline, its reasons and their remedies.

pub mod headline;
pub mod reasons;
pub mod remedies;
pub mod unchecked;
