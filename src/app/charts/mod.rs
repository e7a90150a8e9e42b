//! Figures, and the one place that talks to Plotly.

mod axis;
pub mod caption;
pub mod chart;
pub mod drawing;
pub mod dynamics;
pub mod figure;
pub mod fit;
pub mod grid;
mod points;
pub mod raster;
pub mod sparkline;
