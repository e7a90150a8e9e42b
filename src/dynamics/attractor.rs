//! Names the long-run behaviour of a deterministic model from one start.
//!
//! The orbit is followed for up to 100,000 steps, and less if it repeats sooner. One that never
//! repeats is chaos if its largest Lyapunov exponent is clearly positive, and otherwise a cycle
//! that it is still closing in on, or an invariant loop.

use serde::{Deserialize, Serialize};

use super::lyapunov::{cycle_exponent, largest_exponent};
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};
use crate::text::grouped;

const ROUND: usize = 5_000;

pub const LONGEST_PERIOD: usize = 2_000;
/// The steps that are judged after each round: many, because a chaotic orbit can linger near zero
/// after a crash.
const RECENT: usize = ROUND - LONGEST_PERIOD;

/// An exponent closer to zero than this cannot be told from it in 100,000 steps.
const NEUTRAL: f64 = 0.001;
/// States are the same if they differ by this share of the orbit's size.
const REPEAT: f64 = 1e-10;
/// Points of a cycle this close are one point, approached from alternate sides.
const MERGE: f64 = 1e-5;
/// A population that stays this small throughout `RECENT` has died out.
const VANISHED: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AttractorKind {
    Extinct,
    Equilibrium,
    Cycle,
    Loop,
    Chaos,
    Diverged,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attractor {
    pub kind: AttractorKind,
    /// 1 for an equilibrium. Absent for a cycle too long to measure.
    pub period: Option<usize>,
    /// Per step. Absent on the lattice, and where it is not finite.
    pub lyapunov: Option<f64>,
    /// The last state reached.
    pub state: Vec<f64>,
}

/// "Chaos", "8-cycle".
pub fn name(kind: AttractorKind, period: Option<usize>) -> String {
    match (kind, period) {
        (AttractorKind::Extinct, _) => "Extinct".into(),
        (AttractorKind::Equilibrium, _) => "Equilibrium".into(),
        (AttractorKind::Cycle, Some(period)) => format!("{}-cycle", grouped(period)),
        (AttractorKind::Cycle, None) => "Long cycle".into(),
        (AttractorKind::Loop, _) => "Invariant loop".into(),
        (AttractorKind::Chaos, _) => "Chaos".into(),
        (AttractorKind::Diverged, _) => "Unbounded growth".into(),
    }
}

impl Attractor {
    fn new(kind: AttractorKind, period: Option<usize>, lyapunov: f64, state: &[f64]) -> Self {
        let lyapunov = lyapunov.is_finite().then_some(lyapunov);
        Self { kind, period, lyapunov, state: state.to_vec() }
    }

    fn periodic(period: usize, lyapunov: f64, state: &[f64]) -> Self {
        let kind = if period == 1 { AttractorKind::Equilibrium } else { AttractorKind::Cycle };
        Self::new(kind, Some(period), lyapunov, state)
    }

    /// An orbit can rest on a cycle that repels: from a start exactly on it, or once a stage has
    /// underflowed to zero.
    pub fn is_unstable(&self) -> bool {
        self.period.is_some() && self.lyapunov.is_some_and(|exponent| exponent > NEUTRAL)
    }

    /// As [`name`], but a cycle that repels is called unstable.
    pub fn name(&self) -> String {
        let named = name(self.kind, self.period);
        if self.is_unstable() { format!("Unstable {}", named.to_lowercase()) } else { named }
    }

    /// Whether it rests where a stage is exactly zero, though that state repels. A count that
    /// underflows puts it there, and what the true orbit does next is not known.
    pub fn is_stranded(&self) -> bool {
        let rests = self.period.is_some() || self.kind == AttractorKind::Extinct;
        rests && self.state.contains(&0.0) && self.lyapunov.is_some_and(|rate| rate > NEUTRAL)
    }

    /// The exponent to show. That of a stranded orbit belongs to the state, not to the orbit.
    pub fn exponent(&self) -> Option<f64> {
        self.lyapunov.filter(|_| !self.is_stranded())
    }

    fn diverged() -> Self {
        Self::new(AttractorKind::Diverged, None, f64::NAN, &[])
    }
}

/// How long an orbit that does not repeat is followed.
#[derive(Clone, Copy, PartialEq)]
pub struct Effort {
    rounds: usize,
    exponent_steps: usize,
}

impl Effort {
    pub const FULL: Self = Self { rounds: 20, exponent_steps: 100_000 };
    /// For sweeps, which go back with full effort where it matters.
    pub const GLANCE: Self = Self { rounds: 1, exponent_steps: 2_500 };
}

pub fn classify(model: &impl Model, parameters: &[f64], start: &[f64]) -> Attractor {
    classify_with(model, parameters, start, Effort::FULL)
}

pub fn classify_with(
    model: &impl Model,
    parameters: &[f64],
    start: &[f64],
    effort: Effort,
) -> Attractor {
    let size = model.dimension();
    let extinct = || {
        let nothing = vec![0.0; size];
        let exponent = largest_exponent(model, parameters, &nothing, ROUND);
        Attractor::new(AttractorKind::Extinct, None, exponent, &nothing)
    };
    if model.reproductive_number(parameters).is_some_and(|r0| r0 <= 1.0) {
        return extinct();
    }
    let mut history = History { size, counts: start.to_vec(), slots: [0.0; MAX_STATES] };
    history.slots[..size].copy_from_slice(start);
    for _ in 0..effort.rounds {
        if !history.extend(model, parameters) {
            return Attractor::diverged();
        }
        if history.recent_size() < VANISHED {
            let rest = extinct();
            let kind = if model.counts_animals() {
                AttractorKind::Extinct
            } else {
                AttractorKind::Equilibrium
            };
            return Attractor {
                kind,
                period: (kind == AttractorKind::Equilibrium).then_some(1),
                ..rest
            };
        }
        if let Some(period) = history.settled_period() {
            let steps = period * (effort.exponent_steps / 5).div_ceil(period);
            let exponent = cycle_exponent(model, parameters, &history.slots, period)
                .unwrap_or_else(|| largest_exponent(model, parameters, &history.slots, steps));
            return Attractor::periodic(period, exponent, history.last());
        }
    }
    let state = history.last();
    let exponent = largest_exponent(model, parameters, &history.slots, effort.exponent_steps);
    if effort == Effort::FULL && history.grows_steadily() {
        return Attractor::diverged();
    }
    if exponent <= NEUTRAL
        && let Some(period) = history.approached_period()
    {
        return Attractor::periodic(period, exponent, state);
    }
    // A map of one variable has no loops.
    let neutral = if size == 1 { 0.0 } else { NEUTRAL };
    let kind = match exponent {
        exponent if exponent > neutral => AttractorKind::Chaos,
        exponent if exponent > -neutral => AttractorKind::Loop,
        _ => AttractorKind::Cycle,
    };
    Attractor::new(kind, None, exponent, state)
}

pub fn classify_on_lattice(setup: &Setup) -> Attractor {
    classify_on_lattice_within(setup, 22).unwrap_or_else(|| {
        match classify(&setup.model, &setup.parameters, &setup.start) {
            Attractor { kind: AttractorKind::Diverged, .. } => Attractor::diverged(),
            skeleton => Attractor::new(AttractorKind::Cycle, None, f64::NAN, &skeleton.state),
        }
    })
}

/// On the lattice every bounded orbit repeats exactly, and Brent's method finds the period. `None`
/// if it has not repeated in 2^`doublings` steps.
pub fn classify_on_lattice_within(setup: &Setup, doublings: u32) -> Option<Attractor> {
    let mut process = Process::new(&setup.without_noise(), 0);
    for power in 0..doublings {
        let anchor = process.state().to_vec();
        for period in 1..=1_usize << power {
            process.advance();
            if has_diverged(process.state()) {
                return Some(Attractor::diverged());
            }
            if process.state() == anchor {
                return Some(match anchor.iter().all(|&count| count == 0.0) {
                    true => Attractor::new(AttractorKind::Extinct, None, f64::NAN, &anchor),
                    false => Attractor::periodic(period, f64::NAN, &anchor),
                });
            }
        }
    }
    None
}

/// Every state of the orbit so far, end to end.
struct History {
    size: usize,
    counts: Vec<f64>,
    /// The last state, with its clock.
    slots: [f64; MAX_STATES],
}

impl History {
    /// Adds a round, or returns false if the orbit diverges.
    fn extend(&mut self, model: &impl Model, parameters: &[f64]) -> bool {
        let mut next = [0.0; MAX_STATES];
        (0..ROUND).all(|_| {
            model.step(parameters, &self.slots, &mut next);
            self.slots = next;
            self.counts.extend_from_slice(&next[..self.size]);
            !has_diverged(&next)
        })
    }

    fn steps(&self) -> usize {
        self.counts.len() / self.size - 1
    }

    fn at(&self, step: usize) -> &[f64] {
        &self.counts[step * self.size..][..self.size]
    }

    fn last(&self) -> &[f64] {
        self.at(self.steps())
    }

    fn recent_size(&self) -> f64 {
        let recent = &self.counts[self.counts.len() - RECENT * self.size..];
        recent.iter().fold(0.0, |largest, count| count.abs().max(largest))
    }

    /// How far the state at `step` is from the one `lag` steps before.
    fn gap(&self, step: usize, lag: usize) -> f64 {
        self.at(step).iter().zip(self.at(step - lag)).map(|(a, b)| (a - b).abs()).sum()
    }

    /// Whether each of the last `span` states is within `tolerance` of that `lag` steps before.
    fn repeats(&self, lag: usize, span: usize, tolerance: f64) -> bool {
        (0..span).all(|back| self.gap(self.steps() - back, lag) <= tolerance)
    }

    fn settled_period(&self) -> Option<usize> {
        let size = self.recent_size();
        let lag = (1..=LONGEST_PERIOD).find(|&lag| self.repeats(lag, RECENT, REPEAT * size))?;
        (1..=lag).find(|&part| lag % part == 0 && self.repeats(part, lag, MERGE * size))
    }

    /// Near a bifurcation the approach is too slow to finish, but it shows as a gap that keeps
    /// shrinking. On a loop the widest gap stays the same.
    fn approached_period(&self) -> Option<usize> {
        let quarter = self.steps() / 4;
        let widest = |lag: usize, part: usize| {
            let steps = part * quarter..(part + 1) * quarter;
            steps.map(|step| self.gap(step, lag)).fold(0.0, f64::max)
        };
        let near = 0.05 * self.recent_size();
        (1..=64).filter(|&lag| self.repeats(lag, quarter, near)).find(|&lag| {
            let [early, middle, late] = [1, 2, 3].map(|part| widest(lag, part));
            middle < 0.9 * early && late < 0.9 * middle
        })
    }

    /// Whether the total rises at least as fast at the end as it did before.
    fn grows_steadily(&self) -> bool {
        let total = |step: usize| self.at(step).iter().sum::<f64>();
        let (half, end) = (self.steps() / 2, self.steps());
        (half..end).all(|step| total(step + 1) > total(step))
            && total(end) - total(end - ROUND) >= 0.999 * (total(half + ROUND) - total(half))
    }
}
