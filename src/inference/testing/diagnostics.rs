//! Checks on residuals and prediction errors, by culture and stage (Dennis et al. 1997, Tables
//! 2–5).

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::statistics::{autocorrelation, bias_test, lin_mudholkar, mean, quantile_pairs, scatter};
use crate::data::dataset::Dataset;
use crate::data::timing::tick;
use crate::inference::result::{Fit, Forecast};

/// A residual past this many standard deviations is an outlier.
pub const OUTLYING: f64 = 3.0;
const MOST_OUTLIERS: usize = 50;
const MOST_PLOTTED: usize = 500;

/// One stage of one culture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ResidualSeries {
    pub culture: usize,
    pub stage: usize,
    pub n: usize,
    /// Of first and second order.
    pub autocorrelations: [Option<f64>; 2],
    pub normality: Option<f64>,
    /// t and its p-value.
    pub bias: Option<(f64, f64)>,
}

impl ResidualSeries {
    /// ρ₁, ρ₂, Z and t, where the series allows them.
    pub fn statistics(&self) -> [Option<f64>; 4] {
        let [first, second] = self.autocorrelations;
        [first, second, self.normality, self.bias.map(|(t, _)| t)]
    }

    /// Whether each of ρ₁, ρ₂, Z and t is significant at about 5%.
    pub fn flags(&self) -> [bool; 4] {
        let beyond =
            |value: Option<f64>, limit: f64| value.is_some_and(|value| value.abs() > limit);
        let [first, second] =
            self.autocorrelations.map(|rho| beyond(rho, 2.0 / (self.n as f64).sqrt()));
        [first, second, beyond(self.normality, 1.96), self.bias.is_some_and(|bias| bias.1 < 0.05)]
    }
}

/// One stage over all cultures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    pub stage: usize,
    pub n: usize,
    /// 1 − (sum of squared residuals) / (sum of squares about the mean), on the fit's scale.
    pub r_squared: Option<f64>,
    /// In animals.
    pub mean_absolute_error: f64,
    /// Points (normal quantile, standardised residual).
    pub quantiles: Vec<(f64, f64)>,
    /// Points (forecast, standardised residual), thinned for plotting.
    pub spread: Vec<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostics {
    pub held_out: bool,
    pub series: Vec<ResidualSeries>,
    pub accuracy: Vec<Accuracy>,
    /// The worst first.
    pub outliers: Vec<Forecast>,
}

/// Of the data that were fitted, or of those that were held out.
pub fn diagnose(fit: &Fit, dataset: &Dataset, held_out: bool) -> Diagnostics {
    let forecasts = || fit.forecasts.iter().filter(|forecast| forecast.held_out == held_out);
    let mut by_series = BTreeMap::<_, Vec<_>>::new();
    let mut by_stage = BTreeMap::<_, Vec<_>>::new();
    for forecast in forecasts() {
        by_series.entry((forecast.culture, forecast.stage)).or_default().push(forecast);
        by_stage.entry(forecast.stage).or_default().push(forecast);
    }
    let mut outliers: Vec<_> =
        forecasts().filter(|f| f.standardised.abs() > OUTLYING).copied().collect();
    outliers.sort_by(|a, b| b.standardised.abs().total_cmp(&a.standardised.abs()));
    outliers.truncate(MOST_OUTLIERS);
    Diagnostics {
        held_out,
        series: by_series.values().map(|forecasts| series(dataset, forecasts)).collect(),
        accuracy: by_stage.values().map(|forecasts| accuracy(fit, forecasts)).collect(),
        outliers,
    }
}

/// Lags go by time, so that a gap does not make neighbours of residuals that are not.
fn series(dataset: &Dataset, forecasts: &[&Forecast]) -> ResidualSeries {
    let residuals: Vec<_> = forecasts.iter().map(|forecast| forecast.standardised).collect();
    let time = |i: usize| dataset.times[forecasts[i].rows.to];
    let at: BTreeMap<_, _> = (0..forecasts.len()).map(|i| (tick(time(i)), i)).collect();
    let lagged = |lag: usize| {
        let later = |i: usize| {
            let aim = tick(time(i) + lag as f64 * dataset.timing.mean_step());
            let around = at.range(..aim).next_back().into_iter().chain(at.range(aim..).next());
            let (_, &nearest) = around.min_by_key(|(other, _)| other.abs_diff(aim))?;
            (dataset.timing.steps_in(time(nearest) - time(i)) == Some(lag)).then_some((i, nearest))
        };
        let pairs: Vec<_> = (0..forecasts.len()).filter_map(later).collect();
        // Pairs that share a time have no order.
        autocorrelation(&residuals, &pairs).filter(|_| at.len() == forecasts.len())
    };
    ResidualSeries {
        culture: forecasts[0].culture as usize,
        stage: forecasts[0].stage.into(),
        n: residuals.len(),
        autocorrelations: [lagged(1), lagged(2)],
        normality: lin_mudholkar(&residuals),
        bias: bias_test(&residuals),
    }
}

fn accuracy(fit: &Fit, forecasts: &[&Forecast]) -> Accuracy {
    let each =
        |value: &dyn Fn(&Forecast) -> f64| forecasts.iter().map(|f| value(f)).collect::<Vec<_>>();
    let targets = each(&|f| fit.method.scale.apply(f.expected) + f.residual);
    let unexplained = each(&|f| f.residual * f.residual).iter().sum::<f64>() / scatter(&targets);
    let thinned = forecasts.iter().step_by(forecasts.len().div_ceil(2 * MOST_PLOTTED));
    Accuracy {
        stage: forecasts[0].stage.into(),
        n: forecasts.len(),
        r_squared: unexplained.is_finite().then_some(1.0 - unexplained),
        mean_absolute_error: mean(&each(&|f| (f.observed - f.expected).abs())),
        quantiles: quantile_pairs(each(&|f| f.standardised), MOST_PLOTTED),
        spread: thinned.map(|forecast| (forecast.expected, forecast.standardised)).collect(),
    }
}
