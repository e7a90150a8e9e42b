//! What `scripts/bench` times in the browser, one core at a time. Each function returns a number
//! that depends on all of its work.

use std::sync::Arc;

use wasm_bindgen::prelude::wasm_bindgen;

use crate::data::import::{Options, import};
use crate::data::stored::Entry;
use crate::dynamics::lattice::cycle_search::{MOST_CLASSES, SAMPLES, search};
use crate::inference::analysis::FitModel;
use crate::inference::fit::fit;
use crate::jobs::dynamics::diagram::{self, Draw};
use crate::jobs::files::{Open, Read, Store};
use crate::jobs::{Job, Routed};
use crate::model::ModelKind;
use crate::model::custom::templates::as_text;
use crate::model::setup::Setup;
use crate::scenario::{self, Scenario};

/// With `times` the usual steps, both dropped and kept.
#[wasm_bindgen]
pub fn diagram_strips(typed: bool, times: usize) -> usize {
    let mut sweep = diagram::sweep(&Scenario::default());
    sweep.transient *= times;
    sweep.kept *= times;
    if typed {
        sweep.setup.model = ModelKind::custom(&as_text(&sweep.setup)).expect("LPA can be typed");
    }
    let draw =
        |columns| Draw { sweep: sweep.clone(), columns, span: (0.0, 320.0) }.run().shades.len();
    diagram::strips(&sweep).into_iter().map(draw).sum()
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
    let settings = scenario::views::fit::read("fix=mu_a:0.96@manipulated").0;
    fit(&dataset, &ModelKind::Lpa, &settings, true).ok()?.estimates[0].interval?.high
}

/// From the file's bytes to the verdict of `auto`, on one thread. Returns b.
#[wasm_bindgen]
pub fn judge_auto(bytes: &[u8]) -> Option<f64> {
    let dataset = Arc::new(import(bytes, &Options::default()).ok()?.dataset?);
    let settings = scenario::views::fit::read(scenario::views::fit::NEW_FIT).0;
    let request = FitModel { dataset, model: ModelKind::Lpa, settings };
    let analysis = request.clone().run().ok()?;
    let verdict = analysis.judge(&request.dataset);
    analysis.fit.estimates[0].by_culture.map(|interval| interval.low + verdict.regimes.len() as f64)
}

/// As the app first fits a series of one count.
#[wasm_bindgen]
pub fn judge_series(bytes: &[u8]) -> Option<usize> {
    let dataset = Arc::new(import(bytes, &Options::default()).ok()?.dataset?);
    let settings = scenario::views::fit::read(scenario::views::fit::NEW_FIT).0;
    let request = FitModel { dataset, model: ModelKind::Ricker, settings };
    Some(request.clone().run().ok()?.judge(&request.dataset).behaviour?.names.len())
}

#[wasm_bindgen]
pub fn lattice_search(habitat: f64) -> usize {
    let mut setup = Setup::new(&ModelKind::Lpa);
    setup.parameters[6] = habitat;
    search(&setup, MOST_CLASSES, SAMPLES, |_| {}).cycles.len()
}

/// The length of the message that refuses a file.
#[wasm_bindgen]
pub fn refuse_file(bytes: &[u8]) -> Option<usize> {
    Some(import(bytes, &Options::default()).err()?.to_string().len())
}

/// A dataset's stored body, as a link has it. Returns the length of the worker's reply.
#[wasm_bindgen]
pub fn open_packed(body: &[u8]) -> usize {
    let entry = Entry::from_body(String::from_utf8_lossy(body).into_owned());
    crate::jobs::serve_engine(Open { entry: entry.into(), exactly: false }.encode()).len()
}
