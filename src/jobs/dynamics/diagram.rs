//! The bifurcation diagram, in strips.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::dynamics::bifurcation::continuation::{Continuation, continuation};
use crate::dynamics::diagrams::histogram::{Histogram, Reach};
use crate::dynamics::diagrams::raster::{self, Strip};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::lyapunov::spectrum::spectrum;
use crate::dynamics::simd::block::{self, WIDTH};
use crate::dynamics::stability::autonomous::{least_cycle, unfolded};
use crate::jobs::Job;
use crate::model::process::has_diverged;
use crate::model::{Model, with_model};
use crate::scenario::Scenario;
use crate::text::round_significant;

/// Columns in the quick first picture.
const COARSE_COLUMNS: usize = 128;
/// Steps in one job: about a millisecond's work.
const STEPS_PER_STRIP: usize = 256_000;
const BATCH: usize = 7;

pub fn sweep(scenario: &Scenario) -> Sweep {
    let settings = &scenario.bifurcation;
    let mut setup = scenario.setup_in_habitat();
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

/// The sweep for what does not depend on noise, rounding or the stage shown.
pub fn skeleton_sweep(scenario: &Scenario) -> Sweep {
    sweep(scenario).skeleton()
}

/// The same sweep of the pinned run, if it has that parameter.
pub fn pinned_sweep(scenario: &Scenario) -> Option<Sweep> {
    let pin = scenario.simulate.pin.clone()?;
    let key = &scenario.spec().parameters.get(scenario.bifurcation.axis.parameter)?.key;
    let parameter = pin.model.spec().parameter_index(key)?;
    let mut pinned = Scenario { setup: pin, ..scenario.clone() };
    pinned.bifurcation.axis.parameter = parameter;
    pinned.experiments.is_habitat &= pinned.setup.model == scenario.setup.model;
    Some(sweep(&pinned))
}

/// A diagram as points, few enough to be plotted over another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline(pub Sweep);

impl Job for Outline {
    type Output = Vec<(f64, f64)>;

    fn run(self) -> Self::Output {
        const MOST_COLUMNS: usize = 320;
        const MOST_KEPT: usize = 32;
        let columns = self.0.columns.min(MOST_COLUMNS);
        let sweep = Sweep { columns, kept: self.0.kept.min(MOST_KEPT), ..self.0 };
        let mut points = Vec::new();
        for first in (0..columns).step_by(WIDTH) {
            let begun = points.len();
            sweep.run_block(first, 0.0, |block, _| {
                for (column, &value) in (first..columns).zip(block.as_slice()) {
                    let point = (sweep.value(column), round_significant(value, 4));
                    if !has_diverged(&[value]) && !points[begun..].contains(&point) {
                        points.push(point);
                    }
                }
            });
        }
        points
    }
}

/// The quick first picture, which also sets the vertical span unless that is given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sketch {
    pub sweep: Sweep,
    pub span: Option<(f64, f64)>,
}

impl Job for Sketch {
    type Output = (Strip, (f64, f64));

    fn run(self) -> Self::Output {
        let Sweep { columns, transient, kept, .. } = self.sweep;
        let columns = columns.min(COARSE_COLUMNS);
        let kept = kept.min(150);
        let coarse = Sweep { columns, transient: transient.min(350), kept, ..self.sweep };
        let mut values = Vec::new();
        let mut extents = Vec::new();
        for first in (0..columns).step_by(WIDTH) {
            let mut reach = Reach::default();
            coarse.run_block(first, 0.0, |block, _| {
                reach.widen(block);
                values.push(block);
            });
            extents.extend(reach.extents());
        }
        let span = self.span.unwrap_or_else(|| raster::span(&extents[..columns]));
        let fill = |first: usize, tally: &mut Histogram| {
            values[first / WIDTH * kept..][..kept].iter().for_each(|&block| tally.record(block, 1));
        };
        (Strip::draw(0..columns, Histogram::new(span, kept), fill), span)
    }

    fn batch(&self) -> usize {
        BATCH
    }
}

/// The same strips on every machine, so that the picture does not depend on its cores.
pub fn strips(sweep: &Sweep) -> Vec<Range<usize>> {
    let width = (STEPS_PER_STRIP / (sweep.transient + sweep.kept)).clamp(16, 256) / 16 * 16;
    (0..sweep.columns).step_by(width).map(|first| first..sweep.columns.min(first + width)).collect()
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

    fn batch(&self) -> usize {
        let steps = self.columns.len() * (self.sweep.transient + self.sweep.kept);
        if !self.sweep.is_deterministic() || steps > STEPS_PER_STRIP {
            return 1;
        }
        // Strips differ in cost, so the last few wait to see which worker is ahead. At 1
        // the pool would not pass a strip on when its worker is let go.
        ((self.sweep.columns - self.columns.end) / self.columns.len()).clamp(2, BATCH)
    }
}

/// The branches and bifurcations of the skeleton, up to this period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Continue {
    pub sweep: Sweep,
    pub longest_period: usize,
}

impl Job for Continue {
    type Output = Continuation;

    fn run(self) -> Continuation {
        let Some(sweep) = self.sweep.isolated() else { return Continuation::default() };
        let mut found =
            continuation(&sweep, (self.longest_period / sweep.setup.model.lap()).max(1));
        let model = &sweep.setup.model;
        for solution in found.branches.iter_mut().flatten() {
            solution.points = unfolded(model, &sweep.parameters_at(solution.at), &solution.points);
        }
        for bifurcation in &mut found.bifurcations {
            bifurcation.points =
                least_cycle(model, &sweep.parameters_at(bifurcation.at), &bifurcation.points);
        }
        found
    }
}

/// The first `count` Lyapunov exponents of each column. With noise they are stochastic ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exponents {
    pub sweep: Sweep,
    pub columns: Range<usize>,
    pub count: usize,
}

impl Exponents {
    pub fn chunks(sweep: &Sweep, count: usize) -> Vec<Self> {
        let is_quick = sweep.is_deterministic() && count == 1;
        let columns = sweep.columns.min(if is_quick { 768 } else { 256 });
        let setup = if count == 1 { sweep.setup.with_sum_held() } else { sweep.setup.clone() };
        let sweep = Sweep { setup, columns, kept: sweep.kept.max(2_000), ..sweep.clone() };
        strips(&sweep)
            .into_iter()
            .map(|columns| Self { sweep: sweep.clone(), columns, count })
            .collect()
    }
}

/// The exponents at one value of the parameter, the largest first.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spectrum {
    pub at: f64,
    pub exponents: Vec<f64>,
}

impl Job for Exponents {
    type Output = Vec<Spectrum>;

    fn run(self) -> Self::Output {
        let Self { sweep, columns, count } = self;
        let values = columns.clone().map(|column| sweep.value(column));
        let placed = |(at, exponents)| Spectrum { at, exponents };
        if !sweep.is_deterministic() || count > 1 {
            let along = |column| {
                spectrum(&sweep.setup.model, &mut sweep.process(column), sweep.kept, count)
            };
            return values.zip(columns.map(along)).map(placed).collect();
        }
        let of_block = |first: usize| {
            let parameters = sweep.block_parameters(first);
            let mut states = block::gather(&[&sweep.setup.start]);
            with_model!(&sweep.setup.model, model => {
                block::run(model, &parameters, &mut states, sweep.transient);
                block::exponents(model, &parameters, &mut states, sweep.kept)
            })
        };
        values
            .zip(columns.step_by(WIDTH).flat_map(of_block).map(|exponent| vec![exponent]))
            .map(placed)
            .collect()
    }
}
