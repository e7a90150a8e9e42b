//! A phase portrait with its choice of 3-D or a projection.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, portrait};
use crate::app::components::controls::selects::{Segmented, Select};
use crate::app::lab::{Binding, Lab};
use crate::model::symbols::in_unicode;
use crate::model::{Model, Spec};
use crate::scenario::views::simulate::Portrait;

/// Those of three stages. More go in a menu.
const MOST_BUTTONS: usize = 4;

fn available(spec: &Spec) -> Vec<Portrait> {
    let space = (spec.stages.len() >= 3).then_some(Portrait::Space);
    space.into_iter().chain(Portrait::planes(spec)).collect()
}

#[component]
pub fn PhasePortrait(
    title: &'static str,
    #[prop(optional)] children: Option<Children>,
    #[prop(into)] label: Signal<String>,
    layers: impl Fn() -> Option<Vec<Layer>> + Send + Sync + 'static,
) -> impl IntoView {
    let lab = Lab::get();
    let shown = lab.part(|scenario| {
        let options = available(scenario.spec());
        let chosen = options.iter().find(|&&option| option == scenario.simulate.portrait);
        chosen.or(options.first()).copied().unwrap_or(Portrait::Plane(0, 0))
    });
    let value = Binding::new(shown, move |portrait| {
        lab.edit(|scenario| {
            scenario.simulate.portrait = portrait;
            scenario.zooms.retain(|name, _| !name.starts_with("portrait."));
        });
    });
    let options = Signal::<Vec<_>>::derive(move || {
        let model = lab.model.get();
        let stages = &model.spec().stages;
        let name = |option: Portrait| match option {
            Portrait::Space => "3-D".into(),
            Portrait::Plane(i, j) => {
                format!("{}–{}", in_unicode(&stages[i].symbol), in_unicode(&stages[j].symbol))
            }
        };
        available(model.spec()).into_iter().map(|option| (option, name(option))).collect()
    });
    let figure = Signal::derive(move || {
        let layers = layers()?;
        Some(lab.peek(|s| portrait(&s.setup, shown.get(), layers)))
    });
    view! {
        <section class="card">
            <header>
                <h2>{title}</h2>
                <Show when=move || (2..=MOST_BUTTONS).contains(&options.read().len())>
                    <Segmented label="Projection" value options />
                </Show>
                <Show when=move || { options.read().len() > MOST_BUTTONS }>
                    <Select label="Projection" value options />
                </Show>
            </header>
            <Chart id="portrait" label figure class="tall" />
            {children.map(|children| children())}
        </section>
    }
}
