//! Are there enough data, were any left out, and do they limit each estimate?

use crate::inference::result::{Estimate, Fit};
use crate::inference::settings::{Form, Holdout, Scale};
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::finding::{Check, Finding, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::model::{Model, ParameterRole};

/// With fewer counts than this for each parameter, intervals from χ² are clearly too narrow.
const COUNTS_PER_PARAMETER: usize = 6;
/// The share of a file that may go unused in a sound fit.
const MOST_UNUSED: f64 = 1.0 / 3.0;

pub fn check(fit: &Fit) -> Vec<Reason> {
    [unused(fit), size(fit), open_intervals(fit), unfinished_intervals(fit), excluded(fit)]
        .into_iter()
        .flatten()
        .collect()
}

fn unused(fit: &Fit) -> Option<Reason> {
    (fit.reading.share_unused() > MOST_UNUSED).then(|| Reason {
        finding: Finding::Unused(fit.reading.clone()),
        level: Level::Caution,
        remedy: Remedy::ShowData,
    })
}

fn size(fit: &Fit) -> Option<Reason> {
    let unknowns = fit.estimates.iter().filter(|estimate| estimate.deaths.is_none()).count();
    let settings = &fit.settings;
    let has_more = settings.cultures.is_some()
        || settings.from.or(settings.to).is_some()
        || settings.holdout != Holdout::None;
    (fit.counts < COUNTS_PER_PARAMETER * unknowns).then_some(Reason {
        finding: Finding::FewData { counts: fit.counts, parameters: unknowns },
        level: if fit.counts <= fit.parameter_count + 1 {
            Level::Unreliable
        } else {
            Level::Caution
        },

        remedy: if has_more { Remedy::AllData } else { Remedy::Bootstrap },
    })
}

/// An interval that runs down to no crowding or no deaths is an answer. One that runs to infinity
/// is not.
fn open_intervals(fit: &Fit) -> Option<Reason> {
    let is_unlimited = |estimate: &&Estimate| {
        let parameter = &fit.model.spec().parameters[estimate.parameter];
        let typed = parameter.limits.filter(|_| !fit.settings.ignore_ranges);
        let (low, high) = typed.unwrap_or(parameter.role.bounds());
        estimate.interval.is_some_and(|interval| {
            let [is_open_below, is_open_above] = interval.open_ends();
            match parameter.role {
                ParameterRole::Mortality | ParameterRole::AdultMortality | ParameterRole::Share => {
                    is_open_below && is_open_above
                }
                _ => (is_open_above && high != 1.0) || (is_open_below && low < 0.0),
            }
        })
    };
    let names = names_of(fit, is_unlimited);
    (!names.is_empty()).then_some(Reason {
        finding: Finding::OpenInterval { names },
        level: Level::Caution,
        remedy: Remedy::ShowProfiles,
    })
}

fn unfinished_intervals(fit: &Fit) -> Option<Reason> {
    let is_unfinished = |interval: Option<Interval>| {
        interval.is_some_and(|interval| interval.is_found.contains(&false))
    };
    let mut names = names_of(fit, |estimate| is_unfinished(estimate.interval));
    let noise = fit.latent.iter().flat_map(|latent| &latent.noise);
    names.extend(
        noise.filter(|noise| is_unfinished(noise.interval)).map(|noise| noise.name.clone()),
    );
    (!names.is_empty())
        .then(|| Reason::not_run(Check::Interval, Obstacle::UnfinishedProfiles(names)))
}

fn names_of(fit: &Fit, is_meant: impl Fn(&&Estimate) -> bool) -> Vec<String> {
    fit.estimates.iter().filter(is_meant).map(|estimate| estimate.name.clone()).collect()
}

fn excluded(fit: &Fit) -> Option<Reason> {
    (fit.impossible > 0).then(|| Reason {
        finding: Finding::Excluded { counts: fit.impossible },
        level: Level::Caution,
        remedy: match fit.forecasts.iter().all(|forecast| forecast.observed.fract() == 0.0) {
            true => Remedy::WholeCounts(Form::Sqrt),
            false => Remedy::MaximumLikelihood(Scale::Sqrt),
        },
    })
}
