//! What a model does in the long run. One analysis a file.

pub mod attractor;
pub mod autonomous;
pub mod basins;
pub mod batch;
pub mod bifurcation;
pub mod block;
pub mod boundary;
pub mod braid;
pub mod branch;
pub mod coexistence;
pub mod continuation;
pub mod control;
pub mod demography;
pub mod ensemble;
pub mod equilibria;
mod events;
pub mod hidden_cycles;
mod history;
pub mod isoclines;
pub mod lattice;
pub mod linear;
pub mod lyapunov;
mod normal_form;
pub mod orbit;
pub mod periodic;
pub mod phase;
pub mod plane;
pub mod raster;
pub mod rotation;
pub mod saddle;
pub mod scatter;
mod sparse;
pub mod spectrum;
pub mod stochastic;
pub mod sweep;
pub mod tally;
pub mod trap;
mod unsettled;
pub mod waiting;

/// A count this close to zero is no animals: a solver reaches the origin only to within rounding.
const EMPTY: f64 = 1e-9;
