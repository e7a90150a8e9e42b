//! The verdict on a fit.

mod false_alarms;
pub mod faults;
mod not_run;
