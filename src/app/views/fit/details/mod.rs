//! The tabs under the estimates, a file for each.

pub mod comparison;
pub mod diagnostics;
pub mod models;
pub mod noise;
pub mod profiles;
pub mod regimes;
