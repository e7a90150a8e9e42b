//! Does the answer change under a choice that is just as reasonable?

use crate::inference::fit::fit;
use crate::inference::result::{Fit, Treatment};
use crate::inference::search::levenberg_marquardt::Stop;
use crate::inference::search::noise_forms::{TIE, rank};
use crate::inference::settings::{Scale, Settings};
use crate::inference::uncertainty::profile::covariance;
use crate::inference::verdict::finding::{Change, Finding, MovedEstimate, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::regime::Doubt;
use crate::inference::verdict::{Case, CheckResult, Checked, nothing_found};

/// An estimate has changed if it moves by so many standard errors, and by this ratio.
const CHANGED: Move = Move { errors: 2.0, ratio: 1.1 };
const OVERTURNED: Move = Move { errors: 4.0, ratio: 1.5 };

struct Move {
    errors: f64,
    ratio: f64,
}

/// The same model under other settings.
pub fn converged_fit(case: &Case, settings: &Settings) -> Result<Fit, Obstacle> {
    let other = fit(case.dataset, &case.fit.model, settings, false)?;
    if other.optimum.stop == Stop::Converged { Ok(other) } else { Err(Obstacle::NotConverged) }
}

pub struct MovedEstimates {
    pub changed: Vec<MovedEstimate>,
    is_overturned: bool,
}

impl MovedEstimates {
    pub fn between(case: &Case, other: &Fit) -> Result<Self, Obstacle> {
        let covariance = covariance(&*case.design.problem.for_tests(), &case.fit.optimum.values)
            .ok_or(Obstacle::NoStandardErrors)?;
        let mut changed = Vec::new();
        let mut is_overturned = false;
        for estimate in case.fit.estimates.iter().filter(|estimate| estimate.deaths.is_none()) {
            let same = other.estimate(&estimate.name).filter(|same| same.identified);
            let Some(to) = same.map(|same| same.value) else { continue };
            let from = estimate.value;
            let gap = (to - from).abs();
            let has_moved = |by: Move| {
                gap > by.errors * covariance[(estimate.index, estimate.index)].sqrt()
                    && gap > (by.ratio - 1.0) * to.abs().min(from.abs())
            };
            if has_moved(CHANGED) {
                changed.push(MovedEstimate { name: estimate.name.clone(), from, to });
            }
            is_overturned |= has_moved(OVERTURNED);
        }
        Ok(Self { changed, is_overturned })
    }
}

/// How another fit of the same model differs.
struct Difference {
    estimates: Vec<MovedEstimate>,
    is_overturned: bool,
    doubts: Vec<Doubt>,
}

impl Difference {
    /// `None` if the answer is the same under these settings.
    fn under(case: &Case, settings: &Settings) -> Result<Option<Self>, Obstacle> {
        let other = converged_fit(case, settings)?;
        let MovedEstimates { changed: estimates, is_overturned } =
            MovedEstimates::between(case, &other)?;
        let doubt = |(place, treatment): (usize, &Treatment)| {
            let same = other.treatments.iter().find(|same| same.index == treatment.index)?;
            Doubt::under(case.fit, place, &same.parameters)
        };
        let doubts: Vec<_> =
            case.fit.leading_treatments().iter().enumerate().filter_map(doubt).collect();
        let differs = !estimates.is_empty() || !doubts.is_empty();
        Ok(differs.then_some(Self { estimates, is_overturned, doubts }))
    }

    fn change(&self) -> Change {
        Change { estimates: self.estimates.clone(), changes_regime: !self.doubts.is_empty() }
    }
}

/// Where no alternative changed the answer, the check has passed only if all could be tried.
fn unchanged(obstacle: Option<Obstacle>) -> Checked {
    obstacle.map_or_else(nothing_found, Err)
}

pub fn to_zero_rule(case: &Case) -> Checked {
    let mut differences = Vec::new();
    let mut obstacle = None;
    for zeros in case.design.other_zero_rules() {
        match Difference::under(case, &Settings { zeros, ..case.fit.settings.clone() }) {
            Ok(difference) => differences.extend(difference.map(|difference| (zeros, difference))),
            Err(met) => obstacle = Some(met),
        }
    }
    let gravest = differences.into_iter().max_by_key(|(_, difference)| {
        (difference.is_overturned, difference.estimates.len(), difference.doubts.len())
    });
    let Some((rule, difference)) = gravest else { return unchanged(obstacle) };
    let both_change = !difference.estimates.is_empty() && !difference.doubts.is_empty();
    let usual_remedy = match case.fit.is_automatic {
        true => Remedy::MaximumLikelihood(Scale::Sqrt),
        false => Remedy::Auto,
    };
    let reason = Reason {
        finding: Finding::HangsOnZeros {
            zeros: case.design.zeros,
            rule,
            change: difference.change(),
        },
        level: if difference.is_overturned || both_change {
            Level::Unreliable
        } else {
            Level::Caution
        },
        remedy: case.fit.method.traits.remedy_for_zeros.clone().unwrap_or(usual_remedy),
    };
    Ok(CheckResult { doubts: difference.doubts, ..reason.into() })
}

/// The rivals are the forms that are tied with the fit's own, or better.
pub fn to_form(case: &Case) -> Checked {
    let Case { dataset, fit, .. } = *case;
    let ranking = match fit.is_automatic {
        true => fit.forms.clone(),
        false => rank(dataset, &fit.model, &fit.settings)?,
    };
    let (fitted, rivals): (Vec<_>, Vec<_>) =
        ranking.candidates.iter().partition(|candidate| Some(candidate.form) == fit.method.form);
    let Some(fitted) = fitted.first() else { return nothing_found() };
    let fitted_aic = fitted.aic.ok_or(Obstacle::NotConverged)?;
    let mut obstacle = None;
    for rival in rivals {
        let Some(aic) = rival.aic.filter(|&aic| aic < fitted_aic + TIE) else { continue };
        let difference =
            Difference::under(case, &rival.settings).map_err(|met| obstacle = Some(met));
        let Ok(Some(difference)) = difference else { continue };
        let is_better = aic < fitted_aic - TIE;
        let reason = Reason {
            finding: Finding::HangsOnForm {
                form: rival.form,
                is_better,
                change: difference.change(),
            },
            level: if is_better && difference.is_overturned {
                Level::Unreliable
            } else {
                Level::Caution
            },
            remedy: if is_better { Remedy::Auto } else { rival.remedy() },
        };
        return Ok(CheckResult { doubts: difference.doubts, ..reason.into() });
    }
    unchanged(obstacle)
}
