//! The distinct attractors that several starts reach at one set of parameters.
//!
//! A cycle counts only once Newton's method has found it and its multipliers are inside the unit
//! circle, so a slow pass by a saddle is never one, and no cycle is counted twice. An aperiodic
//! attractor beside another must survive 100,000 steps, because chaos is often a long transient.

use serde::{Deserialize, Serialize};

use super::classification::{Attractor, AttractorKind, Effort};
use crate::dynamics::cycles::periodic_orbit::{Cycle, distance, size_of, trace};
use crate::dynamics::persistence::outcome::{ARRIVALS, with_every_species, without};
use crate::dynamics::persistence::survivors::{FEW, name_survivors};
use crate::dynamics::simd::block::{self, WIDTH};
use crate::dynamics::simd::run_queue::RunQueue;
use crate::dynamics::stability::linearisation::linearise;
use crate::dynamics::{EMPTY, SPECK};
use crate::model::number::ln;
use crate::model::species::Species;
use crate::model::{MAX_STATES, Model, ModelKind, with_model};

const CLOUD: usize = 500;
/// Steps that random starts run before each is looked at.
const SETTLING: usize = 1_200;
/// Steps in which one attractor may pass through another: before its proof, and after.
const SHORT_RUN: usize = 10_000;
const LONG_RUN: usize = 100_000;
const PROBES: usize = 15;
pub const MOST_ATTRACTORS: usize = 8;
/// A search gives up after this many long runs that tell nothing. Where every state is at rest, as
/// with immortal adults that leave no young, each start would take one.
const MOST_DOUBTS: usize = 3;
/// The log growth of volume that rounding can gather in a run.
const ROUND_OFF: f64 = 1e-6;
/// Within this share of an attractor's size, an orbit has reached it.
const NEAR: f64 = 1e-3;
/// An orbit that comes back this close, as a share of its size, is on a cycle.
const RETURNED: f64 = 1e-6;
/// The same for every point of a recorded stretch, which may still be settling.
const REPEATS: f64 = 1e-5;
/// The reach of an origin that repels: only a count that is stopped at zero stays there.
const OVERSHOT: f64 = f64::MIN_POSITIVE;
/// A count that recovers from this share of the whole grows by as much as would prove chaos.
const BRINK: f64 = 1e-9;
/// An exponent above this is not a rounded zero.
const GROWS: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FoundAttractor {
    pub attractor: Attractor,
    /// A cycle's points, or a sample of an aperiodic attractor. Empty for divergence.
    pub shape: Cycle,
    /// A state within this distance of `shape` is taken to be on it.
    pub reach: f64,
    verified: bool,
}

impl FoundAttractor {
    pub fn is_periodic(&self) -> bool {
        !matches!(self.attractor.kind, AttractorKind::Loop | AttractorKind::Chaos)
    }

    /// False for divergence, and for an extinction that only an overshoot leads to. Each has a
    /// basin, but draws in no neighbours.
    pub fn attracts(&self) -> bool {
        self.attractor.kind != AttractorKind::Diverged && self.reach != OVERSHOT
    }

    /// Extinction, then by period, then loops and chaos.
    pub fn rank(&self) -> (AttractorKind, Option<usize>) {
        (self.attractor.kind, self.attractor.period)
    }

    /// Whether its [`Self::remoteness`] from some states is at most `reach`.
    pub fn is_within(&self, reach: f64, probes: &[Vec<f64>]) -> bool {
        let is_near = |probe: &&Vec<f64>| {
            let is_beside = |point: &Vec<f64>| {
                (point[0] - probe[0]).abs() <= reach && distance(point, probe) <= reach
            };
            self.shape.points.iter().any(is_beside)
        };
        probes.iter().filter(is_near).nth(probes.len() / 2).is_some()
    }

    /// Whether a stage all but vanishes, as when cohorts displace one another ever more slowly.
    fn nears_zero(&self) -> bool {
        let least = BRINK * self.shape.size();
        self.shape.points.iter().flatten().any(|count| count.abs() < least)
    }

