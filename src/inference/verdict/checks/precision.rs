//! Are there enough data, were any left out, and do they limit each estimate?

use crate::inference::result::{Estimate, Fit};
use crate::inference::settings::{Form, Holdout, Scale};
use crate::inference::verdict::{Check, Level, Reason, Remedy};
use crate::model::{Model, ParameterRole};
use crate::text::{counted, listed};

/// With fewer counts than this for each parameter, intervals from χ² are clearly too narrow.
const COUNTS_PER_PARAMETER: usize = 6;

pub fn check(fit: &Fit) -> Vec<Reason> {
    [size(fit), open_intervals(fit), excluded(fit)].into_iter().flatten().collect()
}

fn size(fit: &Fit) -> Option<Reason> {
    let unknowns = fit.estimates.iter().filter(|estimate| estimate.deaths.is_none()).count();
    let settings = &fit.settings;
    let has_more = settings.cultures.is_some()
        || settings.from.or(settings.to).is_some()
        || settings.holdout != Holdout::None;
    (fit.counts < COUNTS_PER_PARAMETER * unknowns).then(|| Reason {
        check: Check::Size,
        level: if fit.counts <= fit.parameter_count + 1 {
            Level::Unreliable
        } else {
            Level::Caution
        },
        gist: "there are few data".into(),
        message: format!(
            "There are only {} for {}. The intervals are too narrow, and the other checks can \
             miss a wrong model.",
            counted(fit.counts, "count"),
            counted(unknowns, "parameter")
        ),
        remedy: if has_more { Remedy::AllData } else { Remedy::Bootstrap },
    })
}

/// An interval that runs down to no crowding or no deaths is an answer. One that runs to infinity
/// is not.
fn open_intervals(fit: &Fit) -> Option<Reason> {
    let is_unlimited = |estimate: &&Estimate| {
        let parameter = &fit.model.spec().parameters[estimate.parameter];
        let own = parameter.limits.filter(|_| !fit.settings.ignore_ranges);
        let (low, high) = own.unwrap_or(parameter.role.bounds());
        estimate.interval.is_some_and(|interval| match parameter.role {
            ParameterRole::Mortality | ParameterRole::AdultMortality => {
                interval.low.or(interval.high).is_none()
            }
            _ => (interval.high.is_none() && high != 1.0) || (interval.low.is_none() && low < 0.0),
        })
    };
    let names = listed(fit.estimates.iter().filter(is_unlimited).map(|estimate| &estimate.name));
    (!names.is_empty()).then(|| Reason {
        check: Check::Interval,
        level: Level::Caution,
        gist: format!("the data set no limit on {names}"),
        message: format!(
            "The data set no limit on {names} on one side: values far from the estimate fit about \
             as well. Quote the interval, not the estimate."
        ),
        remedy: Remedy::ShowProfiles,
    })
}

fn excluded(fit: &Fit) -> Option<Reason> {
    (fit.impossible > 0).then(|| Reason {
        check: Check::Excluded,
        level: Level::Caution,
        gist: "some counts are left out".into(),
        message: format!(
            "This method gives no chance to {}, such as animals where none were forecast, so the \
             fit leaves them out. Either they were miscounted, or the model lacks something.",
            counted(fit.impossible, "count")
        ),
        remedy: match fit.forecasts.iter().all(|forecast| forecast.observed.fract() == 0.0) {
            true => Remedy::WholeCounts(Form::Sqrt),
            false => Remedy::MaximumLikelihood(Scale::Sqrt),
        },
    })
}
