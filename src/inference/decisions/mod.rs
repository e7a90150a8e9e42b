//! What follows from a fit: where the count will be, how low it may fall, how much can be taken,
//! and whether the model forecasts better than a guess. `docs/forecasting.md` states each method.

pub mod bands;
pub mod draws;
pub mod error;
pub mod harvest;
pub mod origin;
pub mod risk;
mod runs;
mod s_map;
pub mod skill;
pub mod sources;
