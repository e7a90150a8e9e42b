//! What the fitted model does in the long run, and whether estimates that fit about as well do
//! the same.

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::{Case, Check, Level, Reason, Remedy};
use crate::dynamics::attractors::classification::{
    Attractor, AttractorKind, Effort, classify, classify_with, name,
};
use crate::dynamics::lyapunov::stochastic::{StochasticExponent, stochastic_exponent};
use crate::inference::problem::{Problem, Slot};
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Objective;
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::uncertainty::profile::{ONE_PARAMETER, covariance};
use crate::model::ModelKind;
use crate::model::number::exp;
use crate::model::process::{generator, standard_normal};

const SEED: u64 = 1;
/// The regime is also uncertain once so many of the draws give another: more than 1 in 20.
const DRAWS: u64 = 40;
const DISSENTERS: usize = 3;
/// A draw counts only if the likelihood itself gives it this p-value, since the normal
/// approximation strays from a curved ridge.
const PLAUSIBLE: f64 = 0.01;
const LONG_PERIOD: usize = 32;
const MOST_LISTED: usize = 8;
/// Of the largest count: enough to leave a saddle, and too little to change basin.
const PUSH: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Regime {
    pub attractor: Attractor,
    /// With the fitted noise, if the method has any.
    pub stochastic: Option<StochasticExponent>,
    /// The names of other regimes that the data allow.
    pub others: Vec<String>,
}

/// Another regime for the treatment at this place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub place: usize,
    pub name: String,
}

impl Regime {
    pub fn is_uncertain(&self) -> bool {
        !self.others.is_empty() || repels(&self.attractor)
    }

    pub fn doubt(&mut self, name: &str) {
        if !self.others.iter().any(|other| other == name) {
            self.others.push(name.into());
        }
    }

    /// "8-cycle or chaos".
    pub fn choices(&self) -> String {
        let own = [family(&self.attractor)];
        let names: Vec<_> =
            own.iter().chain(&self.others).take(3).map(|n| n.to_lowercase()).collect();
        match &names[..] {
            [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
            _ => "the run rests on a state that repels".into(),
        }
    }
}

/// Its name, with all long cycles as one: no census could tell them apart.
pub fn family(attractor: &Attractor) -> String {
    match attractor.period {
        _ if attractor.kind == AttractorKind::Extinct => "Extinction".into(),
        Some(period) if period > LONG_PERIOD => name(AttractorKind::Cycle, None),
        _ => attractor.name(),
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

/// Tries the ends of each estimate's interval, and then draws from the estimates' normal
/// approximation. Their variance is taken `excess` times larger.
pub fn of(case: &Case, place: usize, excess: f64) -> Regime {
    let (problem, best) = (&*case.design.problem.for_tests(), &case.fit.optimum.values);
    let (model, treatment) = (&problem.model, &case.fit.treatments[place]);
    let attractor = attractor_of(model, &treatment.parameters, &treatment.start);
    let (own, size, least) = (family(&attractor), problem.unknowns.len(), problem.cost(best));
    let stochastic = stochastic_exponent(&case.fit.noisy_setup(treatment));
    let mut regime = Regime { attractor, stochastic, others: Vec::new() };
    let other_at = |shifts: DVector<f64>| {
        let values = shifted(problem, best, &shifts);
        let parameters = problem.parameters(treatment.index, &values);
        let is_plausible = || {
            let drop = 2.0 * (problem.cost(&values) - least) / excess;
            drop.is_finite() && chi_squared_tail(drop, size) > PLAUSIBLE
        };
        let glance = classify_with(model, &parameters, &treatment.start, Effort::GLANCE);
        let closely = || family(&attractor_of(model, &parameters, &treatment.start));
        (family(&glance) != own && is_plausible()).then(closely).filter(|other| *other != own)
    };
    let covariance = covariance(problem, best).view((0, 0), (size, size)) * excess;
    let slots = &problem.treatments[treatment.index];
    let ends = (0..size).filter(|&i| slots.contains(&Slot::Unknown(i))).flat_map(|i| {
        let reach = (ONE_PARAMETER / covariance[(i, i)]).sqrt();
        [covariance.column(i) * -reach, covariance.column(i) * reach]
    });
    let mut others: Vec<_> = ends.filter_map(other_at).take(DISSENTERS).collect();
    if let Some(factor) = covariance.clone().cholesky().filter(|_| others.len() < DISSENTERS) {
        let draws = (0..DRAWS).map(|number| {
            let mut generator = generator(SEED, number);
            factor.l() * DVector::from_fn(size, |_, _| standard_normal(&mut generator))
        });
        let dissenters: Vec<_> = draws.filter_map(other_at).take(DISSENTERS).collect();
        if dissenters.len() == DISSENTERS {
            others.extend(dissenters);
        }
    }
    others.iter().for_each(|other| regime.doubt(other));
    regime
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
pub fn remark(fit: &Fit, regimes: &[Regime]) -> Option<Reason> {
    let uncertain = fit.treatments.iter().zip(regimes).filter(|(_, own)| own.is_uncertain());
    let places = uncertain.map(|(treatment, regime)| match fit.treatments.len() {
        1 => format!(": {}", regime.choices()),
        _ => format!(" at {} ({})", treatment.short_label(), regime.choices()),
    });
    let mut places: Vec<_> = places.collect();
    if places.len() > MOST_LISTED {
        places.truncate(MOST_LISTED);
        places.push(" and in more treatments".into());
    }
    (!places.is_empty()).then(|| Reason {
        check: Check::Regime,
        level: Level::Sound,
        gist: "the regime is uncertain".into(),
        message: format!(
            "Estimates that fit about as well behave differently, so the regime is uncertain{}.",
            places.join(";")
        ),
        remedy: Remedy::Bootstrap,
    })
}
