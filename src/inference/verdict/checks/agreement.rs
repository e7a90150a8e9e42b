//! Do the cultures, and the early and late censuses, agree on the parameters?

use std::collections::{BTreeSet, HashMap};

use crate::choice::Choice;
use crate::data::timing::TimeUnit;
use crate::inference::problem::Transition;
use crate::inference::search::levenberg_marquardt::{Stop, minimise_to};
use crate::inference::testing::nested_fits::{MOST_UNKNOWNS, as_fitted, refit};
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::verdict::{ALARM, Case, Check, Findings, Level, Reason, Remedy};
use crate::model::Model;
use crate::text::p_clause;

/// Each part that is fitted by itself has at least this many counts for each parameter.
const COUNTS_PER_PARAMETER: usize = 4;
/// A search that stops at this gain in log-likelihood can only understate a difference.
const ROUGHLY: f64 = 0.02;
/// With more cultures than this, a table of estimates for each would be too long to read.
const MOST_SEPARATE: usize = 8;

/// Cultures that are too short, or too many, to fit one by one are fitted in blocks of neighbours.
pub fn of_cultures(case: &Case) -> Option<Findings> {
    let problem = &case.design.problem;
    let estimated: BTreeSet<_> = problem.unknowns.iter().map(|own| own.parameter).collect();
    let cultures: Vec<_> = problem.transitions.chunk_by(|a, b| a.culture == b.culture).collect();
    let most_blocks = MOST_UNKNOWNS / problem.unknowns.len().max(1);
    let mut least = COUNTS_PER_PARAMETER * estimated.len();
    if cultures.len() > most_blocks {
        least = least.max(problem.observations().div_ceil(most_blocks));
    }
    let (mut blocks, mut block, mut filled) = (HashMap::new(), 0_usize, 0);
    for culture in &cultures {
        blocks.insert(culture[0].culture, block);
        filled += culture.iter().map(|own| own.stages().count()).sum::<usize>();
        if filled >= least {
            (block, filled) = (block + 1, 0);
        }
    }
    // What is left over joins the last full block.
    let Disagreement { p, excess } =
        differ(case, |own| blocks[&own.culture].min(block.saturating_sub(1)))?;
    let settings = &case.fit.settings;
    let has_groups = !settings.groups.is_empty() || settings.group_by.is_some();
    let keys = estimated.iter().map(|&index| problem.model.spec().parameters[index].key.clone());
    let reason = Reason {
        check: Check::Cultures,
        level: Level::Caution,
        gist: "the cultures differ".into(),
        message: format!(
            "The cultures differ by more than chance ({}). The estimates are an average, and \
             their intervals are too narrow.",
            p_clause(p)
        ),
        remedy: match cultures.len() {
            count if count > MOST_SEPARATE => Remedy::ResampleCultures,
            _ if has_groups => Remedy::ShowResiduals,
            _ => Remedy::EachCulture(keys.collect()),
        },
    };
    Some(Findings { excess, ..Some(reason).into() })
}

pub fn of_periods(case: &Case) -> Option<Findings> {
    let problem = &case.design.problem;
    let time = |transition: &Transition| case.dataset.times[transition.rows.from];
    let mut times: Vec<_> = problem.transitions.iter().map(time).collect();
    times.sort_unstable_by(f64::total_cmp);
    let middle = times[times.len() / 2];
    let early = problem.transitions.iter().filter(|own| time(own) < middle);
    if early.map(|own| own.stages().count()).sum::<usize>()
        < COUNTS_PER_PARAMETER * problem.unknowns.len()
    {
        return None;
    }
    let Disagreement { p, excess } = differ(case, |own| usize::from(time(own) >= middle))?;
    let when = match case.dataset.timing.unit {
        unit @ TimeUnit::Dates => unit.text(middle),
        unit => format!("{} {}", unit.label().to_lowercase(), unit.text(middle)),
    };
    let reason = Reason {
        check: Check::Periods,
        level: Level::Caution,
        gist: "the parameters drift over time".into(),
        message: format!(
            "The censuses before and after {when} give different estimates ({}), as if the \
             population or its habitat had changed.",
            p_clause(p)
        ),
        remedy: Remedy::From(middle, when),
    };
    Some(Findings { excess, ..Some(reason).into() })
}

struct Disagreement {
    p: f64,
    /// How many times more the parts' estimates vary than their intervals allow.
    excess: f64,
}

/// A likelihood-ratio test that the parts share their parameters, if it is alarming.
fn differ(case: &Case, part: impl Fn(&Transition) -> usize) -> Option<Disagreement> {
    let problem = &*case.design.problem.for_tests();
    let first = part(&problem.transitions[0]);
    if problem.transitions.iter().all(|transition| part(transition) == first) {
        return None;
    }
    let null = minimise_to(problem, &case.fit.optimum.values, &[], ROUGHLY);
    let as_fitted = as_fitted(problem);
    let split =
        |parameter, own: &Transition| part(own) * problem.groups.len() + as_fitted(parameter, own);
    let other = refit(problem, &null, &split, ROUGHLY).filter(|_| null.stop == Stop::Converged)?;
    if !other.problem.noise(&other.optimum.values).singular.is_empty() {
        return None;
    }
    let unknowns = other.problem.unknowns.len();
    let df = unknowns.checked_sub(problem.unknowns.len()).filter(|&df| df > 0)?;
    // Bartlett's correction, as for a linear model: χ² alone rejects too often in small samples.
    let shrink = 1.0 - (unknowns as f64 + 1.0) / problem.observations() as f64;
    let statistic = 2.0 * (null.cost - other.optimum.cost) * shrink;
    let p = chi_squared_tail(statistic, df);
    (p < ALARM).then_some(Disagreement { p, excess: statistic / df as f64 })
}
