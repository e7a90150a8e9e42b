//! What happens step by step? One run, noisy replicates, and runs with interventions.

pub mod ensemble;
pub mod forcing;
pub mod interventions;
pub mod orbit;
