//! How does the user set a value? Fields, sliders and menus.

pub mod axis_controls;
pub mod culture;
pub mod distance;
pub mod fields;
pub mod habitat;
pub mod levels;
pub mod plan;
pub mod player;
pub mod selects;
pub mod series_source;
pub mod slider;
