//! The verdict on a fit.

mod false_alarms;
mod faults;
mod not_run;
