//! Parts that several views share.

pub mod analyses;
pub mod controls;
pub mod library;
pub mod page;
pub mod panel;
pub mod results;
