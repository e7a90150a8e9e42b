//! What is said of a model's behaviour: headlines, explanations and tables.

pub mod basins;
pub mod behaviour;
pub mod bifurcation;
pub mod coexistence;
pub mod cycles;
pub mod demography;
pub mod experiments;
pub mod map;
pub mod pinned;
pub mod regimes;
pub mod species;
pub mod stability;
