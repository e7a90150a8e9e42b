//! Names the long-run behaviour of a deterministic model from one start.
//!
//! The orbit is followed for up to 100,000 steps, and less if it repeats sooner. One that never
//! repeats, and is neither growing without bound nor fading, is chaos if its largest Lyapunov
//! exponent is clearly positive. Otherwise it is a cycle that it is closing in on, or a loop.

use serde::{Deserialize, Serialize};

use super::lost_digits::{LostDigits, lost_digits};
use super::orbit_history::{History, MOST_ROUNDS, ROUND};
use super::slow_convergence::{fades, limit, turns_circle};
use super::steady_trend::{is_trapped, runs_away};
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::lyapunov::largest::{cycle_exponent, largest_exponent};
use crate::dynamics::lyapunov::separation::exponent_by_separation;
use crate::dynamics::simd::block;
use crate::dynamics::stability::corner::growth_on_corner;
use crate::dynamics::stability::linearisation::radius_at_origin;
use crate::model::number::ln;
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::species::Subset;
use crate::model::{MAX_STATES, Model};

pub use super::orbit_history::LONGEST_PERIOD;

/// An exponent closer to zero than this cannot be told from it in 100,000 steps.
const NEUTRAL: f64 = 0.001;
/// The log of a growth that shear alone cannot give in a run, so that it proves chaos.
const CLEAR_GROWTH: f64 = 20.0;
/// A population that stays this small for thousands of steps has died out.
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
    /// The species that persist on it, where a model has several and they have been asked for.
    pub survivors: Option<Subset>,
}

