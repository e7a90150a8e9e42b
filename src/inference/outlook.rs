//! Where a forecast from a culture's last census starts.

use super::result::Fit;
use super::settings::Zeros;
use crate::data::dataset::{Dataset, Shape};
use crate::model::setup::Setup;

/// Runs behind the bands of a forecast.
pub const REPLICATES: usize = 1_000;

/// The fitted model with its fitted noise, set at the culture's last complete census among those
/// fitted, and that census's row. A fit on raw counts has no noise to run.
pub fn from_last_census(fit: &Fit, dataset: &Dataset, culture: usize) -> Option<(Setup, usize)> {
    let own = |held_out: bool| {
        let backwards = fit.forecasts.iter().rev();
        backwards.filter(move |f| f.culture as usize == culture && f.held_out == held_out)
    };
    let census =
        |row: usize| dataset.counts().iter().map(|c| c.values[row]).collect::<Option<Vec<_>>>();
    let mut candidates = own(false).chain(own(true)).filter(|_| dataset.shape != Shape::Pairs);
    let (last, mut start) = candidates.find_map(|f| Some((f, census(f.rows.to)?)))?;
    let treatment = fit.treatments.iter().find(|t| t.index == last.treatment as usize)?;
    if let Some(Zeros::Replace(value)) = fit.method.zeros {
        start.iter_mut().filter(|count| **count == 0.0).for_each(|count| *count = value);
    }
    Some((Setup { start, ..fit.noisy_setup(treatment) }, last.rows.to))
}
