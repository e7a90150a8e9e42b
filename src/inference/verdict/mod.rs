//! Whether a fit can be trusted, and why not. `docs/verdict.md` states each rule.
//!
//! The checks that cost nothing come with the fit. The rest are [`Part`]s, which workers take side
//! by side. A [`Verdict`] exists only once all have reported, so nothing reads as sound before.

pub mod checks;
pub mod finding;
pub mod part;
pub mod reason;
pub mod regime;
mod remedy;

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::behaviour::{Behaviour, Unanswered};
use super::likelihood::latent_process::ParticleCheck;
use super::problem::design::{Design, design};
use super::result::{Fit, Treatment};
use crate::data::dataset::Dataset;
use crate::sorting::SharedSort;
use checks::{
    agreement, balance, counting_error, other_models, regulation, sensitivity, simulated_runs,
    state_space, window,
};
use finding::{Check, Core, Finding, Obstacle};
use part::Part;
use reason::{Level, Reason};
use regime::{Doubt, PredictedRegime};

/// A check by a test raises a doubt only below this p-value. Several are made on every fit, and
/// together they must leave a true model sound nearly always.
const ALARM: f64 = 0.005;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub level: Level,
    /// The gravest first.
    pub reasons: Vec<Reason>,
    /// For each leading treatment.
    pub regimes: Vec<PredictedRegime>,
    /// Where one treatment's further data change the estimates, each treatment of the core with its
    /// regime. Otherwise empty.
    pub core_regimes: Vec<(Treatment, PredictedRegime)>,
    /// What a series of one count does. It then stands in the place of the regimes.
    pub behaviour: Option<Behaviour>,
    /// If the likelihood is an approximation.
    pub particles: Option<ParticleCheck>,
}

/// What one [`Part`] found. It is empty if the check passed, or does not apply to the fit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CheckResult {
    reasons: Vec<Reason>,
    regimes: Vec<PredictedRegime>,
    doubts: Vec<Doubt>,
    behaviour: Option<Behaviour>,
    /// The fit of the core, if it differs from that of all the data.
    core: Option<Box<Fit>>,
    core_regimes: Vec<(Treatment, PredictedRegime)>,
    /// Where parts of the data disagree, the factor by which variances are too small. Else 0.
    excess: f64,
    particles: Option<ParticleCheck>,
}

impl From<Reason> for CheckResult {
    fn from(reason: Reason) -> Self {
        Self { reasons: vec![reason], ..Self::default() }
    }
}

/// What a check found, or why it could not run.
type Checked = Result<CheckResult, Obstacle>;

fn nothing_found() -> Checked {
    Ok(CheckResult::default())
}

/// A fit with what it was made from.
pub struct Case<'a> {
    pub dataset: &'a Dataset,
    pub design: &'a Design,
    pub fit: &'a Fit,
}

/// The parts that name regimes, with the fit that each is of. They follow the others, whose
/// `results` say how far the estimates can really be off, and whether there is a core.
pub fn regime_parts<'a>(fit: &'a Fit, results: &'a [CheckResult]) -> Vec<(&'a Fit, Vec<Part>)> {
    let excess = results.iter().map(|result| result.excess).fold(1.0, f64::max);
    let places = |fit: &Fit| 0..fit.leading_treatments().len();
    let cores = results.iter().filter_map(|result| result.core.as_deref());
    let cores =
        cores.map(|core| (core, places(core).map(|place| Part::CoreRegime { place }).collect()));
    let regimes = places(fit).map(|place| Part::Regime { place, excess });
    let whole = fit.has_behaviour.then_some(Part::Behaviour).into_iter().chain(regimes).collect();
    [(fit, whole)].into_iter().chain(cores).collect()
}

impl Part {
    fn examine(self, case: &Case) -> Checked {
        match self {
            Self::Regime { place, excess } => Ok(regime::check(case, place, excess)),
            Self::CoreRegime { place } => {
                let treatment = case.fit.treatments[place].clone();
                let regimes = regime::check(case, place, 1.0).regimes;
                let core_regimes = [treatment].into_iter().zip(regimes).collect();
                Ok(CheckResult { core_regimes, ..CheckResult::default() })
            }
            Self::Behaviour => Ok(other_models::check(case)),
            Self::CountingError => counting_error::check(case),
            // What follows from a failed search or a flat likelihood would blame the data wrongly.
            _ if case.fit.has_failed() => nothing_found(),
            Self::Balance => balance::check(case),
            Self::Window => window::check(case),
            Self::Cultures => agreement::of_cultures(case),
            Self::Periods => agreement::of_periods(case),
            Self::Zeros => sensitivity::to_zero_rule(case),
            Self::Forms => sensitivity::to_form(case),
            Self::Modes => state_space::peaks(case),
            Self::Approximation => state_space::approximation(case),
            Self::RegulationWithError => state_space::regulation(case),
            Self::Regulation => regulation::check(case),
            Self::Simulation => simulated_runs::check(case),
        }
    }
}

