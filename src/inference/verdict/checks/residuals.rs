//! Do the forecasts beat the mean, and are their errors free of bias, memory and wild values?

use crate::data::dataset::Dataset;
use crate::inference::result::{Fit, Forecast};
use crate::inference::testing::diagnostics::{Diagnostics, ResidualSeries};
use crate::inference::testing::statistics::{chi_squared_tail, mean};
use crate::inference::verdict::ALARM;
use crate::inference::verdict::finding::{Check, Extent, Finding, Obstacle};
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::model::number::ln;

/// A true model of a count that hardly depends on the one before has an R² near 0, and by chance
/// a little below.
const WORSE_THAN_MEAN: f64 = -0.05;
const FAR_WORSE_THAN_MEAN: f64 = -0.25;
/// A series shorter than this says too little of bias or memory.
const SHORTEST: usize = 8;
/// Among many data a flaw too small to matter is still significant, so this share of the series
/// must also show it by themselves.
const WIDESPREAD: f64 = 0.15;
/// Residuals that are this correlated on average hold as much of the dynamics as the model does.
const STRONG_MEMORY: f64 = 0.5;
/// A miss by no more is not a slip, however small the noise.
const FEW_ANIMALS: f64 = 3.0;

pub fn check(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Vec<Reason> {
    let series: Vec<_> = diagnostics.series.iter().filter(|series| series.n >= SHORTEST).collect();
    let too_short = |check| {
        series
            .is_empty()
            .then(|| Reason::not_run(check, Obstacle::ShortSeries { needed: SHORTEST }))
    };
    let reasons = [
        accuracy(fit, diagnostics),
        too_short(Check::Bias).or_else(|| bias(fit, &series)),
        too_short(Check::Autocorrelation).or_else(|| memory(fit, &series)),
        outlier(fit, dataset, diagnostics),
    ];
    reasons.into_iter().flatten().collect()
}

fn accuracy(fit: &Fit, diagnostics: &Diagnostics) -> Option<Reason> {
    let scored = diagnostics
        .accuracy
        .iter()
        .filter_map(|accuracy| Some((accuracy.stage, accuracy.r_squared?)));
    let poor: Vec<_> = scored.filter(|&(_, r_squared)| r_squared < WORSE_THAN_MEAN).collect();
    let worst = poor.iter().map(|&(_, r_squared)| r_squared).reduce(f64::min)?;
    let named =
        |&(stage, r_squared): &(usize, f64)| (fit.counted(stage).name_in_sentence(), r_squared);
    Some(Reason {
        finding: Finding::WorseThanMean { stages: poor.iter().map(named).collect() },
        level: if worst < FAR_WORSE_THAN_MEAN { Level::Unreliable } else { Level::Caution },
        remedy: Remedy::for_misfit(fit),
    })
}

/// How many series are flagged, if that is enough to matter.
fn widespread(
    series: &[&ResidualSeries],
    is_flagged: impl Fn([bool; 4]) -> bool,
    size: impl Fn(&&ResidualSeries) -> f64,
) -> Option<Extent> {
    let sizes: Vec<_> =
        series.iter().filter(|series| is_flagged(series.flags())).map(size).collect();
    (sizes.len() as f64 > WIDESPREAD * series.len() as f64).then(|| Extent {
        flagged: sizes.len(),
        series: series.len(),
        size: mean(&sizes),
    })
}

/// Fisher's combination of each series' t test.
fn bias(fit: &Fit, series: &[&ResidualSeries]) -> Option<Reason> {
    let terms: Vec<_> =
        series.iter().filter_map(|series| Some(-2.0 * ln(series.bias?.1))).collect();
    let size = |series: &&ResidualSeries| {
        series.bias.map_or(0.0, |(t, _)| t.abs() / (series.n as f64).sqrt())
    };
    let extent = widespread(series, |[.., biased]| biased, size)?;
    (chi_squared_tail(terms.iter().sum(), 2 * terms.len()) < ALARM).then(|| Reason {
        finding: Finding::Bias { extent },
        level: Level::Caution,
        remedy: Remedy::for_misfit(fit),
    })
}

/// Box and Pierce's statistic for two lags, summed over the series.
fn memory(fit: &Fit, series: &[&ResidualSeries]) -> Option<Reason> {
    let terms = series.iter().flat_map(|series| {
        let n = series.n as f64;
        series.autocorrelations.into_iter().flatten().map(move |rho| n * (rho + 1.0 / n).powi(2))
    });
    let terms: Vec<_> = terms.collect();
    let strongest = |series: &&ResidualSeries| {
        series.autocorrelations.into_iter().flatten().map(f64::abs).fold(0.0, f64::max)
    };
    let extent = widespread(series, |[first, second, ..]| first || second, strongest)?;
    let strength = series.iter().map(strongest).sum::<f64>() / series.len() as f64;
    (chi_squared_tail(terms.iter().sum(), terms.len()) < ALARM).then(|| Reason {
        finding: Finding::Autocorrelation {
            extent,
            may_be_counting_error: fit.method.traits.takes_counts_as_exact,
        },
        level: if strength > STRONG_MEMORY { Level::Unreliable } else { Level::Caution },
        remedy: Remedy::for_misfit(fit),
    })
}

/// The worst count, if not one in so many should be that far out.
fn outlier(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Option<Reason> {
    let is_wide = |forecast: &&Forecast| {
        forecast.observed.fract() != 0.0
            || (forecast.observed - forecast.expected).abs() > FEW_ANIMALS
    };
    let worst =
        diagnostics.outliers.iter().find(is_wide).filter(|_| fit.method.has_normal_tails)?;
    let p = chi_squared_tail(worst.standardised.powi(2), 1) * fit.counts as f64;
    let row = worst.rows.to;
    (p < ALARM).then(|| Reason {
        finding: Finding::Outlier {
            place: dataset.place(row),
            stage: fit.counted(worst.stage.into()).name_in_sentence(),
            observed: worst.observed,
            expected: worst.expected,
        },
        level: Level::Caution,
        remedy: Remedy::ShowRow(row),
    })
}
