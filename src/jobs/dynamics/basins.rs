//! A slice of state space coloured by where each start ends up.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::attractors::basin_targets::BasinTargets;
use crate::dynamics::attractors::basins::{Basin, basins_of};
use crate::dynamics::attractors::coexistence::FoundAttractor;
use crate::experiments::basin_history::BasinHistory;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::model::setup::Setup;
use crate::scenario::Scenario;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attractors(pub Setup);

impl Attractors {
    /// They do not depend on the start, so a click begins no new search, unless the start sets a
    /// total that the model conserves.
    pub fn of(scenario: &Scenario) -> Self {
        let setup = scenario.setup_in_habitat().skeleton();
        let held = setup.isolated().unwrap_or(setup);
        match held.model.totals() {
            [] => Self(Setup { start: Setup::new(&held.model).start, ..held }),
            _ => Self(held),
        }
    }
}

impl Job for Attractors {
    type Output = BasinTargets;

    fn run(self) -> BasinTargets {
        BasinTargets::find(&self.0)
    }
}

/// Some rows of the slice, counted from the top. A model of one variable has a single row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    pub setup: Setup,
    pub members: Vec<FoundAttractor>,
    pub stages: [usize; 2],
    pub spans: [(f64, f64); 2],
    pub size: (usize, usize),
    pub rows: Range<usize>,
}

impl Job for Slice {
    type Output = Vec<Option<Basin>>;

    fn run(self) -> Self::Output {
        let (width, height) = self.size;
        let start = |cell: usize| {
            let shares = [
                ((cell % width) as f64 + 0.5) / width as f64,
                1.0 - ((cell / width) as f64 + 0.5) / height as f64,
            ];
            let mut start = self.setup.start.clone();
            for side in [1, 0] {
                let (low, high) = self.spans[side];
                start[self.stages[side]] = low + shares[side] * (high - low);
            }
            start
        };
        let starts: Vec<_> = (self.rows.start * width..self.rows.end * width).map(start).collect();
        basins_of(&self.setup, &self.members, &starts)
    }
}

/// The basin of each census of a series, and where it switches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Switches {
    pub setup: Setup,
    pub members: Vec<FoundAttractor>,
    pub source: SeriesSource,
}

impl Job for Switches {
    type Output = BasinHistory;

    fn run(self) -> BasinHistory {
        BasinHistory::new(&self.setup, &self.members, &self.source)
    }
}
