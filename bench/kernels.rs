//! What `scripts/bench` times in the browser, one core at a time. Each function returns a number
//! that depends on all of its work.

use std::sync::Arc;

use wasm_bindgen::prelude::wasm_bindgen;

use crate::data::import::{Options, import};
use crate::dynamics::block::{Block, WIDTH};
use crate::dynamics::lattice::{MOST_CLASSES, SAMPLES, search};
use crate::dynamics::sweep::Sweep;
use crate::inference::fit::fit;
use crate::jobs::Job;
use crate::jobs::diagram::{self, Draw};
use crate::jobs::files::{Read, Store};
use crate::jobs::fit::{FitModel, Score};
use crate::model::built_in::lpa::Lpa;
use crate::model::custom::templates::as_text;
use crate::model::fate::Rounded;
use crate::model::number::Real;
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model, ModelKind};
use crate::scenario::{self, Scenario};

fn sweep() -> Sweep {
    diagram::sweep(&Scenario::default())
}

#[wasm_bindgen]
pub fn simd_kernel() -> f64 {
    let (sweep, mut sums) = (sweep(), Block::constant(0.0));
    for first in (0..sweep.columns).step_by(WIDTH) {
        sweep.run_block(first, 0.0, |values, _| sums = sums + values);
    }
    sums.as_slice().iter().sum()
}

/// The same equations and the same `exp`, one orbit at a time.
#[wasm_bindgen]
pub fn scalar_kernel() -> f64 {
    let (sweep, mut sum) = (sweep(), 0.0);
    for column in 0..sweep.columns {
        let (parameters, mut state) = (sweep.parameters_at(sweep.value(column)), [0.0; MAX_STATES]);
        state[..3].copy_from_slice(&sweep.setup.start);
        Lpa.advance(&parameters, &mut state, sweep.transient, |_| {});
        Lpa.advance(&parameters, &mut state, sweep.kept, |now| sum += sweep.observe(now));
    }
    sum
}

/// With `times` the usual steps, both dropped and kept.
#[wasm_bindgen]
pub fn diagram_strips(typed: bool, times: usize) -> usize {
    let mut sweep = sweep();
    (sweep.transient, sweep.kept) = (times * sweep.transient, times * sweep.kept);
    if typed {
        sweep.setup.model = ModelKind::custom(&as_text(&sweep.setup)).expect("LPA can be typed");
    }
    let draw =
        |columns| Draw { sweep: sweep.clone(), columns, span: (0.0, 320.0) }.run().shades.len();
    diagram::strips(&sweep).into_iter().map(draw).sum()
}

/// Twelve independent chains of 128-bit multiplications and additions, which is the arithmetic
/// limit. Returns how many vector operations that was.
#[wasm_bindgen]
pub fn arithmetic(rounds: u32, factor: f64) -> f64 {
    let (factor, mut chains) =
        (wide::f64x2::splat(factor), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(wide::f64x2::splat));
    let mut sums = chains;
    for _ in 0..rounds {
        for (chain, sum) in chains.iter_mut().zip(&mut sums) {
            (*chain, *sum) = (*chain * factor, *sum + factor);
        }
    }
    std::hint::black_box((chains, sums));
    12.0 * f64::from(rounds)
}

/// As the page does it: read, and then stored.
#[wasm_bindgen]
pub fn import_file(bytes: Vec<u8>) -> usize {
    let read = Read { bytes: Arc::new(bytes.into()), options: Options::default() }.run();
    let dataset = read.ok().and_then(|(import, _)| import.dataset);
    dataset.map_or(0, |dataset| {
        Store { name: String::new(), dataset: dataset.into() }.run().body.len()
    })
}

/// From the file's bytes to the estimates and their intervals. Returns the upper end for b.
#[wasm_bindgen]
pub fn fit_hunt(bytes: &[u8]) -> Option<f64> {
    let dataset = import(bytes, &Options::default()).ok()?.dataset?;
    let settings = scenario::fit::read("fix=mu_a:0.96@manipulated").0;
    fit(&dataset, &ModelKind::Lpa, &settings, true).ok()?.estimates[0].interval?.high
}

/// From the file's bytes to the verdict of `auto`, on one thread. Returns b.
#[wasm_bindgen]
pub fn judge_auto(bytes: &[u8]) -> Option<f64> {
    let dataset = Arc::new(import(bytes, &Options::default()).ok()?.dataset?);
    let settings = scenario::fit::read(scenario::fit::NEW_FIT).0;
    let scored = Score(FitModel { dataset, model: ModelKind::Lpa, settings }).run().ok()?;
    Some(scored.fit.estimates[0].value)
}

#[wasm_bindgen]
pub fn lattice_search(habitat: f64) -> usize {
    let mut setup = Setup::new(&ModelKind::Lpa);
    setup.parameters[6] = habitat;
    search(&setup, MOST_CLASSES, SAMPLES, |_| {}).cycles.len()
}

/// Every state of the box at V = 1, each followed until it meets one that has been.
#[wasm_bindgen]
pub fn lattice_walk() -> usize {
    let parameters = Setup::new(&ModelKind::Lpa).parameters;
    let tops = Lpa.trapping_box(&parameters).unwrap_or_default();
    let [larvae, pupae, adults] = [0, 1, 2].map(|stage| tops[stage] as usize + 1);
    let (mut walked_in, mut cycles) = (vec![u32::MAX; larvae * pupae * adults], 0);
    for start in 0..walked_in.len() {
        let mut index = start;
        while walked_in[index] == u32::MAX {
            walked_in[index] = start as u32;
            let (now, mut next) =
                ([index / adults / pupae, index / adults % pupae, index % adults], [0.0; 3]);
            Lpa.flows(&parameters, &now.map(|count| count as f64), &mut Rounded, &mut next);
            index = (next[0] as usize * pupae + next[1] as usize) * adults + next[2] as usize;
        }
        cycles += usize::from(walked_in[index] == start as u32);
    }
    cycles
}
