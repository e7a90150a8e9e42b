//! Ties a model to census data through its one-step forecasts.
//!
//! [`settings`] and a dataset make a [`problem::Problem`] (in [`design`]), a likelihood scores its
//! unknowns, [`optimise`] finds the best, and [`fit`] puts the result together.
//! The [`verdict`] then says how far it can be trusted.

pub mod bands;
pub mod bootstrap;
pub mod columns;
pub mod conditions;
pub mod counting;
mod covariates;
pub mod density_dependence;
pub mod design;
pub mod diagnostics;
pub mod error;
pub mod fit;
pub mod forms;
pub mod guesses;
pub mod holdout;
pub mod hypotheses;
pub mod intervals;
pub mod joint;
pub mod latent;
pub mod likelihood;
pub mod logarithmic;
pub mod modes;
pub mod naming;
pub mod neighbours;
pub mod notes;
pub mod optimise;
pub mod outlook;
pub mod periods;
pub mod problem;
pub mod profile;
pub mod reason;
pub mod result;
pub mod roster;
pub mod screen;
pub mod settings;
pub mod sharing;
pub mod significance;
pub mod simulation;
pub mod starts;
pub mod statistics;
mod transitions;
pub mod unknowns;
pub mod verdict;
pub mod warnings;
mod widening;
