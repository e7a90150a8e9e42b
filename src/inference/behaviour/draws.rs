//! What a regulated model does, at values drawn from its estimates' sampling distribution.

use std::f64::consts::TAU;

use nalgebra::DVector;

use super::candidates::{Candidate, Contest};
use super::series::CountSeries;
use crate::dynamics::attractors::classification::{AttractorKind, Effort, classify_with};
use crate::dynamics::stability::linearisation::linearise;
use crate::inference::uncertainty::profile::inverse;
use crate::model::built_in::growth::Growth;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal};
use crate::model::{MAX_STATES, Model, ModelKind, ParameterRole};

const DRAWS: u64 = 120;
const SEED: u64 = 1;
/// A draw that strays from a curved ridge is pulled halfway back, at most this often.
const RETREATS: usize = 8;
/// Complex roots of at least this modulus let noise keep a cycle going.
const RINGS: f64 = 0.7;
/// A cycle must fit into the series this many times.
const LAPS: f64 = 3.0;
/// With zeros among the counts, an equilibrium is looked for down to this share of the least.
const OPEN_BELOW: f64 = 1e-6;
/// A level within this factor of the range of the counts may be one that they are nearing.
const NEAR: f64 = 2.0;
const INTERVALS: usize = 24;
const BISECTIONS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Draw {
    Unregulated,
    /// The counts have not reached it, so they do not show that they would stay there.
    Nearing {
        level: f64,
    },
    Equilibrium {
        level: f64,
    },
    /// In censuses.
    Cycle {
        period: f64,
    },
    Chaos,
    /// It overshoots so far that it cannot recover.
    Crash,
}

/// What the data span. Beyond that a model says nothing.
pub struct CountRange {
    low: f64,
    high: f64,
    pub has_zeros: bool,
    /// Of the longest series.
    censuses: usize,
}

impl CountRange {
    pub fn is_below(&self, level: f64) -> bool {
        self.high < level
    }

    pub fn of(contest: &Contest, series: &[CountSeries]) -> Self {
        let steps = &contest.problem.transitions;
        let counts: Vec<_> = match series {
            [] => steps.iter().flat_map(|step| [step.now[0], step.next[0]]).collect(),
            _ => series.iter().flat_map(CountSeries::counts).collect(),
        };
        let has_zeros = counts.contains(&0.0);
        let least = counts.iter().copied().filter(|&count| count > 0.0).fold(f64::MAX, f64::min);
        Self {
            low: if has_zeros { OPEN_BELOW * least } else { least },
            high: counts.iter().copied().fold(0.0, f64::max),
            has_zeros,
            censuses: series.iter().map(CountSeries::span).max().unwrap_or(usize::MAX),
        }
    }
}

pub fn of(candidate: &Candidate, range: &CountRange) -> Vec<Draw> {
    let problem = candidate.likelihood.problem();
    let behaviour =
        |values: Vec<f64>| behaviour(&problem.model, &problem.parameters(0, &values), range);
    let drawn = sample(candidate).unwrap_or_else(|| vec![candidate.optimum.values.clone()]);
    drawn.into_iter().map(behaviour).collect()
}

/// Normal about the estimates, in the logs of those whose ridges are straighter so. A part of the
/// noise that is on its bound stays there.
fn sample(candidate: &Candidate) -> Option<Vec<Vec<f64>>> {
    let objective = candidate.likelihood.objective();
    let problem = candidate.likelihood.problem();
    let best = &candidate.optimum.values;
    let bounds = objective.bounds();
    let is_free =
        |&i: &usize| i < problem.unknowns.len() || (bounds[i].0 < best[i] && best[i] < bounds[i].1);
    let free: Vec<_> = (0..best.len()).filter(is_free).collect();
    let information =
        objective.quadratic(best).information.select_rows(&free).select_columns(&free);
    let at: Vec<_> = free.iter().map(|&i| best[i]).collect();
    let factor = inverse(&information, &at)?.cholesky()?.unpack();
    let saturates =
        matches!(problem.model, ModelKind::Growth(Growth::BevertonHolt | Growth::Hassell));
    let in_logs = |index: usize| {
        let role = problem.unknowns.get(index).map(|unknown| problem.parameter_of(unknown).role);
        best[index] > 0.0
            && match role {
                Some(ParameterRole::Crowding) => saturates,
                Some(ParameterRole::Fecundity | ParameterRole::Capacity) => true,
                Some(ParameterRole::Exponent) => problem.model != ModelKind::RickerAllee,
                _ => false,
            }
    };
    let shifted = |shifts: &DVector<f64>| {
        let mut values = best.clone();
        for (&i, shift) in free.iter().zip(shifts) {
            let moved = if in_logs(i) { best[i] * exp(shift / best[i]) } else { best[i] + shift };
            values[i] = moved.clamp(bounds[i].0, bounds[i].1);
        }
        values
    };
    let draw = |number: u64| {
        // Opposite draws in turn, which halves the luck in a share.
        let sign = if number.is_multiple_of(2) { 1.0 } else { -1.0 };
        let mut generator = generator(SEED, number / 2);
        let normals = DVector::from_fn(free.len(), |_, _| sign * standard_normal(&mut generator));
        // The cost should rise by half the squared length. This allows twice that, and a margin.
        let most = candidate.optimum.cost + normals.norm_squared() + 2.0;
        let shifts = std::iter::successors(Some(&factor * normals), |shifts| Some(shifts / 2.0));
        let mut tried = shifts.take(RETREATS).map(|shifts| shifted(&shifts));
        tried.find(|values| objective.cost(values) <= most).unwrap_or_else(|| best.clone())
    };
    Some((0..DRAWS).map(draw).collect())
}

