//! The parameter values that one culture ran under: those in its file, and those of a fit.

use super::parameter_columns::parameter_columns;
use crate::data::dataset::Dataset;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::Settings;
use crate::model::Spec;
use crate::sorting::SharedSort;

/// A value that a column of the file gives a culture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recorded {
    pub parameter: usize,
    /// The one that most of its censuses have.
    pub value: f64,
    pub varies: bool,
}

/// Values that the parameter cannot take are left out.
pub fn recorded(dataset: &Dataset, spec: &Spec, culture: usize) -> Vec<Recorded> {
    let columns = parameter_columns(dataset, spec, &Settings::default());
    let of = |parameter: usize| {
        let (low, high) = spec.parameters[parameter].role.bounds();
        let cells = columns[parameter].as_ref()?[dataset.rows_of(culture)].iter().flatten();
        let mut values: Vec<_> =
            cells.copied().filter(|value| (low..=high).contains(value)).collect();
        values.order_by(f64::total_cmp);
        let commonest = values.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len())?;
        Some(Recorded { parameter, value: commonest[0], varies: commonest.len() < values.len() })
    };
    (0..spec.parameters.len()).filter_map(of).collect()
}

/// The treatment of most of a culture's transitions. `None` if the fit leaves the culture out.
pub fn treatment_of(fit: &Fit, culture: usize) -> Option<&Treatment> {
    let of_culture = fit.forecasts.iter().filter(|forecast| forecast.culture as usize == culture);
    let mut indices: Vec<_> = of_culture.map(|forecast| forecast.treatment as usize).collect();
    indices.sort_unstable();
    let commonest = indices.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len())?[0];
    fit.treatments.iter().find(|treatment| treatment.index == commonest)
}
