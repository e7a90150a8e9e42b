//! The estimates and their noise, or why there are none.

use leptos::prelude::*;

use super::FitContext;
use crate::app::components::controls::fields::Check;
use crate::app::components::controls::selects::Select;
use crate::app::components::page::notices::{bullets, cautions};
use crate::app::components::results::table::table;
use crate::app::lab::{Binding, field};
use crate::experiments::examples::example;
use crate::inference::error::FitError;
use crate::inference::settings::{Method, Scale};
use crate::inference::verdict::reason::Level;
use crate::model::setup::Setup;
use crate::report::fit::{methods, tables, variants};
use crate::sheet::{Cell, Sheet};

pub fn estimates(context: FitContext) -> AnyView {
    let estimates = move || {
        context.fitted().map(|f| {
            let verdict = context.verdict.read();
            let bootstrap = context.bootstrap.read();
            table(tables::estimates(&f.analysis.fit, verdict.as_ref(), bootstrap.as_ref()), &[])
        })
    };
    let warnings =
        move || Some(cautions(context.controls.open.adapted.get()?.ok()?.description.cautions));
    let notes = move || {
        let truth = example(&context.controls.open.opened.get()?.id)
            .map(|example| example.about.to_owned());
        let fit = &context.fitted()?.analysis.fit;
        let notes = variants::choice(fit).into_iter().chain(fit.notes_in_words());
        let notes = notes.chain(methods::likelihood(fit));
        Some(bullets(notes.chain(truth).collect()))
    };
    view! {
        <p class="about">{move || Some(context.fitted()?.analysis.fit.reading.sentence())}</p>
        {estimates}
        {warnings}
        <div class="notes">{notes}</div>
        {actions(context)}
    }
    .into_any()
}

fn actions(context: FitContext) -> impl IntoView {
    let lab = context.controls.lab;
    let treatment = field!(lab, fit_display.treatment);
    let labels = Signal::<Vec<_>>::derive(move || {
        context.fitted().map(|fitted| fitted.analysis.fit.treatment_choices()).unwrap_or_default()
    });
    let with_noise = RwSignal::new(true);
    let fitted_setup = Memo::new(move |_| {
        let fit = &context.fitted()?.analysis.fit;
        let treatment = fit.treatments.get(treatment.get()).or(fit.treatments.first())?;
        Some(if with_noise.get() { fit.noisy_setup(treatment) } else { fit.setup(treatment) })
    });
    let in_use = move || {
        let is_same = |in_panel: &Setup, fitted: &Setup| {
            (&in_panel.parameters, in_panel.noise) == (&fitted.parameters, fitted.noise)
        };
        fitted_setup.get().is_some_and(|setup| lab.with(|s| is_same(&s.setup, &setup)))
    };
    let level = move || context.verdict.read().as_ref().map(|verdict| verdict.level);
    let standing = move || match in_use() {
        true if level() > Some(Level::Sound) => {
            "In use: every other view now shows this fit. The doubts above hold there too."
        }
        true => "In use: every other view now shows this fit.",
        false => "The other views do not show this fit until you use these.",
    };
    let adopt = move |_| {
        let Some(setup) = fitted_setup.get_untracked() else { return };
        lab.edit(|scenario| {
            scenario.adopt(Setup { seed: scenario.setup.seed, ..setup });
            scenario.bring_into_view();
        });
    };
    view! {
        <div class="controls">
            <Show when=move || { labels.read().len() > 1 }>
                <Select label="Treatment" value=treatment options=labels />
            </Show>
            <button class="primary" on:click=adopt>
                "Use these parameters"
            </button>
            <Check
                label="With the fitted noise"
                value=Binding::new(Signal::derive(move || with_noise.get()), move |on| {
                    with_noise.set(on)
                })
            />
            <span class="aside" role="status">
                {standing}
            </span>
        </div>
    }
}

pub fn refusal(context: FitContext, refusal: FitError) -> AnyView {
    let message = refusal.to_string();
    let settings = context.controls.settings();
    let FitError::Impossible { cases, .. } = refusal else {
        let is_of_method = matches!(
            refusal,
            FitError::RawLikelihood
                | FitError::NotWhole { .. }
                | FitError::Fractional { .. }
                | FitError::Unscored { .. }
                | FitError::NoTerms
                | FitError::TooManyTerms
                | FitError::Negative { .. }
                | FitError::StateSpace(_)
        );
        let automatic = is_of_method.then(|| {
            let choose = move |_| settings.update(|s| s.method = Method::Auto);
            view! { <button on:click=choose>"Use the automatic method"</button> }
        });
        return view! {
            <div class="notice error" role="alert">
                <p>{message}</p>
                {automatic}
            </div>
        }
        .into_any();
    };
    let rows = cases.iter().map(|case| {
        vec![Cell::count(case.row + 1), Cell::text(&case.place), Cell::Prose(case.reason.clone())]
    });
    let sheet = Sheet::new("Impossible counts", ["Row", "Census", "Why"], rows);
    let show = Callback::new(move |index: usize| context.show_row(cases[index].row));
    view! {
        <div class="notice error" role="alert">
            <p>{message}</p>
            <button on:click=move |_| {
                settings.update(|s| s.drop_impossible = true)
            }>"Leave them out"</button>
            <button on:click=move |_| {
                settings.update(|s| { s.method = Method::Ml; s.scale = Scale::Sqrt; })
            }>"Use the square-root scale"</button>
        </div>
        {table(sheet, &[("Show row", show)])}
    }
    .into_any()
}
