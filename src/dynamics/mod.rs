//! What a model does in the long run. One analysis a file.

pub mod attractor;
pub mod ensemble;
pub mod lyapunov;
pub mod orbit;
pub mod raster;
pub mod sweep;
