//! The fit of the open dataset, for the views that draw on it outside the Fit view.

use std::sync::Arc;

use leptos::prelude::*;

use super::error::TaskError;
use super::lab::Lab;
use super::open_dataset::OpenDataset;
use super::pool;
use super::pool::task::{Control, Done, Task};
use super::subscriptions::watched;
use crate::inference::analysis::{Analysis, FitModel};
use crate::inference::error::FitError;
use crate::inference::inputs::state_columns::model_for;
use crate::inference::search::model_choice::{can_choose, stand_in};
use crate::inference::settings::ModelChoice;
use crate::inference::verdict::Verdict;
use crate::jobs::fit::estimate::{FindEstimates, RunCheck};
use crate::model::ModelKind;
use crate::scenario::{Scenario, View};

/// The fit that the scenario asks for, once its dataset is open.
pub fn request(lab: Lab, open: OpenDataset) -> Option<FitModel> {
    let mut request = as_named(lab, open)?;
    let FitModel { dataset, model, settings } = &request;
    // The choice is the same whichever candidate is in the panel, and need not be made again.
    if settings.model_choice == ModelChoice::Auto && can_choose(dataset, model, settings) {
        request.model = stand_in(dataset);
    }
    Some(request)
}

fn as_named(lab: Lab, open: OpenDataset) -> Option<FitModel> {
    let dataset = open.adapted.get()?.ok()?.dataset;
    let settings = lab.with(|scenario| scenario.fit.clone());
    let model = model_for(dataset.shape, &lab.model.read(), &settings);
    Some(FitModel { dataset, model, settings })
}

/// The same fit of the model in the panel, so that it can be drawn on that model's plots.
pub fn request_of_panel(lab: Lab, open: OpenDataset) -> Option<FitModel> {
    let mut request = as_named(lab, open).filter(|request| request.model == lab.model.get())?;
    request.settings.model_choice = ModelChoice::Named;
    Some(request)
}

/// The fit, without those of its intervals that are slow.
pub async fn begin(
    request: FitModel,
    control: Control,
) -> Result<Result<Analysis, FitError>, TaskError> {
    pool::run_watched(FindEstimates(request), move |share| control.report(share)).await
}

type Outcome = Done<FitModel, Result<Analysis, FitError>>;

#[derive(Clone, Copy)]
pub struct OpenFit {
    /// What the view on the screen needs.
    pub wanted: Memo<Option<FitModel>>,
    /// The model that the Fit view last chose automatically.
    pub chosen_model: RwSignal<Option<ModelKind>>,
    fitting: Task<FitModel, Result<Analysis, FitError>>,
    checking: Task<FitModel, Option<Verdict>>,
}

fn is_needed(scenario: &Scenario) -> bool {
    match scenario.view {
        View::Stability | View::Basins | View::Cycles => scenario.geometry.observed,
        View::Bifurcation => scenario.bifurcation.observed,
        View::Map => scenario.map.overlay,
        _ => false,
    }
}

impl OpenFit {
    pub fn provide(lab: Lab, open: OpenDataset) {
        let is_needed = lab.part(is_needed);
        let wanted = Memo::new(move |_| is_needed.get().then(|| request_of_panel(lab, open))?);
        // It outlives a visit to another view, so that coming back does not fit again.
        let latest = Memo::new(move |last: Option<&Option<FitModel>>| {
            wanted.get().or_else(|| last?.clone())
        });
        let fitting = Task::new(move || latest.get(), begin);
        let checking = Task::new(
            move || Some(fitting.get_for(latest.read().as_ref())?.input.clone()),
            move |_, _| check(fitting.get()),
        );
        provide_context(Self { wanted, chosen_model: RwSignal::new(None), fitting, checking });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn outcome(self) -> Option<Arc<Outcome>> {
        self.fitting.get_for(watched(self.wanted).read().as_ref())
    }

    /// Its level and reasons. It names no regimes.
    pub fn verdict(self) -> Option<Verdict> {
        self.checking.get_for(watched(self.wanted).read().as_ref())?.output.clone()
    }

    pub fn controls(self) -> [Control; 2] {
        [self.fitting.control, self.checking.control]
    }
}

/// One check at a time, which leaves a worker free for the view's own work.
async fn check(outcome: Option<Arc<Outcome>>) -> Result<Option<Verdict>, TaskError> {
    let Some(Done { input, output: Ok(analysis) }) = outcome.as_deref() else { return Ok(None) };
    let mut findings = Vec::new();
    for job in RunCheck::each(&input.dataset, &analysis.fit, &analysis.fit.method.traits.checks) {
        findings.push(pool::run(job).await?);
    }
    Ok(Some(analysis.verdict(findings)))
}
