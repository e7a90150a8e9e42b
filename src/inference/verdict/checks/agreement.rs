//! Do the cultures, and the early and late censuses, agree on the parameters? Each question is a
//! likelihood-ratio test of separate fits against the common one.

use std::collections::{BTreeSet, HashMap};

use crate::inference::problem::{Slot, Transition};
use crate::inference::search::levenberg_marquardt::{Stop, minimise_to};
use crate::inference::testing::nested_fits::{MOST_UNKNOWNS, SharedFit, as_fitted, refit};
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::uncertainty::profile::covariance;
use crate::inference::verdict::finding::{Finding, MovedEstimate, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::{ALARM, Case, CheckResult, Checked, nothing_found};
use crate::model::Model;
use crate::model::number::exp;

/// Each part that is fitted by itself has at least this many counts for each parameter.
const COUNTS_PER_PARAMETER: usize = 4;
/// A search that stops at this gain in log-likelihood can only understate a difference.
const ROUGHLY: f64 = 0.02;
/// With more cultures than this, a table of estimates for each would be too long to read.
const MOST_SEPARATE: usize = 8;
/// Intervals by culture allow for cultures that differ, but not for the bias of pooling them. That
/// is taken to matter once their own estimates would cut the forecasts' errors by this share.
const WIDELY: f64 = 0.05;

/// Cultures that are too short, or too many, to fit one by one are fitted in blocks of neighbours.
pub fn of_cultures(case: &Case) -> Checked {
    let problem = &case.design.problem;
    let estimated: BTreeSet<_> = problem.unknowns.iter().map(|unknown| unknown.parameter).collect();
    let cultures: Vec<_> = problem.cultures().collect();
    if cultures.len() < 2 || estimated.is_empty() {
        return nothing_found();
    }
    let most_blocks = MOST_UNKNOWNS / problem.unknowns.len().max(1);
    let mut least = COUNTS_PER_PARAMETER * estimated.len();
    if cultures.len() > most_blocks {
        least = least.max(problem.observations().div_ceil(most_blocks));
    }
    let mut blocks = HashMap::new();
    let mut block = 0_usize;
    let mut filled = 0;
    for culture in &cultures {
        blocks.insert(culture[0].culture, block);
        filled += culture.iter().map(|step| step.stages().count()).sum::<usize>();
        if filled >= least {
            block += 1;
            filled = 0;
        }
    }
    // What is left over joins the last full block.
    let block_of = |step: &Transition| blocks[&step.culture].min(block.saturating_sub(1));
    if block < 2 {
        return Err(Obstacle::TooFewCounts);
    }
    let Some(Disagreement { p, excess, gain, .. }) = differ(case, block_of)? else {
        return nothing_found();
    };
    let is_replicated = case.fit.is_replicated();
    let settings = &case.fit.settings;
    let has_groups = !settings.groups.is_empty() || settings.group_by.is_some();
    let keys = estimated.iter().map(|&index| problem.model.spec().parameters[index].key.clone());
    let reason = Reason {
        finding: Finding::CulturesDiffer { p, gain, is_replicated },
        level: if is_replicated && gain < WIDELY { Level::Sound } else { Level::Caution },
        remedy: match cultures.len() {
            count if count > MOST_SEPARATE || has_groups => Remedy::ShowResiduals,
            _ => Remedy::EachCulture(keys.collect()),
        },
    };
    Ok(CheckResult { excess, ..reason.into() })
}

pub fn of_periods(case: &Case) -> Checked {
    let problem = &case.design.problem;
    let time = |transition: &Transition| case.dataset.times[transition.rows.from];
    let mut times: Vec<_> = problem.transitions.iter().map(time).collect();
    times.sort_unstable_by(f64::total_cmp);
    let middle = times[times.len() / 2];
    // Censuses that all begin at one time have no periods.
    if times[0] == middle || problem.unknowns.is_empty() {
        return nothing_found();
    }
    let early = problem.transitions.iter().filter(|step| time(step) < middle);
    if early.map(|step| step.stages().count()).sum::<usize>()
        < COUNTS_PER_PARAMETER * problem.unknowns.len()
    {
        return Err(Obstacle::TooFewCounts);
    }
    let period_of = |step: &Transition| usize::from(time(step) >= middle);
    let Some(Disagreement { p, excess, apart, .. }) = differ(case, period_of)? else {
        return nothing_found();
    };
    let unit = case.dataset.timing.unit;
    let reason = Reason {
        finding: Finding::Drift {
            p,
            time: middle,
            unit,
            moved: most_moved(case, &apart, period_of),
        },
        level: Level::Caution,
        remedy: Remedy::other_models(case.fit).unwrap_or(Remedy::From(middle, unit)),
    };
    Ok(CheckResult { excess, ..reason.into() })
}

/// The estimate that differs by the most standard errors between parts 0 and 1.
fn most_moved(
    case: &Case,
    apart: &SharedFit,
    part: impl Fn(&Transition) -> usize,
) -> Option<MovedEstimate> {
    let problem = &case.design.problem;
    let mut places = vec![[None; 2]; problem.unknowns.len()];
    for (step, split) in problem.transitions.iter().zip(&apart.problem.transitions) {
        let slots = &apart.problem.treatments[split.treatment];
        for pair in problem.treatments[step.treatment].iter().zip(slots) {
            if let (&Slot::Unknown(shared), &Slot::Unknown(separate)) = pair {
                places[shared][part(step)] = Some(separate);
            }
        }
    }
    let values = &apart.optimum.values;
    let covariance = covariance(&apart.problem, values)?;
    let moves = problem.unknowns.iter().zip(places).filter_map(|(unknown, [from, to])| {
        let (from, to) = from.zip(to)?;
        let errors =
            (values[to] - values[from]).powi(2) / (covariance[(from, from)] + covariance[(to, to)]);
        Some((
            errors,
            MovedEstimate { name: unknown.name.clone(), from: values[from], to: values[to] },
        ))
    });
    moves.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, moved)| moved)
}