/// One result for each part.
pub fn examine(dataset: &Dataset, fit: &Fit, parts: &[Part]) -> Vec<CheckResult> {
    let design = design(dataset, &fit.model, &fit.settings);
    let result = |part: &Part| {
        let checked = match &design {
            Ok(design) => part.examine(&Case { dataset, design, fit }),
            Err(error) => Err(error.clone().into()),
        };
        checked.unwrap_or_else(|obstacle| Reason::not_run(part.check(), obstacle).into())
    };
    parts.iter().map(result).collect()
}

impl Verdict {
    /// `first` are the reasons that came with the fit. `results` are in the order of the parts.
    pub fn new(fit: &Fit, first: &[Reason], results: Vec<CheckResult>) -> Self {
        let mut reasons = first.to_vec();
        let mut regimes = Vec::new();
        let mut core_regimes = Vec::new();
        let mut doubts = Vec::new();
        let particles = results.iter().find_map(|result| result.particles);
        let behaviour = results.iter().find_map(|result| result.behaviour.clone());
        for mut result in results {
            if behaviour.is_some() && result.behaviour.is_none() {
                // The weighing of all the models has taken the place of this test.
                result.reasons.retain(|reason| !doubts_regulation(reason));
            }
            reasons.extend(result.reasons);
            regimes.extend(result.regimes);
            core_regimes.extend(result.core_regimes);
            doubts.extend(result.doubts);
        }
        // Every treatment reports the same obstacle.
        reasons.dedup();
        for Doubt { place, regime } in doubts {
            if let Some(predicted) = regimes.get_mut(place) {
                predicted.allow(regime);
            }
        }
        if !fit.variants.is_empty() && fit.has_behaviour {
            soften_details(&mut reasons);
        }
        // One cause needs one reason.
        if reasons.iter().any(|reason| matches!(reason.finding, Finding::FewStarts { .. })) {
            reasons.retain(|reason| {
                !matches!(reason.finding, Finding::NoBehaviour(Unanswered::FewStarts { .. }))
            });
        }
        let level = reasons.iter().map(|reason| reason.level).max().unwrap_or(Level::Sound);
        // Doubt about regulation has its own reason, and a bootstrap would seem to settle it.
        let is_said = behaviour.is_some()
            || !names_regimes(&reasons)
            || reasons.iter().any(doubts_regulation);
        reasons.extend(regime::remark(fit, &regimes).filter(|_| !is_said));
        // A fault that was found comes before one that could not be looked for.
        reasons.order_by_key(|reason| (Reverse(reason.level), reason.is_not_run(), reason.check()));
        Self { level, reasons, regimes, core_regimes, behaviour, particles }
    }

    pub fn names_regimes(&self) -> bool {
        names_regimes(&self.reasons)
    }

    /// The behaviour that may be stated. One that the weighed models give does not rest on the
    /// fitted model, but a user who named both model and method has asked about that fit alone.
    pub fn stated_behaviour(&self, fit: &Fit) -> Option<&Behaviour> {
        self.behaviour.as_ref().filter(|behaviour| {
            let is_of_this_fit = !fit.is_automatic && fit.variants.is_empty();
            behaviour.is_of_counts()
                || behaviour.names.is_empty()
                || !(is_of_this_fit && self.level == Level::Unreliable)
        })
    }

    /// The part of the experiment whose regimes lead, if that is not all of it.
    pub fn core(&self) -> Option<&Core> {
        self.reasons.iter().find_map(|reason| match &reason.finding {
            Finding::Unbalanced { core, .. } if !self.core_regimes.is_empty() => Some(core),
            _ => None,
        })
    }

    /// Each treatment with its regime: those of the core if there is one, and else those of `fit`.
    pub fn leading_regimes<'a>(
        &'a self,
        fit: &'a Fit,
    ) -> Vec<(&'a Treatment, &'a PredictedRegime)> {
        match &self.core_regimes[..] {
            [] => fit.treatments.iter().zip(&self.regimes).collect(),
            of_core => of_core.iter().map(|(treatment, regime)| (treatment, regime)).collect(),
        }
    }

    /// Whether the parameter with this key belongs to a stage that the model does not explain.
    pub fn distrusts(&self, key: &str) -> bool {
        self.reasons.iter().any(|reason| match &reason.finding {
            Finding::Together { parameters, .. } => parameters.iter().any(|other| other == key),
            _ => false,
        })
    }
}

/// A model that fails to explain a stage says nothing of the long run.
fn names_regimes(reasons: &[Reason]) -> bool {
    !reasons.iter().any(|reason| {
        reason.level == Level::Unreliable || matches!(reason.finding, Finding::Together { .. })
    })
}

pub fn doubts_regulation(reason: &Reason) -> bool {
    matches!(reason.finding, Finding::NoRegulation { .. } | Finding::NoRegulationWithError)
}

/// The heaviest model of one count is only the simplest that will do. A walk is meant to forecast
/// worse than the mean of a series that may be regulated, and its other flaws are of detail.
fn soften_details(reasons: &mut Vec<Reason>) {
    reasons.retain(|reason| !matches!(reason.finding, Finding::WorseThanMean { .. }));
    for reason in reasons.iter_mut().filter(|reason| !reason.is_not_run()) {
        if matches!(reason.check(), Check::Simulation | Check::Form | Check::Zeros) {
            reason.level = reason.level.min(Level::Caution);
        }
    }
}
