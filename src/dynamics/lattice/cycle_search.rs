//! Every cycle of the whole-animal model, with the size of its basin.
//!
//! Each class of a [`TrappingRegion`] is followed until it meets one already labelled or closes on
//! itself, so each is visited once. Where there is no trap, or it is too large, starts are sampled.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::trapping_region::{LifeCycle, Line, TrappingRegion};
use crate::dynamics::attractors::classification::{AttractorKind, classify_on_lattice_within};
use crate::dynamics::attractors::random_starts::random_starts;
use crate::dynamics::cycles::periodic_orbit::{Cycle, SIMILAR, distance};
use crate::model::process::{Process, generator, uniform};
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};

/// Two bytes each, so the search stays under 300 MB.
pub const MOST_CLASSES: usize = 100_000_000;
pub const SAMPLES: usize = 2_000;
/// Sampling stops once the cycles found hold this many counts: a state's, for each of their steps.
pub const MOST_COUNTS: usize = 500_000;
const MOST_CYCLES: usize = 5_000;
const UNSEEN: u16 = u16::MAX;
const ON_PATH: u16 = u16::MAX - 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LatticeCycle {
    pub cycle: Cycle,
    /// How many of the states searched lead to it.
    pub basin: u64,
    /// The index of the first cycle that it is similar to.
    pub group: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LatticeCycles {
    /// The largest basin first, extinction included.
    pub cycles: Vec<LatticeCycle>,
    /// The greatest count of each stage in the box, if every state in it was searched.
    pub exhausted: Option<Vec<usize>>,
    pub states: u64,
    /// Whether sampling stopped at [`MOST_COUNTS`].
    pub is_cut_short: bool,
}

pub fn search(
    setup: &Setup,
    most_classes: usize,
    samples: usize,
    progress: impl Fn(f64),
) -> LatticeCycles {
    let model = &setup.model;
    let parameters = &setup.parameters;
    let bounds = model.trapping_box(parameters).filter(|tops| tops.iter().all(|&top| top < 1e9));
    let tops = bounds.as_ref().map(|tops| tops.iter().map(|&top| top as usize).collect::<Vec<_>>());
    let walked = match tops.as_deref() {
        Some(&[top]) if top < most_classes => walk(&Line { model, parameters, top }, 1, &progress),
        Some(&[l, p, a]) if *model == ModelKind::Lpa => {
            LifeCycle::new(model, parameters, [l, p, a], most_classes)
                .and_then(|trap| walk(&trap, 3, &progress))
        }
        _ => None,
    };
    let exhausted = tops.filter(|_| walked.is_some());
    let (mut found, sampled) = match walked {
        Some(found) => (found, samples),
        None => sample(setup, bounds.as_deref(), samples, &progress),
    };
    found.iter_mut().for_each(|cycle| from_least(&mut cycle.points));
    found.sort_by(|a, b| {
        b.basin
            .cmp(&a.basin)
            .then(a.points.partial_cmp(&b.points).unwrap_or(std::cmp::Ordering::Equal))
    });
    let states = if exhausted.is_some() {
        found.iter().map(|cycle| cycle.basin).sum()
    } else {
        sampled as u64
    };
    let mut cycles: Vec<LatticeCycle> = Vec::new();
    for Reached { points, basin } in found {
        let cycle = Cycle { points, multipliers: Vec::new(), corner_growth: None };
        let similar = cycles.iter().find(|known| is_similar(&known.cycle, &cycle));
        cycles.push(LatticeCycle {
            group: similar.map_or(cycles.len(), |known| known.group),
            cycle,
            basin,
        });
    }
    LatticeCycles { cycles, exhausted, states, is_cut_short: sampled < samples }
}

/// A cycle, with the number of states that lead to it.
struct Reached {
    points: Vec<Vec<f64>>,
    basin: u64,
}

/// `None` if there are more cycles than can be listed.
fn walk(trap: &impl TrappingRegion, size: usize, progress: &impl Fn(f64)) -> Option<Vec<Reached>> {
    let mut labels = vec![UNSEEN; trap.classes()];
    let mut found = Vec::new();
    let mut path = Vec::new();
    for start in 0..labels.len() {
        if start % (1 << 20) == 0 {
            progress(start as f64 / labels.len() as f64);
        }
        let mut class = start;
        while labels[class] == UNSEEN {
            labels[class] = ON_PATH;
            path.push(class);
            class = trap.class_of(trap.successor(class));
        }
        let mut label = labels[class];
        if label == ON_PATH {
            let round = path.iter().skip_while(|&&visited| visited != class);
            let state = |&class: &usize| {
                trap.successor(class)[..size].iter().map(|&count| count as f64).collect()
            };
            label = (found.len() < MOST_CYCLES).then_some(found.len() as u16)?;
            found.push(Reached { points: round.map(state).collect(), basin: 0 });
        }
        for visited in path.drain(..) {
            labels[visited] = label;
            found[usize::from(label)].basin += trap.weight(visited);
        }
    }
    Some(found)
}

/// Runs that diverge, or do not repeat within 16,000 steps, are left out. Also gives how many
/// starts were tried.
fn sample(
    setup: &Setup,
    bounds: Option<&[f64]>,
    samples: usize,
    progress: &impl Fn(f64),
) -> (Vec<Reached>, usize) {
    let mut generator = generator(0, 0);
    let starts = match bounds {
        Some(tops) => (0..samples)
            .map(|_| tops.iter().map(|top| top * uniform(&mut generator)).collect())
            .collect(),
        None => random_starts(&setup.model, &setup.parameters, &setup.start, samples, 0),
    };
    let mut found = HashMap::<Vec<u64>, Reached>::new();
    let mut counts = 0;
    for (number, start) in starts.into_iter().enumerate() {
        if counts >= MOST_COUNTS {
            return (found.into_values().collect(), number);
        }
        if number % 20 == 0 {
            progress(number as f64 / samples as f64);
        }
        let setup = Setup { start, lattice: true, ..setup.without_noise() };
        let Some(attractor) =
            classify_on_lattice_within(&setup, 14).filter(|a| a.kind != AttractorKind::Diverged)
        else {
            continue;
        };
        let mut run = Process::new(&Setup { start: attractor.state, ..setup }, 0);
        let mut points = run.record(attractor.period.unwrap_or(1));
        from_least(&mut points);
        found
            .entry(points[0].iter().map(|count| count.to_bits()).collect())
            .or_insert_with(|| {
                counts += points.len() * points[0].len();
                Reached { points, basin: 0 }
            })
            .basin += 1;
    }
    (found.into_values().collect(), samples)
}

fn from_least(points: &mut [Vec<f64>]) {
    let least = (0..points.len()).reduce(|best, i| if points[i] < points[best] { i } else { best });
    points.rotate_left(least.unwrap_or(0));
}

fn is_similar(one: &Cycle, other: &Cycle) -> bool {
    let period = one.period();
    let gap = |phase: usize| {
        (0..period)
            .map(|t| distance(&one.points[t], &other.points[(t + phase) % period]))
            .sum::<f64>()
    };
    period == other.period()
        && period <= 200
        && (0..period).any(|phase| gap(phase) < SIMILAR * one.size() * period as f64)
}
