//! The tables of a fit of counts with error.

use super::tables::interval_cells;
use crate::data::dataset::Dataset;
use crate::inference::likelihood::latent_process::{Moment, Variance};
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::Optimum;
use crate::inference::true_numbers::{Latent, NoiseEstimate};
use crate::inference::uncertainty::profile::Interval;
use crate::inference::verdict::Verdict;
use crate::model::Model;
use crate::sheet::{Cell, Sheet};
use crate::text::{decimals, grouped};

pub fn noise(fit: &Fit, latent: &Latent, verdict: Option<&Verdict>) -> Sheet {
    let row = |noise: &NoiseEstimate| {
        // A standard deviation that is open below reaches zero.
        let ends = interval_cells(noise.interval.map(|interval| Interval {
            low: interval.low.or(interval.is_found[0].then_some(0.0)),
            ..interval
        }));
        let meaning = match noise.of {
            Variance::Counting => "Counting error",
            Variance::Process { .. } => "Noise in the true numbers",
        };
        let sd = noise.sd(&fit.optimum.values);
        let first = [Cell::text(&noise.name), Cell::significant(sd, 4)];
        first
            .into_iter()
            .chain(ends)
            .chain([Cell::significant(sd * sd, 4), Cell::Prose(meaning.into())])
            .collect()
    };
    let particles = verdict.and_then(|verdict| verdict.particles);
    let check = particles.filter(|filter| filter.standard_error.is_finite()).map(|filter| {
        format!(
            " The log-likelihood of {} is approximate. A check by simulation (a particle filter) \
             gives {} ± {}, from {} runs of {} particles.",
            decimals(-fit.optimum.cost, 2),
            decimals(filter.log_likelihood, 2),
            decimals(filter.standard_error, 2),
            filter.runs,
            grouped(filter.particles)
        )
    });
    let header = ["Noise", "SD", "95% low", "95% high", "Variance", "Meaning"];
    Sheet::new("Two kinds of noise", header, latent.noise.iter().map(row)).caption(format!(
        "The noise is measured in logs, so 0.1 is about 10%.{}",
        check.unwrap_or_default()
    ))
}

/// It has no rows unless the fit has a rival.
pub fn peaks(fit: &Fit, latent: &Latent) -> Sheet {
    let all: Vec<_> = [&fit.optimum].into_iter().chain(&latent.rivals).collect();
    let row = |name: Cell, cell: &dyn Fn(&Optimum) -> Cell| -> Vec<Cell> {
        [name].into_iter().chain(all.iter().map(|peak| cell(peak))).collect()
    };
    let fitted = fit.estimates.iter().filter(|estimate| estimate.deaths.is_none());
    let estimates = fitted.map(|estimate| {
        row(Cell::Symbol(estimate.name.clone()), &|peak| {
            Cell::significant(peak.values[estimate.index], 4)
        })
    });
    let noise = latent.noise.iter().map(|noise| {
        row(Cell::text(&noise.name), &|peak| Cell::significant(noise.sd(&peak.values), 4))
    });
    let score = row(Cell::text("Log-likelihood"), &|peak| Cell::decimals(-peak.cost, 4));
    let others = (2..=all.len()).map(|number| format!("Mode {number}"));
    let header = ["Quantity".to_owned(), "The fit".into()].into_iter().chain(others);
    let rows = [score].into_iter().chain(estimates).chain(noise).filter(|_| all.len() > 1);
    Sheet::new("Near ties", header, rows).caption(
        "Each mode is a separate good fit (a peak of the likelihood) that the data do not \
             rule out at 95%.",
    )
}

/// A moment's time, in the dataset's unit.
pub fn time_of(dataset: &Dataset, moment: &Moment) -> f64 {
    dataset.times[moment.row] + moment.later as f64 * dataset.timing.mean_step()
}

pub fn truth(fit: &Fit, latent: &Latent, dataset: &Dataset) -> Sheet {
    let moments = latent.series.iter().flat_map(|series| &series.moments);
    let rows = moments.flat_map(|moment| {
        fit.model.spec().variables().iter().zip(&moment.truth).map(
            move |(stage, &[low, median, high])| {
                let place = [
                    dataset.culture_name(moment.row).into(),
                    dataset.timing.unit.text(time_of(dataset, moment)),
                    stage.name.clone(),
                ];
                place
                    .map(Cell::Text)
                    .into_iter()
                    .chain([median, low, high].map(|count| Cell::significant(count, 4)))
                    .collect()
            },
        )
    });
    Sheet::new("True numbers", ["culture", "time", "stage", "estimate", "low_95", "high_95"], rows)
}
