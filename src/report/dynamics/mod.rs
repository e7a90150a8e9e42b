//! What is said of a model's behaviour: headlines, explanations and tables.

pub mod coexistence;
pub mod demography;
