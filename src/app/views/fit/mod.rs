//! Fit: the verdict, the picture, the estimates, and then the detail. The panel has the settings.

pub mod details;
mod outcome;
mod pictures;
pub mod settings;
mod verdict;

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;

use crate::app::charts::caption::FitFacts;
use crate::app::charts::figure::plain;
use crate::app::components::controls::selects::{Segmented, choices};
use crate::app::components::results::finding::Status;
use crate::app::lab::field;
use crate::app::open_fit::{begin, request};
use crate::app::pool::task::{Control, Task};
use crate::app::{browser, pool};
use crate::inference::uncertainty::bootstrap::Bootstrap;
use crate::inference::verdict::Verdict;
use crate::jobs::fit::estimate::{Analysis, FitModel, Solved};
use crate::jobs::fit::follow_up::Resample;
use crate::model::Model;
use crate::report::fit::methods;
use crate::scenario;
use crate::scenario::plots::stated;
use crate::scenario::views::fit::Detail;
use crate::text::round_significant;
use details::{comparison, diagnostics, models, noise, profiles, regimes};
use settings::panel::{self, Desk};

pub use settings::panel::FitPanel;

struct Fitted {
    request: FitModel,
    analysis: Analysis,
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

impl Current {
    fn awaits_intervals(&self) -> bool {
        self.0.analysis.awaits_intervals()
    }
}

/// The same fit, with the intervals that come after its estimates.
async fn complete(Current(begun): Current, control: Control) -> Result<Current, String> {
    let Fitted { request, analysis } = &*begun;
    let intervals = control.gather(analysis.intervals_to_come(request)).await?;
    let analysis = pool::run(analysis.clone().with_intervals(intervals, &request.dataset)).await?;
    Ok(Current(Arc::new(Fitted { request: request.clone(), analysis })))
}

/// What the parts of this view share.
#[derive(Clone, Copy)]
struct Bench {
    desk: Desk,
    current: Memo<Option<Current>>,
    /// Of the fit that the settings now ask for, once every check has reported.
    verdict: Memo<Option<Verdict>>,
    bootstrap: Memo<Option<Bootstrap>>,
    resampling: Control,
    details: NodeRef<Div>,
}

impl Bench {
    fn fitted(self) -> Option<Arc<Fitted>> {
        self.current.get().map(|current| current.0)
    }

    fn show_detail(self, detail: Detail) {
        self.desk.lab.edit(|scenario| scenario.inquiry.detail = detail);
        // Once the detail is on the page, which is otherwise too short to scroll to it.
        request_animation_frame(move || {
            self.details
                .try_get_untracked()
                .flatten()
                .iter()
                .for_each(|own| own.scroll_into_view());
        });
    }

