//! A slice of state space coloured by where each start ends up.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::attractors::basins::{Destiny, destinies, switches};
use crate::dynamics::attractors::classification::name;
use crate::dynamics::attractors::coexistence::{Catalogue, Member};
use crate::dynamics::attractors::phase_shifts::{Rhythm, rhythm};
use crate::dynamics::attractors::random_starts::random_starts;
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::simd::run_queue::Queue;
use crate::dynamics::stability::autonomous::in_steps;
use crate::dynamics::stability::equilibria::equilibria;
use crate::experiments::series::{SeriesSource, Track};
use crate::jobs::Job;
use crate::model::setup::Setup;
use crate::model::{Model, with_model};
use crate::text::counted;

const MOST_PHASES: usize = 30;

/// The attractors that the start, the stable equilibria and 64 random starts lead to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attractors(pub Setup);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Territory {
    pub members: Vec<Member>,
    /// For each stage, a span that takes in all of them.
    pub spans: Vec<(f64, f64)>,
    /// The equilibria that repel, other than extinction.
    pub saddles: Vec<Vec<f64>>,
}

impl Job for Attractors {
    type Output = Territory;

    fn run(self) -> Self::Output {
        let Setup { model, parameters, start, .. } = &self.0;
        let (queue, resting) = (Queue::new(model), equilibria(model, parameters, 30));
        let mut catalogue = Catalogue::new(&queue, parameters.clone());
        let near =
            resting.last().filter(|own| !own.is_origin()).map_or(start, |own| &own.points[0]);
        queue.finish([async {
            catalogue.try_start(start).await;
            for own in resting.iter().filter(|own| own.is_stable()) {
                catalogue.try_start(&own.points[0]).await;
            }
            for (seed, near) in [(0, start), (1, near)] {
                catalogue.try_starts(&random_starts(model, parameters, near, 32, seed)).await;
            }
        }]);
        let members = catalogue.finish().0;
        let shapes = || members.iter().map(|member| &member.shape).chain(&resting);
        let span = |stage: usize| {
            let counts = shapes().flat_map(|shape: &Cycle| &shape.points).map(|point| point[stage]);
            let (low, high) = counts.fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
            let high = if high > low { high } else { 100.0 };
            let margin = 0.3 * (high - low);
            (if model.counts_animals() { 0.0 } else { low - margin }, high + margin)
        };
        let spans = (0..model.dimension()).map(span).collect();
        let repelling = resting.iter().filter(|own| !own.is_stable() && !own.is_origin());
        let saddles = repelling.map(|own| own.points[0].clone()).collect();
        Territory { members, spans, saddles }
    }
}

/// Some rows of the slice, counted from the top. A model of one variable has a single row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    pub setup: Setup,
    pub members: Vec<Member>,
    pub stages: [usize; 2],
    pub spans: [(f64, f64); 2],
    pub size: (usize, usize),
    pub rows: Range<usize>,
}

impl Job for Slice {
    type Output = Vec<Option<Destiny>>;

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
        follow(&self.setup, &self.members, &starts)
    }
}

fn follow(setup: &Setup, members: &[Member], starts: &[Vec<f64>]) -> Vec<Option<Destiny>> {
    with_model!(&setup.model, model => destinies(model, &setup.parameters, members, starts))
}

/// The basin of each census of a series, and where it switches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Switches {
    pub setup: Setup,
    pub members: Vec<Member>,
    pub source: SeriesSource,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Itinerary {
    pub track: Track,
    /// Of each census.
    pub destinies: Vec<Option<Destiny>>,
    /// The censuses that are not where the one before would have led.
    pub jumps: Vec<usize>,
    /// If it follows one of the cycles.
    pub rhythm: Option<Rhythm>,
}

impl Job for Switches {
    type Output = Itinerary;

    fn run(self) -> Self::Output {
        let track = self.source.track().every(self.setup.model.lap());
        let destinies = follow(&self.setup, &self.members, &track.states);
        let cycles = self.members.iter().filter(|own| own.is_periodic()).map(|own| &own.shape);
        let rhythm = rhythm(&track.states, cycles.filter(|own| own.period() <= MOST_PHASES));
        let rhythm =
            rhythm.map(|own| Rhythm { period: own.period * self.setup.model.lap(), ..own });
        Itinerary { jumps: switches(&self.members, &destinies), rhythm, track, destinies }
    }
}

impl Itinerary {
    /// Its lasting shifts, and then its crossings.
    pub fn in_words(&self) -> String {
        let crossings = match self.jumps.len() {
            0 => "It crosses no basin boundary.".into(),
            1 => {
                format!("It crosses a basin boundary once, at {}.", self.track.moments(&self.jumps))
            }
            count => format!("It crosses a basin boundary {count} times."),
        };
        let phase = match &self.rhythm {
            None => "The series follows no cycle here, so it has no phase to shift.".into(),
            Some(Rhythm { period, shifts }) if shifts.is_empty() => {
                format!(
                    "The series follows a rhythm of {period} steps, with no lasting phase shift."
                )
            }
            Some(Rhythm { period, shifts }) => format!(
                "The series follows a rhythm of {period} steps, with {}, at {}.",
                counted(shifts.len(), "lasting phase shift"),
                self.track.moments(shifts)
            ),
        };
        format!("{phase} {crossings}")
    }
}

/// Names for the basins: one for each attractor, or for each phase of each short cycle, and last
/// one for what is undetermined.
#[derive(Clone, Debug, PartialEq)]
pub struct Labels {
    pub names: Vec<String>,
    pub by_phase: bool,
    /// For each attractor, its first label and how many it has.
    ranges: Vec<(usize, usize)>,
}

impl Labels {
    /// Unless `by_phase` says, phases are told apart where there is only one attractor.
    pub fn new(setup: &Setup, members: &[Member], by_phase: Option<bool>) -> Self {
        let by_phase = by_phase.unwrap_or(members.len() == 1);
        let (mut names, mut ranges) = (Vec::new(), Vec::new());
        for (index, member) in members.iter().enumerate() {
            let alike =
                |all: &[Member]| all.iter().filter(|own| own.rank() == member.rank()).count();
            let own = in_steps(&setup.model, &setup.parameters, &member.attractor);
            let own = name(own.kind, own.period);
            let own = if alike(members) == 1 {
                own
            } else {
                format!("{own} ({})", alike(&members[..=index]))
            };
            let phases = member
                .attractor
                .period
                .filter(|&period| by_phase && period <= MOST_PHASES)
                .unwrap_or(1);
            ranges.push((names.len(), phases));
            match phases {
                1 => names.push(own),
                _ => names.extend((1..=phases).map(|phase| format!("{own}, phase {phase}"))),
            }
        }
        names.push("Undetermined".into());
        Self { names, by_phase, ranges }
    }

    pub fn undetermined(&self) -> usize {
        self.names.len() - 1
    }

    pub fn of(&self, destiny: Option<Destiny>) -> usize {
        let label = |own: Destiny| {
            self.ranges.get(own.attractor).map(|&(first, phases)| first + own.phase % phases)
        };
        destiny.and_then(label).unwrap_or(self.undetermined())
    }
}
