//! Where a culture's future starts: its last count, or the true numbers behind it.

use rand_pcg::Pcg64;

use super::draws::Draw;
use super::error::DecisionError;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::forecast::from_census::from_census;
use crate::inference::likelihood::latent_process::Reconstruction;
use crate::inference::result::{Fit, Treatment};
use crate::inference::settings::Holdout;
use crate::model::covariance::Covariance;
use crate::model::number::exp;
use crate::model::process::{Process, generator, standard_normal};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model};

pub struct Origin<'a> {
    pub culture: usize,
    pub row: usize,
    /// At the estimates.
    pub setup: Setup,
    treatment: &'a Treatment,
}

/// Runs from an origin, under one draw.
pub struct Runs {
    pub process: Process,
    start: [f64; MAX_STATES],
    /// Of the logs of the start, where it is uncertain.
    spread: Option<[[f64; MAX_STATES]; MAX_STATES]>,
    generator: Pcg64,
}

impl<'a> Origin<'a> {
    /// The last complete census of the times that were fitted, even if no step leads to it. The
    /// treatment is that of the culture's last step.
    pub fn of(
        fit: &'a Fit,
        dataset: &Dataset,
        culture: usize,
        seed: u64,
    ) -> Result<Self, DecisionError> {
        if dataset.shape == Shape::Pairs {
            return Err(DecisionError::Pairs);
        }
        let found = || {
            let of_culture =
                || fit.forecasts.iter().filter(|step| step.culture as usize == culture);
            let last = of_culture().rfind(|step| !step.held_out).or(of_culture().next_back())?;
            let treatment = fit.treatments.iter().find(|t| t.index == last.treatment as usize)?;
            let end = match fit.settings.holdout {
                Holdout::Times(..) => dataset.times[last.rows.to],
                _ => fit.settings.to.unwrap_or(f64::INFINITY),
            };
            let mut rows = dataset.rows_of(culture).rev().filter(|&row| dataset.times[row] <= end);
            rows.find_map(|row| {
                let setup = Setup { seed, ..from_census(fit, dataset, treatment, row)? };
                Some(Self { culture, row, setup, treatment })
            })
        };
        found().ok_or(DecisionError::NoCensus)
    }

    /// Each `number` has its own random numbers.
    pub fn runs(&self, draw: &Draw, number: u64) -> Runs {
        let mut setup = self.setup.clone();
        setup.parameters.clone_from(&draw.parameters[self.treatment.index]);
        let size = setup.model.variables();
        if let Some(sigma) =
            self.treatment.sigma.and_then(|place| draw.noise.sigmas.values().nth(place))
        {
            let upper = (0..size).flat_map(|i| (i..size).map(move |j| sigma[(i, j)]));
            let upper = upper.map(|entry| if entry.is_nan() { 0.0 } else { entry });
            if let Ok(sigma) = Covariance::new(size, upper.collect()) {
                setup.set_sigma(setup.noise, sigma);
            }
        }
        let ends_here =
            |series: &&Reconstruction| series.moments.iter().any(|last| last.row == self.row);
        let truth = draw.truth.iter().find(ends_here);
        let medians = truth.iter().flat_map(|series| series.moments[0].medians());
        setup.start.iter_mut().zip(medians).for_each(|(count, median)| *count = median);
        let process = Process::new(&setup, number);
        Runs {
            start: *process.slots(),
            process,
            spread: truth.and_then(|series| series.spread.factor().ok()),
            generator: generator(setup.seed, u64::MAX - number),
        }
    }
}

impl Runs {
    /// Puts the process back at a start.
    pub fn restart(&mut self) {
        let mut start = self.start;
        if let Some(spread) = &self.spread {
            let size = self.process.state().len();
            let normals: Vec<_> = (0..size).map(|_| standard_normal(&mut self.generator)).collect();
            for (count, weights) in start.iter_mut().zip(spread).take(size) {
                *count *=
                    exp(weights.iter().zip(&normals).map(|(weight, normal)| weight * normal).sum());
            }
        }
        self.process.set_state(&start);
    }
}
