//! What is fitted, and how? The panel beside the Fit view.

pub mod counting_error;
pub mod groups;
pub mod panel;
pub mod selection;
