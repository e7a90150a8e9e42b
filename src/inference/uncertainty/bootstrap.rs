//! A seeded bootstrap: refits to resampled or simulated data, with percentile intervals and the
//! share of refits in each regime.

use std::collections::BTreeMap;
use std::ops::Range;

use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::counted_mortality::Joint;
use crate::choice::Choice;
use crate::dynamics::attractors::classification::{AttractorKind, Effort};
use crate::dynamics::runs::ensemble::quantile;
use crate::dynamics::simd::batch::{Run, classify_all};
use crate::inference::forecast::simulation::{Origin, Simulator};
use crate::inference::likelihood::facts::MethodFacts;
use crate::inference::problem::{Problem, Transition};
use crate::inference::result::Treatment;
use crate::inference::search::levenberg_marquardt::Stop;
use crate::model::process::{generator, uniform};

/// Whole cultures are resampled only if there are so many beyond the first of each group.
const SPARE_CULTURES: usize = 4;
/// A gain in log-likelihood far below what separates one resample from the next.
const REFIT_TOLERANCE: f64 = 1e-6;

/// Where the data of each refit come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Resampling {
    #[default]
    Transitions,
    /// For cultures that differ in ways that the model leaves out.
    Cultures,
    /// Each step simulated from the real census before it, on which the fit is conditional.
    Parametric,
    /// Whole runs simulated from the first censuses.
    Runs,
}

impl Choice for Resampling {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Transitions, "transitions", "Resampled transitions"),
        (Self::Cultures, "cultures", "Resampled whole cultures"),
        (Self::Parametric, "parametric", "Simulated steps (parametric)"),
        (Self::Runs, "runs", "Simulated whole runs (parametric)"),
    ];
}

impl Resampling {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Transitions => "transitions resampled within groups",
            Self::Cultures => "whole cultures resampled within groups",
            Self::Parametric => "steps simulated from the fit",
            Self::Runs => "whole runs simulated from the fit",
        }
    }

    /// Itself, or the nearest kind that the method allows.
    pub fn allowed_by(self, method: &MethodFacts) -> Self {
        if method.traits.has_separable_steps || self == Self::Cultures { self } else { Self::Runs }
    }

    fn draw(self, problem: &Problem, estimate: &[f64], generator: &mut Pcg64) -> Option<Problem> {
        let simulator = |origin| Simulator::new(problem, estimate, origin);
        match self {
            Self::Transitions => Some(problem.likelihood.resample(problem, generator)),
            Self::Cultures => resample_cultures(problem, generator),
            Self::Parametric => Some(simulator(Origin::RealCensus).experiment(generator)),
            Self::Runs => Some(simulator(Origin::StepBefore).experiment(generator)),
        }
    }
}

/// `None` if there are too few to vary: the intervals would be short for lack of choice.
fn resample_cultures(problem: &Problem, generator: &mut Pcg64) -> Option<Problem> {
    let mut groups = BTreeMap::<usize, Vec<&[Transition]>>::new();
    for culture in problem.transitions.chunk_by(|a, b| a.culture == b.culture) {
        groups.entry(culture[0].group).or_default().push(culture);
    }
    let mut drawn = Vec::new();
    for members in groups.values() {
        for _ in members {
            drawn.extend_from_slice(members[(uniform(generator) * members.len() as f64) as usize]);
        }
    }
    let spare: usize = groups.values().map(|members| members.len() - 1).sum();
    (spare >= SPARE_CULTURES).then(|| problem.with_transitions(drawn))
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub resampling: Resampling,
    pub seed: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refit {
    /// As [`Joint`] orders them.
    pub values: Vec<f64>,
    /// For each treatment asked for.
    pub regimes: Vec<LongRun>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LongRun {
    kind: AttractorKind,
    period: Option<usize>,
    exponent: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegimeShare {
    pub kind: AttractorKind,
    pub period: Option<usize>,
    pub share: f64,
}

/// The refits of a seed that have these numbers, each the same whichever worker makes it. `None`
/// for one that does not converge.
pub fn refits(
    problem: &Problem,
    estimate: &[f64],
    treatments: &[Treatment],
    plan: Plan,
    numbers: Range<u64>,
) -> Vec<Option<Refit>> {
    let mut runs = Vec::new();
    let refit = |number: u64| {
        let sample = plan.resampling.draw(problem, estimate, &mut generator(plan.seed, number))?;
        let optimum = Some(sample.likelihood.refit(&sample, estimate, REFIT_TOLERANCE))
            .filter(|refit| refit.stop == Stop::Converged)?;
        runs.extend(treatments.iter().map(|treatment| Run {
            parameters: sample.parameters(treatment.index, &optimum.values),
            start: treatment.start.clone(),
        }));
        Some(Joint(&sample).extend(&optimum).values)
    };
    let estimates: Vec<_> = numbers.map(refit).collect();
    let mut regimes =
        classify_all(&problem.model, &runs, Effort::FULL).into_iter().map(|attractor| LongRun {
            kind: attractor.kind,
            period: attractor.period,
            exponent: attractor.exponent(),
        });
    let mut named =
        |values| Refit { values, regimes: regimes.by_ref().take(treatments.len()).collect() };
    estimates.into_iter().map(|values| values.map(&mut named)).collect()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Regimes {
    /// Each behaviour with its share of the refits, the commonest first.
    pub shares: Vec<RegimeShare>,
    pub lyapunov: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bootstrap {
    pub plan: Plan,
    pub refits: usize,
    pub failed: usize,
    /// 95% percentile intervals, as [`Joint`] orders the values. Empty if no refit converged.
    pub intervals: Vec<(f64, f64)>,
    pub regimes: Vec<Regimes>,
}

impl Bootstrap {
    pub fn summarise(plan: Plan, attempts: &[Option<Refit>]) -> Self {
        let refits: Vec<_> = attempts.iter().flatten().collect();
        let (values, treatments) =
            refits.first().map_or((0, 0), |r| (r.values.len(), r.regimes.len()));
        let regimes = |treatment: usize| {
            let found = || refits.iter().map(move |refit| refit.regimes[treatment]);
            let mut tally = BTreeMap::<_, usize>::new();
            found().for_each(|LongRun { kind, period, .. }| {
                *tally.entry((kind, period)).or_default() += 1
            });
            let share = |((kind, period), count)| RegimeShare {
                kind,
                period,
                share: count as f64 / refits.len() as f64,
            };
            let mut shares: Vec<_> = tally.into_iter().map(share).collect();
            shares.sort_by(|a, b| b.share.total_cmp(&a.share));
            Regimes {
                shares,
                lyapunov: central(found().filter_map(|regime| regime.exponent).collect()),
            }
        };
        Self {
            plan,
            refits: refits.len(),
            failed: attempts.len() - refits.len(),
            intervals: (0..values)
                .filter_map(|i| central(refits.iter().map(|r| r.values[i]).collect()))
                .collect(),
            regimes: (0..treatments).map(regimes).collect(),
        }
    }
}

fn central(mut sample: Vec<f64>) -> Option<(f64, f64)> {
    sample.sort_unstable_by(f64::total_cmp);
    (!sample.is_empty()).then(|| (quantile(&sample, 0.025), quantile(&sample, 0.975)))
}
