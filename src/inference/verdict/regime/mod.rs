//! What the fitted model does in the long run, and whether estimates that fit about as well do
//! the same.

pub mod periods;
pub mod shares;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::finding::{Check, Finding, Obstacle};
use super::reason::{Level, Reason, Remedy};
use super::{Case, CheckResult};
use crate::dynamics::attractors::classification::{Attractor, Effort, classify, classify_with};
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::lyapunov::stochastic::{StochasticExponent, stochastic_exponent};
use crate::inference::problem::{Problem, Slot};
use crate::inference::result::{Fit, Treatment};
use crate::inference::search::levenberg_marquardt::Objective;
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::uncertainty::profile::{ONE_PARAMETER, covariance};
use crate::model::ModelKind;
use crate::model::number::exp;
use crate::model::process::{generator, standard_normal};
use periods::{SeenPeriods, seen_periods};
use shares::{RegimeShares, regime_shares};

const SEED: u64 = 1;
/// The regime is also uncertain once so many of the draws give another: more than 1 in 20.
const DRAWS: u64 = 40;
const DISSENTERS: usize = 3;
/// A draw counts only if the likelihood itself gives it this p-value, since the normal
/// approximation strays from a curved ridge.
const PLAUSIBLE: f64 = 0.01;
/// Of the largest count: enough to leave a saddle, and too little to change basin.
const PUSH: f64 = 1e-3;
/// The shares of the draws at which a regime is named, called probable, and worth a mention.
const FIRM: f64 = 0.9;
const PROBABLE: f64 = 2.0 / 3.0;
const NOTABLE: f64 = 0.05;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PredictedRegime {
    pub attractor: Attractor,
    /// With the fitted noise, if the method has any.
    pub stochastic: Option<StochasticExponent>,
    /// Other regimes that the data allow.
    pub others: Vec<Regime>,
    /// Whether other estimates could be tried at all.
    pub is_tested: bool,
    /// For an experiment: a fit with intervals by culture, or with several treatments.
    pub shares: Option<RegimeShares>,
    pub periods: Option<SeenPeriods>,
}

/// What can be said of a treatment's regime.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Firm(Regime),
    /// With its share.
    Probable(Regime, f64),
    Uncertain,
}

/// Another regime for the treatment at this place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub place: usize,
    pub regime: Regime,
}

impl Doubt {
    /// If the treatment's regime changes under these other values of its parameters.
    pub fn under(fit: &Fit, place: usize, parameters: &[f64]) -> Option<Self> {
        let treatment = &fit.treatments[place];
        let regime_at =
            |parameters| attractor_of(&fit.model, parameters, &treatment.start).observable_regime();
        let regime = regime_at(parameters);
        (regime != regime_at(&treatment.parameters)).then_some(Self { place, regime })
    }

    /// In each leading treatment, under other `values` of the unknowns of `problem`.
    pub fn all_under(fit: &Fit, problem: &Problem, values: &[f64]) -> Vec<Self> {
        let doubt = |(place, treatment): (usize, &Treatment)| {
            Self::under(fit, place, &problem.parameters(treatment.index, values))
        };
        fit.leading_treatments().iter().enumerate().filter_map(doubt).collect()
    }
}

impl PredictedRegime {
    pub fn is_uncertain(&self) -> bool {
        !matches!(self.call(), Call::Firm(_))
    }

    pub fn call(&self) -> Call {
        let Some(&(regime, share)) = self.shares.as_ref().and_then(|drawn| drawn.shares.first())
        else {
            let is_firm = self.is_tested && !self.has_rival();
            return if is_firm { Call::Firm(self.attractor.regime()) } else { Call::Uncertain };
        };
        let is_doubted = self.repels() || self.others.iter().any(|other| other.coarse() != regime);
        match share {
            _ if is_doubted => Call::Uncertain,
            FIRM.. => Call::Firm(regime),
            PROBABLE.. => Call::Probable(regime, share),
            _ => Call::Uncertain,
        }
    }

    /// The regimes that the data allow, the likeliest first.
    pub fn candidates(&self) -> Vec<Regime> {
        let Some(RegimeShares { shares, .. }) = &self.shares else {
            return [&[self.attractor.observable_regime()], &self.others[..]].concat();
        };
        let notable = shares.iter().filter(|drawn| drawn.1 >= NOTABLE).count().max(1);
        let mut candidates: Vec<_> = shares.iter().take(notable).map(|drawn| drawn.0).collect();
        for other in self.others.iter().map(|other| other.coarse()) {
            if !candidates.contains(&other) {
                // Another check has shown it, which outweighs a small share.
                candidates.insert(candidates.len().min(1), other);
            }
        }
        candidates
    }

    fn has_rival(&self) -> bool {
        !self.others.is_empty() || self.repels()
    }

    /// Whether the run rests on a state that repels.
    pub fn repels(&self) -> bool {
        repels(&self.attractor)
    }

    pub fn allow(&mut self, other: Regime) {
        if !self.others.contains(&other) {
            self.others.push(other);
        }
    }
}

fn repels(attractor: &Attractor) -> bool {
    attractor.is_unstable() || attractor.is_stranded()
}

/// A census with an empty stage can lie on a cycle that repels, which no real culture would keep
/// to. It is then followed from close by.
pub fn attractor_of(model: &ModelKind, parameters: &[f64], start: &[f64]) -> Attractor {
    let attractor = classify(model, parameters, start);
    if !repels(&attractor) {
        return attractor;
    }
    let push = PUSH * start.iter().fold(0.0, |largest, count| count.abs().max(largest));
    classify(model, parameters, &start.iter().map(|count| count + push).collect::<Vec<_>>())
}

