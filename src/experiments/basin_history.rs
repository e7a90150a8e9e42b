//! The basin of each census of a series, and its lasting phase shifts.

use serde::{Deserialize, Serialize};

use super::series::{SeriesSource, TimeSeries};
use crate::dynamics::attractors::basins::{Basin, MOST_PHASES, basins_of, switches};
use crate::dynamics::attractors::coexistence::FoundAttractor;
use crate::dynamics::attractors::phase_shifts::{Rhythm, rhythm};
use crate::model::Model;
use crate::model::setup::Setup;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BasinHistory {
    pub track: TimeSeries,
    /// Of each census.
    pub basins: Vec<Option<Basin>>,
    /// The censuses that are not where the one before would have led.
    pub jumps: Vec<usize>,
    /// If it follows one of the cycles.
    pub rhythm: Option<Rhythm>,
    /// Changes of phase in a series that never leaves its basin. They are part of its transient.
    pub slips: usize,
}

impl BasinHistory {
    pub fn new(setup: &Setup, members: &[FoundAttractor], source: &SeriesSource) -> Self {
        let track = source.track().every(setup.model.lap());
        let basins = basins_of(setup, members, &track.states);
        let cycles = members.iter().filter(|found| found.is_periodic()).map(|found| &found.shape);
        let rhythm = rhythm(&track.states, cycles.filter(|cycle| cycle.period() <= MOST_PHASES));
        let mut rhythm =
            rhythm.map(|rhythm| Rhythm { period: rhythm.period * setup.model.lap(), ..rhythm });
        let jumps = switches(members, &basins);
        let stays = jumps.is_empty() && basins.iter().any(Option::is_some);
        let shifts = rhythm.as_mut().filter(|_| stays).map(|rhythm| &mut rhythm.shifts);
        let slips = shifts.map_or(0, |shifts| std::mem::take(shifts).len());
        BasinHistory { jumps, rhythm, slips, track, basins }
    }
}
