//! Do the forecasts beat the mean, and are their errors free of bias, memory and wild values?

use crate::data::dataset::Dataset;
use crate::inference::result::{Fit, Forecast};
use crate::inference::testing::diagnostics::{Diagnostics, ResidualSeries};
use crate::inference::testing::statistics::chi_squared_tail;
use crate::inference::verdict::{ALARM, Check, Level, Reason, Remedy};
use crate::model::number::ln;
use crate::text::{decimals, exact, grouped, listed, significant};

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
    let series: Vec<_> = diagnostics.series.iter().filter(|own| own.n >= SHORTEST).collect();
    let reasons = [
        accuracy(fit, diagnostics),
        bias(fit, &series),
        memory(fit, &series),
        outlier(fit, dataset, diagnostics),
    ];
    reasons.into_iter().flatten().collect()
}

fn accuracy(fit: &Fit, diagnostics: &Diagnostics) -> Option<Reason> {
    let scored = diagnostics.accuracy.iter().filter_map(|own| Some((own.stage, own.r_squared?)));
    let poor: Vec<_> = scored.filter(|&(_, r_squared)| r_squared < WORSE_THAN_MEAN).collect();
    let worst = poor.iter().map(|&(_, r_squared)| r_squared).reduce(f64::min)?;
    let part = |&(stage, r_squared): &(usize, f64)| {
        let name = fit.counted(stage).name_in_sentence();
        format!("{name} (R² = {})", decimals(r_squared, 2))
    };
    Some(Reason {
        check: Check::Forecasts,
        level: if worst < FAR_WORSE_THAN_MEAN { Level::Unreliable } else { Level::Caution },
        gist: "it forecasts worse than the mean".into(),
        message: format!(
            "The fit forecasts {} worse than guessing the mean every time would.",
            listed(poor.iter().map(part))
        ),
        remedy: Remedy::for_misfit(fit),
    })
}

/// "in 44 of 90 series", if that is enough to matter.
fn widespread(
    series: &[&ResidualSeries],
    is_flagged: impl Fn([bool; 4]) -> bool,
) -> Option<String> {
    let flagged = series.iter().filter(|own| is_flagged(own.flags())).count();
    (flagged as f64 > WIDESPREAD * series.len() as f64).then(|| match series.len() {
        1 => String::new(),
        all => format!(" in {} of {} series", grouped(flagged), grouped(all)),
    })
}

/// Fisher's combination of each series' t test.
fn bias(fit: &Fit, series: &[&ResidualSeries]) -> Option<Reason> {
    let terms: Vec<_> = series.iter().filter_map(|own| Some(-2.0 * ln(own.bias?.1))).collect();
    let extent = widespread(series, |[.., biased]| biased)?;
    (chi_squared_tail(terms.iter().sum(), 2 * terms.len()) < ALARM).then(|| Reason {
        check: Check::Bias,
        level: Level::Caution,
        gist: "the forecasts are biased".into(),
        message: format!("The forecasts are biased{extent}: steadily too high, or too low."),
        remedy: Remedy::for_misfit(fit),
    })
}

/// Box and Pierce's statistic for two lags, summed over the series.
fn memory(fit: &Fit, series: &[&ResidualSeries]) -> Option<Reason> {
    let terms = series.iter().flat_map(|own| {
        let n = own.n as f64;
        own.autocorrelations.into_iter().flatten().map(move |rho| n * (rho + 1.0 / n).powi(2))
    });
    let terms: Vec<_> = terms.collect();
    let extent = widespread(series, |[first, second, ..]| first || second)?;
    let strongest = |own: &&ResidualSeries| {
        own.autocorrelations.into_iter().flatten().map(f64::abs).fold(0.0, f64::max)
    };
    let strength = series.iter().map(strongest).sum::<f64>() / series.len() as f64;
    (chi_squared_tail(terms.iter().sum(), terms.len()) < ALARM).then(|| Reason {
        check: Check::Autocorrelation,
        level: if strength > STRONG_MEMORY { Level::Unreliable } else { Level::Caution },
        gist: "the residuals are correlated".into(),
        message: format!(
            "The residuals are correlated in time{extent}. The model misses some of the \
             dynamics{}.",
            if fit.latent.is_some() { "" } else { ", or the counts have errors" }
        ),
        remedy: Remedy::for_misfit(fit),
    })
}

/// The worst count, if not one in so many should be that far out. Only the forms that `auto` ranks
/// and fits of counts with error have residuals that are normal in their tails.
fn outlier(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Option<Reason> {
    let is_wide = |own: &&Forecast| {
        own.observed.fract() != 0.0 || (own.observed - own.expected).abs() > FEW_ANIMALS
    };
    let worst = diagnostics
        .outliers
        .iter()
        .find(is_wide)
        .filter(|_| fit.method.form.is_some() || fit.latent.is_some())?;
    let p = chi_squared_tail(worst.standardised.powi(2), 1) * fit.counts as f64;
    let row = worst.rows.to;
    (p < ALARM).then(|| Reason {
        check: Check::Outlier,
        level: Level::Caution,
        gist: "a count is far from its forecast".into(),
        message: format!(
            "At {}, the count of {} is {} where {} was forecast. Check it and the census \
             before for a slip, since one such count can move the whole fit.",
            dataset.place(row),
            fit.counted(worst.stage.into()).name_in_sentence(),
            exact(worst.observed),
            significant(worst.expected, 3)
        ),
        remedy: Remedy::ShowRow(row),
    })
}
