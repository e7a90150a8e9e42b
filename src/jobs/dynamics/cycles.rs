//! The cycles hidden in an attractor, those of the lattice, and a series' episodes of them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::cycles::lag_metric::{braid, episodes, shares};
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::cycles::unstable_cycles::{MOST_OF_A_PERIOD, cycles_of_period};
use crate::dynamics::lattice::cycle_search::{Census, MOST_CLASSES, SAMPLES, search};
use crate::dynamics::stability::equilibria::equilibria;
use crate::experiments::series::{SeriesSource, Track};
use crate::jobs::Job;
use crate::model::Model;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::text::exact;

/// States of a run after its first thousand.
pub fn settled(setup: &Setup, count: usize) -> Vec<Vec<f64>> {
    let mut run = Process::new(setup, 0);
    (0..1_000).for_each(|_| run.advance());
    run.record(count)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OfPeriod {
    pub setup: Setup,
    pub period: usize,
}

impl OfPeriod {
    pub fn all(setup: &Setup, longest: usize) -> Vec<Self> {
        (1..=longest).map(|period| Self { setup: setup.skeleton(), period }).collect()
    }
}

impl Job for OfPeriod {
    type Output = Vec<Cycle>;

    fn run(self) -> Vec<Cycle> {
        let Self { setup: Setup { model, parameters, .. }, period } = &self;
        if *period > 1 {
            return cycles_of_period(model, parameters, &settled(&self.setup, 10_000), *period);
        }
        let all = equilibria(model, parameters, 60).into_iter();
        all.filter(|own| !(own.is_origin() && model.counts_animals())).collect()
    }
}

/// Says so if the search stopped short of all the cycles of some period.
pub fn shortfall<'a>(cycles: impl Iterator<Item = &'a Cycle>) -> Option<String> {
    let mut periods: Vec<_> = cycles.map(Cycle::period).collect();
    periods.sort_unstable();
    let full = periods.chunk_by(|a, b| a == b).find(|own| own.len() >= MOST_OF_A_PERIOD)?;
    Some(format!(
        "The search stops at {MOST_OF_A_PERIOD} cycles of one period, so from period {} on there \
         may be more.",
        full[0]
    ))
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
        let run = settled(&self.setup, (200_000_000 / work.max(1)).clamp(1_000, 20_000));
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
    pub landmarks: Vec<Landmark>,
    pub threshold: f64,
}

impl Job for Residence {
    type Output = Vec<f64>;

    fn run(self) -> Vec<f64> {
        let cycles: Vec<_> = self.landmarks.into_iter().map(|landmark| landmark.cycle).collect();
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
    type Output = Census;

    fn run(self) -> Census {
        search(&self.setup, self.most_classes, self.samples, crate::jobs::report_progress)
    }
}

/// A cycle that a series can be compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Landmark {
    /// For links: "c11.1" is the first continuous 11-cycle, "l6.1" a lattice 6-cycle, and "v6.1"
    /// one of another habitat size.
    pub id: String,
    pub name: String,
    pub cycle: Cycle,
    /// The share of time near it or, on the lattice, of states that lead to it.
    pub share: f64,
    /// Whether it is compared unless the user chooses others.
    pub leading: bool,
}

impl Landmark {
    pub fn is_on_lattice(&self) -> bool {
        !self.id.starts_with('c')
    }
}

/// The leading ones are the dominant cycle, the equilibrium, and the first lattice cycle of each of
/// up to three periods.
pub fn landmarks(ranked: &[(Cycle, f64)], lattice: Option<&Census>) -> Vec<Landmark> {
    let mut found: Vec<Landmark> = Vec::new();
    let mut add = |prefix: char, kind: &str, cycle: &Cycle, share: f64, leading: bool| {
        let stem = format!("{prefix}{}.", cycle.period());
        let number = 1 + found.iter().filter(|known| known.id.starts_with(&stem)).count();
        let what = if cycle.period() == 1 {
            "equilibrium".into()
        } else {
            format!("{}-cycle", cycle.period())
        };
        let name = if number == 1 {
            format!("{kind} {what}")
        } else {
            format!("{kind} {what} ({number})")
        };
        found.push(Landmark {
            id: format!("{stem}{number}"),
            name,
            cycle: cycle.clone(),
            share,
            leading,
        });
    };
    let first = |wanted: bool| ranked.iter().position(|(cycle, _)| (cycle.period() == 1) == wanted);
    for (index, (cycle, share)) in ranked.iter().enumerate() {
        let contracts = cycle.eigenvalues().any(|value| value.norm_sqr() < 1.0);
        let kind = if cycle.is_stable() {
            "Stable"
        } else if contracts {
            "Saddle"
        } else {
            "Unstable"
        };
        add('c', kind, cycle, *share, [first(true), first(false)].contains(&Some(index)));
    }
    if let Some(census) = lattice {
        let short =
            census.cycles.iter().filter(|own| own.cycle.period() <= 40 && !own.cycle.is_origin());
        let mut periods = Vec::new();
        for own in short.take(20) {
            let leads = periods.len() < 3 && !periods.contains(&own.cycle.period());
            periods.extend(leads.then_some(own.cycle.period()));
            add('l', "Lattice", &own.cycle, own.basin as f64 / census.states as f64, leads);
        }
    }
    found
}

/// The lattice cycles of the habitat size `own`, with their counts scaled to the size `here`. The
/// skeleton's cycles scale in just that way, so they are the same at every size.
pub fn from_another_habitat(census: &Census, own: f64, here: f64) -> Vec<Landmark> {
    let mut found = landmarks(&[], Some(census));
    for landmark in &mut found {
        landmark.id.replace_range(..1, "v");
        landmark.name += &format!(" of V = {}", exact(own));
        landmark.cycle.points.iter_mut().flatten().for_each(|count| *count *= here / own);
    }
    found
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compare {
    pub source: SeriesSource,
    pub landmarks: Vec<Landmark>,
    pub threshold: f64,
    pub duration: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Braided {
    pub strands: Vec<Vec<f64>>,
    pub episodes: Vec<Range<usize>>,
}

impl Job for Compare {
    type Output = (Track, Vec<Braided>);

    fn run(self) -> Self::Output {
        let track = self.source.track();
        let compare = |landmark: &Landmark| {
            let strands = braid(&track.states, &landmark.cycle);
            Braided { episodes: episodes(&strands, self.threshold, self.duration), strands }
        };
        let braids = self.landmarks.iter().map(compare).collect();
        (track, braids)
    }
}
