//! Observed counts, alone or beside their one-step forecasts.

use std::ops::Range;

use plotly::common::Mode;

use crate::app::charts::dynamics::series::count_axis;
use crate::app::charts::figure::*;
use crate::app::charts::grid::{Grid, shortened};
use crate::choice::Choice;
use crate::data::dataset::{Dataset, Line, Shape};
use crate::data::timing::TimeUnit;
use crate::inference::result::Forecast;
use crate::text::told_apart;

/// An SVG plot of more points than this would stall the page.
pub const MOST_POINTS: usize = 2_000;

/// Of a culture in a legend.
const LONGEST_NAME: usize = 32;

/// Past this many cultures, colours would repeat.
pub const MOST_OVERLAID: usize = 8;

pub fn time_axis(unit: TimeUnit) -> Axis {
    match unit {
        TimeUnit::Dates => axis("Date").set("type", "date").set("hoverformat", "%e %b %Y"),
        _ => axis(unit.label()),
    }
}

/// Plotly counts dates in milliseconds.
pub fn on_axis(unit: TimeUnit, time: f64) -> f64 {
    if unit == TimeUnit::Dates { time * 86_400_000.0 } else { time }
}

fn count_names(dataset: &Dataset) -> Vec<String> {
    match dataset.shape {
        Shape::Stages => ["Larvae", "Pupae", "Adults"].map(String::from).into(),
        Shape::Series | Shape::Pairs => vec!["Count".into()],
        Shape::Variables(_) => dataset.counts().iter().map(|column| plain(&column.name)).collect(),
    }
}

/// The places along the time axis, and the counts of each stage.
fn joined(dataset: &Dataset, rows: impl Iterator<Item = usize>) -> (Vec<f64>, Vec<Vec<f64>>) {
    let Line { times, stages } = dataset.line_through(rows);
    (times.into_iter().map(|time| on_axis(dataset.timing.unit, time)).collect(), stages)
}

/// One culture through time, or all the pairs.
pub fn censuses(dataset: &Dataset, culture: usize, forecasts: &[Forecast]) -> Figure {
    if dataset.shape == Shape::Pairs {
        return pairs(dataset, forecasts);
    }
    if dataset.counts().is_empty() {
        let shown = with_plain_columns(dataset);
        return shown.map_or_else(Figure::blank, |shown| censuses(&shown, culture, &[]));
    }
    let rows = dataset.rows_of(culture);
    let rows = rows.start..rows.end.min(rows.start + MOST_POINTS);
    let time = |row: usize| on_axis(dataset.timing.unit, dataset.times[row]);
    let panels: Vec<_> = count_names(dataset).iter().map(|name| count_axis(name)).collect();
    let mut figure = Figure::stacked(&time_axis(dataset.timing.unit), &panels);
    let (times, counts) = joined(dataset, rows.clone());
    for (stage, counts) in counts.into_iter().enumerate() {
        let mut add = |trace: Points, name| {
            figure.add(trace.name(name).y_axis(Figure::panel(stage)).show_legend(stage == 0));
        };
        let colour = stage_colour(stage);
        add(
            line(times.clone(), counts, &colour, 1.5)
                .mode(Mode::LinesMarkers)
                .marker(marker(&colour, 5)),
            "Observed",
        );
        for (held_out, name, ink) in
            [(false, "One-step forecast", INK), (true, "Forecast of held-out data", ACCENT)]
        {
            let shown = forecasts
                .iter()
                .filter(|f| usize::from(f.stage) == stage && f.held_out == held_out);
            let shown = shown.filter(|f| rows.contains(&(f.rows.to)));
            let (x, y): (Vec<_>, Vec<_>) = shown.map(|f| (time(f.rows.to), f.expected)).unzip();
            if !x.is_empty() {
                add(rings(x, y, ink, 7), name);
            }
        }
    }
    if !forecasts.is_empty() {
        figure.show_legend();
    }
    figure
}