struct Disagreement {
    p: f64,
    /// How many times more the parts' estimates vary than their intervals allow.
    excess: f64,
    /// The share by which the parts' own estimates cut the forecasts' errors, beyond chance.
    gain: f64,
    apart: SharedFit,
}

/// A likelihood-ratio test that the parts share their parameters, if it is alarming.
fn differ(
    case: &Case,
    part: impl Fn(&Transition) -> usize,
) -> Result<Option<Disagreement>, Obstacle> {
    let problem = &*case.design.problem.for_tests();
    let null = minimise_to(problem, &case.fit.optimum.values, &[], ROUGHLY);
    let as_fitted = as_fitted(problem);
    let split = |parameter, step: &Transition| {
        part(step) * problem.groups.len() + as_fitted(parameter, step)
    };
    let other = refit(problem, &null, &split, ROUGHLY).ok_or(Obstacle::TooManyParameters)?;
    let unknowns = other.problem.unknowns.len();
    let df = unknowns.saturating_sub(problem.unknowns.len());
    // The parts have their own estimates already.
    if df == 0 {
        return Ok(None);
    }

    if !other.problem.noise(&other.optimum.values).singular.is_empty() {
        return Err(Obstacle::SingularNoise);
    }
    if null.stop != Stop::Converged {
        return Err(Obstacle::NotConverged);
    }
    // Bartlett's correction, as for a linear model: χ² alone rejects too often in small samples.
    let shrink = 1.0 - (unknowns as f64 + 1.0) / problem.observations() as f64;
    let statistic = 2.0 * (null.cost - other.optimum.cost) * shrink;
    match chi_squared_tail(statistic, df) {
        p if p < ALARM => Ok(Some(Disagreement {
            p,
            excess: statistic / df as f64,
            gain: 1.0 - exp((df as f64 - statistic) / (2.0 * problem.observations() as f64)),
            apart: other,
        })),
        // A search that was cut short can show a difference, but not that there is none.
        _ if other.optimum.stop != Stop::Converged => Err(Obstacle::NotConverged),
        _ => Ok(None),
    }
}
