//! The mean counts of a group's cultures through time, which need no model.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::data::dataset::{Dataset, Shape};
use crate::data::timing::{TimeUnit, tick};
use crate::inference::problem::Problem;
use crate::inference::testing::statistics::{mean, student_95};
use crate::model::Model;

/// Of one stage.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MeanCounts {
    /// Dates become days from each culture's first census, since trials start on different days.
    pub times: Vec<f64>,
    pub means: Vec<f64>,
    /// Student's 95% interval of each mean. It is the mean itself where one culture was counted.
    pub lows: Vec<f64>,
    pub highs: Vec<f64>,
}

/// For each stage. Pairs have no time, and so no means.
pub fn mean_counts(problem: &Problem, dataset: &Dataset, group: usize) -> Vec<MeanCounts> {
    let steps = problem.schedule.iter().filter(|step| step.group == group);
    let rows: BTreeSet<_> = steps.flat_map(|step| [step.rows.from, step.rows.to]).collect();
    let time = |row: usize| match dataset.timing.unit {
        TimeUnit::Dates => dataset.steps_into_culture(row) * dataset.timing.mean_step(),
        _ => dataset.times[row],
    };
    let floor = if problem.model.counts_animals() { 0.0 } else { f64::NEG_INFINITY };
    let of_stage = |stage: usize| {
        let mut censuses = BTreeMap::<i64, (f64, Vec<f64>)>::new();
        for &row in &rows {
            if let Some(count) = dataset.numbers[stage].values[row] {
                censuses.entry(tick(time(row))).or_insert((time(row), Vec::new())).1.push(count);
            }
        }
        let mut curve = MeanCounts::default();
        for (time, counts) in censuses.into_values() {
            let centre = mean(&counts);
            let n = counts.len() as f64;
            let squares: f64 = counts.iter().map(|count| (count - centre).powi(2)).sum();
            let reach = student_95(n - 1.0).map_or(0.0, |t| t * (squares / (n - 1.0) / n).sqrt());
            curve.times.push(time);
            curve.means.push(centre);
            curve.lows.push((centre - reach).max(floor));
            curve.highs.push(centre + reach);
        }
        curve
    };
    let stages = if dataset.shape == Shape::Pairs { 0 } else { problem.model.variables() };
    (0..stages).map(of_stage).collect()
}
