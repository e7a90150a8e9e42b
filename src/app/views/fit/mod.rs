//! Fit: the finding, the estimates, any warnings, and then the detail.

mod checks;
mod comparison;
mod design;
mod forecasts;
mod outcome;
mod profiles;
mod regimes;
mod settings;

use std::sync::Arc;

use crate::app::browser;
use crate::app::components::finding::{Finding, Status};
use crate::app::components::selects::{Segmented, choices};
use crate::app::lab::{Binding, Lab, field};
use crate::app::library::Library;
use crate::app::open_dataset::OpenDataset;
use crate::app::pool;
use crate::app::reactive::*;
use crate::app::task::{Control, Task};
use crate::inference::bootstrap::Bootstrap;
use crate::inference::design::model_for;
use crate::inference::settings::Settings;
use crate::jobs::behaviour::Behaviour;
use crate::jobs::fit::{Analysis, FitModel, Resample, Solved};
use crate::jobs::report::methods;
use crate::scenario::fit::Detail;
use crate::scenario::{self, Scenario};

/// The fit that the scenario asks for, once its dataset is open.
pub fn request(lab: Lab, open: OpenDataset) -> Option<FitModel> {
    let dataset = open.adapted.get()?.ok()?.dataset;
    let model = model_for(dataset.shape, &lab.model.read());
    Some(FitModel { dataset, model, settings: lab.with(|scenario| scenario.fit.clone()) })
}

struct Fitted {
    request: FitModel,
    analysis: Analysis,
    behaviours: Vec<Behaviour>,
}

impl Fitted {
    fn solved(&self) -> Solved {
        Solved::new(&self.request, &self.analysis.fit)
    }
}

/// Compared by identity: each fit is a new one.
#[derive(Clone)]
struct Current(Arc<Fitted>);

impl PartialEq for Current {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// What the parts of this view share.
#[derive(Clone, Copy)]
struct Bench {
    lab: Lab,
    library: Library,
    open: OpenDataset,
    current: Memo<Option<Current>>,
    bootstrap: Memo<Option<Bootstrap>>,
    resampling: Control,
}

impl Bench {
    fn fitted(self) -> Option<Arc<Fitted>> {
        self.current.get().map(|current| current.0)
    }

    /// A change by the user is saved with the dataset. Opening a link is not one.
    fn edit(self, change: impl FnOnce(&mut Scenario)) {
        self.lab.edit(change);
        let (id, keys) =
            self.lab.peek(|s| (s.dataset.clone(), scenario::fit::write(&s.fit, &s.inquiry.saved)));
        if self.lab.peek(|scenario| scenario.sharing.packed.is_none()) {
            self.library.amend(&id.unwrap_or_default(), |entry| entry.fit = keys);
        }
    }

    fn settings(self) -> Binding<Settings> {
        Binding::new(self.lab.part(|s| s.fit.clone()), move |settings| {
            self.edit(|s| s.fit = settings)
        })
    }

    /// Opens the dataset's table at a row.
    fn show_row(self, row: usize) {
        let culture = self.open.opened.get_untracked().filter(|o| row < o.dataset.len());
        let culture = culture.map(|opened| opened.dataset.culture_name(row).to_owned());
        self.lab.edit(|s| (s.view, s.row, s.culture) = (scenario::View::Data, row + 1, culture));
        browser::scroll_to_top();
    }
}

#[component]
pub fn FitView() -> impl IntoView {
    let (lab, library, open) = (Lab::get(), Library::get(), OpenDataset::get());
    let task = Task::new(
        move || request(lab, open),
        |request: FitModel, _| async move {
            let analysis = match pool::run(request.clone()).await? {
                Ok(analysis) => analysis,
                Err(refusal) => return Ok(Err(refusal)),
            };
            let behaviours = futures::future::try_join_all(
                analysis.fit.classifications().into_iter().map(pool::run),
            )
            .await?;
            Ok(Ok(Current(Arc::new(Fitted { request, analysis, behaviours }))))
        },
    );
    let current = Memo::new(move |_| task.get()?.output.as_ref().ok().cloned());
    let refusal = Memo::new(move |_| task.get()?.output.as_ref().err().cloned());
    let resample = Memo::new(move |_| {
        let (Current(fitted), (refits, seed)) =
            (current.get()?, lab.with(|s| (s.inquiry.refits, s.inquiry.seed)));
        (refits > 0).then(|| Resample::new(&fitted.request, &fitted.analysis.fit, seed, refits))
    });
    let resampling = Task::new(
        move || resample.get(),
        |job: Resample, control| async move {
            Ok(Bootstrap::summarise(job.seed, &control.gather(job.chunks()).await?.concat()))
        },
    );
    // One from an earlier fit must not stand beside new estimates.
    let bootstrap = Memo::new(move |_| {
        resampling
            .get()
            .filter(|done| resample.read().as_ref() == Some(&done.input))
            .map(|done| done.output.clone())
    });
    let bench = Bench { lab, library, open, current, bootstrap, resampling: resampling.control };

    let headline = Signal::derive(move || match bench.fitted() {
        Some(fitted) => Some(methods::finding(&fitted.analysis.fit, &fitted.behaviours)),
        None => refusal.read().as_ref().map(|_| "No fit with these settings".into()),
    });
    let summary = Signal::derive(move || match bench.fitted() {
        None if open.opened.read().is_none() => {
            Some("Choose a dataset, or add your own under Data.".into())
        }
        fitted => fitted.map(|fitted| methods::summary(&fitted.analysis.fit)),
    });
    let detail = field!(lab, inquiry.detail);
    let holds_out = lab.part(|s| s.dataset.is_some() && s.fit.holdout != Default::default());
    let has_fit = Memo::new(move |_| current.read().is_some());
    view! {
        <Finding title="Fit a model to census data" headline detail=summary />
        <Status of=open.control />
        {settings::panel(bench)}
        {move || {
            open.adapted
                .get()?
                .err()
                .map(|reason| {
                    view! {
                        <div class="notice error" role="alert">
                            {reason}
                        </div>
                    }
                })
        }}
        <Status of=task.control />
        {move || refusal.get().map(|refusal| outcome::refusal(bench, refusal))}
        <Show when=move || {
            !has_fit.get() && holds_out.get()
        }>{checks::holdout_controls(bench)}</Show>
        <Show when=move || has_fit.get()>
            <div class="stack" class:stale=move || task.control.is_busy()>
                {outcome::estimates(bench)}
                <Segmented label="Detail" value=detail options=choices() />
                <Status of=bench.resampling />
                {move || match detail.get() {
                    Detail::Forecasts => forecasts::show(bench),
                    Detail::Profiles => profiles::show(bench),
                    Detail::Regimes => regimes::show(bench),
                    Detail::Diagnostics => checks::show(bench, false),
                    Detail::Validation => checks::validation(bench),
                    Detail::Tests => comparison::show(bench),
                }}
            </div>
        </Show>
    }
}
