//! Forecasts that take the estimates as true, for the `forecasts` field of the command line.
//! [`crate::inference::decisions`] has those with the error of the estimates.

use super::from_census::from_census;
use crate::data::dataset::{Dataset, Shape};
use crate::dynamics::runs::ensemble::Replicates;
use crate::inference::result::{Fit, Treatment};
use crate::model::setup::Setup;

/// Runs behind the bands of a forecast.
const REPLICATES: usize = 1_000;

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