fn behaviour(model: &ModelKind, parameters: &[f64], range: &CountRange) -> Draw {
    let within = |ends| equilibrium(model, parameters, ends);
    let Some(level) = within([range.low, range.high]) else {
        let near = within([range.low / NEAR, range.high * NEAR]);
        return near.map_or(Draw::Unregulated, |level| Draw::Nearing { level });
    };
    let state = vec![level; model.dimension()];
    let jacobian = linearise(model, parameters, &state, 1, None).jacobian;
    // The roots of z² = now z + before.
    let now = jacobian[(0, 0)];
    let before = if model.dimension() > 1 { jacobian[(0, 1)] } else { 0.0 };
    let discriminant = now * now + 4.0 * before;
    let (modulus, period) = match discriminant < 0.0 {
        true => ((-before).sqrt(), TAU / libm::atan2((-discriminant).sqrt(), now)),
        false => ((now.abs() + discriminant.sqrt()) / 2.0, 2.0),
    };
    let is_linear = matches!(model, ModelKind::Growth(Growth::Gompertz | Growth::DelayedGompertz));
    match modulus {
        _ if modulus < if discriminant < 0.0 { RINGS } else { 1.0 } => Draw::Equilibrium { level },
        _ if discriminant >= 0.0 && now > 0.0 => Draw::Unregulated,
        _ if LAPS * period > range.censuses as f64 => Draw::Unregulated,
        ..1.0 => Draw::Cycle { period },
        _ if is_linear => Draw::Cycle { period },
        _ => beyond_stability(model, parameters, level, period),
    }
}

/// The highest count between the `ends` at which growth turns to decline.
fn equilibrium(model: &ModelKind, parameters: &[f64], ends: [f64; 2]) -> Option<f64> {
    let grows = |log: f64| model.forecast(parameters, &[exp(log); MAX_STATES])[0] > exp(log);
    let [low, high] = ends.map(ln);
    let node = |number: usize| low + (high - low) * number as f64 / INTERVALS as f64;
    let turns = |&number: &usize| grows(node(number)) && !grows(node(number + 1));
    let number = (0..INTERVALS).rfind(turns)?;
    let mut ends = [node(number), node(number + 1)];
    for _ in 0..BISECTIONS {
        let middle = (ends[0] + ends[1]) / 2.0;
        ends[usize::from(!grows(middle))] = middle;
    }
    Some(exp(ends[0]))
}

/// Where a run goes from beside an equilibrium that repels with this `period`.
fn beyond_stability(model: &ModelKind, parameters: &[f64], level: f64, period: f64) -> Draw {
    const BESIDE: f64 = 1.01;
    let start = vec![BESIDE * level; model.dimension()];
    let attractor = classify_with(model, parameters, &start, Effort::GLANCE);
    match (attractor.kind, attractor.period) {
        (AttractorKind::Extinct | AttractorKind::Diverged, _) => Draw::Crash,
        (AttractorKind::Chaos, _) => Draw::Chaos,
        _ if model.dimension() > 1 => Draw::Cycle { period },
        (_, Some(period @ (2 | 4 | 8))) => Draw::Cycle { period: period as f64 },
        // Just past a bifurcation a run settles too slowly to be seen to repeat.
        (_, None | Some(1)) => Draw::Cycle { period },
        // A window within chaos.
        _ => Draw::Chaos,
    }
}
