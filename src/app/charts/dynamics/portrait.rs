//! State space: in 3-D, projected on a plane, or as a cobweb.

use plotly::common::{HoverInfo, Line, MarkerSymbol, Mode};
use serde_json::json;

use crate::app::charts::figure::*;
use crate::dynamics::cycles::periodic_orbit::{Cycle, by_stage, trace};
use crate::dynamics::runs::orbit::Orbit;
use crate::jobs::dynamics::simulate::Simulation;
use crate::model::setup::Setup;
use crate::model::{Model, Spec};
use crate::scenario::views::simulate::Portrait;

/// Only so many steps are joined by lines, which would otherwise hide the points.
const MOST_JOINED: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Dots(usize),
    Rings(usize),
    Diamonds(usize),
    Line(f64),
}

/// States to draw, as the counts of each stage. NaN breaks a line.
pub struct Layer {
    /// Empty for scenery, which is left out of the legend.
    pub name: String,
    pub stages: Vec<Vec<f64>>,
    pub colour: String,
    pub mark: Mark,
    pub opacity: f64,
}

impl Layer {
    pub fn new(name: &str, stages: Vec<Vec<f64>>, colour: &str, mark: Mark) -> Self {
        Self { name: name.into(), stages, colour: colour.into(), mark, opacity: 1.0 }
    }

    /// Several curves as one layer.
    pub fn curves(name: &str, curves: &[Vec<Vec<f64>>], colour: &str, width: f64) -> Self {
        let gap = |curve: &Vec<Vec<f64>>| curve.first().map(|state| vec![f64::NAN; state.len()]);
        let states: Vec<_> =
            curves.iter().flat_map(|curve| curve.iter().cloned().chain(gap(curve))).collect();
        Self::new(name, by_stage(&states), colour, Mark::Line(width))
    }

    /// A cycle's points, joined in order.
    pub fn cycle(name: &str, cycle: &Cycle, colour: &str) -> [Self; 2] {
        let closed: Vec<_> = cycle.points.iter().chain(cycle.points.first()).cloned().collect();
        [
            Self::curves("", &[closed], colour, 1.2).faint(0.6),
            Self::new(name, cycle.stages(), colour, Mark::Dots(9)),
        ]
    }

