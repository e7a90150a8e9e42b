//! Where do the series to study come from? Simulated and planned experiments, the published ones,
//! and single cultures.

pub mod basin_history;
pub mod culture_conditions;
pub mod examples;
pub mod planning;
pub mod published;
pub mod series;
pub mod simulated;
