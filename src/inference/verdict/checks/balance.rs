//! Does one treatment, with far more data than the rest, set the estimates for all?
//!
//! The fit is compared with that of the *core*, in which each treatment has about the same data.

use std::collections::BTreeMap;

use super::sensitivity::{MovedEstimates, converged_fit};
use crate::data::culture_list::write_list;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::settings::Settings;
use crate::inference::uncertainty::jackknife::deletions;
use crate::inference::verdict::finding::{Core, Finding};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::{Case, CheckResult, Checked, nothing_found};

/// A treatment dominates if it has over this many times the median treatment's transitions.
const DOMINATES: f64 = 2.0;

#[derive(Default)]
struct Extent {
    transitions: usize,
    /// In the order of the dataset.
    cultures: Vec<usize>,
    last_time: Option<f64>,
}

pub fn check(case: &Case) -> Checked {
    let Case { dataset, design: whole, fit } = *case;
    let mut extents = BTreeMap::<usize, Extent>::new();
    for step in &whole.problem.transitions {
        let extent = extents.entry(whole.problem.reported_treatment(step)).or_default();
        let time = dataset.times[step.rows.to];
        extent.transitions += 1;
        extent
            .cultures
            .extend((extent.cultures.last() != Some(&step.culture)).then_some(step.culture));
        extent.last_time = Some(extent.last_time.map_or(time, |last| last.max(time)));
    }
    let median = |of: fn(&Extent) -> f64| {
        let mut values: Vec<_> = extents.values().map(of).collect();
        values.sort_unstable_by(f64::total_cmp);
        [values[(values.len() - 1) / 2], values[values.len() / 2]]
    };
    let usual = median(|extent| extent.transitions as f64).iter().sum::<f64>() / 2.0;
    let largest = extents.iter().max_by_key(|(_, extent)| extent.transitions);
    let dominant = largest.filter(|(_, extent)| extent.transitions as f64 > DOMINATES * usual);
    // Groups that are compared share no parameter.
    let Some((&index, extent)) = dominant.filter(|_| !fit.settings.effects) else {
        return nothing_found();
    };
    let [_, cultures] = median(|extent| extent.cultures.len() as f64);
    let [_, to] = median(|extent| extent.last_time.unwrap_or_default());
    let mut chosen = vec![false; dataset.cultures.len()];
    for extent in extents.values() {
        extent.cultures.iter().take(cultures as usize).for_each(|&culture| chosen[culture] = true);
    }
    let mut steps = whole.problem.transitions.iter();
    if steps.all(|step| chosen[step.culture] && dataset.times[step.rows.to] <= to) {
        return nothing_found();
    }
    let cultures = write_list(&dataset.cultures, &chosen);
    let core = Core { cultures, to, unit: dataset.timing.unit };
    let settings =
        Settings { cultures: Some(core.cultures.clone()), to: Some(to), ..fit.settings.clone() };
    let of_core = converged_fit(case, &settings)?;
    let moved = MovedEstimates::between(case, &of_core)?.changed;
    let treatment = fit.treatments.iter().find(|treatment| treatment.index == index);
    let Some(treatment) = treatment.filter(|_| !moved.is_empty()).cloned() else {
        return nothing_found();
    };
    let share = extent.transitions as f64 / fit.transitions as f64;
    let reason = Reason {
        finding: Finding::Unbalanced { treatment, share, core: core.clone(), moved },
        level: Level::Caution,
        remedy: Remedy::FitCore(core),
    };
    let core = with_culture_intervals(of_core, case).filter(|core| !core.has_failed());
    Ok(CheckResult { core: core.map(Box::new), ..reason.into() })
}

fn with_culture_intervals(mut fit: Fit, case: &Case) -> Option<Fit> {
    let problem = design(case.dataset, &fit.model, &fit.settings).ok()?.problem;
    if fit.needs_deletions() {
        let deletions = deletions(&problem, &fit.optimum, 0..fit.cultures);
        fit.add_deletions(&problem, case.dataset, &deletions);
    }
    Some(fit.without_forecasts())
}