impl Attractor {
    fn new(kind: AttractorKind, period: Option<usize>, lyapunov: f64, state: &[f64]) -> Self {
        let lyapunov = lyapunov.is_finite().then_some(lyapunov);
        Self { kind, period, lyapunov, state: state.to_vec(), survivors: None }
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

    /// Whether it rests where a stage is exactly zero, though that state repels. A count that
    /// underflows puts it there, and what the true orbit does next is not known.
    pub fn is_stranded(&self) -> bool {
        let rests = self.period.is_some() || self.kind == AttractorKind::Extinct;
        rests && self.state.contains(&0.0) && self.lyapunov.is_some_and(|rate| rate > NEUTRAL)
    }

    /// Whether the run was too short to tell chaos from a very long cycle.
    pub fn is_uncertain(&self) -> bool {
        let growth = self.lyapunov.map(|rate| rate.abs() * Effort::FULL.exponent_steps as f64);
        matches!((self.kind, self.period), (AttractorKind::Chaos | AttractorKind::Cycle, None))
            && growth.is_some_and(|growth| growth < CLEAR_GROWTH)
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
    pub exponent_steps: usize,
    /// Whether only the kind is wanted, so that plain chaos needs no more than a glance.
    pub is_for_kind: bool,
}

impl Effort {
    pub const FULL: Self =
        Self { rounds: MOST_ROUNDS, exponent_steps: 100_000, is_for_kind: false };
    /// For the search for attractors, which must know that an orbit lasts.
    pub const PROOF: Self = Self { is_for_kind: true, ..Self::FULL };
    /// For hundreds of draws, of which only the shares matter.
    pub const SURVEY: Self = Self { rounds: 2, exponent_steps: 10_000, ..Self::FULL };
    /// For sweeps, which go back with full effort where it matters.
    pub const GLANCE: Self = Self { rounds: 1, exponent_steps: 2_500, ..Self::FULL };
}

/// Whether an exponent from a glance is too large to be anything but chaos.
pub fn is_plain_chaos(exponent: f64) -> bool {
    exponent.is_finite() && exponent * Effort::GLANCE.exponent_steps as f64 > 2.0 * CLEAR_GROWTH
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
    follow(model, parameters, &mut History::new(model.dimension(), start), effort)
}

/// With the step at which the orbit has visibly reached an equilibrium or a cycle.
pub fn classify_and_time(
    model: &impl Model,
    parameters: &[f64],
    start: &[f64],
) -> (Attractor, Option<usize>) {
    let mut history = History::new(model.dimension(), start);
    let attractor = follow(model, parameters, &mut history, Effort::FULL);
    let period = attractor
        .period
        .filter(|_| size_of(&attractor.state) > 0.0 || attractor.kind == AttractorKind::Cycle);
    (attractor, period.map(|period| history.settling_step(period)))
}

pub fn follow(
    model: &impl Model,
    parameters: &[f64],
    history: &mut History,
    effort: Effort,
) -> Attractor {
    loop {
        match judge(model, parameters, history, effort) {
            Judgement::GoOn => history.extend(model, parameters),
            Judgement::Named(attractor) => return attractor,
            Judgement::Unsettled(orbit) => {
                let exponent =
                    largest_exponent(model, parameters, &orbit.slots, effort.exponent_steps);
                return orbit.name(model, parameters, exponent, effort);
            }
        }
    }
}

/// What an orbit needs next.
pub enum Judgement {
    /// Another round.
    GoOn,
    Named(Attractor),
    /// Its exponent.
    Unsettled(Unsettled),
}

/// An orbit that has had all its rounds without repeating.
pub struct Unsettled {
    pub slots: [f64; MAX_STATES],
    /// An exponent above this is chaos.
    neutral: f64,
    approached_period: Option<usize>,
}

pub fn judge(
    model: &impl Model,
    parameters: &[f64],
    history: &History,
    effort: Effort,
) -> Judgement {
    use Judgement::Named;
    if history.rounds() == 0 {
        let is_doomed = model.reproductive_number(parameters).is_some_and(|r0| r0 <= 1.0);
        return if is_doomed { Named(at_origin(model, parameters)) } else { Judgement::GoOn };
    }
    if history.has_diverged() {
        return Named(Attractor::diverged());
    }
    let unless_cut_short = |resting: Attractor| {
        let repels = resting.lyapunov.is_some_and(|exponent| exponent > NEUTRAL);
        let lost = repels.then(|| lost_digits(model, parameters, history.start())).flatten();
        let chaos = |lost: LostDigits| {
            Attractor::new(AttractorKind::Chaos, None, lost.exponent, history.start())
        };
        Named(lost.map_or(resting, chaos))
    };
    if history.recent_size() < VANISHED {
        return unless_cut_short(at_origin(model, parameters));
    }
    if let Some(period) = history.settled_period() {
        let steps = period * (effort.exponent_steps / 5).div_ceil(period);
        let exponent = (period == 1)
            .then(|| growth_on_corner(model, parameters, history.last()))
            .flatten()
            .or_else(|| cycle_exponent(model, parameters, &history.slots, period))
            .unwrap_or_else(|| largest_exponent(model, parameters, &history.slots, steps));
        return unless_cut_short(Attractor::periodic(period, exponent, history.last()));
    }
    if history.rounds() < effort.rounds {
        return Judgement::GoOn;
    }
    let escapes = || {
        let states = block::gather(&[history.slots]);
        !is_trapped(model, parameters) && runs_away(model, &block::splat(parameters), &states)[0]
    };
    if effort.rounds == MOST_ROUNDS && history.grows_steadily() || escapes() {
        return Named(Attractor::diverged());
    }
    if fades(model, parameters, history) {
        return Named(at_origin(model, parameters));
    }
    // A map of one variable has no loops, unless it turns a circle.
    let has_loops = model.dimension() > 1 || turns_circle(model, parameters, history);
    Judgement::Unsettled(Unsettled {
        slots: history.slots,
        neutral: if has_loops { NEUTRAL } else { 0.0 },
        approached_period: history.approached_period(),
    })
}

impl Unsettled {
    /// From its exponent over the steps of `effort`.
    pub fn name(
        &self,
        model: &impl Model,
        parameters: &[f64],
        mut exponent: f64,
        effort: Effort,
    ) -> Attractor {
        let mut steps = effort.exponent_steps;
        // A slope can be 0 × ∞ where a species is absent, and that must not decide the name.
        let has_slopes = exponent.is_finite();
        let measure = if has_slopes { largest_exponent } else { exponent_by_separation };
        if !has_slopes {
            exponent = measure(model, parameters, &self.slots, steps);
        }
        let most = Effort::FULL.exponent_steps;
        while exponent > self.neutral && exponent * (steps as f64) < CLEAR_GROWTH && steps < most {
            steps = most.min(4 * steps);
            exponent = measure(model, parameters, &self.slots, steps);
        }
        let state = &self.slots[..model.dimension()];
        if let Some(period) = self.approached_period.filter(|_| exponent <= NEUTRAL) {
            let limit = limit(model, parameters, state, period);
            return Attractor::periodic(period, exponent, limit.as_deref().unwrap_or(state));
        }
        let kind = match exponent {
            exponent if exponent > self.neutral => AttractorKind::Chaos,
            exponent if exponent > -self.neutral => AttractorKind::Loop,
            _ => AttractorKind::Cycle,
        };
        Attractor::new(kind, None, exponent, state)
    }
}

/// Extinction, or for other models an equilibrium like any other.
fn at_origin(model: &impl Model, parameters: &[f64]) -> Attractor {
    let nothing = vec![0.0; model.dimension()];
    let mut exponent = largest_exponent(model, parameters, &nothing, ROUND);
    if exponent.is_nan() && !model.uses_time() {
        exponent = ln(radius_at_origin(model, parameters));
    }
    match model.counts_animals() {
        true => Attractor::new(AttractorKind::Extinct, None, exponent, &nothing),
        false => Attractor::periodic(1, exponent, &nothing),
    }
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

/// The step at which an orbit on the lattice joins its cycle.
pub fn lattice_settling_step(setup: &Setup, period: usize) -> usize {
    let [mut behind, mut ahead] = [0; 2].map(|_| Process::new(&setup.without_noise(), 0));
    (0..period).for_each(|_| ahead.advance());
    let is_apart = |_: &usize| {
        let is_apart = behind.state() != ahead.state();
        behind.advance();
        ahead.advance();
        is_apart
    };
    (0..1 << 23).take_while(is_apart).count()
}
