//! The bootstrap, and which regime each treatment is in.

use leptos::prelude::*;

use crate::app::components::controls::fields::WholeField;
use crate::app::components::controls::selects::{Select, choices};
use crate::app::components::results::card::Card;
use crate::app::components::results::table::table;
use crate::app::lab::{Binding, field};
use crate::app::views::fit::FitContext;
use crate::inference::uncertainty::bootstrap::Resampling;
use crate::report::fit::tables;
use crate::report::verdict::behaviour;
use crate::scenario::views::fit::MOST_REFITS;

pub const USUAL_REFITS: usize = 200;

pub fn show(context: FitContext) -> AnyView {
    let lab = context.controls.lab;
    let refits = field!(lab, fit_display.refits);
    let usable = move |resampling: Resampling| {
        context
            .fitted()
            .map_or(resampling, |fitted| resampling.allowed_by(&fitted.analysis.fit.method))
    };
    let linked = field!(lab, fit_display.plan.resampling);
    let resampling =
        Binding::new(Signal::derive(move || usable(linked.get())), move |kind| linked.set(kind));
    let options = Signal::derive(move || {
        choices().into_iter().filter(|&(kind, _)| usable(kind) == kind).collect()
    });
    let start = move || {
        view! {
            <button class="primary" on:click=move |_| refits.set(USUAL_REFITS)>
                "Run the bootstrap"
            </button>
        }
    };
    let predicted = move || {
        let fitted = context.fitted()?;
        let verdict = context.verdict.get()?;
        let fit = &fitted.analysis.fit;
        let weighed = behaviour::sheet(verdict.stated_behaviour(fit), fit.timing);
        Some((table(weighed, &[]), table(tables::behaviours(fit, &verdict), &[])))
    };
    let result =
        move || {
            let fitted = context.fitted()?;
            let bootstrap = context.bootstrap.get()?;
            Some(match bootstrap.refits {
            0 => view! { <div class="notice error">"There are no refits: these data are too few to \
            resample in this way."</div> }
            .into_any(),
            _ => table(tables::regimes(&fitted.analysis.fit, &bootstrap), &[]),
        })
        };
    view! {
        {predicted}
        <Card title="What regime is my population in?">
            <p>
                "The bootstrap refits the model to resampled or simulated data, and names the "
                "long-run pattern of each refit. It also adds intervals to the table of estimates."
            </p>
            <div class="controls">
                <Select label="Refit to" value=resampling options />
                <Show when=move || { refits.get() > 0 } fallback=start>
                    <WholeField label="Refits" value=refits range=1..=MOST_REFITS />
                    <WholeField
                        label="Bootstrap seed"
                        value=field!(lab, fit_display.plan.seed)
                        range=0..=u64::MAX
                    />
                    <button on:click=move |_| refits.set(0)>"Turn off"</button>
                </Show>
            </div>
        </Card>
        {result}
    }
    .into_any()
}
