//! The settings of each view, with their link keys.

pub mod anatomy;
pub mod bifurcation;
pub mod experiments;
pub mod fit;
pub mod fit_picture;
pub mod map;
pub mod simulate;
