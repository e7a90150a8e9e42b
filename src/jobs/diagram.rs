//! The bifurcation diagram, in strips.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Job;
use crate::dynamics::raster::{self, Extent, Strip};
use crate::dynamics::sweep::Sweep;
use crate::scenario::Scenario;

/// Columns in the quick first picture.
const COARSE_COLUMNS: usize = 128;
/// Steps in one job: a few milliseconds' work.
const STEPS_PER_STRIP: usize = 500_000;

pub fn sweep(scenario: &Scenario) -> Sweep {
    let settings = &scenario.bifurcation;
    let mut setup = scenario.setup.clone();
    // So that moving the swept parameter's own slider asks for the same diagram.
    if let Some(value) = setup.parameters.get_mut(settings.axis.parameter) {
        *value = settings.axis.from;
    }
    Sweep {
        setup,
        parameter: settings.axis.parameter,
        from: settings.axis.from,
        to: settings.axis.to,
        columns: settings.columns,
        transient: settings.transient,
        kept: settings.kept,
        stage: settings.stage,
    }
}

pub fn coarse(sweep: &Sweep) -> Sweep {
    Sweep {
        columns: sweep.columns.min(COARSE_COLUMNS),
        transient: sweep.transient.min(1_500),
        kept: sweep.kept.min(500),
        ..sweep.clone()
    }
}

/// The same strips on every machine, so that the picture does not depend on its cores.
pub fn strips(sweep: &Sweep) -> Vec<Range<usize>> {
    let width = (STEPS_PER_STRIP / (sweep.transient + sweep.kept)).clamp(16, 128) / 16 * 16;
    (0..sweep.columns).step_by(width).map(|first| first..sweep.columns.min(first + width)).collect()
}

/// The least and greatest value of every column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Survey(pub Sweep);

impl Job for Survey {
    type Output = Vec<Extent>;

    fn run(self) -> Vec<Extent> {
        raster::extents(&self.0, 0..self.0.columns)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    pub sweep: Sweep,
    pub columns: Range<usize>,
    pub span: (f64, f64),
}

impl Job for Draw {
    type Output = Strip;

    fn run(self) -> Strip {
        raster::strip(&self.sweep, self.columns, self.span)
    }
}
