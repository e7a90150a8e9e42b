//! Profiles, regions, residuals and rival curves.

use plotly::common::Fill;

use super::censuses::MOST_POINTS;
use crate::app::charts::figure::*;
use crate::data::dataset::Dataset;
use crate::inference::result::{Estimate, Fit, Forecast};
use crate::inference::search::noise_forms::TIE;
use crate::inference::testing::diagnostics::Diagnostics;
use crate::inference::uncertainty::profile::ONE_PARAMETER;
use crate::model::{MAX_STATES, Model, ModelKind};

const CURVE_INTERVALS: usize = 120;

fn estimate_axis(name: &str) -> Axis {
    let (key, qualifier) = name.split_once('[').unwrap_or((name, ""));
    axis(&format!("{} {}", symbol_markup(key), plain(qualifier.trim_end_matches(']'))))
}

pub fn profile(name: &str, curve: &[(f64, f64)]) -> Figure {
    let mut figure =
        Figure::new(&estimate_axis(name).set("nticks", 5), &axis("2 × drop").range(0.0, 7.0));
    let ends: Vec<_> = curve.first().into_iter().chain(curve.last()).map(|point| point.0).collect();
    figure.add(backdrop(dashed(ends, vec![ONE_PARAMETER; 2], MUTED, 1.0)));
    let (x, y) = curve.iter().copied().unzip();
    figure.add(line(x, y, ACCENT, 2.0).name("Profile"));
    figure
}

/// `add` adds a trace that has a place in the legend.
pub fn add_region(
    figure: &mut Figure,
    (across, up): (f64, f64),
    outline: &[(f64, f64)],
    colour: &str,
    add: fn(&mut Figure, Points),
) {
    let (x, y): (Vec<_>, Vec<_>) = outline.iter().chain(outline.first()).copied().unzip();
    let wash =
        line(x.clone(), y.clone(), colour, 0.0).fill(Fill::ToSelf).fill_color(colour.to_owned());
    figure.add(backdrop(wash).opacity(0.15));
    if !outline.is_empty() {
        add(figure, line(x, y, colour, 2.0).name("Joint 95% region"));
    }
    add(figure, dots(vec![across], vec![up], colour, 8).name("Estimate"));
    figure.show_legend();
}

pub fn region([first, second]: [&Estimate; 2], outline: &[(f64, f64)]) -> Figure {
    let mut figure = Figure::new(
        &estimate_axis(&first.name),
        &estimate_axis(&second.name).set("automargin", true),
    );
    add_region(&mut figure, (first.value, second.value), outline, ACCENT, Figure::add);
    figure
}

/// A Q-Q plot, or else residuals against their forecasts.
pub fn residuals(fit: &Fit, diagnostics: &Diagnostics, quantiles: bool) -> Figure {
    let across = if quantiles { "Normal quantile" } else { "One-step forecast (animals)" };
    let mut figure = Figure::new(
        &axis(across),
        &axis("Standardised residual").with_zero_line().set("zeroline", !quantiles),
    );
    if quantiles {
        figure.add(backdrop(dashed(vec![-3.0, 3.0], vec![-3.0, 3.0], MUTED, 1.0)));
    }
    for accuracy in &diagnostics.accuracy {
        let (x, y) =
            if quantiles { &accuracy.quantiles } else { &accuracy.spread }.iter().copied().unzip();
        figure.add(
            dots(x, y, &stage_colour(accuracy.stage), 4)
                .opacity(0.7)
                .name(plain(&fit.counted(accuracy.stage).name)),
        );
    }
    figure.show_legend();
    figure
}

pub struct Curve<'a> {
    pub label: String,
    pub model: &'a ModelKind,
    pub parameters: &'a [f64],
    /// How far it is behind the best, if it is ranked.
    pub gap: Option<f64>,
}

/// Each count against the one before, under the curves of the models. The leading models are bold,
/// and those that are not ranked are dashed. A delayed model is drawn for a count that has not
/// changed since the census before.
pub fn model_curves(dataset: &Dataset, forecasts: &[Forecast], curves: &[Curve]) -> Figure {
    let before = |forecast: &Forecast| dataset.numbers[0].values[forecast.rows.from].unwrap_or(0.0);
    let thinned = forecasts.iter().step_by(forecasts.len().div_ceil(MOST_POINTS).max(1));
    let (x, y): (Vec<_>, Vec<_>) =
        thinned.map(|forecast| (before(forecast), forecast.observed)).unzip();
    let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
    let right = 1.05 * largest(&x);
    let top = 1.15 * largest(&y);
    let mut figure = Figure::new(
        &axis("Animals now, <i>N</i>"),
        &axis("Animals one step later").range(-0.02 * top, top),
    );
    figure.add(dots(x, y, MUTED, 6).opacity(0.7).name("Observed"));
    for (index, curve) in curves.iter().enumerate() {
        let now = (0..=CURVE_INTERVALS).map(|i| right * i as f64 / CURVE_INTERVALS as f64);
        let points = now.map(|n| (n, curve.model.forecast(curve.parameters, &[n; MAX_STATES])[0]));
        let (x, y) = points.filter(|(_, next)| next.is_finite()).unzip();
        let colour = if index < 8 { kind_colour(index) } else { INK.to_owned() };
        let trace = match curve.gap {
            Some(gap) => line(x, y, &colour, if gap < TIE { 3.0 } else { 1.3 }),
            None => dashed(x, y, &colour, 1.3),
        };
        figure.add(trace.name(plain(&curve.label)));
    }
    figure.show_legend();
    figure
}
