//! How fast do nearby runs part? Lyapunov exponents, with and without noise.

pub mod hot_spots;
pub mod largest;
pub mod separation;
pub mod spectrum;
pub mod stochastic;