pub fn check(case: &Case, place: usize, excess: f64) -> CheckResult {
    let treatment = &case.fit.treatments[place];
    let attractor = attractor_of(&case.fit.model, &treatment.parameters, &treatment.start);
    let fit = case.fit;
    let mut regime = PredictedRegime {
        stochastic: stochastic_exponent(&fit.noisy_setup(treatment)),
        others: Vec::new(),
        is_tested: false,
        shares: None,
        periods: None,
        attractor,
    };
    let is_experiment =
        !fit.has_behaviour && (fit.has_culture_intervals() || fit.treatments.len() > 1);
    let tested = if is_experiment && !fit.has_failed() {
        regime.periods = seen_periods(case, treatment, &regime.attractor);
        regime_shares(&case.design.problem, fit, treatment, regime.stochastic, excess)
            .map(|shares| regime.shares = Some(shares))
    } else {
        other_regimes(case, treatment, regime.attractor.observable_regime(), excess)
            .map(|others| others.into_iter().for_each(|other| regime.allow(other)))
    };
    regime.is_tested = tested.is_ok();
    // A fit that has failed names no regime, and has said why. Nor does a behaviour rest on one
    // model.
    let obstacle = tested.err().filter(|_| !fit.has_failed() && !fit.has_behaviour);
    let reasons = Vec::from_iter(obstacle.map(|obstacle| Reason::not_run(Check::Regime, obstacle)));
    CheckResult { reasons, regimes: vec![regime], ..CheckResult::default() }
}

/// Tries the ends of each estimate's interval, and then draws from the estimates' normal
/// approximation. Their variance is taken `excess` times larger.
fn other_regimes(
    case: &Case,
    treatment: &Treatment,
    regime: Regime,
    excess: f64,
) -> Result<Vec<Regime>, Obstacle> {
    let problem = &*case.design.problem.for_tests();
    let best = &case.fit.optimum.values;
    let model = &problem.model;
    let size = problem.unknowns.len();
    let least = problem.cost(best);
    let other_at = |shifts: DVector<f64>| {
        let values = shifted(problem, best, &shifts);
        let parameters = problem.parameters(treatment.index, &values);
        let is_plausible = || {
            let drop = 2.0 * (problem.cost(&values) - least) / excess;
            drop.is_finite() && chi_squared_tail(drop, size) > PLAUSIBLE
        };
        let glance = classify_with(model, &parameters, &treatment.start, Effort::GLANCE);
        let closely = || attractor_of(model, &parameters, &treatment.start).observable_regime();
        let is_suspect = glance.observable_regime() != regime && is_plausible();
        is_suspect.then(closely).filter(|&other| other != regime)
    };
    let covariance = covariance(problem, best).ok_or(Obstacle::NoStandardErrors)?;
    let covariance = covariance.view((0, 0), (size, size)) * excess;
    let slots = &problem.treatments[treatment.index];
    let ends = (0..size).filter(|&i| slots.contains(&Slot::Unknown(i))).flat_map(|i| {
        let reach = (ONE_PARAMETER / covariance[(i, i)]).sqrt();
        [covariance.column(i) * -reach, covariance.column(i) * reach]
    });
    let mut others: Vec<_> = ends.filter_map(other_at).take(DISSENTERS).collect();
    if others.len() < DISSENTERS {
        let factor = covariance.clone().cholesky().ok_or(Obstacle::NoStandardErrors)?;
        let draws = (0..DRAWS).map(|number| {
            let mut generator = generator(SEED, number);
            factor.l() * DVector::from_fn(size, |_, _| standard_normal(&mut generator))
        });
        let dissenters: Vec<_> = draws.filter_map(other_at).take(DISSENTERS).collect();
        if dissenters.len() == DISSENTERS {
            others.extend(dissenters);
        }
    }
    Ok(others)
}

/// An estimate that must be positive moves in logs, in which its ridges are straighter.
fn shifted(problem: &Problem, best: &[f64], shifts: &DVector<f64>) -> Vec<f64> {
    let mut values = best.to_vec();
    for ((value, shift), unknown) in values.iter_mut().zip(shifts).zip(&problem.unknowns) {
        let (low, high) = problem.bounds_of(unknown);
        let in_logs = low >= 0.0 && high > 1.0 && *value > 0.0;
        let moved = if in_logs { *value * exp(shift / *value) } else { *value + shift };
        *value = moved.clamp(low, high);
    }
    values
}

/// A delicate regime is no fault of the fit, so it leaves the level as it is.
pub fn remark(fit: &Fit, regimes: &[PredictedRegime]) -> Option<Reason> {
    let all = fit.treatments.iter().cloned().zip(regimes.iter().cloned());
    let is_in_doubt = |regime: &PredictedRegime| match regime.shares {
        Some(_) => regime.is_uncertain(),
        None => regime.has_rival(),
    };
    let treatments: Vec<_> = all.filter(|(_, regime)| is_in_doubt(regime)).collect();
    let is_only_treatment = fit.treatments.len() == 1;
    (!treatments.is_empty()).then_some(Reason {
        finding: Finding::UncertainRegimes { treatments, is_only_treatment },
        level: Level::Sound,
        remedy: Remedy::Bootstrap,
    })
}
