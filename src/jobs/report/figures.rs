//! The figures of the report.

use super::Study;
use super::svg::{Style, Trace, plot};
use crate::choice::Choice;
use crate::data::dataset::Shape;
use crate::data::timing::TimeUnit;
use crate::inference::profile::ONE_PARAMETER;
use crate::jobs::Job;
use crate::jobs::fit::Curve;
use crate::model::Model;

const STAGE_COLOURS: [&str; 6] = ["#0072b2", "#d98e00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const INK: &str = "#222";
pub const MOST_CULTURES: usize = 30;
const MOST_POINTS: usize = 1_000;

fn trace(
    points: impl IntoIterator<Item = (f64, f64)>,
    style: Style,
    colour: &'static str,
) -> Trace {
    Trace { points: points.into_iter().take(MOST_POINTS).collect(), style, colour }
}

pub fn profiles(study: &Study) -> Vec<String> {
    let estimates =
        study.analysis.fit.estimates.iter().filter(|estimate| estimate.interval.is_some());
    let figure = |estimate: &crate::inference::result::Estimate| {
        let curve = Curve { fit: study.solved(), index: estimate.index }.run();
        let ends =
            curve.first().into_iter().chain(curve.last()).map(|point| (point.0, ONE_PARAMETER));
        let traces = [trace(ends, Style::Guide, "#888"), trace(curve.clone(), Style::Line, INK)];
        plot(&estimate.name, &estimate.name, "2 × drop in log-likelihood", &traces)
    };
    estimates.take(24).map(figure).collect()
}

pub fn residuals(study: &Study) -> Vec<String> {
    let (stages, accuracy) =
        (&study.analysis.fit.model.spec().stages, &study.analysis.residuals.accuracy);
    let quantiles = accuracy.iter().map(|own| {
        let ends =
            own.quantiles.first().into_iter().chain(own.quantiles.last()).map(|p| (p.0, p.0));
        let traces = [
            trace(ends, Style::Guide, "#888"),
            trace(own.quantiles.clone(), Style::Dots, STAGE_COLOURS[own.stage]),
        ];
        plot(&stages[own.stage].name, "Normal quantile", "Standardised residual", &traces)
    });
    let spreads = accuracy.iter().map(|own| {
        let traces = [trace(own.spread.clone(), Style::Dots, STAGE_COLOURS[own.stage])];
        plot(&stages[own.stage].name, "One-step forecast", "Standardised residual", &traces)
    });
    quantiles.chain(spreads).collect()
}

pub fn forecasts(study: &Study) -> Vec<String> {
    let (fit, dataset) = (&study.analysis.fit, &study.request.dataset);
    let pairs = dataset.shape == Shape::Pairs;
    let mut figures = Vec::new();
    for own in fit.forecasts.chunk_by(|a, b| pairs || a.culture == b.culture).take(MOST_CULTURES) {
        let first = own[0].rows.from;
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
        for (index, stage) in fit.model.spec().stages.iter().enumerate() {
            let of_stage = || own.iter().filter(|forecast| usize::from(forecast.stage) == index);
            let observed = || of_stage().map(|f| (x(f.rows.to), f.observed));
            let traces = [
                trace(observed().filter(|_| !pairs), Style::Line, STAGE_COLOURS[index]),
                trace(observed(), Style::Dots, STAGE_COLOURS[index]),
                trace(of_stage().map(|f| (x(f.rows.to), f.expected)), Style::Rings, INK),
            ];
            figures.push(plot(&title, &across, &stage.name, &traces));
        }
    }
    figures
}
