//! Is there a cycle? A least-squares periodogram, which needs no gap filled, with a test of its
//! highest peak against red noise.
//!
//! A test against white noise would call any slow wandering a cycle.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::regression::Projection;
use crate::data::dataset::Dataset;
use crate::dynamics::runs::ensemble::quantile;
use crate::dynamics::runs::orbit::Orbit;
use crate::inference::behaviour::series::CountSeries;
use crate::inference::forecast::from_census::from_census;
use crate::inference::problem::shared_counts::in_place_of_zero;
use crate::inference::result::Fit;
use crate::inference::settings::{Form, Scale};
use crate::model::noise::Noise;
use crate::model::number::ln;
use crate::model::process::{generator, standard_normal};

pub const FEWEST_CENSUSES: usize = 10;
/// The work grows with the square of the length, so only the last so many steps are used.
pub const LONGEST: usize = 400;
pub const SIMULATIONS: usize = 1_999;
const MODEL_RUNS: u64 = 100;
const SEED: u64 = 1;
/// A wave with less than this length for each census, once the line is out, is rounding.
const NO_WAVE: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CycleTest {
    /// In steps, the longest first.
    pub periods: Vec<f64>,
    /// The share of the variance about a straight line that a wave of each period explains.
    pub powers: Vec<f64>,
    /// The place of the highest.
    pub peak: usize,
    /// The autocorrelation of the red noise.
    pub rho: f64,
    pub p: f64,
    /// The 5% and 95% points of the power in runs of the fitted model, if it has noise.
    pub band: Option<[Vec<f64>; 2]>,
    pub scale: Scale,
    pub is_cut: bool,
}

/// The waves that can be added to a straight line at these steps.
struct Waves {
    steps: Vec<usize>,
    line: Projection,
    frequencies: Vec<f64>,
    /// Two orthonormal rows for each frequency, or a row of zeros where only a cosine remains.
    rows: DMatrix<f64>,
}

struct Spectrum {
    powers: Vec<f64>,
    rho: f64,
    /// The highest power, over that which red noise has at its frequency.
    statistic: f64,
}

impl Waves {
    fn new(steps: Vec<usize>) -> Self {
        let span = steps[steps.len() - 1];
        let frequencies: Vec<_> = (8..=2 * span).map(|j| j as f64 / (4 * span) as f64).collect();
        let line = Projection::straight_line(&steps);
        let mut rows = DMatrix::zeros(2 * frequencies.len(), steps.len());
        for (index, frequency) in frequencies.iter().enumerate() {
            let mut with_waves = line.clone();
            for wave in [libm::cos, libm::sin] {
                let column =
                    DVector::from_fn(steps.len(), |i, _| wave(TAU * frequency * steps[i] as f64));
                with_waves.add(&column, NO_WAVE * steps.len() as f64);
            }
            for (row, wave) in (2 * index..).zip(&with_waves.basis()[line.rank()..]) {
                rows.set_row(row, &wave.transpose());
            }
        }
        Self { steps, line, frequencies, rows }
    }

    /// `None` if the values lie on a straight line.
    fn spectrum(&self, values: &DVector<f64>) -> Option<Spectrum> {
        let residuals = self.line.residuals(values).try_normalize(NO_WAVE * values.norm())?;
        let neighbours = (1..self.steps.len()).filter(|&i| self.steps[i] == self.steps[i - 1] + 1);
        let rho = neighbours.map(|i| residuals[i - 1] * residuals[i]).sum::<f64>().max(0.0);
        let parts = &self.rows * &residuals;
        let powers = parts.as_slice().chunks(2).map(|pair| pair[0] * pair[0] + pair[1] * pair[1]);
        let powers: Vec<_> = powers.collect();
        let whitened = powers.iter().zip(&self.frequencies).map(|(power, frequency)| {
            power * (1.0 + rho * rho - 2.0 * rho * libm::cos(TAU * frequency)) / (1.0 - rho * rho)
        });
        let statistic = whitened.fold(0.0, f64::max);
        residuals.iter().all(|x| x.is_finite()).then_some(Spectrum { powers, rho, statistic })
    }

    fn at_steps(&self, series: &[f64]) -> Option<DVector<f64>> {
        let values = self.steps.iter().map(|&step| series.get(step).copied());
        values.collect::<Option<_>>().map(DVector::from_vec)
    }

