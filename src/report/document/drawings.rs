//! A [`Drawing`] as the report's plots, with a key in words.

use super::figures::{INK, stage_colour, trace};
use super::svg::{Style, Trace, plot_with_ticks};
use crate::data::timing::TimeUnit;
use crate::model::symbols::in_unicode;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::text::escaped;

fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => INK,
        Ink::Muted => "#888",
        Ink::Stage(place) | Ink::Case(place) => stage_colour(place),
    }
}

fn marks(panel: &Panel) -> impl Iterator<Item = &Mark> {
    panel.predicted.iter().chain(&panel.observed)
}

fn traces(mark: &Mark) -> impl Iterator<Item = Trace> {
    let style = match mark.shape {
        Shape::Line => Style::Line,
        Shape::Dashes => Style::Guide,
        Shape::Dots => Style::Dots,
        Shape::Rings => Style::Rings,
        Shape::Area(_) => Style::Area,
    };
    let stretches = mark.points.split(|(x, y)| x.is_nan() || y.is_nan());
    stretches.map(move |points| trace(points.iter().copied(), style, colour(mark.ink)))
}

pub fn plots(Drawing { across, panels, .. }: &Drawing) -> Vec<String> {
    let places = || panels.iter().flat_map(marks).flat_map(|mark| &mark.points).map(|&(x, _)| x);
    let [first, last] = [f64::min, f64::max].map(|pick| places().fold(f64::NAN, pick));
    let ticks: Vec<_> = match across {
        Across::Parameters(keys) => {
            keys.iter().enumerate().map(|(i, key)| (i as f64, in_unicode(key))).collect()
        }
        Across::Times(unit @ TimeUnit::Dates) => [0.1, 0.5, 0.9]
            .map(|share| (first + share * (last - first)).round())
            .map(|day| (day, unit.text(day)))
            .into(),
        Across::Times(_) | Across::Numbers(_) => Vec::new(),
    };
    let plot = |panel: &Panel| {
        let all: Vec<_> = marks(panel).flat_map(traces).collect();
        let zero = trace([(first, 0.0)], Style::Line, INK);
        plot_with_ticks("", [across.title(), &panel.title], &all, all.iter().chain([&zero]), &ticks)
    };
    panels.iter().map(plot).collect()
}

/// As HTML.
pub fn key(drawing: &Drawing) -> String {
    let named = drawing.panels.iter().take(1).flat_map(marks).filter(|mark| !mark.name.is_empty());
    let entry = |mark: &Mark| {
        let (sign, opacity) = match mark.shape {
            Shape::Line => ('━', 1.0),
            Shape::Dashes => ('┅', 1.0),
            Shape::Dots => ('●', 1.0),
            Shape::Rings => ('○', 1.0),
            Shape::Area(opacity) => ('■', 1.5 * opacity),
        };
        let style = format!("color:{};opacity:{opacity:.2}", colour(mark.ink));
        format!("<span style='{style}'>{sign}</span>&nbsp;{}. ", escaped(&mark.name))
    };
    named.map(entry).collect()
}
