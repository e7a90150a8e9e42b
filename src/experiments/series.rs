//! A series to study: a simulated run, or one culture of a dataset.

use serde::{Deserialize, Serialize};

use crate::choice::Choice;
use crate::data::dataset::{Dataset, Shape};
use crate::data::timing::TimeUnit;
use crate::model::Spec;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::text::listed;

pub const LONGEST: usize = 2_000;

/// A state at every step. A census or count that is missing is NaN.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeSeries {
    pub states: Vec<Vec<f64>>,
    pub unit: TimeUnit,
    pub origin: f64,
    pub step: f64,
}

impl TimeSeries {
    pub fn time(&self, position: usize) -> f64 {
        let elapsed = position as f64 * self.step;
        // A month's mean length has a fraction, which is no time of day.
        let in_whole_days = self.unit == TimeUnit::Dates && self.step >= 28.0;
        self.origin + if in_whole_days { elapsed.round() } else { elapsed }
    }

    /// One census in so many, from the first.
    pub fn every(self, lap: usize) -> Self {
        let states = self.states.into_iter().step_by(lap).collect();
        Self { states, step: self.step * lap as f64, ..self }
    }

    /// "week 16", or "weeks 26 and 34".
    pub fn moments(&self, positions: &[usize]) -> String {
        let times = listed(positions.iter().map(|&position| self.unit.text(self.time(position))));
        match self.unit {
            TimeUnit::Dates => times,
            unit if positions.len() == 1 => format!("{} {times}", unit.label().to_lowercase()),
            unit => format!("{} {times}", unit.word()),
        }
    }

    /// "weeks 22–52".
    pub fn stretch(&self, run: &std::ops::Range<usize>) -> String {
        let [first, last] =
            [run.start, run.end - 1].map(|position| self.unit.text(self.time(position)));
        match self.unit {
            TimeUnit::Dates => format!("{first} to {last}"),
            unit => format!("{} {first}–{last}", unit.word()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SeriesSource {
    Run(Box<Setup>, usize),
    /// With `None` for missing counts, since NaN is unequal to itself.
    Culture {
        states: Vec<Vec<Option<f64>>>,
        unit: TimeUnit,
        origin: f64,
        step: f64,
    },
}

impl SeriesSource {
    /// The censuses a whole number of steps after the first. Pairs make no series.
    pub fn culture(dataset: &Dataset, culture: usize) -> Option<Self> {
        let rows = dataset.rows_of(culture);
        let timing = dataset.timing;
        let origin = *dataset.times.get(rows.start).filter(|_| dataset.shape != Shape::Pairs)?;
        let mut states = Vec::new();
        let mut latest = origin;
        let mut position = 0;
        for row in rows {
            let steps = timing.steps_in(dataset.times[row] - latest);
            if let Some(steps) = steps.filter(|steps| position + steps <= LONGEST) {
                latest = dataset.times[row];
                position += steps;
                states.resize(position, vec![None; dataset.counts().len()]);
                states.push(dataset.counts().iter().map(|column| column.values[row]).collect());
            }
        }
        Some(Self::Culture { states, unit: timing.unit, origin, step: timing.mean_step() })
    }

    /// With the earlier counts that a model's lags hold.
    pub fn with_lags(mut self, spec: &Spec) -> Self {
        if let Self::Culture { states, .. } = &mut self {
            for later in spec.lagged_stages() {
                let mut earlier = None;
                for state in states.iter_mut() {
                    state.push(earlier);
                    earlier = state.get(later).copied().flatten();
                }
            }
        }
        self
    }

    pub fn track(&self) -> TimeSeries {
        match self {
            Self::Run(setup, steps) => {
                let states = Process::new(setup, 0).record(steps + 1);
                TimeSeries { states, unit: TimeUnit::Steps, origin: 0.0, step: 1.0 }
            }
            &Self::Culture { ref states, unit, origin, step } => {
                let state = |counts: &Vec<Option<f64>>| {
                    counts.iter().map(|c| c.unwrap_or(f64::NAN)).collect()
                };
                TimeSeries { states: states.iter().map(state).collect(), unit, origin, step }
            }
        }
    }
}
