//! Compare treatments: the choice of column and block, and the effects that follow.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::fit::effects::{MOST_GROUPS_DRAWN, forest, forest_rows, mean_counts};
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::components::results::card::Card;
use crate::app::components::results::symbol::typeset;
use crate::app::components::results::table::{download, table};
use crate::app::lab::part;
use crate::app::views::fit::{FitContext, FitControls};
use crate::inference::inputs::group_columns::{as_offered, factors};
use crate::inference::settings::Settings;
use crate::report::fit::effects;

/// Nothing, unless the dataset has a column that could be a treatment.
pub fn choice(controls: FitControls) -> impl IntoView {
    let settings = controls.settings();
    let dataset = move || controls.open.opened.get().map(|opened| opened.dataset);
    let columns =
        Memo::new(move |_| dataset().map(|dataset| factors(&dataset)).unwrap_or_default());
    let offered = move |name: &Option<String>| Some(as_offered(&*dataset()?, name.as_ref()?));
    let treatment = settings.zoom(
        move |settings| offered(&settings.group_by).filter(|_| settings.effects),
        |settings: &mut Settings, column: Option<String>| {
            settings.effects = column.is_some();
            settings.groups.retain(|_| column.is_none());
            settings.block.take_if(|block| column.as_ref().is_none_or(|column| column == block));
            settings.group_by = column;
        },
    );
    let block = part!(settings, block).zoom(offered, |block, column| *block = column);
    let options = move |none: &'static str, other: Option<String>, chosen: Option<String>| {
        let mut names = columns.get();
        names.extend(chosen.filter(|chosen| !names.contains(chosen)));
        names.retain(|name| Some(name) != other.as_ref());
        or_none(none, names.into_iter().map(|name| (name.clone(), name)).collect())
    };
    let treatments = Signal::derive(move || options("No comparison", None, treatment.get()));
    let blocks = Signal::derive(move || options("None", treatment.get(), block.get()));
    let question = Memo::new(move |_| effects::label_question(&*dataset()?));
    let hint = move || {
        let (question, column) = question.get().filter(|_| settings.get().group_by.is_none())?;
        let compare = move |_| treatment.set(Some(column.clone()));
        Some(view! {
            <span class="aside">
                {question}" "<button class="link" on:click=compare>"Compare them"</button>
            </span>
        })
    };
    view! {
        <Show when=move || { treatments.read().len() > 1 }>
            <div class="controls compare">
                <Select label="Compare treatments" value=treatment options=treatments />
                <Show when=move || treatment.get().is_some() && { blocks.read().len() > 1 }>
                    <Select label="Block" value=block options=blocks />
                </Show>
                {hint}
            </div>
        </Show>
    }
}

pub fn results(context: FitContext) -> impl IntoView {
    let compared = move || context.fitted().filter(|fitted| fitted.analysis.fit.effects.is_some());
    let has_effects = Memo::new(move |_| compared().is_some());
    let remarks = move || {
        let fit = &compared()?.analysis.fit;
        let remarks = effects::remarks(fit, fit.effects.as_ref()?, context.verdict.read().as_ref());
        (!remarks.is_empty())
            .then(|| view! { <p class="remarks">{typeset(&remarks.join(" "))}</p> })
    };
    let ratios = Signal::derive(move || {
        let fit = &compared()?.analysis.fit;
        Some(forest(fit, fit.effects.as_ref()?, context.verdict.read().as_ref()))
    });
    let means = Signal::derive(move || {
        let fitted = compared()?;
        let fit = &fitted.analysis.fit;
        mean_counts(fit, fit.effects.as_ref()?, fitted.request.dataset.timing.unit)
    });
    let rows = move || {
        let fit = &compared()?.analysis.fit;
        Some(format!("--rows: {}", forest_rows(fit.effects.as_ref()?).count()))
    };
    let cut = move || {
        let groups = compared()?.analysis.fit.effects.as_ref()?.groups.len();
        (groups > MOST_GROUPS_DRAWN)
            .then(|| format!(" Only the first {MOST_GROUPS_DRAWN} are drawn."))
    };
    let save_means = move |_| {
        let Some(fitted) = untrack(compared) else { return };
        let fit = &fitted.analysis.fit;
        fit.effects.iter().for_each(|found| download(&effects::means(fit, found)));
    };
    let csv = move || {
        view! {
            <button class="quiet" aria-label="Download Mean counts as CSV" on:click=save_means>
                "CSV"
            </button>
        }
    };
    let sheet = move || {
        let fit = &compared()?.analysis.fit;
        Some(table(
            effects::sheet(fit, fit.effects.as_ref()?, context.verdict.read().as_ref()),
            &[],
        ))
    };
    view! {
        <Show when=move || has_effects.get()>
            {remarks}
            <div class="columns even effects" style=rows>
                <Card title="Each group against the baseline">
                    <Chart id="effects" label="Each ratio with its 95% interval" figure=ratios />
                    <p class="caption">
                        "Ratios with 95% intervals. A filled dot is an effect that holds after \
                         allowing for the number of tests. A dotted line has no interval, and \
                         grey is not to be trusted."
                    </p>
                </Card>
                <Show when=move || means.read().is_some()>
                    <Card title="Mean counts" tools=csv>
                        <Chart id="means" label="The mean counts of each group" figure=means />
                        <p class="caption">
                            "The mean of each group’s cultures, with its 95% band."{cut}
                        </p>
                    </Card>
                </Show>
            </div>
            {sheet}
        </Show>
    }
}
