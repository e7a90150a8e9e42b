//! The estimates with their warnings, or why there are none.

use super::{Bench, comparison};
use crate::app::components::finding::Status;
use crate::app::components::notices::{bullets, cautions};
use crate::app::components::selects::Select;
use crate::app::components::table::table;
use crate::app::lab::field;
use crate::app::reactive::*;
use crate::app::task::Task;
use crate::app::{browser, pool};
use crate::inference::error::FitError;
use crate::inference::settings::{Method, Scale};
use crate::jobs::examples::example;
use crate::jobs::report::{Report, Study, tables};
use crate::model::setup::Setup;
use crate::sheet::{Cell, Sheet};

pub fn estimates(bench: Bench) -> AnyView {
    let estimates = move || {
        bench.fitted().map(|f| {
            table(tables::estimates(&f.analysis.fit, bench.bootstrap.read().as_ref()), &[])
        })
    };
    let warnings = move || {
        let (fitted, opened) = (bench.fitted()?, bench.open.opened.get()?);
        Some(cautions([fitted.analysis.fit.warnings.clone(), opened.description.cautions].concat()))
    };
    let notes = move || {
        let truth = example(&bench.open.opened.get()?.id).map(|example| example.about.to_owned());
        Some(bullets(bench.fitted()?.analysis.fit.notes.iter().cloned().chain(truth).collect()))
    };
    view! {
        {estimates}
        {warnings}
        <div class="notes">{notes}</div>
        {actions(bench)}
        {move || bench.fitted().map(|fitted| table(tables::sigma(&fitted.analysis.fit), &[]))}
    }
    .into_any()
}

fn actions(bench: Bench) -> impl IntoView {
    let lab = bench.lab;
    let treatment = field!(lab, inquiry.treatment);
    let labels = Signal::<Vec<_>>::derive(move || {
        bench.fitted().map(|fitted| fitted.analysis.fit.treatment_choices()).unwrap_or_default()
    });
    let fitted_setup = Memo::new(move |_| {
        let fit = &bench.fitted()?.analysis.fit;
        Some(fit.setup(fit.treatments.get(treatment.get()).or(fit.treatments.first())?))
    });
    let in_use = move || {
        fitted_setup.get().is_some_and(|setup| lab.with(|s| s.setup.parameters == setup.parameters))
    };
    let standing = move || match in_use() {
        true => "In use: every other view now shows this fit.",
        false => "Until then, the model panel and the other views keep their own model and values.",
    };
    let adopt = move |_| {
        let Some(setup) = fitted_setup.get_untracked() else { return };
        lab.edit(|scenario| {
            let Setup { noise, lattice, seed, .. } = scenario.setup;
            scenario.adopt(Setup { noise, lattice, seed, ..setup });
            scenario.bring_into_view();
        });
    };
    let wanted = RwSignal::new(None::<u32>);
    let report = Task::new(
        move || wanted.get(),
        move |_, control| {
            let parts =
                bench.fitted().map(|fitted| (fitted, bench.open.name.get(), bench.bootstrap.get()));
            let rivals = comparison::rivals(bench);
            async move {
                let (fitted, name, bootstrap) = parts.ok_or("There is no fit to report.")?;
                let comparison = match rivals.filter(|rivals| rivals.recipes.len() > 1) {
                    Some(rivals) => Some(rivals.sheet(control).await?),
                    None => None,
                };
                let file = format!("{name} report.html");
                let study = Study {
                    name,
                    request: fitted.request.clone(),
                    analysis: fitted.analysis.clone(),
                    bootstrap,
                    comparison,
                };
                browser::download(&file, "text/html", &pool::run(Report(study)).await?);
                Ok(())
            }
        },
    );
    view! {
        <div class="controls">
            <Show when=move || { labels.read().len() > 1 }>
                <Select label="Treatment" value=treatment options=labels />
            </Show>
            <button class="primary" on:click=adopt>
                "Use these parameters"
            </button>
            <button
                disabled=move || bench.resampling.is_busy()
                on:click=move |_| wanted.update(|n| *n = Some(n.unwrap_or(0) + 1))
            >
                "Download report"
            </button>
            <span class="aside" role="status">
                {standing}
            </span>
        </div>
        <Status of=report.control />
    }
}

pub fn refusal(bench: Bench, refusal: FitError) -> AnyView {
    let message = refusal.to_string();
    let FitError::Impossible { cases, .. } = refusal else {
        return view! {
            <div class="notice error" role="alert">
                <p>{message}</p>
            </div>
        }
        .into_any();
    };
    let settings = bench.settings();
    let rows = cases.iter().map(|case| {
        vec![Cell::count(case.row + 1), Cell::text(&case.place), Cell::Prose(case.reason.clone())]
    });
    let sheet = Sheet::new("Impossible counts", ["Row", "Census", "Why"], rows);
    let show = Callback::new(move |index: usize| bench.show_row(cases[index].row));
    view! {
        <div class="notice error" role="alert">
            <p>{message}</p>
            <button on:click=move |_| {
                settings.update(|s| s.drop_impossible = true)
            }>"Leave them out"</button>
            <button on:click=move |_| {
                settings.update(|s| (s.method, s.scale) = (Method::Ml, Scale::Sqrt))
            }>"Use the square-root scale"</button>
        </div>
        {table(sheet, &[("Show row", show)])}
    }
    .into_any()
}