    pub fn faint(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

pub fn run_layers(simulation: &Simulation, pinned: Option<&Orbit>) -> Vec<Layer> {
    let run = &simulation.run;
    let size = if run.len() > 1_000 { 3 } else { 5 };
    let part = |range: std::ops::Range<usize>| {
        run.stages.iter().map(|s| s[range.clone()].to_vec()).collect()
    };
    let mut layers = Vec::new();
    layers.extend(
        pinned
            .map(|orbit| Layer::new("Pinned run", orbit.stages.clone(), PINNED, Mark::Dots(size))),
    );
    let path = part(run.len().saturating_sub(MOST_JOINED)..run.len());
    layers.push(Layer::new("", path, ACCENT, Mark::Line(1.0)).faint(0.2));
    layers.push(Layer::new("This run", run.stages.clone(), ACCENT, Mark::Dots(size)).faint(0.8));
    let skeleton = simulation.skeleton.as_ref();
    layers.extend(
        skeleton.map(|orbit| Layer::new("Skeleton", orbit.stages.clone(), INK, Mark::Dots(3))),
    );
    if run.first_step == 0 && run.len() > 0 {
        layers.push(Layer::new("Start", part(0..1), INK, Mark::Diamonds(8)));
    }
    layers
}

/// The same as far as `step`, with its latest state marked, in a box that holds the whole.
pub fn played_layers(whole: &Simulation, pinned: Option<&Simulation>, step: usize) -> Vec<Layer> {
    let so_far = whole.until(step);
    let pinned_so_far = pinned.map(|pinned| pinned.until(step));
    let mut layers = run_layers(&so_far, pinned_so_far.as_ref().map(|pinned| &pinned.run));
    let now = so_far.run.stages.iter().map(|counts| Vec::from_iter(counts.last().copied()));
    layers.push(Layer::new("Now", now.collect(), ACCENT, Mark::Dots(12)));
    let runs =
        [&whole.run].into_iter().chain(&whole.skeleton).chain(pinned.map(|pinned| &pinned.run));
    layers
        .extend(runs.map(|run| Layer::new("", run.stages.clone(), INK, Mark::Dots(5)).faint(0.0)));
    layers
}

/// A model of one variable is drawn as each state against the next.
pub fn portrait(setup: &Setup, portrait: Portrait, layers: Vec<Layer>) -> Figure {
    let spec = setup.model.spec();
    let next = |now: f64| trace(&setup.model, &setup.parameters, &[now], 2)[1][0];
    let size = spec.stages.len();
    let (portrait, is_flat) =
        if size == 1 { (Portrait::Plane(0, 1), true) } else { (portrait, false) };
    // From zero, or the axes would close in on the round-off of an equilibrium.
    let titled = |stage: usize| {
        axis(&spec.stages.get(stage).map_or("One step later".into(), stage_title)).including_zero()
    };
    let mut figure = match portrait {
        Portrait::Plane(across, up) => Figure::new(&titled(across), &titled(up)),
        Portrait::Space => {
            let [x, y, z] = [0, 1, 2].map(|stage| titled(stage).0);
            let mut figure = Figure::blank();
            figure.layout["scene"] = json!({ "xaxis": x, "yaxis": y, "zaxis": z });
            figure
        }
    };
    for layer in layers.into_iter().filter(|layer| layer.stages.len() == size) {
        let Layer { name, mut stages, colour, mark, opacity } = layer;
        if is_flat {
            stages.push(stages[0].iter().map(|&now| next(now)).collect());
        }
        let (mode, marker, width) = match mark {
            Mark::Dots(size) => (Mode::Markers, marker(&colour, size), 0.0),
            Mark::Rings(size) => {
                (Mode::Markers, marker(&colour, size).symbol(MarkerSymbol::CircleOpen), 0.0)
            }
            Mark::Diamonds(size) => {
                (Mode::Markers, marker(&colour, size).symbol(MarkerSymbol::Diamond), 0.0)
            }
            Mark::Line(width) => (Mode::Lines, marker(&colour, 0), width),
        };
        let hover = if name.is_empty() { HoverInfo::Skip } else { HoverInfo::All };
        let stage = |index: usize| stages.get(index).cloned().unwrap_or_default();
        let shown = match portrait {
            Portrait::Plane(across, up) => vec![across, up],
            Portrait::Space => vec![0, 1, 2],
        };
        figure.add(
            Points::new(shown.into_iter().map(stage).collect())
                .mode(mode)
                .marker(marker)
                .line(Line::new().color(colour).width(width))
                .opacity(opacity)
                .hover_info(hover)
                .show_legend(!name.is_empty())
                .name(plain(&name)),
        );
    }
    figure.show_legend();
    figure
}

pub fn cobweb(spec: &Spec, simulation: &Simulation, pinned: Option<&Simulation>) -> Figure {
    let symbol = symbol_markup(&spec.stages[0].symbol);
    let mut figure =
        Figure::new(&axis(&format!("{symbol} now")), &axis(&format!("{symbol} one step later")));
    let web = |orbit: &Orbit| -> (Vec<f64>, Vec<f64>) {
        let counts = &orbit.stages[0][orbit.len().saturating_sub(5 * MOST_JOINED)..];
        counts.windows(2).flat_map(|pair| [(pair[0], pair[0]), (pair[0], pair[1])]).unzip()
    };
    let (x, y): (Vec<_>, Vec<_>) = simulation.curve.iter().copied().unzip();
    figure.add(dashed(x.clone(), x.clone(), MUTED, 1.0).name("No change"));
    if let Some(pinned) = pinned {
        let (x, y) = pinned.curve.iter().copied().unzip();
        figure.add(line(x, y, PINNED, 2.0).name("Pinned map"));
        let (across, up) = web(&pinned.run);
        figure.add(line(across, up, PINNED, 1.0).name("Pinned run"));
    }
    let (across, up) = web(&simulation.run);
    figure.add(line(across, up, &stage_colour(0), 1.0).opacity(0.6).name("This run"));
    figure.add(line(x, y, INK, 2.0).name("The map"));
    figure.show_legend();
    figure
}
