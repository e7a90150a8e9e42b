//! Which cycles does a model have, stable or not, and when does a series follow one?

pub mod lag_metric;
pub mod periodic_orbit;
pub mod reference_cycles;
pub mod unstable_cycles;