/// The first columns of numbers, in a dataset that has no counts of its own.
fn with_plain_columns(dataset: &Dataset) -> Option<Dataset> {
    let names: Vec<_> = dataset.variable_names().into_iter().take(6).collect();
    let columns: Vec<_> = names.iter().map(|&name| Some(name.to_owned())).collect();
    dataset.with_variables(&names, &columns).ok().flatten()
}

/// The first cultures over each other.
pub fn overview(dataset: &Dataset) -> Figure {
    if dataset.shape == Shape::Pairs {
        return pairs(dataset, &[]);
    }
    if dataset.counts().is_empty() {
        return with_plain_columns(dataset).map_or_else(Figure::blank, |shown| overview(&shown));
    }
    let timing = dataset.timing;
    let cultures = dataset.cultures.len().min(MOST_OVERLAID);
    let panels: Vec<_> = count_names(dataset).iter().map(|name| count_axis(name)).collect();
    let mut figure = Figure::stacked(&time_axis(timing.unit), &panels);
    let names = told_apart(&dataset.cultures[..cultures], LONGEST_NAME);
    for (culture, name) in names.iter().enumerate() {
        let (times, counts) =
            joined(dataset, dataset.rows_of(culture).take(MOST_POINTS / cultures));
        for (stage, counts) in counts.into_iter().enumerate() {
            let colour = if cultures == 1 { stage_colour(stage) } else { kind_colour(culture) };
            let trace = line(times.clone(), counts, &colour, 1.2)
                .mode(Mode::LinesMarkers)
                .marker(marker(&colour, 4));
            figure
                .add(trace.name(plain(name)).y_axis(Figure::panel(stage)).show_legend(stage == 0));
        }
    }
    if cultures > 1 {
        figure.show_legend();
    }
    figure
}

/// A panel for each of these cultures, with all its stages.
pub fn at_a_glance(dataset: &Dataset, cultures: Range<usize>) -> Figure {
    if dataset.counts().is_empty() {
        let shown = with_plain_columns(dataset);
        return shown.map_or_else(Figure::blank, |shown| at_a_glance(&shown, cultures));
    }
    let titles = dataset.cultures[cultures.clone()].iter().map(|name| plain(&shortened(name)));
    let (x, y) = (time_axis(dataset.timing.unit), axis("Count").including_zero());
    let mut grid = Grid::new(&x, &y, titles.collect(), false);
    let names = count_names(dataset);
    for (panel, culture) in cultures.enumerate() {
        let (times, counts) = joined(dataset, dataset.rows_of(culture).take(MOST_POINTS));
        for (stage, counts) in counts.into_iter().enumerate() {
            let colour = stage_colour(stage);
            let trace = line(times.clone(), counts, &colour, 1.0).mode(Mode::LinesMarkers);
            grid.add(panel, &names[stage], trace.marker(marker(&colour, 2)));
        }
    }
    grid.figure
}

fn pairs(dataset: &Dataset, forecasts: &[Forecast]) -> Figure {
    let mut figure = Figure::new(&axis("Animals in, <i>N</i>"), &axis("Animals one step later"));
    let count = |column: usize, row: usize| {
        dataset.numbers[column].values.get(row).copied().flatten().unwrap_or(f64::NAN)
    };
    let stride = dataset.len().div_ceil(MOST_POINTS);
    let (x, y) =
        (0..dataset.len()).step_by(stride).map(|row| (count(0, row), count(1, row))).unzip();
    figure.add(dots(x, y, &stage_colour(0), 6).name("Observed"));
    if !forecasts.is_empty() {
        let thinned = forecasts.iter().step_by(stride);
        let (x, y) = thinned.map(|f| (count(0, f.rows.from), f.expected)).unzip();
        figure.add(rings(x, y, INK, 7).name("One-step forecast"));
        figure.show_legend();
    }
    figure
}
