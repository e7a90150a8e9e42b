//! What is plotted over and under the raster of the bifurcation diagram.

use plotly::common::{Line, MarkerSymbol};
use serde_json::json;

use crate::app::charts::figure::*;
use crate::app::charts::raster::Tint;
use crate::app::components::results::symbol::typeset_plainly;
use crate::dynamics::bifurcation::continuation::{Continuation, Solution};
use crate::dynamics::bifurcation::kinds::BifurcationKind;
use crate::dynamics::diagrams::coexistence::{AttractorsAtValue, TINTS};
use crate::dynamics::diagrams::parameter_map::CellOutcome;
use crate::dynamics::diagrams::stretches::{Prospect, Stretch, stretches};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::jobs::dynamics::diagram::Spectrum;
use crate::jobs::fit::overlays::TreatmentCounts;
use crate::model::Model;
use crate::model::noise::Noise;
use crate::report::dynamics::bifurcation::prospect_label;
use crate::report::dynamics::map::{class, class_colour};
use crate::text::capitalised;

/// Knots drawn of each branch.
const MOST_KNOTS: usize = 90;

/// The raster's colours: one attractor, and then each of several, the simplest first.
pub fn palette() -> Vec<Tint> {
    let coexisting = (0..TINTS)
        .map(|rank| Tint::new(kind_colour(rank), format!("Coexisting attractor {}", rank + 1)));
    [Tint::new(INK, "Visited")].into_iter().chain(coexisting).collect()
}

pub fn frame(sweep: &Sweep, span: (f64, f64), with_exponents: bool) -> Figure {
    let spec = sweep.setup.model.spec();
    let up = match (sweep.stage, spec.variables()) {
        (Some(stage), _) => stage_title(&spec.stages[stage]),
        (None, [only]) => stage_title(only),
        (None, _) if sweep.setup.model.counts_animals() => "All animals".into(),
        (None, _) => "Sum of the variables".into(),
    };
    let across =
        axis(&parameter_title(&spec.parameters[sweep.parameter])).range(sweep.from, sweep.to);
    let mut panels = vec![axis(&up).range(span.0, span.1).without_grid()];
    let exponent = if sweep.setup.noise == Noise::None { "Exponent" } else { "Stochastic exp." };
    panels.extend(with_exponents.then(|| axis(exponent).without_zoom()));
    let mut figure = Figure::weighted(&across.without_grid(), &panels, 3.6);
    if with_exponents {
        figure.add_shape(json!({
            "type": "line", "x0": sweep.from, "x1": sweep.to, "yref": "y2", "y0": 0, "y1": 0,
            "line": { "color": MUTED, "width": 1 }, "layer": "between",
        }));
    }
    figure.show_legend();
    // Room for two rows of legend, so that the picture stays put as its layers arrive.
    figure.layout["margin"] = json!({ "t": 46 });
    figure
}

pub fn add_exponents(figure: &mut Figure, spectra: &[Spectrum]) {
    let count = spectra.first().map_or(0, |first| first.exponents.len());
    // A superstable cycle has an exponent of minus infinity, which would flatten the rest.
    let is_mostly_lower =
        5 * spectra.iter().filter(|spectrum| spectrum.exponents[0] < -1.0).count() > spectra.len();
    let floor = if count > 1 {
        -20.0
    } else if is_mostly_lower {
        -6.0
    } else {
        -1.0
    };
    for index in 0..count {
        let (x, y) = spectra
            .iter()
            .map(|spectrum| (spectrum.at, spectrum.exponents[index].clamp(floor, f64::MAX)))
            .unzip();
        let colour = if index == 0 { INK } else { MUTED };
        figure.add(
            line(x, y, colour, 1.0)
                .y_axis("y2")
                .name(format!("Exponent {}", index + 1))
                .show_legend(false),
        );
    }
}

