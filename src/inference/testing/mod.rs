//! What do the data say to a question? Hypothesis tests, diagnostics and ranking by AIC.

pub mod cycle_test;
pub mod density_dependence;
pub mod diagnostics;
pub mod hypotheses;
pub mod nested_fits;
pub mod periodogram;
pub mod ranked_model;
pub mod ranking;
pub mod regression;
pub mod significance;
pub mod statistics;
