//! Time series, a panel for each stage.

use plotly::common::{Fill, Mode};

use crate::app::charts::figure::*;
use crate::dynamics::runs::ensemble::Band;
use crate::dynamics::runs::orbit::Orbit;
use crate::jobs::dynamics::simulate::Simulation;
use crate::model::Spec;

/// Past this many steps, markers would only thicken the line.
const MOST_MARKED: usize = 120;

pub fn step_axis(spec: &Spec) -> Axis {
    axis(&match spec.weeks_per_step {
        Some(weeks) => format!("Step ({weeks} weeks each)"),
        None => "Step".into(),
    })
}

/// Zooming is along time alone.
pub fn count_axis(title: &str) -> Axis {
    axis(title).including_zero().without_zoom()
}

pub fn steps(first: usize, count: usize) -> Vec<f64> {
    (first..first + count).map(|step| step as f64).collect()
}

pub fn time_series(spec: &Spec, simulation: &Simulation, pinned: Option<&Orbit>) -> Figure {
    let panels: Vec<_> =
        spec.variables().iter().map(|stage| count_axis(&stage_title(stage))).collect();
    let mut figure = Figure::stacked(&step_axis(spec), &panels);
    let noisy = simulation.skeleton.is_some();
    for (index, stage) in spec.variables().iter().enumerate() {
        let colour = stage_colour(index);
        let mut add = |trace: Points| figure.add(trace.y_axis(Figure::panel(index)));
        let series =
            |orbit: &Orbit| (steps(orbit.first_step, orbit.len()), orbit.stages[index].clone());
        // One legend serves all the panels.
        let named = |trace: Points, name: &str| trace.name(name).show_legend(index == 0);
        if let Some(ensemble) = &simulation.ensemble {
            for (levels, name, opacity) in
                [((0, 4), "90% of runs", 0.16), ((1, 3), "50% of runs", 0.26)]
            {
                let band = band(&ensemble.bands[index], levels, simulation.run.first_step, &colour);
                add(named(band.opacity(opacity), name));
            }
        }
        if let Some((x, y)) = pinned.filter(|orbit| index < orbit.stages.len()).map(series) {
            add(named(line(x, y, PINNED, 1.5), "Pinned run"));
        }
        if let Some((x, y)) = simulation.skeleton.as_ref().map(series) {
            add(named(dashed(x, y, INK, 1.0), "Skeleton"));
        }
        let (x, y) = series(&simulation.run);
        let mode = if x.len() <= MOST_MARKED { Mode::LinesMarkers } else { Mode::Lines };
        let run = line(x, y, &colour, 1.5).mode(mode).marker(marker(&colour, 5));
        let run = run.hover_template(format!(
            "{} %{{y}} at step %{{x}}<extra></extra>",
            plain(&stage.symbol)
        ));
        add(named(run, if noisy { "One run" } else { "This run" }));
    }
    if noisy || pinned.is_some() {
        figure.show_legend();
    }
    figure
}

/// The area between two of a band's quantiles.
pub fn band(band: &Band, (low, high): (usize, usize), first_step: usize, colour: &str) -> Points {
    area(&steps(first_step, band[low].len()), &band[low], &band[high], colour)
}

pub fn area(x: &[f64], low: &[f64], high: &[f64], colour: &str) -> Points {
    let round = |out: &[f64], back: &[f64]| out.iter().chain(back.iter().rev()).copied().collect();
    backdrop(line(round(x, x), round(low, high), colour, 0.0))
        .fill(Fill::ToSelf)
        .fill_color(colour.to_owned())
}
