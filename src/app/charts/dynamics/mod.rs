//! The figures of a model's behaviour.

pub mod diagram;
pub mod map;
pub mod portrait;
pub mod series;
pub mod series_panels;
