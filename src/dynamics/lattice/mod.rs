//! Which cycles does the model have when animals are whole?

pub mod cycle_search;
pub mod trapping_region;
