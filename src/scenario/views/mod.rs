//! The settings of each view, with their link keys.

pub mod bifurcation;
pub mod experiments;
pub mod fit;
pub mod fit_name;
pub mod fit_picture;
pub mod geometry;
pub mod map;
pub mod next;
pub mod simulate;
