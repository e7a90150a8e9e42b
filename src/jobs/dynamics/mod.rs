//! The jobs of the views that study a model: a file for each view or layer.

pub mod basins;
pub mod behaviour;
pub mod coexistence;
pub mod cycles;
pub mod diagram;
pub mod dimension;
pub mod interventions;
pub mod map;
pub mod simulate;
pub mod stability;
