//! What do the data say to a question? Hypothesis tests, diagnostics and ranking by AIC.

pub mod density_dependence;
pub mod diagnostics;
pub mod hypotheses;
pub mod nested_fits;
pub mod periodogram;
pub mod ranking;
pub mod significance;
pub mod statistics;