    /// The middle distance of some states from the sample.
    fn remoteness(&self, probes: &[Vec<f64>]) -> f64 {
        let mut distances: Vec<_> =
            probes.iter().map(|probe| self.shape.nearest(probe).1).collect();
        distances.sort_by(f64::total_cmp);
        distances[distances.len() / 2]
    }
}

pub struct AttractorSearch<'a> {
    queue: &'a RunQueue<'a>,
    model: &'a ModelKind,
    pub parameters: Vec<f64>,
    pub members: Vec<FoundAttractor>,
    /// Runs that were too short to tell where they were going.
    doubts: usize,
}

impl<'a> AttractorSearch<'a> {
    pub fn new(queue: &'a RunQueue, parameters: Vec<f64>) -> Self {
        Self { queue, model: queue.model, parameters, members: Vec::new(), doubts: 0 }
    }

    /// Finds where `start` leads, and lists that attractor if it is new.
    pub async fn try_start(&mut self, start: &[f64]) {
        if self.is_listed(start) {
            return;
        }
        let mut found = self.examine(start, Effort::GLANCE).await;
        let needs_proof = |found: &FoundAttractor| {
            !found.verified && (!self.members.is_empty() || found.nears_zero())
        };
        if found
            .as_ref()
            .is_none_or(|member| needs_proof(member) && !self.is_listed(&member.attractor.state))
        {
            if found.as_ref().is_some_and(|member| self.soon_joins(member)) {
                return;
            }
            if self.doubts >= MOST_DOUBTS || found.is_some_and(|member| self.keeps_volume(&member))
            {
                self.doubts = MOST_DOUBTS;
                return;
            }
            found = self.examine(start, Effort::PROOF).await;
        }
        let Some(member) = found else {
            self.doubts += 1;
            return;
        };
        self.add(member);
        if self.members.len() > 1 && !self.members[0].verified {
            let first = self.members.remove(0);
            match self.examine(&first.attractor.state, Effort::PROOF).await {
                Some(member) => self.add(member),
                None => self.doubts += 1,
            }
        }
    }

    /// Runs the starts for a while, in SIMD lanes if there are enough, and then tries each.
    pub async fn try_starts(&mut self, starts: &[Vec<f64>]) {
        let unlisted: Vec<_> = starts.iter().filter(|start| !self.is_listed(start)).collect();
        for group in unlisted.chunks(WIDTH) {
            for end in self.settled(group) {
                self.try_start(&end).await;
            }
        }
    }

    fn settled(&self, group: &[&Vec<f64>]) -> Vec<Vec<f64>> {
        let size = self.model.dimension();
        if let [start] = group {
            let mut state = [0.0; MAX_STATES];
            state[..size].copy_from_slice(start);
            self.model.advance(&self.parameters, &mut state, SETTLING - 1, |_| {});
            return vec![state[..size].to_vec()];
        }
        let mut states = block::gather(group);
        let parameters = block::splat(&self.parameters);
        with_model!(self.model, model => block::run(model, &parameters, &mut states, SETTLING));
        (0..group.len()).map(|lane| block::lane(&states[..size], lane)).collect()
    }

    fn add(&mut self, member: FoundAttractor) {
        let is_known = match member.attractor.kind {
            AttractorKind::Diverged => {
                self.members.iter().any(|known| known.attractor.kind == AttractorKind::Diverged)
            }
            AttractorKind::Loop | AttractorKind::Chaos => {
                let meets = |known: &FoundAttractor| {
                    self.visits(known, &member, LONG_RUN) || self.visits(&member, known, LONG_RUN)
                };
                self.is_listed(&member.attractor.state)
                    || self.members.iter().any(|k| !k.is_periodic() && meets(k))
            }
            _ => self
                .members
                .iter()
                .any(|known| known.is_periodic() && known.shape.is_same(&member.shape)),
        };
        match is_known {
            true => {}
            false if self.members.len() < MOST_ATTRACTORS => self.members.push(member),
            false => self.doubts = MOST_DOUBTS,
        }
    }

