//! The jobs that find a model's cycles and those of its lattice, and compare a series with them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::EMPTY;
use crate::dynamics::attractors::lost_digits::pieces_of_chaos;
use crate::dynamics::cycles::lag_metric::{by_phase, episodes, shares};
use crate::dynamics::cycles::periodic_orbit::{Cycle, size_of};
use crate::dynamics::cycles::reference_cycles::ReferenceCycle;
use crate::dynamics::cycles::unstable_cycles::cycles_of_period;
use crate::dynamics::lattice::cycle_search::{LatticeCycles, MOST_CLASSES, SAMPLES, search};
use crate::dynamics::runs::orbit::settled;
use crate::dynamics::stability::equilibria::equilibria;
use crate::experiments::series::{SeriesSource, TimeSeries};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::setup::Setup;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OfPeriod {
    pub setup: Setup,
    pub period: usize,
}

impl OfPeriod {
    pub fn all(setup: &Setup, longest: usize) -> Vec<Self> {
        let skeleton = setup.skeleton();
        let held = skeleton.isolated().filter(|_| !skeleton.model.uses_time()).unwrap_or(skeleton);
        (1..=longest).map(|period| Self { setup: held.clone(), period }).collect()
    }
}

impl Job for OfPeriod {
    type Output = Vec<Cycle>;

    fn run(self) -> Vec<Cycle> {
        let Self { setup: Setup { model, parameters, .. }, period } = &self;
        if *period > 1 {
            let pieces = pieces_of_chaos(model, parameters, &self.setup.start, 10_000);
            let orbit = pieces.unwrap_or_else(|| settled(&self.setup, 10_000));
            return cycles_of_period(model, parameters, &orbit, *period);
        }
        let all = equilibria(model, parameters, 60).into_iter();
        all.filter(|equilibrium| !(equilibrium.is_origin() && model.counts_animals())).collect()
    }
}

/// Cycles by the share of time that a long run spends within `threshold` of each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rank {
    pub setup: Setup,
    pub cycles: Vec<Cycle>,
    pub threshold: f64,
}

impl Job for Rank {
    type Output = Vec<(Cycle, f64)>;

    fn run(self) -> Self::Output {
        let work: usize = self.cycles.iter().map(|cycle| cycle.period().pow(2)).sum();
        let steps = (200_000_000 / work.max(1)).clamp(1_000, 20_000);
        let Setup { model, parameters, start, .. } = &self.setup;
        let pieces = pieces_of_chaos(model, parameters, start, steps);
        let run = pieces.unwrap_or_else(|| settled(&self.setup, steps));
        let is_gone = |state: &Vec<f64>| model.counts_animals() && size_of(state) < EMPTY;
        // However near to a cycle of small counts it lies, a dead population follows none.
        if run.iter().rev().take(steps / 2).all(is_gone) {
            return self.cycles.into_iter().map(|cycle| (cycle, 0.0)).collect();
        }
        let shares = shares(&run, &self.cycles, self.threshold, false);
        let mut ranked: Vec<_> = self.cycles.into_iter().zip(shares).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }
}

/// For a run in any form, the share of time that each cycle is the nearest, within `threshold`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Residence {
    pub setup: Setup,
    pub references: Vec<ReferenceCycle>,
    pub threshold: f64,
}

impl Job for Residence {
    type Output = Vec<f64>;

    fn run(self) -> Vec<f64> {
        let cycles: Vec<_> = self.references.into_iter().map(|reference| reference.cycle).collect();
        shares(&settled(&self.setup, 50_000), &cycles, self.threshold, true)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LatticeSearch {
    pub setup: Setup,
    pub most_classes: usize,
    pub samples: usize,
}

impl LatticeSearch {
    pub fn new(setup: &Setup) -> Self {
        // The search does not depend on the start, so moving it should not begin another.
        let setup = Setup { parameters: setup.parameters.clone(), ..Setup::new(&setup.model) };
        Self { setup, most_classes: MOST_CLASSES, samples: SAMPLES }
    }

    /// A search that can be run between two moves of a slider.
    pub fn sketch(self) -> Self {
        Self { most_classes: 1_500_000, samples: 50, ..self }
    }
}

impl Job for LatticeSearch {
    type Output = LatticeCycles;

    fn run(self) -> LatticeCycles {
        search(&self.setup, self.most_classes, self.samples, crate::jobs::report_progress)
    }

    fn is_slow(&self) -> bool {
        self.most_classes == MOST_CLASSES
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compare {
    pub source: SeriesSource,
    pub references: Vec<ReferenceCycle>,
    pub threshold: f64,
    pub duration: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LagMetric {
    pub strands: Vec<Vec<f64>>,
    pub episodes: Vec<Range<usize>>,
}

impl Job for Compare {
    type Output = (TimeSeries, Vec<LagMetric>);

    fn run(self) -> Self::Output {
        let track = self.source.track();
        let compare = |reference: &ReferenceCycle| {
            let strands = by_phase(&track.states, &reference.cycle);
            LagMetric { episodes: episodes(&strands, self.threshold, self.duration), strands }
        };
        let lag_metrics = self.references.iter().map(compare).collect();
        (track, lag_metrics)
    }
}
