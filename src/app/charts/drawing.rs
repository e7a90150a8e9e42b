//! A [`Drawing`] as a figure.

use plotly::common::Fill;

use super::figure::*;
use super::fit::censuses::{on_axis, time_axis};
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};

pub fn figure(drawing: &Drawing) -> Figure {
    let across = match &drawing.across {
        Across::Numbers(title) => axis(&plain(title)),
        Across::Times(unit) => time_axis(*unit),
        Across::Parameters(keys) => axis(drawing.across.title())
            .range(-0.5, keys.len() as f64 - 0.5)
            .without_grid()
            .set("tickvals", (0..keys.len()).collect::<Vec<_>>())
            .set("ticktext", keys.iter().map(|key| symbol_markup(key)).collect::<Vec<_>>()),
    };
    let up = |panel: &Panel| axis(&plain(&panel.title)).including_zero();
    let mut figure = Figure::stacked(&across, &drawing.panels.iter().map(up).collect::<Vec<_>>());
    add_marks(&mut figure, drawing, |panel| &panel.predicted);
    add_marks(&mut figure, drawing, |panel| &panel.observed);
    figure.show_legend();
    figure
}

/// To a figure that has the same panels.
pub fn add_marks(figure: &mut Figure, drawing: &Drawing, marks: fn(&Panel) -> &[Mark]) {
    for (place, panel) in drawing.panels.iter().enumerate() {
        for mark in marks(panel) {
            let trace = trace(mark, &drawing.across).name(plain(&mark.name));
            let is_listed = place == 0 && !mark.name.is_empty();
            figure.add(trace.y_axis(Figure::panel(place)).show_legend(is_listed));
        }
    }
}

fn trace(mark: &Mark, across: &Across) -> Points {
    let placed = |&(x, y): &(f64, f64)| match across {
        Across::Times(unit) => (on_axis(*unit, x), y),
        Across::Numbers(_) | Across::Parameters(_) => (x, y),
    };
    let (x, y) = mark.points.iter().map(placed).unzip();
    let colour = match mark.ink {
        Ink::Plain => INK.into(),
        Ink::Muted => MUTED.into(),
        Ink::Stage(stage) => stage_colour(stage),
        Ink::Case(case) => kind_colour(case),
    };
    match mark.shape {
        Shape::Line => line(x, y, &colour, 1.8),
        Shape::Dashes => dashed(x, y, &colour, 1.5),
        Shape::Dots => dots(x, y, &colour, 6),
        Shape::Rings => rings(x, y, &colour, 7),
        Shape::Area(opacity) => backdrop(line(x, y, &colour, 0.0))
            .fill(Fill::ToSelf)
            .fill_color(colour)
            .opacity(opacity),
    }
}
