//! The parameter map, in bands of rows.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::bifurcation::stability_boundary::{Segment, boundaries};
use crate::dynamics::diagrams::parameter_map::{CellOutcome, ParameterGrid};
use crate::jobs::Job;
use crate::model::Model;
use crate::report::dynamics::map::{class, class_names};
use crate::scenario::Scenario;
use crate::scenario::views::map::Colouring;
use crate::text::decimals;

/// Tints on each side of zero in the map by exponent, after tint 0, which is for no exponent.
pub const LEVELS: usize = 16;
/// The exponent that has the strongest colour. Shades go by its square root.
pub const STRONGEST: f64 = 0.5;
const STEPS_PER_JOB: usize = 3_200_000;
/// A pass of more jobs than this has jobs of twice the size, since each answer costs the page time.
const MANY_JOBS: usize = 64;

/// An exponent's place on the scale of colours, from −1 to 1.
pub fn strength(exponent: f64) -> f64 {
    (exponent.abs() / STRONGEST).sqrt().min(1.0).copysign(exponent)
}

/// From 0 to twice [`LEVELS`].
pub fn level_of(exponent: f64) -> usize {
    (LEVELS as f64 + (strength(exponent) * LEVELS as f64).trunc()) as usize
}

/// The least strength, in size, that has this level.
pub fn strength_of(level: usize) -> f64 {
    level as f64 / LEVELS as f64 - 1.0
}

/// The exponents that have this level, in words.
pub fn exponents_of(level: usize) -> String {
    let edge = |level: usize| {
        let strength = strength_of(level);
        decimals(STRONGEST * strength * strength.abs(), 3)
    };
    match level {
        0 => format!("{} or less", edge(level)),
        _ if level == 2 * LEVELS => format!("{} or more", edge(level)),
        _ => {
            let [down, up] = [level <= LEVELS, level >= LEVELS].map(usize::from);
            format!("{} to {}", edge(level - down), edge(level + up))
        }
    }
}

pub fn parameter_grid(scenario: &Scenario) -> ParameterGrid {
    let settings = &scenario.map;
    let mut setup = scenario.setup.skeleton().with_sum_held();
    // So that moving either parameter's own slider asks for the same map.
    for axis in settings.axes {
        setup
            .parameters
            .iter_mut()
            .skip(axis.parameter)
            .take(1)
            .for_each(|value| *value = axis.from);
    }
    ParameterGrid {
        setup,
        parameters: settings.axes.map(|axis| axis.parameter),
        spans: settings.axes.map(|axis| (axis.from, axis.to)),
        size: settings.size,
        steps: settings.steps,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub parameter_grid: ParameterGrid,
    pub rows: Range<usize>,
    pub colouring: Colouring,
}

impl Rows {
    /// The passes from coarse to fine, each in jobs.
    pub fn passes(parameter_grid: &ParameterGrid, colouring: Colouring) -> Vec<Vec<Self>> {
        let pass = |size: usize| {
            let row = size * parameter_grid.steps;
            let scale = if size > MANY_JOBS * STEPS_PER_JOB / row { 2 } else { 1 };
            let height = (scale * STEPS_PER_JOB / row).clamp(1, size.div_ceil(4));
            let job = |top: usize| Self {
                parameter_grid: ParameterGrid { size, ..parameter_grid.clone() },
                rows: top..size.min(top + height),
                colouring,
            };
            (0..size).step_by(height).map(job).collect()
        };
        [32, 96]
            .into_iter()
            .filter(|size| 2 * size <= parameter_grid.size)
            .chain([parameter_grid.size])
            .map(pass)
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColouredRows {
    #[serde(with = "serde_bytes")]
    pub tints: Vec<u8>,
    /// Cells in each class.
    pub counts: Vec<usize>,
}

impl Job for Rows {
    type Output = ColouredRows;

    fn run(self) -> ColouredRows {
        let species = self.colouring.species(&self.parameter_grid.setup.model);
        let mut counts = vec![0; class_names(species).len()];
        let class = |regime| class(regime, species.len());
        let cells = self.parameter_grid.cells(self.rows.clone(), !species.is_empty());
        let tint = |(regime, exponent): (CellOutcome, f64)| {
            counts[class(regime)] += 1;
            match regime {
                _ if self.colouring != Colouring::Exponent => class(regime) as u8,
                _ if regime == CellOutcome::Diverged || exponent.is_nan() => 0,
                _ => 1 + level_of(exponent) as u8,
            }
        };
        ColouredRows { tints: cells.into_iter().map(tint).collect(), counts }
    }

    fn batch(&self) -> usize {
        let steps = self.rows.len() * self.parameter_grid.size * self.parameter_grid.steps;
        if steps <= 2 * STEPS_PER_JOB { 2 } else { 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Boundaries(pub ParameterGrid);

impl Job for Boundaries {
    type Output = Vec<Segment>;

    fn run(self) -> Vec<Segment> {
        if self.0.setup.model.uses_time() { Vec::new() } else { boundaries(&self.0) }
    }
}
