//! Fit: the answer and its doubts, the picture, the estimates, what follows from them, and then the
//! detail. The panel has the settings.

mod details;
mod next;
mod outcome;
mod pictures;
mod report;
mod settings;
mod treatments;
mod verdict;

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;

use crate::app::charts::caption::FitFacts;
use crate::app::charts::figure::plain;
use crate::app::components::controls::selects::{Segmented, choices};
use crate::app::components::results::view_heading::Status;
use crate::app::error::TaskError;
use crate::app::lab::field;
use crate::app::open_fit::{begin, request};
use crate::app::pool::task::{Control, Task};
use crate::app::{browser, pool};
use crate::inference::analysis::{Analysis, FitModel, SolvedFit};
use crate::inference::uncertainty::bootstrap::Bootstrap;
use crate::inference::verdict::Verdict;
use crate::jobs::fit::follow_up::Resample;
use crate::model::Model;
use crate::report::verdict::headline;
use crate::scenario;
use crate::scenario::plots::stated;
use crate::scenario::views::fit::Detail;
use crate::text::round_significant;
use details::{comparison, diagnostics, models, noise, profiles, regimes};
use settings::panel::{self, FitControls};

pub use settings::panel::FitPanel;

struct Fitted {
    request: FitModel,
    analysis: Analysis,
}

