//! The figures of the report.

use super::Study;
use super::svg::{Style, Trace, plot, plot_around};
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::data::timing::TimeUnit;
use crate::inference::forecast::treatments::{
    Predict, counted_plane, has_portraits, in_plane, replicates,
};
use crate::inference::result::Treatment;
use crate::inference::true_numbers::Latent;
use crate::inference::uncertainty::curve_bands::{FittedCurve, observed_steps};
use crate::inference::uncertainty::profile::ONE_PARAMETER;
use crate::model::Model;
use crate::model::symbols::{Piece, in_unicode, pieces};
use crate::report::fit::treatments::regime_in_brief;
use crate::report::fit::true_numbers::time_of;

const STAGE_COLOURS: [&str; 6] = ["#0072b2", "#d98e00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
pub const INK: &str = "#222";
pub const MOST_CULTURES: usize = 30;
const MOST_POINTS: usize = 2_000;
const SEED: u64 = 1;

pub fn stage_colour(stage: usize) -> &'static str {
    STAGE_COLOURS[stage % STAGE_COLOURS.len()]
}

pub fn trace(
    points: impl IntoIterator<Item = (f64, f64)>,
    style: Style,
    colour: &'static str,
) -> Trace {
    Trace { points: points.into_iter().take(MOST_POINTS).collect(), style, colour }
}

fn title_of(study: &Study, treatment: &Treatment) -> String {
    let text = |piece| match piece {
        Piece::Words(words) => words.to_owned(),
        Piece::Symbol(key) => in_unicode(key),
    };
    pieces(&treatment.short_label(), study.analysis.fit.model.spec())
        .into_iter()
        .map(text)
        .collect()
}

/// A portrait of each treatment on its first and last stage, all on the same axes.
pub fn experiment(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let dataset = &*study.request.dataset;
    if !has_portraits(fit, dataset) {
        return Vec::new();
    }
    let stages = fit.model.spec().variables();
    let plane = counted_plane(fit, [0, stages.len() - 1]);
    let predictions = Predict::all(fit, dataset, SEED).into_iter().map(Predict::compute);
    let panels: Vec<_> = predictions
        .zip(replicates(fit))
        .map(|(predicted, replicates)| {
            let noisy = predicted.runs.iter().flat_map(|run| in_plane(&run.stages, plane));
            let lines =
                replicates.into_iter().map(|replicate| dataset.line_through(replicate.rows));
            let style = if predicted.is_periodic { Style::Dots } else { Style::Specks };
            [
                trace(noisy, Style::Dots, "#ccc"),
                trace(
                    lines.flat_map(|line| in_plane(&line.stages, plane)),
                    Style::Rings,
                    stage_colour(0),
                ),
                trace(in_plane(&predicted.attractor, plane), style, INK),
            ]
        })
        .collect();
    let up = if stages.len() == 1 { "One step later" } else { &stages[plane[1]].name };
    let figure = |(place, traces): (usize, &[Trace; 3])| {
        let regime = regime_in_brief(&study.verdict, place);
        let title = format!("{}: {regime}", title_of(study, &fit.treatments[place]));
        plot_around(&title, [&stages[plane[0]].name, up], traces, panels.iter().flatten())
    };
    panels.iter().enumerate().map(figure).collect()
}

pub fn curves(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let curves = study.solved().curves(fit);
    let figure = |(treatment, curve): (&Treatment, FittedCurve)| {
        let along = |heights: Vec<f64>| curve.counts.iter().copied().zip(heights);
        let band = |edges: Option<[Vec<f64>; 2]>, colour| {
            let [low, high] = edges.unwrap_or_default();
            trace(along(low).chain(along(high).rev()), Style::Area, colour)
        };
        let traces = [
            band(curve.confidence, INK),
            band(curve.scatter, stage_colour(0)),
            trace(
                observed_steps(fit, &study.request.dataset, treatment),
                Style::Dots,
                stage_colour(0),
            ),
            trace(along(curve.forecasts), Style::Line, INK),
        ];
        let axes = [&fit.model.spec().stages[0].name, "One step later"];
        // Where there are no data, the first band can be too wide to show.
        plot_around(&title_of(study, treatment), axes, &traces, traces[1..].iter())
    };
    fit.treatments.iter().zip(curves).map(figure).collect()
}

