//! Figures, and the one place that talks to Plotly.

mod axis;
pub mod caption;
pub mod censuses;
pub mod chart;
pub mod diagram;
pub mod figure;
pub mod fitted;
pub mod grid;
pub mod inference;
pub mod map;
mod points;
pub mod portrait;
pub mod raster;
pub mod series;
pub mod sketch;
pub mod tracks;
pub mod truth;
