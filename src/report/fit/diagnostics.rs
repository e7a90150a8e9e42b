//! The tables of diagnostics.

use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::inference::testing::diagnostics::{Diagnostics, OUTLYING};
use crate::sheet::{Cell, Sheet};
use crate::text::{grouped, listed};

fn stage(fit: &Fit, stage: usize) -> Cell {
    Cell::text(&fit.counted(stage).name)
}

fn pick(diagnostics: &Diagnostics, fitted: &'static str, held_out: &'static str) -> &'static str {
    if diagnostics.held_out { held_out } else { fitted }
}

pub fn accuracy(fit: &Fit, diagnostics: &Diagnostics) -> Sheet {
    let rows = diagnostics.accuracy.iter().map(|accuracy| {
        let error = Cell::significant(accuracy.mean_absolute_error, 3);
        vec![
            stage(fit, accuracy.stage),
            Cell::count(accuracy.n),
            Cell::decimals(accuracy.r_squared, 3),
            error,
        ]
    });
    let title = pick(diagnostics, "Accuracy", "Accuracy on held-out data");
    Sheet::new(title, ["Stage", "Counts", "R²", "Mean absolute error"], rows).caption(
        "Each count is forecast from one step before. R² is on the scale of the fit, and the error \
         is in animals.",
    )
}

/// How many series each test flags, out of those that it could be made on.
pub fn tally(diagnostics: &Diagnostics) -> String {
    const TESTS: [&str; 4] =
        ["first-order autocorrelation", "second-order autocorrelation", "non-normality", "bias"];
    let mut made = Vec::new();
    let mut not_made = Vec::new();
    for (test, name) in TESTS.into_iter().enumerate() {
        let all = || diagnostics.series.iter();
        let flagged = all().filter(|series| series.flags()[test]).count();
        match all().filter(|series| series.statistics()[test].is_some()).count() {
            0 => not_made.push(name),
            tested => made.push(format!("{} of {} for {name}", grouped(flagged), grouped(tested))),
        }
    }
    let sentences = [
        (!made.is_empty()).then(|| {
            format!("Series flagged: {}. Chance alone flags about 1 in 20.", listed(made))
        }),
        (!not_made.is_empty()).then(|| format!("Could not be tested: {}.", listed(not_made))),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub fn series(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Sheet {
    let rows = diagnostics.series.iter().map(|series| {
        let tested = series.statistics().into_iter().zip(series.flags());
        let named = ["ρ₁", "ρ₂", "Z", "t"].into_iter().zip(series.flags()).filter(|flag| flag.1);
        let mut row = vec![
            Cell::text(&dataset.cultures[series.culture]),
            stage(fit, series.stage),
            Cell::count(series.n),
        ];
        row.extend(tested.map(|(value, flagged)| Cell::decimals(value, 3).flag(flagged)));
        row.extend([
            Cell::p_value(series.bias.map(|(_, p)| p)),
            Cell::Text(named.map(|flag| flag.0).collect::<Vec<_>>().join(" ")),
        ]);
        row
    });
    let title = pick(diagnostics, "Residuals by culture", "Prediction errors by culture");
    Sheet::new(title, ["Culture", "Stage", "n", "ρ₁", "ρ₂", "Z", "t", "p of t", "Flags"], rows)
        .caption(format!(
            "{} ρ is how much errors resemble earlier ones (autocorrelation), flagged past 2/√n. Z \
             tests whether they are normally distributed (Lin–Mudholkar), flagged past 1.96. t \
             tests for bias.",
            tally(diagnostics)
        ))
}

pub fn outliers(fit: &Fit, dataset: &Dataset, diagnostics: &Diagnostics) -> Sheet {
    let rows = diagnostics.outliers.iter().map(|forecast| {
        let row = forecast.rows.to;
        vec![
            Cell::count(row + 1),
            Cell::text(dataset.culture_name(row)),
            Cell::Text(dataset.cell(row, 1)),
            stage(fit, forecast.stage.into()),
            Cell::Text(crate::text::exact(forecast.observed)),
            Cell::significant(forecast.expected, 3),
            Cell::decimals(forecast.standardised, 1),
        ]
    });
    let header = ["Row", "Culture", "Time", "Stage", "Observed", "Forecast", "SDs off"];
    Sheet::new(pick(diagnostics, "Outliers", "Outliers in held-out data"), header, rows).caption(
        format!(
            "These are the worst of the counts that lie more than {OUTLYING} standard deviations \
             from their forecast. Rows are those of the dataset's table."
        ),
    )
}

/// Every count beside its forecast.
pub fn forecasts(fit: &Fit, dataset: &Dataset) -> Sheet {
    let rows = fit.forecasts.iter().map(|forecast| {
        let row = forecast.rows.to;
        let place = [
            Cell::text(dataset.culture_name(row)),
            Cell::Text(dataset.cell(row, 1)),
            stage(fit, forecast.stage.into()),
        ];
        let numbers = [forecast.observed, forecast.expected, forecast.residual]
            .map(|x| Cell::significant(x, 4));
        place.into_iter().chain(numbers).chain([Cell::text(u8::from(forecast.held_out))]).collect()
    });
    Sheet::new(
        "One-step forecasts",
        ["culture", "time", "stage", "observed", "forecast", "residual", "held_out"],
        rows,
    )
}