pub fn profiles(study: &Study) -> Vec<String> {
    let estimates =
        study.analysis.fit.estimates.iter().filter(|estimate| estimate.interval.is_some());
    let figure = |name: &str, index: usize, shown: fn(f64) -> f64| {
        let mut curve = study.solved().profile(index);
        curve.iter_mut().for_each(|(value, _)| *value = shown(*value));
        let ends =
            curve.first().into_iter().chain(curve.last()).map(|point| (point.0, ONE_PARAMETER));
        let traces = [trace(ends, Style::Guide, "#888"), trace(curve.clone(), Style::Line, INK)];
        plot(name, name, "2 × drop in log-likelihood", &traces)
    };
    let tau = study
        .analysis
        .fit
        .latent
        .as_ref()
        .and_then(Latent::counting)
        .filter(|noise| noise.interval.is_some());
    let tau = tau.map(|noise| figure(&noise.name, noise.index, f64::sqrt));
    estimates
        .take(24)
        .map(|estimate| figure(&estimate.name, estimate.index, |value| value))
        .chain(tau)
        .collect()
}

pub fn residuals(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let accuracy = &study.analysis.residuals.accuracy;
    let quantiles = accuracy.iter().map(|accuracy| {
        let ends = accuracy
            .quantiles
            .first()
            .into_iter()
            .chain(accuracy.quantiles.last())
            .map(|p| (p.0, p.0));
        let traces = [
            trace(ends, Style::Guide, "#888"),
            trace(accuracy.quantiles.clone(), Style::Dots, stage_colour(accuracy.stage)),
        ];
        plot(&fit.counted(accuracy.stage).name, "Normal quantile", "Standardised residual", &traces)
    });
    let spreads = accuracy.iter().map(|accuracy| {
        let traces = [trace(accuracy.spread.clone(), Style::Dots, stage_colour(accuracy.stage))];
        plot(
            &fit.counted(accuracy.stage).name,
            "One-step forecast",
            "Standardised residual",
            &traces,
        )
    });
    quantiles.chain(spreads).collect()
}

pub fn forecasts(study: &Study) -> Vec<String> {
    let fit = &study.analysis.fit;
    let dataset = &study.request.dataset;
    let pairs = dataset.shape == Shape::Pairs;
    let mut figures = Vec::new();
    for of_culture in
        fit.forecasts.chunk_by(|a, b| pairs || a.culture == b.culture).take(MOST_CULTURES)
    {
        let first = of_culture[0].rows.from;
        let (origin, across) = match dataset.timing.unit {
            _ if pairs => (0.0, "Animals in".to_owned()),
            TimeUnit::Dates => {
                (dataset.times[first], format!("Days from {}", dataset.cell(first, 1)))
            }
            unit => (0.0, unit.label().to_owned()),
        };
        let x = |row: usize| match pairs {
            true => dataset.numbers[0].values[row].unwrap_or(f64::NAN),
            false => dataset.times[row] - origin,
        };
        let title = if pairs {
            "All pairs".into()
        } else {
            format!("Culture {}", dataset.culture_name(first))
        };
        for (index, stage) in fit.model.spec().variables().iter().enumerate() {
            let is_shown = fit.counted(index).symbol == stage.symbol;
            let of_stage = || {
                of_culture
                    .iter()
                    .filter(|forecast| usize::from(forecast.stage) == index && is_shown)
            };
            let observed = || of_stage().map(|f| (x(f.rows.to), f.observed));
            let truth = fit
                .latent
                .iter()
                .flat_map(|all| &all.series)
                .filter(|series| series.culture == of_culture[0].culture as usize);
            let truth: Vec<_> = truth.flat_map(|series| &series.moments).collect();
            let edge = |side: usize| {
                truth.iter().map(move |moment| {
                    (time_of(dataset, moment) - origin, moment.truth[index][side])
                })
            };
            let traces = [
                trace(edge(0).chain(edge(2).rev()), Style::Area, stage_colour(index)),
                trace(edge(1), Style::Line, stage_colour(index)),
                trace(
                    observed().filter(|_| !pairs && truth.is_empty()),
                    Style::Line,
                    stage_colour(index),
                ),
                trace(observed(), Style::Dots, stage_colour(index)),
                trace(of_stage().map(|f| (x(f.rows.to), f.expected)), Style::Rings, INK),
            ];
            figures.push(plot(&title, &across, &stage.name, &traces));
        }
    }
    figures
}
