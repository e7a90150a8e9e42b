//! Where does a run end up, and how does that depend on its start?

pub mod basin_targets;
pub mod basins;
pub mod behaviour;
pub mod classification;
pub mod coexistence;
pub mod lost_digits;
pub mod orbit_history;
pub mod phase_shifts;
pub mod random_starts;
pub mod regime;
pub mod rotation_number;
pub mod slow_convergence;
pub mod steady_trend;