    /// Opens the dataset's table at a row.
    fn show_row(self, row: usize) {
        let culture = self.desk.open.opened.get_untracked().filter(|o| row < o.dataset.len());
        let culture = culture.map(|opened| opened.dataset.culture_name(row).to_owned());
        self.desk
            .lab
            .edit(|s| (s.view, s.row, s.culture) = (scenario::View::Data, row + 1, culture));
        browser::scroll_to_top();
    }
}

#[component]
pub fn FitView() -> impl IntoView {
    let desk = Desk::get();
    let Desk { lab, open, .. } = desk;
    let wanted = Memo::new(move |_| request(lab, open));
    let task = Task::new(
        move || wanted.get(),
        |request: FitModel, control| async move {
            let analysis = begin(request.clone(), control).await?;
            Ok(analysis.map(|analysis| Current(Arc::new(Fitted { request, analysis }))))
        },
    );
    let begun = Memo::new(move |_| task.get()?.output.as_ref().ok().cloned());
    let is_wanted = move |own: &Current| wanted.read().as_ref() == Some(&own.0.request);
    let profiling = Task::new(
        move || begun.get().filter(|own| is_wanted(own) && own.awaits_intervals()),
        complete,
    );
    let current = Memo::new(move |_| {
        let begun = begun.get()?;
        Some(profiling.get_for(Some(&begun)).map_or(begun, |done| done.output.clone()))
    });
    let refusal = Memo::new(move |_| task.get()?.output.as_ref().err().cloned());
    // A verdict on other settings than those on screen would mislead.
    let fresh = Memo::new(move |_| current.get().filter(is_wanted));
    let checking =
        Task::new(move || fresh.get().filter(|own| !own.awaits_intervals()), verdict::reach);
    let verdict = Memo::new(move |_| Some(checking.get_for(fresh.read().as_ref())?.output.clone()));
    let resample = Memo::new(move |_| {
        let (Current(fitted), (refits, plan)) = (
            current.get().filter(|own| !own.awaits_intervals())?,
            lab.with(|s| (s.inquiry.refits, s.inquiry.plan)),
        );
        (refits > 0).then(|| Resample::new(&fitted.request, &fitted.analysis.fit, plan, refits))
    });
    let resampling = Task::new(
        move || resample.get(),
        |job: Resample, control| async move {
            Ok(Bootstrap::summarise(job.plan, &control.gather(job.chunks()).await?.concat()))
        },
    );
    // One from an earlier fit must not stand beside new estimates.
    let bootstrap =
        Memo::new(move |_| Some(resampling.get_for(resample.read().as_ref())?.output.clone()));
    let (resampling, details) = (resampling.control, NodeRef::new());
    let bench = Bench { desk, current, verdict, bootstrap, resampling, details };

    provide_context(FitFacts(Signal::derive(move || facts(bench))));
    let holds_out = lab.part(|s| s.dataset.is_some() && s.fit.holdout != Default::default());
    let has_fit = Memo::new(move |_| current.read().is_some());
    let unsuited = move || {
        let reason = open.adapted.get()?.err()?;
        Some(view! { <div class="notice error" role="alert">{reason}</div> })
    };
    view! {
        {verdict::headline(bench, fresh, refusal)}
        <Status of=open.control />
        <Show when=move || open.opened.read().is_none()>{panel::offers(desk)}</Show>
        {unsuited}
        <Status of=task.control />
        <Status of=profiling.control />
        <Status of=checking.control />
        {move || refusal.get().map(|refusal| outcome::refusal(bench, refusal))}
        <Show when=move || !has_fit.get() && holds_out.get()>
            {diagnostics::holdout_controls(desk)}
        </Show>
        <Show when=move || has_fit.get()>
            <div class="stack" class:stale=move || fresh.read().is_none()>
                {verdict::reasons(bench)}
                {pictures::show(bench)}
                {outcome::estimates(bench)}
                {detail(bench)}
            </div>
        </Show>
    }
}

/// For a saved picture: the model, the first estimates, and the verdict.
fn facts(bench: Bench) -> Vec<String> {
    const MOST: usize = 12;
    let Some(fitted) = bench.fitted() else { return Vec::new() };
    let fit = &fitted.analysis.fit;
    let mut facts = vec![format!("{}, by {}", fit.model.spec().name, fit.method.name)];
    facts.extend(fit.estimates.iter().take(MOST).map(|own| {
        let key = &fit.model.spec().parameters[own.parameter].key;
        let scope = own.scope.as_deref().map(|scope| format!(" ({})", plain(scope)));
        stated(key, round_significant(own.value, 4)) + &scope.unwrap_or_default()
    }));
    let verdict = bench.verdict.read().as_ref().map(methods::headline);
    facts.push(plain(&format!("verdict: {}", verdict.as_deref().unwrap_or("not checked"))));
    facts
}

fn detail(bench: Bench) -> impl IntoView {
    let lab = bench.desk.lab;
    let detail = field!(lab, inquiry.detail);
    let is_one_count = Memo::new(move |_| bench.desk.model().dimension() == 1);
    let options = Signal::derive(move || {
        let mut options = Vec::<(Detail, String)>::new();
        for option in choices() {
            let applies = option.0 != Detail::Models || is_one_count.get();
            options.extend((applies && !options.contains(&option)).then_some(option));
        }
        options
    });
    view! {
        <div class="stack details" node_ref=bench.details>
            <Segmented label="Detail" value=detail options />
            <Status of=bench.resampling />
            {move || match detail.get() {
                Detail::Noise => noise::show(bench),
                Detail::Profiles => profiles::show(bench),
                Detail::Regimes => regimes::show(bench),
                Detail::Diagnostics => diagnostics::show(bench, false),
                Detail::Validation => diagnostics::validation(bench),
                Detail::Tests => comparison::show(bench),
                Detail::Models => models::show(bench),
            }}
        </div>
    }
}
