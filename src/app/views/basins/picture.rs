//! Paints the slice, with a sketch first, and makes the figure that lies over it.

use futures::StreamExt;
use leptos::prelude::*;
use plotly::common::{MarkerSymbol, Mode};

use crate::app::charts::dynamics::map::add_here;
use crate::app::charts::figure::*;
use crate::app::charts::raster::{Raster, Tile, Tint};
use crate::app::components::results::symbol::typeset_plainly;
use crate::app::error::TaskError;
use crate::app::pool;
use crate::app::pool::task::Control;
use crate::experiments::basin_history::BasinHistory;
use crate::jobs::dynamics::basins::Slice;
use crate::model::Model;
use crate::report::dynamics::basins::Labels;

/// More entries would leave a legend no room for its plot. The table of shares has them all.
pub const MOST_NAMED: usize = 12;
/// More points of a series would hide the basins.
const MOST_JOINED: usize = 250;
const ON_MAP: &str = "var(--on-map)";

#[derive(Clone, PartialEq)]
pub struct Painted {
    slice: Slice,
    pub labels: Labels,
    /// Cells with each label.
    pub counts: Vec<usize>,
}

pub fn colour(labels: &Labels, label: usize) -> String {
    if label == labels.undetermined() { PINNED.into() } else { kind_colour(label) }
}

pub fn figure(Painted { slice, labels, counts }: &Painted, start: &[f64]) -> Figure {
    let stages = &slice.setup.model.spec().stages;
    let is_flat = stages.len() == 1;
    let side = |i: usize| {
        let title = format!("{} at the start", stage_title(&stages[slice.stages[i]]));
        let (low, high) = slice.spans[i];
        axis(&title).range(low, high).without_grid()
    };
    let mut figure =
        Figure::new(&side(0), &side(1).set("visible", !is_flat).set("fixedrange", is_flat));
    for label in (0..counts.len()).filter(|&label| counts[label] > 0).take(MOST_NAMED) {
        figure.add(swatch(&typeset_plainly(&labels.names[label]), &colour(labels, label)));
    }
    let points = slice.members.iter().flat_map(|member| &member.shape.points);
    let (x, y) = points.map(|point| place(slice, point)).unzip();
    let size = if slice.members.iter().all(|member| member.is_periodic()) { 9 } else { 4 };
    figure.add_on_map(dots(x, y, ON_MAP, size).name("Attractors").clip_on_axis(true));
    let (x, y) = place(slice, start);
    add_here(&mut figure, x, y, "Start");
    figure.show_map_legend();
    figure
}

fn place(slice: &Slice, state: &[f64]) -> (f64, f64) {
    let [x, y] = slice.stages.map(|stage| state.get(stage).copied().unwrap_or(f64::NAN));
    let (bottom, top) = slice.spans[1];
    (x, if slice.setup.model.dimension() == 1 { (bottom + top) / 2.0 } else { y })
}

/// The series once a lap of its cycle, which makes each phase a point to rest at, and the saddles.
pub fn add_composite(
    figure: &mut Figure,
    Painted { slice, labels, .. }: &Painted,
    BasinHistory { track, basins, rhythm, .. }: &BasinHistory,
    saddles: &[Vec<f64>],
) {
    let only = (slice.members.len() == 1).then(|| slice.members[0].attractor.period).flatten();
    let lap = rhythm
        .as_ref()
        .map(|rhythm| rhythm.period)
        .or(only)
        .filter(|_| labels.by_phase)
        .unwrap_or(1);
    let sampled = || (0..track.states.len()).step_by(lap).take(MOST_JOINED);
    let at = |t: usize| place(slice, &track.states[t]);
    let name = if lap == 1 { "The series".into() } else { format!("Every {lap} steps") };
    let (x, y) = sampled().map(at).unzip();
    let path = line(x, y, ON_MAP, 1.0).mode(Mode::LinesMarkers).marker(marker(ON_MAP, 9));
    figure.add_on_map(path.name(name).opacity(0.8));
    for label in 0..labels.names.len() {
        let inside = sampled().filter(|&t| labels.of(basins[t]) == label);
        let (x, y): (Vec<_>, _) = inside.map(at).unzip();
        if !x.is_empty() {
            figure.add(backdrop(dots(x, y, &colour(labels, label), 7)).clip_on_axis(true));
        }
    }
    let (x, y): (Vec<_>, _) = saddles.iter().map(|state| place(slice, state)).unzip();
    if !x.is_empty() {
        let diamond = marker(ON_MAP, 13).symbol(MarkerSymbol::Diamond);
        figure.add_on_map(
            dots(x, y, ON_MAP, 0).marker(diamond).name("Unstable point").clip_on_axis(true),
        );
    }
}

/// Unless `is_fine`, it stops at the sketch, as it must to keep up with a slider.
pub async fn draw(
    slice: Slice,
    labels: Labels,
    is_fine: bool,
    raster: Raster,
    frame: RwSignal<Option<Painted>>,
    control: Control,
) -> Result<(), TaskError> {
    let (width, height) = slice.size;
    let tints =
        |found: Vec<_>| found.into_iter().map(|basin| labels.of(basin) as u8).collect::<Vec<_>>();
    let tally = |counts: &mut [usize], tints: &[u8]| {
        tints.iter().for_each(|&tint| counts[usize::from(tint)] += 1)
    };
    let size = (width / 10, height.div_ceil(10));
    let sketch = tints(pool::run(Slice { size, rows: 0..size.1, ..slice.clone() }).await?);
    let wash = |label: usize| {
        Tint::new(colour(&labels, label), &labels.names[label]).blended("var(--neutral)", 0.35)
    };
    raster.begin(
        slice.size,
        slice.spans[0],
        slice.spans[1],
        &(0..labels.names.len()).map(wash).collect::<Vec<_>>(),
    );
    raster.paint(0..width, 0..height, &Tile { width: size.0, shades: &[], tints: &sketch });
    raster.show();
    let mut counts = vec![0; labels.names.len()];
    tally(&mut counts, &sketch);
    frame.try_set(Some(Painted {
        slice: slice.clone(),
        labels: labels.clone(),
        counts: counts.clone(),
    }));
    if !is_fine {
        return Ok(());
    }
    counts.fill(0);
    let rows = |index: usize| 8 * index..height.min(8 * index + 8);
    let mut bands = pool::run_all(
        (0..height.div_ceil(8)).map(|index| Slice { rows: rows(index), ..slice.clone() }),
    );
    while let Some((index, found)) = bands.next().await.transpose()? {
        if control.is_stale() {
            return Ok(());
        }
        let band = tints(found);
        raster.paint(0..width, rows(index), &Tile { width, shades: &[], tints: &band });
        tally(&mut counts, &band);
        control.report(counts.iter().sum::<usize>() as f64 / (width * height) as f64);
    }
    raster.show();
    frame.try_set(Some(Painted { slice: slice.clone(), labels: labels.clone(), counts }));
    Ok(())
}