    /// Among stationary AR(1) series, each analysed afresh.
    fn p_value(&self, observed: &Spectrum) -> f64 {
        let rho = observed.rho;
        let mut generator = generator(SEED, 0);
        let mut is_as_high = |_: &usize| {
            let mut value = standard_normal(&mut generator) / (1.0 - rho * rho).sqrt();
            let next = |_| {
                value = rho * value + standard_normal(&mut generator);
                value
            };
            let series: Vec<_> = (0..=self.steps[self.steps.len() - 1]).map(next).collect();
            let spectrum = self.at_steps(&series).and_then(|values| self.spectrum(&values));
            spectrum.is_some_and(|spectrum| spectrum.statistic >= observed.statistic)
        };
        (1 + (0..SIMULATIONS).filter(&mut is_as_high).count()) as f64 / (1 + SIMULATIONS) as f64
    }
}

/// Of one stage of one culture, in logs for a fit on that scale and otherwise in roots. `None` if
/// its counts are too few, or lie on a straight line.
pub fn cycle_test(fit: &Fit, dataset: &Dataset, culture: usize, stage: usize) -> Option<CycleTest> {
    let CountSeries(mut censuses) = CountSeries::of(dataset, culture, stage, &fit.settings);
    let last = censuses.last()?.step;
    let is_cut = last - censuses[0].step >= LONGEST;
    censuses.retain(|census| last - census.step < LONGEST);
    let first = *censuses.first().filter(|_| censuses.len() >= FEWEST_CENSUSES)?;
    let in_logs = fit.method.scale == Scale::Log || fit.method.form == Some(Form::Log);
    let least = in_place_of_zero(censuses.iter().map(|census| census.count));
    let transform = |count: f64| match in_logs {
        true => ln(if count > 0.0 { count } else { least }),
        false => count.signum() * count.abs().sqrt(),
    };
    let waves = Waves::new(censuses.iter().map(|census| census.step - first.step).collect());
    let values = DVector::from_fn(censuses.len(), |i, _| transform(censuses[i].count));
    let observed = waves.spectrum(&values)?;
    let runs = model_runs(fit, dataset, culture, stage, first.time, last - first.step);
    let spectra = runs.filter_map(|run| waves.spectrum(&waves.at_steps(&run)?.map(transform)));
    let spectra: Vec<_> = spectra.collect();
    let edge = |level: f64| {
        let at_frequency = |index: usize| {
            let mut powers: Vec<_> =
                spectra.iter().map(|spectrum| spectrum.powers[index]).collect();
            powers.sort_unstable_by(f64::total_cmp);
            quantile(&powers, level)
        };
        (0..waves.frequencies.len()).map(at_frequency).collect()
    };
    Some(CycleTest {
        periods: waves.frequencies.iter().map(|frequency| 1.0 / frequency).collect(),
        peak: DVector::from_row_slice(&observed.powers).imax(),
        rho: observed.rho,
        p: waves.p_value(&observed),
        band: (2 * spectra.len() > MODEL_RUNS as usize).then(|| [0.05, 0.95].map(edge)),
        powers: observed.powers,
        scale: if in_logs { Scale::Log } else { Scale::Sqrt },
        is_cut,
    })
}

/// From the culture's first complete census at or after `time`, counted with the fitted error.
fn model_runs(
    fit: &Fit,
    dataset: &Dataset,
    culture: usize,
    stage: usize,
    time: f64,
    steps: usize,
) -> impl Iterator<Item = Vec<f64>> {
    let mut forecasts = fit.forecasts.iter().filter(|forecast| {
        forecast.culture as usize == culture && dataset.times[forecast.rows.from] >= time
    });
    let setup = forecasts.find_map(|forecast| {
        let treatment = fit.treatments.iter().find(|t| t.index == forecast.treatment as usize)?;
        from_census(fit, dataset, treatment, forecast.rows.from)
    });
    let estimated = fit.latent.iter().filter_map(|latent| latent.counting());
    let tau = estimated.map(|noise| noise.sd(&fit.optimum.values)).next();
    let tau = tau.or(fit.latent.as_ref().and(fit.settings.counting.tau)).unwrap_or(0.0);
    let setups = setup.into_iter().filter(|setup| setup.noise != Noise::None);
    setups.flat_map(move |setup| {
        (0..MODEL_RUNS).map(move |run| {
            let mut counter = generator(SEED, 1 + run);
            let truth = Orbit::run(&setup, run, 0, steps).stages.swap_remove(stage);
            let count = |truth| Noise::Log.disturb(truth, tau * standard_normal(&mut counter));
            truth.into_iter().map(count).collect()
        })
    })
}
