//! Models of one count with lognormal counting error, by a Kalman filter on ln N. It is exact for
//! the models that are linear in logs (Dennis et al. 2006, Ecological Monographs 76: 323–341), and
//! linearised for Ricker.

use nalgebra::DVector;

use super::candidates::{MOST_STEPS, TOLERANCE};
use crate::inference::likelihood::interval_score;
use crate::inference::problem::Problem;
use crate::inference::problem::shared_counts::in_place_of_zero;
use crate::inference::search::levenberg_marquardt::{
    Objective, Optimum, Quadratic, minimise_within,
};
use crate::inference::testing::statistics::mean;
use crate::model::built_in::growth::Growth;
use crate::model::number::{exp, ln};
use crate::model::{Model, ModelKind};

/// With no limit on τ/σ, a walk with counting error would pass for an equilibrium.
const MOST_ERROR_OF_WALK: f64 = 1.5;
/// A filter with no noise in the population would stop heeding the counts.
const MOST_SHARE: f64 = 0.999;
/// The shares of the variance that searches start by laying to the counting.
const STARTS: [f64; 2] = [0.15, 0.65];
/// Counting error makes a slow return look quick, so one search also starts from this memory.
const SLOW_RETURN: f64 = 0.85;
/// Of a value's own size, for its slope.
const NUDGE: f64 = 1e-6;
const LOG_SPREADS: (f64, f64) = (-9.0, 3.0);

/// Its values are the model's unknowns, the log of √(σ² + τ²), and the share of that variance that
/// is τ².
pub struct Kalman {
    pub problem: Problem,
    steps: Vec<Step>,
    is_whole: bool,
}

/// In logs.
struct Step {
    /// The two counts before it, if the filter starts afresh here.
    restart: Option<[f64; 2]>,
    observed: f64,
    /// The top of the count's interval, and its width.
    target: f64,
    width: f64,
}

/// About the logs of the last two true numbers, the later first.
#[derive(Clone, Copy, Default)]
struct Belief {
    state: [f64; 2],
    /// The variance of the later, their covariance, and the variance of the earlier.
    spread: [f64; 3],
}

/// The forecast of one log count.
struct Forecast {
    mean: f64,
    variance: f64,
    cost: f64,
    /// What the count says of the mean, as a share of what an exact number would.
    sharpness: f64,
}

/// `None` for a model that has no such version. `problem` is in the log form, and `shared` has the
/// same counts with their lags. `exact` has the estimates without counting error.
pub fn fit(
    problem: Problem,
    shared: &Problem,
    exact: &[f64],
    is_whole: bool,
) -> Option<(Kalman, Optimum)> {
    log_step(&problem.model, exact, [0.0; 2])?;
    let least = in_place_of_zero(shared.transitions.iter().map(|step| step.next[0]));
    let mut reached = None;
    let steps = shared.transitions.iter().map(|step| Step {
        restart: (reached.replace(step.rows.to) != Some(step.rows.from))
            .then(|| [step.now[0], step.now[1]].map(ln)),
        observed: ln(step.next[0].max(least)),
        target: step.target[0],
        width: step.width[0],
    });
    let kalman = Kalman { steps: steps.collect(), problem, is_whole };
    let found = kalman.starts(exact).into_iter();
    let found = found.map(|start| minimise_within(&kalman, &start, &[], TOLERANCE, MOST_STEPS));
    let best =
        found.filter(|found| found.cost.is_finite()).min_by(|a, b| a.cost.total_cmp(&b.cost));
    Some((kalman, best?))
}

/// The next log count, and its slopes in the last two.
fn log_step(model: &ModelKind, values: &[f64], [now, before]: [f64; 2]) -> Option<[f64; 3]> {
    Some(match (model, values) {
        (ModelKind::Growth(Growth::Walk), _) => [now, 1.0, 0.0],
        (ModelKind::Growth(Growth::DensityIndependent), &[b, ..]) => [ln(b) + now, 1.0, 0.0],
        (ModelKind::Growth(Growth::Gompertz), &[a, c, ..]) => [a + c * now, c, 0.0],
        (ModelKind::Growth(Growth::DelayedGompertz), &[a, c, d, ..]) => {
            [a + c * now + d * before, c, d]
        }
        (ModelKind::Ricker, &[b, c, ..]) => {
            let crowding = c * exp(now);
            [ln(b) + now - crowding, 1.0 - crowding, 0.0]
        }
        _ => return None,
    })
}

impl Kalman {
    /// σ² and τ².
    pub fn variances(&self, values: &[f64]) -> [f64; 2] {
        let &[.., log_spread, share] = values else { return [f64::NAN; 2] };
        [1.0 - share, share].map(|share| share * exp(2.0 * log_spread))
    }

