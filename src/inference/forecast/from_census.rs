//! Runs of a fitted model that start from a census.

use crate::data::dataset::{Dataset, Shape};
use crate::dynamics::runs::ensemble::Replicates;
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::Zeros;
use crate::model::setup::Setup;
use crate::model::{CLOCK, MAX_STATES, Model};

/// Runs behind the bands of a forecast.
pub const REPLICATES: usize = 1_000;

/// The fitted model with its fitted noise, set at the culture's last complete census among those
/// fitted, and that census's row. A fit on raw counts has no noise to run.
pub fn from_last_census(fit: &Fit, dataset: &Dataset, culture: usize) -> Option<(Setup, usize)> {
    let forecasts_of = |held_out: bool| {
        let backwards = fit.forecasts.iter().rev();
        backwards.filter(move |f| f.culture as usize == culture && f.held_out == held_out)
    };
    let mut candidates =
        forecasts_of(false).chain(forecasts_of(true)).filter(|_| dataset.shape != Shape::Pairs);
    candidates.find_map(|last| {
        let treatment = fit.treatments.iter().find(|t| t.index == last.treatment as usize)?;
        Some((from_census(fit, dataset, treatment, last.rows.to)?, last.rows.to))
    })
}

/// The same at the census in `row` if it is complete, or at the estimate of the true numbers
/// there. Equations that use t get its clock.
pub fn from_census(
    fit: &Fit,
    dataset: &Dataset,
    treatment: &Treatment,
    row: usize,
) -> Option<Setup> {
    let mut start: Vec<_> = match &fit.latent {
        Some(latent) => latent.at(row)?.1.medians(),
        None => AdjacentCensuses::new(dataset).state(fit.model.spec(), row)?,
    };
    if let Some(Zeros::Replace(value)) = fit.method.zeros {
        start.iter_mut().filter(|count| **count == 0.0).for_each(|count| *count = value);
    }
    if fit.model.uses_time() {
        start.resize(MAX_STATES, 0.0);
        start[CLOCK] = dataset.steps_into_culture(row);
    }
    Some(Setup { start, ..fit.noisy_setup(treatment) })
}

/// The runs of a forecast, and the row that they start from. Where the counts have error they start
/// from the end of the culture's last series, spread as its true numbers are.
pub fn outlook(
    fit: &Fit,
    dataset: &Dataset,
    culture: usize,
    steps: usize,
    seed: u64,
) -> Option<(Replicates, usize)> {
    let (mut setup, mut row) = from_last_census(fit, dataset, culture)?;
    let series = fit.latent.as_ref().and_then(|latent| latent.at(row)).map(|(series, _)| series);
    if let Some(last) = series.and_then(|series| series.moments.last()) {
        let treatment =
            Treatment { parameters: setup.parameters.clone(), ..fit.treatments[0].clone() };
        setup.start = from_census(fit, dataset, &treatment, last.row)?.start;
        row = last.row;
    }
    let runs = Replicates::new(&Setup { seed, ..setup }, REPLICATES, 0, steps);
    Some((series.into_iter().fold(runs, |runs, series| runs.scattered(&series.spread)), row))
}
