//! Whether a fit can be trusted, and why not. `docs/verdict.md` states each rule.
//!
//! The checks that cost nothing come with the fit. The rest are [`Part`]s, which workers take side
//! by side. A [`Verdict`] exists only once all have reported, so nothing reads as sound before.

pub mod checks;
pub mod reason;
pub mod regime;
mod remedy;

use serde::{Deserialize, Serialize};

use super::likelihood::latent_process::ParticleCheck;
use super::problem::design::Design;
use super::result::Fit;
use crate::data::dataset::Dataset;
use checks::{agreement, counting_error, regulation, sensitivity, simulated_runs, state_space};
use reason::{Check, Level, Reason, Remedy};
use regime::{Doubt, Regime};

/// A check by a test raises a doubt only below this p-value. Several are made on every fit, and
/// together they must leave a true model sound nearly always.
const ALARM: f64 = 0.005;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub level: Level,
    /// The gravest first.
    pub reasons: Vec<Reason>,
    /// For each leading treatment.
    pub regimes: Vec<Regime>,
    /// If the likelihood is an approximation.
    pub particles: Option<ParticleCheck>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Cultures,
    Zeros,
    Forms,
    Periods,
    Simulation,
    Regulation,
    Counting,
    Approximation,
    /// Of the treatment at this place in the fit, with the variance of the estimates multiplied.
    Regime {
        place: usize,
        excess: f64,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    reasons: Vec<Reason>,
    regimes: Vec<Regime>,
    doubts: Vec<Doubt>,
    /// Where parts of the data disagree, the factor by which variances are too small. Else 0.
    excess: f64,
    particles: Option<ParticleCheck>,
}

impl From<Option<Reason>> for Findings {
    fn from(reason: Option<Reason>) -> Self {
        Self { reasons: Vec::from_iter(reason), ..Self::default() }
    }
}

/// A fit with what it was made from.
pub struct Case<'a> {
    pub dataset: &'a Dataset,
    pub design: &'a Design,
    pub fit: &'a Fit,
}

impl Part {
    /// Those that bear on the level, the slowest first.
    pub const OF_LEVEL: [Self; 8] = [
        Self::Cultures,
        Self::Approximation,
        Self::Counting,
        Self::Zeros,
        Self::Forms,
        Self::Periods,
        Self::Simulation,
        Self::Regulation,
    ];

    /// These follow the others, whose `findings` say how far the estimates can really be off.
    pub fn of_regimes(fit: &Fit, findings: &[Findings]) -> Vec<Self> {
        let excess = findings.iter().map(|own| own.excess).fold(1.0, f64::max);
        (0..fit.leading_treatments().len()).map(|place| Self::Regime { place, excess }).collect()
    }

    pub fn examine(self, case: &Case) -> Findings {
        match self {
            Self::Regime { place, excess } => {
                Findings { regimes: vec![regime::of(case, place, excess)], ..Findings::default() }
            }
            Self::Counting if case.fit.latent.is_none() => {
                counting_error::check(case).unwrap_or_default()
            }
            // What follows from a failed search or a flat likelihood would blame the data wrongly.
            _ if case.fit.has_failed() => Findings::default(),
            Self::Cultures => agreement::of_cultures(case).unwrap_or_default(),
            Self::Periods => agreement::of_periods(case).unwrap_or_default(),
            Self::Zeros => sensitivity::by_zero_rule(case),
            Self::Forms => sensitivity::by_form(case),
            Self::Counting => case
                .fit
                .latent
                .as_ref()
                .map(|own| state_space::peaks(case, own))
                .unwrap_or_default(),
            Self::Approximation => state_space::approximation(case).unwrap_or_default(),
            Self::Regulation if case.fit.latent.is_some() => {
                state_space::regulation(case).unwrap_or_default()
            }
            Self::Regulation => regulation::check(case).unwrap_or_default(),
            Self::Simulation => simulated_runs::check(case).into(),
        }
    }
}

impl Verdict {
    /// `first` are the reasons that came with the fit. `findings` are in the order of the parts.
    pub fn new(fit: &Fit, first: &[Reason], findings: Vec<Findings>) -> Self {
        let (mut reasons, mut regimes, mut doubts) = (first.to_vec(), Vec::new(), Vec::new());
        let particles = findings.iter().find_map(|own| own.particles);
        for own in findings {
            reasons.extend(own.reasons);
            regimes.extend(own.regimes);
            doubts.extend(own.doubts);
        }
        for Doubt { place, name } in doubts {
            regimes.iter_mut().skip(place).take(1).for_each(|regime| regime.doubt(&name));
        }
        let level = reasons.iter().map(|reason| reason.level).max().unwrap_or(Level::Sound);
        // Doubt about regulation has its own reason, and a bootstrap would seem to settle it.
        let is_said = level == Level::Unreliable
            || reasons.iter().any(|own| own.check == Check::Regulation && own.level > Level::Sound);
        reasons.extend(regime::remark(fit, &regimes).filter(|_| !is_said));
        reasons.sort_by_key(|reason| (std::cmp::Reverse(reason.level), reason.check));
        Self { level, reasons, regimes, particles }
    }

    /// The gists of the gravest reasons: two at most.
    pub fn gists(&self) -> Vec<&str> {
        let gravest = self.reasons.iter().filter(|own| own.level == self.level);
        gravest.map(|reason| reason.gist.as_str()).take(2).collect()
    }
}