impl Fitted {
    fn solved(&self) -> SolvedFit {
        SolvedFit::new(&self.request, &self.analysis.fit)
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
async fn complete(Current(begun): Current, control: Control) -> Result<Current, TaskError> {
    let Fitted { request, analysis } = &*begun;
    let intervals = control.gather(analysis.intervals_to_come(request)).await?;
    let analysis = pool::run(analysis.clone().with_intervals(intervals, request)).await?;
    Ok(Current(Arc::new(Fitted { request: request.clone(), analysis })))
}

/// What the parts of this view share.
#[derive(Clone, Copy)]
struct FitContext {
    controls: FitControls,
    current: Memo<Option<Current>>,
    /// Of the fit that the settings now ask for, once every check has reported.
    verdict: Memo<Option<Verdict>>,
    bootstrap: Memo<Option<Bootstrap>>,
    resampling: Control,
    details: NodeRef<Div>,
}

impl FitContext {
    fn fitted(self) -> Option<Arc<Fitted>> {
        self.current.get().map(|current| current.0)
    }

    fn show_detail(self, detail: Detail) {
        self.controls.lab.edit(|scenario| scenario.fit_display.detail = detail);
        // Once the detail is on the page, which is otherwise too short to scroll to it.
        request_animation_frame(move || {
            self.details
                .try_get_untracked()
                .flatten()
                .iter()
                .for_each(|element| element.scroll_into_view());
        });
    }

    /// Opens the dataset's table at a row.
    fn show_row(self, row: usize) {
        let culture = self.controls.open.opened.get_untracked().filter(|o| row < o.dataset.len());
        let culture = culture.map(|opened| opened.dataset.culture_name(row).to_owned());
        self.controls.lab.edit(|s| {
            s.view = scenario::View::Data;
            s.row = row + 1;
            s.culture = culture;
        });
        browser::scroll_to_top();
    }
}

#[component]
pub fn FitView() -> impl IntoView {
    let controls = FitControls::get();
    let FitControls { lab, open, .. } = controls;
    let wanted = Memo::new(move |_| request(lab, open));
    let task = Task::new(
        move || wanted.get(),
        |request: FitModel, control| async move {
            let analysis = begin(request.clone(), control).await?;
            Ok(analysis.map(|analysis| Current(Arc::new(Fitted { request, analysis }))))
        },
    );
    let begun = Memo::new(move |_| task.get()?.output.as_ref().ok().cloned());
    let is_wanted = move |fit: &Current| wanted.read().as_ref() == Some(&fit.0.request);
    let profiling = Task::new(
        move || begun.get().filter(|fit| is_wanted(fit) && fit.awaits_intervals()),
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
        Task::new(move || fresh.get().filter(|fit| !fit.awaits_intervals()), verdict::reach);
    let verdict = Memo::new(move |_| Some(checking.get_for(fresh.read().as_ref())?.output.clone()));
    let resample = Memo::new(move |_| {
        let Current(fitted) = current.get().filter(|fit| !fit.awaits_intervals())?;
        let (refits, plan) = lab.with(|s| (s.fit_display.refits, s.fit_display.plan));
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
    let resampling = resampling.control;
    let details = NodeRef::new();
    let context = FitContext { controls, current, verdict, bootstrap, resampling, details };

    next::Questions::provide(context);
    provide_context(FitFacts(Signal::derive(move || facts(context))));
    let holds_out = lab.part(|s| s.dataset.is_some() && s.fit.holdout != Default::default());
    let has_fit = Memo::new(move |_| current.read().is_some());
    let is_stale = move || fresh.read().is_none();
    Effect::new(move || {
        let chosen = context.fitted().filter(|fitted| !fitted.analysis.fit.variants.is_empty());
        controls.chosen_model.set(chosen.map(|fitted| fitted.analysis.fit.model.clone()));
    });
    let unsuited = move || {
        let reason = open.adapted.get()?.err()?;
        Some(view! { <div class="notice error" role="alert">{reason.to_string()}</div> })
    };
    view! {
        {verdict::headline(context, fresh, refusal)}
        <Status of=open.control />
        <Show when=move || open.opened.read().is_none()>{panel::offers(controls)}</Show>
        {unsuited}
        <Status of=task.control />
        <Status of=profiling.control />
        <Status of=checking.control />
        {move || refusal.get().map(|refusal| outcome::refusal(context, refusal))}
        <Show when=move || !has_fit.get() && holds_out.get()>
            {diagnostics::holdout_controls(controls)}
        </Show>
        <Show when=move || has_fit.get()>
            <div class="stack unless-empty" class:stale=is_stale>{verdict::reasons(context)}</div>
        </Show>
        {treatments::comparison::choice(controls)}
        <Show when=move || has_fit.get()>
            <div class="stack" class:stale=is_stale>
                {treatments::comparison::results(context)}
                {treatments::regimes::show(context, true)}
                {pictures::show(context)}
                {outcome::estimates(context)}
                {treatments::regimes::show(context, false)}
                {next::show(context)}
                {detail(context)}
            </div>
        </Show>
    }
}

/// For a saved picture: the model, the first estimates, and the verdict.
fn facts(context: FitContext) -> Vec<String> {
    const MOST: usize = 12;
    let Some(fitted) = context.fitted() else { return Vec::new() };
    let fit = &fitted.analysis.fit;
    let mut facts = vec![format!("{}, by {}", fit.model.spec().name, fit.method.name)];
    facts.extend(fit.estimates.iter().take(MOST).map(|estimate| {
        let key = &fit.model.spec().parameters[estimate.parameter].key;
        let scope = estimate.scope.as_deref().map(|scope| format!(" ({})", plain(scope)));
        stated(key, round_significant(estimate.value, 4)) + &scope.unwrap_or_default()
    }));
    let verdict = context.verdict.read().as_ref().map(|v| headline::headline(fit, v).to_string());
    facts.push(plain(&format!("verdict: {}", verdict.as_deref().unwrap_or("not checked"))));
    facts
}

fn detail(context: FitContext) -> impl IntoView {
    let lab = context.controls.lab;
    let detail = field!(lab, fit_display.detail);
    let has_rivals = Memo::new(move |_| {
        context.controls.model().variables() == 1 || context.controls.chooses_model()
    });
    let options = Signal::derive(move || {
        let mut options = Vec::<(Detail, String)>::new();
        for option in choices() {
            let applies = option.0 != Detail::Models || has_rivals.get();
            options.extend((applies && !options.contains(&option)).then_some(option));
        }
        options
    });
    view! {
        <div class="stack details" node_ref=context.details>
            <Segmented label="Detail" value=detail options />
            <Status of=context.resampling />
            {move || match detail.get() {
                Detail::Noise => noise::show(context),
                Detail::Profiles => profiles::show(context),
                Detail::Regimes => regimes::show(context),
                Detail::Diagnostics => diagnostics::show(context, false),
                Detail::Validation => diagnostics::validation(context),
                Detail::Tests => comparison::show(context),
                Detail::Models => models::show(context),
            }}
        </div>
    }
}
