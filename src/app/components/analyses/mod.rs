//! Analyses that several views include, each with its own job and display.

pub mod answer;
pub mod culture_conditions;
pub mod current_attractor;
pub mod dimension;
pub mod fit_verdict;
pub mod parameter_plot;
pub mod phase_portrait;
pub mod pinned;
pub mod reference_cycles;
