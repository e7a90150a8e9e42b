//! Attractors, bifurcations, cycles and diagrams.

mod attractor_names;
mod attractors;
pub mod bifurcations;
mod ecology;
mod every_model;
mod every_view;
mod interventions;
mod parameter_map;
mod persistence;
mod phase_shifts;
mod saddles_basins_cycles;
mod stochastic_exponent;
mod sweep;