    /// Whether volumes neither shrink nor grow along an orbit. Then it attracts nothing, and every
    /// start has an orbit of its own.
    fn keeps_volume(&self, member: &FoundAttractor) -> bool {
        let mut state = member.attractor.state.clone();
        let mut growth = 0.0;
        let mut early = 0.0_f64;
        // In such a map the total growth stays bounded. In any other it is ten times as large after
        // ten times the steps.
        (0..20_000).all(|step| {
            let here = linearise(self.model, &self.parameters, &state, 1, None);
            state = here.image.as_slice().to_vec();
            growth += ln(here.jacobian.determinant().abs());
            if step < 2_000 {
                early = early.max(growth.abs());
            }
            growth.abs() < (2.0 * early + ROUND_OFF).min(100.0)
        })
    }

    /// Whether an orbit runs into an aperiodic attractor that is listed, and so needs no proof.
    fn soon_joins(&self, found: &FoundAttractor) -> bool {
        let mut aperiodic = self.members.iter().filter(|known| !known.is_periodic());
        aperiodic.any(|known| self.visits(found, known, SHORT_RUN))
    }

    /// Whether a run on one attractor passes through the other. A short sample can miss a part
    /// that is seldom visited, and so make two attractors of one.
    fn visits(&self, one: &FoundAttractor, other: &FoundAttractor, steps: usize) -> bool {
        let mut state = [0.0; MAX_STATES];
        let near = NEAR * other.shape.size();
        let mut has_met = false;
        state[..one.attractor.state.len()].copy_from_slice(&one.attractor.state);
        self.model.advance_while(&self.parameters, &mut state, steps, |now| {
            has_met = distance(now, &other.attractor.state) < near;
            !has_met
        });
        has_met
    }

    /// Whether `state` is already on a listed attractor.
    pub fn is_listed(&self, state: &[f64]) -> bool {
        if self.members.is_empty() || state.is_empty() {
            return false;
        }
        let on_cycle = |member: &FoundAttractor| {
            member.is_periodic() && member.shape.nearest(state).1 <= member.reach
        };
        if self.members.iter().any(on_cycle) {
            return true;
        }
        let mut aperiodic = self.members.iter().filter(|member| !member.is_periodic()).peekable();
        let probes = trace(
            self.model,
            &self.parameters,
            state,
            if aperiodic.peek().is_some() { 65 } else { 0 },
        );
        // A cycle can lie close along a chaotic attractor without being part of it.
        let repeats =
            || probes[1..].iter().any(|later| distance(later, state) <= RETURNED * size_of(state));
        aperiodic.any(|member| member.is_within(member.reach, &probes[..PROBES])) && !repeats()
    }

    /// `None` if the run is too short to tell.
    async fn examine(&self, start: &[f64], effort: Effort) -> Option<FoundAttractor> {
        let model = self.model;
        let parameters = &self.parameters;
        let mut attractor = self.queue.classify(parameters, start, effort).await;
        let cloud = |points| Cycle { points, multipliers: Vec::new(), corner_growth: None };
        let (shape, reach) = match (attractor.kind, attractor.period) {
            (AttractorKind::Diverged, _) => (cloud(Vec::new()), 0.0),
            (AttractorKind::Extinct, _) if self.origin_repels(attractor.lyapunov) => {
                model.can_overshoot().then(|| (cloud(vec![attractor.state.clone()]), OVERSHOT))?
            }
            (AttractorKind::Extinct, _) => (cloud(vec![attractor.state.clone()]), EMPTY),
            (AttractorKind::Loop | AttractorKind::Chaos, _) => {
                let mut points = trace(model, parameters, &attractor.state, CLOUD + 7 * PROBES);
                let probes: Vec<_> = points.split_off(CLOUD).into_iter().step_by(7).collect();
                if attractor.kind == AttractorKind::Loop && barely_turns(&points) {
                    return None;
                }
                let mut member = FoundAttractor {
                    attractor,
                    shape: cloud(points),
                    reach: 0.0,
                    verified: effort == Effort::PROOF,
                };
                member.reach = (4.0 * member.remoteness(&probes)).max(0.004 * member.shape.size());
                return Some(member).filter(|member| member.reach.is_finite());
            }
            (_, period) => {
                let cycle = Cycle::solve(model, parameters, &attractor.state, period?)
                    .filter(Cycle::is_stable)?;
                let kind = if cycle.period() == 1 {
                    AttractorKind::Equilibrium
                } else {
                    AttractorKind::Cycle
                };
                attractor = Attractor {
                    kind,
                    period: Some(cycle.period()),
                    state: cycle.points[0].clone(),
                    ..attractor
                };
                let reach = NEAR * cycle.size();
                (cycle, reach)
            }
        };
        Some(FoundAttractor { attractor, shape, reach, verified: true })
    }

