//! The jobs of a fit: its estimates and verdict, and what follows from them.

pub mod estimate;
pub mod follow_up;
pub mod model_comparison;
pub mod overlays;
