//! What does a model do over a range of parameters? The bifurcation diagram and the map.

pub mod coexistence;
pub mod histogram;
pub mod parameter_map;
pub mod raster;
pub mod sparse_pixels;
pub mod stretches;
pub mod sweep;
