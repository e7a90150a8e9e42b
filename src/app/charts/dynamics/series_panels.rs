//! A series with what has been measured along it, in panels over one time axis.

use std::ops::Range;

use plotly::common::Mode;

use super::series::count_axis;
use crate::app::charts::figure::*;
use crate::app::charts::fit::censuses::{on_axis, time_axis};
use crate::experiments::series::TimeSeries;
use crate::model::Spec;

pub struct Panels<'a> {
    pub figure: Figure,
    pub times: Vec<f64>,
    track: &'a TimeSeries,
}

impl<'a> Panels<'a> {
    /// The first stage on top, and then `others`.
    pub fn new(spec: &Spec, track: &'a TimeSeries, others: Vec<Axis>, colour: &str) -> Self {
        let axes: Vec<_> =
            [count_axis(&stage_title(&spec.stages[0]))].into_iter().chain(others).collect();
        let times = (0..track.states.len())
            .map(|position| on_axis(track.unit, track.time(position)))
            .collect();
        let mut panels =
            Self { figure: Figure::weighted(&time_axis(track.unit), &axes, 1.4), times, track };
        let counts = track.states.iter().map(|state| state[0]).collect();
        let mode = if track.states.len() <= 250 { Mode::LinesMarkers } else { Mode::Lines };
        let trace = panels.series(0, counts, colour, 1.2).mode(mode).marker(marker(colour, 4));
        panels.figure.add(trace.name(plain(&spec.stages[0].name)));
        panels
    }

    pub fn series(&self, panel: usize, values: Vec<f64>, colour: &str, width: f64) -> Points {
        let times = self.times[..values.len().min(self.times.len())].to_vec();
        line(times, values, colour, width).y_axis(Figure::panel(panel)).show_legend(false)
    }

    /// A level line across a panel.
    pub fn level(&mut self, panel: usize, value: f64) {
        let ends = self.times.first().into_iter().chain(self.times.last()).copied().collect();
        self.figure
            .add(backdrop(dashed(ends, vec![value; 2], MUTED, 1.0)).y_axis(Figure::panel(panel)));
    }

    /// Dots on the top panel at some positions.
    pub fn mark(&mut self, positions: impl Iterator<Item = usize>, name: &str, colour: &str) {
        let (x, y): (Vec<_>, Vec<_>) =
            positions.map(|t| (self.times[t], self.track.states[t][0])).unzip();
        if !x.is_empty() {
            self.figure.add(dots(x, y, colour, 7).name(plain(name)).show_legend(!name.is_empty()));
            self.figure.show_legend();
        }
    }

    pub fn shade(&mut self, runs: &[Range<usize>], colour: &str) {
        let stretches = runs.iter().map(|run| (self.times[run.start], self.times[run.end - 1]));
        self.figure.shade_x(stretches, colour);
    }
}
