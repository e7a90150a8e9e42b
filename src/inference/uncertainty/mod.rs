//! How far off could the estimates be? Profiles, the jackknife, the bootstrap, and bands.

pub mod bootstrap;
pub mod counted_mortality;
pub mod curve_bands;
pub mod jackknife;
pub mod metropolis;
pub mod multimodal_profile;
pub mod profile;
pub mod true_number_bands;
