//! The checks on a fit, a file for each kind of fault.

pub mod agreement;
pub mod balance;
pub mod counting_error;
pub mod optimum;
pub mod other_models;
pub mod precision;
pub mod regulation;
pub mod residuals;
pub mod sensitivity;
pub mod simulated_runs;
pub mod state_space;
pub mod together;
pub mod window;
