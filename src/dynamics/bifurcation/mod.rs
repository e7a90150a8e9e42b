//! At which parameter values do equilibria and cycles appear, or change stability?

pub mod branch;
pub mod continuation;
pub mod detection;
pub mod kinds;
pub mod normal_form;
pub mod stability_boundary;
