//! What is plotted over the raster of the parameter map.

use plotly::common::{DashType, Line};

use crate::app::charts::figure::*;
use crate::app::charts::fit::estimates::add_region;
use crate::app::charts::raster::Tint;
use crate::app::components::results::symbol::typeset_plainly;
use crate::dynamics::bifurcation::kinds::BifurcationKind;
use crate::dynamics::bifurcation::stability_boundary::Segment;
use crate::dynamics::diagrams::parameter_map::ParameterGrid;
use crate::jobs::dynamics::map::{LEVELS, STRONGEST, exponents_of, strength, strength_of};
use crate::jobs::fit::overlays::FitOverlay;
use crate::model::{Model, ModelKind};
use crate::report::dynamics::map::{UNBOUNDED_CLASS, class_colour, class_names};
use crate::scenario::views::map::Colouring;

/// The map's colours are light in either theme, so what lies on them is always dark.
const ON_MAP: &str = "var(--on-map)";

pub fn palette(model: &ModelKind, colouring: Colouring) -> Vec<Tint> {
    if colouring != Colouring::Exponent {
        let names = class_names(colouring.species(model)).into_iter().enumerate();
        return names.map(|(class, name)| Tint::new(class_colour(class), name)).collect();
    }
    let blend = |level: usize| {
        let signed = strength_of(level);
        let end = if signed < 0.0 { "cold" } else { "hot" };
        Tint::new("var(--neutral)", format!("Exponent {}", exponents_of(level)))
            .blended(format!("var(--{end})"), signed.abs())
    };
    [Tint::new("var(--class-9)", "No exponent")]
        .into_iter()
        .chain((0..=2 * LEVELS).map(blend))
        .collect()
}

/// `counts` says which classes to put in the legend.
pub fn frame(parameter_grid: &ParameterGrid, colouring: Colouring, counts: &[usize]) -> Figure {
    let by_exponent = colouring == Colouring::Exponent;
    let side = |side: usize| {
        let parameter =
            &parameter_grid.setup.model.spec().parameters[parameter_grid.parameters[side]];
        let span = parameter_grid.spans[side];
        axis(&parameter_title(parameter)).range(span.0, span.1).without_grid()
    };
    let mut figure = Figure::new(&side(0), &side(1));
    let names = class_names(colouring.species(&parameter_grid.setup.model));
    for (class, name) in names.iter().enumerate() {
        if counts[class] > 0 && (!by_exponent || class == UNBOUNDED_CLASS) {
            figure.add(swatch(&typeset_plainly(name), &class_colour(class)));
        }
    }
    if by_exponent {
        let ticks = [-STRONGEST, -0.1, 0.0, 0.1, STRONGEST].map(|exponent| {
            let beyond = match strength(exponent) {
                ..=-1.0 => "≤ ",
                1.0.. => "≥ ",
                _ => "",
            };
            (strength(exponent), format!("{beyond}{exponent}").replace('-', "−"))
        });
        figure.add_scale("Exponent", ["var(--cold)", "var(--neutral)", "var(--hot)"], &ticks);
    }
    figure.show_map_legend();
    figure
}

pub fn add_boundaries(figure: &mut Figure, segments: &[Segment]) {
    let styles = [
        (BifurcationKind::Flip, DashType::Solid, 1.5),
        (BifurcationKind::NeimarkSacker, DashType::Solid, 3.0),
        (BifurcationKind::Transcritical, DashType::Dot, 1.5),
        (BifurcationKind::Fold, DashType::Dot, 3.0),
        (BifurcationKind::Pitchfork, DashType::Dash, 1.5),
        (BifurcationKind::BorderCollision, DashType::Dash, 3.0),
    ];
    for (kind, dash, width) in styles {
        let of_kind = segments.iter().filter(|segment| segment.kind == kind);
        let (x, y): (Vec<_>, Vec<_>) =
            of_kind.flat_map(|Segment { ends: [a, b], .. }| [*a, *b, (f64::NAN, f64::NAN)]).unzip();
        if !x.is_empty() {
            let style = Line::new().color(ON_MAP).width(width).dash(dash);
            figure.add_on_map(
                backdrop(line(x, y, ON_MAP, width)).line(style).name(kind.name()).show_legend(true),
            );
        }
    }
}

pub fn add_fit(figure: &mut Figure, [across, up]: [usize; 2], placed: &FitOverlay) {
    add_region(
        figure,
        (placed.parameters[across], placed.parameters[up]),
        &placed.outline,
        "var(--fit-on-map)",
        Figure::add_on_map,
    );
    if !placed.others.is_empty() {
        let (x, y) = placed.others.iter().copied().unzip();
        figure.add_on_map(rings(x, y, ON_MAP, 8).name("Other treatments"));
    }
}

pub fn add_here(figure: &mut Figure, x: f64, y: f64, name: &str) {
    let cross = marker("var(--neutral)", 12).symbol(plotly::common::MarkerSymbol::Cross);
    let cross = cross.line(Line::new().color(ON_MAP).width(1.5));
    figure
        .add_on_map(dots(vec![x], vec![y], ON_MAP, 12).marker(cross).name(name).clip_on_axis(true));
}