/// A stable branch takes its attractor's colour where `columns` has several.
pub fn add_branches(
    figure: &mut Figure,
    sweep: &Sweep,
    found: &Continuation,
    columns: &[AttractorsAtValue],
) {
    // Unstable, stable, and then each tint.
    let style = |step: &[Solution]| {
        let column = AttractorsAtValue::nearest(columns, (step[0].at + step[1].at) / 2.0);
        let rank = || column?.rank_of(&step[0].points);
        match step[0].stable && step[1].stable {
            true => rank().map_or(1, |rank| 2 + rank.min(TINTS - 1)),
            false => 0,
        }
    };
    let mut lines = vec![(Vec::new(), Vec::new()); 2 + TINTS];
    for branch in &found.branches {
        let styles = branch.windows(2).map(style).collect::<Vec<_>>();
        let mut first = 0;
        for run in styles.chunk_by(|a, b| a == b) {
            let stretch = &branch[first..=first + run.len()];
            let (x, y) = &mut lines[run[0]];
            let thinned =
                || stretch.iter().step_by(stretch.len().div_ceil(MOST_KNOTS)).chain(stretch.last());
            for point in 0..stretch[0].points.len() {
                x.extend(thinned().map(|solution| solution.at).chain([f64::NAN]));
                y.extend(
                    thinned()
                        .map(|solution| sweep.observe(&solution.points[point]))
                        .chain([f64::NAN]),
                );
            }
            first += run.len();
        }
    }
    // With noise or whole animals the picture is not the skeleton's, and must look apart from it.
    let is_apart = !sweep.is_deterministic();
    for (style, (x, y)) in lines.into_iter().enumerate().filter(|(_, (x, _))| !x.is_empty()) {
        let trace = match style {
            0 => dashed(x, y, ACCENT, 1.0).opacity(0.75),
            1 => line(x, y, if is_apart { ACCENT } else { INK }, 1.0),
            tinted => line(x, y, &kind_colour(tinted - 2), 2.0),
        };
        let name = if style == 0 { "Unstable branch" } else { "Stable branch" };
        figure.add(backdrop(trace).name(name).show_legend(style == 0 || is_apart && style == 1));
    }
    let symbols = [
        (BifurcationKind::Transcritical, MarkerSymbol::Square),
        (BifurcationKind::Fold, MarkerSymbol::TriangleUp),
        (BifurcationKind::Flip, MarkerSymbol::Circle),
        (BifurcationKind::NeimarkSacker, MarkerSymbol::Diamond),
        (BifurcationKind::Pitchfork, MarkerSymbol::TriangleLeft),
        (BifurcationKind::BorderCollision, MarkerSymbol::X),
    ];
    for (kind, symbol) in symbols {
        let of_kind = found.bifurcations.iter().filter(|bifurcation| bifurcation.kind == kind);
        let highest = |points: &[Vec<f64>]| {
            points.iter().map(|point| sweep.observe(point)).fold(f64::MIN, f64::max)
        };
        let (x, y): (Vec<_>, Vec<_>) = of_kind.map(|b| (b.at, highest(&b.points))).unzip();
        let mark =
            marker("var(--card)", 8).symbol(symbol).line(Line::new().color(ACCENT).width(1.5));
        if !x.is_empty() {
            figure.add(
                dots(x, y, ACCENT, 8).marker(mark).name(kind.name()).hover_template("%{x:.7g}"),
            );
        }
    }
}

/// The pinned set's diagram, and its value of the parameter.
pub fn add_pinned(figure: &mut Figure, outline: &[(f64, f64)], at: Option<f64>) {
    if !outline.is_empty() {
        let (x, y) = outline.iter().copied().unzip();
        figure.add(backdrop(dots(x, y, PINNED, 3).clip_on_axis(true)).opacity(0.7));
        figure.add(swatch("Pinned", PINNED));
    }
    at.into_iter().for_each(|at| figure.mark_x(at, PINNED));
}

/// A bar along the top, in the colours of the parameter map.
fn add_prospects(figure: &mut Figure, sweep: &Sweep, columns: &[AttractorsAtValue], height: f64) {
    let species = sweep.setup.model.species();
    let all = stretches(columns);
    for (index, &Stretch { prospect, .. }) in all.iter().enumerate() {
        if all[..index].iter().any(|earlier| earlier.prospect == prospect) {
            continue;
        }
        let alike = all.iter().filter(|stretch| stretch.prospect == prospect);
        let x: Vec<_> = alike.flat_map(|stretch| [stretch.from, stretch.to, f64::NAN]).collect();
        let outcome = match prospect {
            Prospect::Species(outcome) => CellOutcome::Species(outcome),
            Prospect::Unbounded => CellOutcome::Diverged,
        };
        let colour = class_colour(class(outcome, species.len()));
        let heights = vec![height; x.len()];
        figure.add(backdrop(line(x, heights, &colour, 9.0)));
        let name = capitalised(&prospect_label(species, prospect));
        figure.add(swatch(&typeset_plainly(&name), &colour));
    }
}

pub fn add_coexistence(
    figure: &mut Figure,
    sweep: &Sweep,
    columns: &[AttractorsAtValue],
    span: (f64, f64),
) {
    add_prospects(figure, sweep, columns, span.1 - 0.012 * (span.1 - span.0));
    let most = columns.iter().map(|column| column.attractors.len()).max().unwrap_or(0);
    // Of several species, to coexist means something else.
    let word = if sweep.setup.model.species().is_empty() { "Coexisting" } else { "Attractors" };
    let names = ["1st", "2nd", "3rd", "others"].map(|rank| format!("{word}: {rank}"));
    for (rank, name) in names.into_iter().enumerate().take(if most > 1 { most } else { 0 }) {
        figure.add(swatch(&name, &kind_colour(rank)));
    }
    let unsure: Vec<_> =
        columns.iter().filter(|column| column.undetermined).map(|column| column.at).collect();
    if !unsure.is_empty() {
        let heights = vec![span.1 - 0.015 * (span.1 - span.0); unsure.len()];
        let tick = marker(MUTED, 7).symbol(MarkerSymbol::LineNSOpen);
        figure.add(
            dots(unsure, heights, MUTED, 7)
                .marker(tick)
                .name("Undetermined")
                .hover_template("%{x:.5g}"),
        );
    }
}

pub fn add_observed(figure: &mut Figure, sweep: &Sweep, all: &[TreatmentCounts]) {
    let styles = [(true, "Observed", "var(--kind-2)"), (false, "Other conditions", MUTED)];
    for (belongs, name, colour) in styles {
        let (mut x, mut y) = (Vec::new(), Vec::new());
        for treatment in all.iter().filter(|treatment| {
            treatment.belongs(all, sweep.parameter, &sweep.setup.parameters) == belongs
        }) {
            y.extend(&treatment.counts);
            x.resize(y.len(), treatment.parameters[sweep.parameter]);
        }
        if !x.is_empty() {
            figure.add(rings(x, y, colour, 6).name(name).clip_on_axis(true));
        }
    }
}
