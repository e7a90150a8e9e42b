//! What does a model do in the long run? A folder for each topic, and a file for each algorithm.

pub mod attractors;
pub mod bifurcation;
pub mod cycles;
pub mod diagrams;
pub mod lattice;
pub mod lyapunov;
pub mod persistence;
pub mod runs;
pub mod simd;
pub mod stability;

/// A count this close to zero is no animals: a solver reaches the origin only to within rounding.
pub const EMPTY: f64 = 1e-9;
/// A population too small to feel any crowding.
const SPECK: f64 = 1e-100;