    pub fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let residual = |(step, forecast): (&Step, Forecast)| {
            (step.observed - forecast.mean) / forecast.variance.sqrt()
        };
        self.steps.iter().zip(self.filter(values)).map(residual).collect()
    }

    fn mean_log(&self) -> f64 {
        mean(&self.steps.iter().map(|step| step.observed).collect::<Vec<_>>())
    }

    fn starts(&self, exact: &[f64]) -> Vec<Vec<f64>> {
        let centre = self.mean_log();
        let pull = 1.0 - SLOW_RETURN;
        let slow = match self.problem.model {
            ModelKind::Growth(Growth::Gompertz) => Some(vec![pull * centre, SLOW_RETURN]),
            ModelKind::Growth(Growth::DelayedGompertz) => {
                Some(vec![pull * centre, SLOW_RETURN, 0.0])
            }
            ModelKind::Ricker => Some(vec![exp(pull), pull / exp(centre)]),
            _ => None,
        };
        // With a spread of 1 and no counting error, residuals are plain differences of logs.
        let residuals = self.residuals(&[exact, &[0.0, 0.0]].concat());
        let variance =
            mean(&residuals.iter().map(|residual| residual * residual).collect::<Vec<_>>());
        // A counting error is in two residuals.
        let start = |unknowns: &[f64], share: f64| {
            [unknowns, &[ln(variance / (1.0 + share)) / 2.0, share]].concat()
        };
        let slow = slow.map(|unknowns| start(&unknowns, STARTS[1]));
        STARTS.map(|share| start(exact, share)).into_iter().chain(slow).collect()
    }

    fn filter(&self, values: &[f64]) -> impl Iterator<Item = Forecast> {
        let [_, counting] = self.variances(values);
        let mut belief = Belief::default();
        self.steps.iter().map(move |step| {
            if let Some([now, before]) = step.restart {
                belief = Belief { state: [now, before], spread: [counting, 0.0, counting] };
                // A model with no delay can start a census sooner.
                if self.problem.model.dimension() == 1 {
                    belief.state[0] = before;
                    self.advance(&mut belief, values, now);
                }
            }
            let [mean, variance] = self.advance(&mut belief, values, step.observed);
            self.score(step, mean, variance)
        })
    }

    /// Takes in the next log count, and returns the mean and variance that were forecast for it.
    fn advance(&self, belief: &mut Belief, values: &[f64], observed: f64) -> [f64; 2] {
        let [process, counting] = self.variances(values);
        let Belief { state, spread: [now, both, before] } = *belief;
        let [mean, c, d] = log_step(&self.problem.model, values, state).unwrap_or_default();
        let ahead = c * c * now + 2.0 * c * d * both + d * d * before + process;
        let across = c * now + d * both;
        let variance = ahead + counting;
        let surprise = (observed - mean) / variance;
        let kept = counting / variance;
        belief.state = [mean + ahead * surprise, state[0] + across * surprise];
        belief.spread = [ahead * kept, across * kept, now - across * across / variance];
        [mean, variance]
    }

    fn score(&self, step: &Step, mean: f64, variance: f64) -> Forecast {
        let spread = variance.sqrt();
        let z = (step.target - mean) / spread;
        let (cost, sharpness) = match self.is_whole {
            true => interval_score(z, step.width / spread),
            false => ((z * z + ln(std::f64::consts::TAU * variance)) / 2.0 + step.target, 1.0),
        };
        Forecast { mean, variance, cost, sharpness }
    }
}

impl Objective for Kalman {
    fn bounds(&self) -> Vec<(f64, f64)> {
        let is_free = matches!(
            self.problem.model,
            ModelKind::Growth(Growth::Walk | Growth::DensityIndependent)
        );
        let odds = MOST_ERROR_OF_WALK * MOST_ERROR_OF_WALK;
        let most = if is_free { odds / (1.0 + odds) } else { MOST_SHARE };
        let of_model = self.problem.unknowns.iter().map(|unknown| self.problem.bounds_of(unknown));
        of_model.chain([LOG_SPREADS, (0.0, most)]).collect()
    }

    fn cost(&self, values: &[f64]) -> f64 {
        self.filter(values).map(|forecast| forecast.cost).sum()
    }

    /// The slopes are central differences. The information is that of normal forecasts.
    fn quadratic(&self, values: &[f64]) -> Quadratic {
        let centre: Vec<_> = self.filter(values).collect();
        let cost = centre.iter().map(|forecast| forecast.cost).sum();
        let mut quadratic = Quadratic::flat(cost, values.len());
        let mut columns = Vec::new();
        for index in 0..values.len() {
            let is_crowding = self.problem.model == ModelKind::Ricker && index == 1;
            let unit = if is_crowding { exp(-self.mean_log()) } else { 1.0 };
            let nudge = NUDGE * values[index].abs().max(unit);
            let [below, above] = [-nudge, nudge].map(|change| {
                let mut nudged = values.to_vec();
                nudged[index] += change;
                nudged
            });
            let mut column = Vec::with_capacity(2 * centre.len());
            for ((below, above), at) in self.filter(&below).zip(self.filter(&above)).zip(&centre) {
                let slope = |of: fn(&Forecast) -> f64| (of(&above) - of(&below)) / (2.0 * nudge);
                quadratic.gradient[index] += slope(|forecast| forecast.cost);
                column.extend([
                    slope(|forecast| forecast.mean) * (at.sharpness / at.variance).sqrt(),
                    slope(|forecast| forecast.variance) * (at.sharpness / 2.0).sqrt() / at.variance,
                ]);
            }
            columns.push(DVector::from_vec(column));
        }
        for (i, one) in columns.iter().enumerate() {
            for (j, other) in columns.iter().enumerate() {
                quadratic.information[(i, j)] = one.dot(other);
            }
        }
        quadratic
    }
}