    /// With no finite exponent the origin's slope is zero or infinite, and a run tells which.
    fn origin_repels(&self, exponent: Option<f64>) -> bool {
        let speck = vec![SPECK; self.model.dimension()];
        let grows =
            || size_of(&trace(self.model, &self.parameters, &speck, 21)[20]) > size_of(&speck);
        exponent.map_or_else(grows, |exponent| exponent > GROWS)
    }

    /// Lists the equilibrium in the midst of the first attractor if it is stable, however small
    /// its basin.
    pub async fn try_centre(&mut self) {
        let Some(shape) = self.members.first().map(|member| &member.shape) else { return };
        let mean = |stage: &Vec<f64>| stage.iter().sum::<f64>() / stage.len() as f64;
        let centre: Vec<_> = shape.stages().iter().map(mean).collect();
        let stable =
            (shape.period() > 1).then(|| Cycle::solve(self.model, &self.parameters, &centre, 1));
        if let Some(cycle) = stable.flatten().filter(Cycle::is_stable) {
            self.try_start(&cycle.points[0]).await;
        }
    }

    /// Lists each state without one species that a few of that species cannot leave.
    pub async fn try_exclusions(&mut self, start: &[f64]) {
        let residents = |species: &Species| without(self.model, start, species);
        let mut states: Vec<_> = self.model.species().iter().map(residents).collect();
        if states.is_empty() {
            return;
        }
        let usual = with_every_species(self.model, start);
        for _ in 0..ARRIVALS {
            states = self.settled(&states.iter().collect::<Vec<_>>());
            let counts = states.iter_mut().flat_map(|state| state.iter_mut().zip(&usual));
            counts.for_each(|(count, usual)| *count = count.max(FEW * usual));
        }
        self.try_starts(&states).await;
    }

    /// Lists extinction if it is stable, however low the Allee threshold.
    pub async fn try_origin(&mut self) {
        let nothing = vec![0.0; self.model.dimension()];
        let origin = Cycle::solve(self.model, &self.parameters, &nothing, 1);
        if origin.is_some_and(|equilibrium| equilibrium.is_origin() && equilibrium.is_stable()) {
            self.try_start(&nothing).await;
        }
    }

    /// The attractors, the simplest first, and whether some run was too short to tell.
    pub fn finish(mut self) -> (Vec<FoundAttractor>, bool) {
        self.members.sort_by(|a, b| {
            a.rank().cmp(&b.rank()).then(a.shape.size().total_cmp(&b.shape.size()))
        });
        let members = self.members.iter_mut();
        name_survivors(self.model, members.map(|m| (self.parameters.clone(), &mut m.attractor)));
        (self.members, self.doubts > 0)
    }
}

/// Whether an orbit all but repeats. Beside a flip it can creep towards a cycle for longer than any
/// run, and that is no loop.
fn barely_turns(points: &[Vec<f64>]) -> bool {
    let size = points.iter().map(|point| size_of(point)).fold(0.0, f64::max);
    let repeats = |lag: usize| {
        points.iter().zip(&points[lag..]).all(|(now, later)| distance(now, later) <= REPEATS * size)
    };
    (1..=64).any(repeats)
}
