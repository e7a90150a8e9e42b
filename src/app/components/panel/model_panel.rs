//! The model, its equations and its parameters: one panel for the views that use its values.

use leptos::prelude::*;

use super::model_editor::{Editor, Templates, edit_button};
use super::noise_panel::NoisePanel;
use super::parameter_slider::parameter_slider;
use crate::app::components::controls::fields::NumberField;
use crate::app::components::controls::selects::Select;
use crate::app::lab::Lab;
use crate::model::custom::templates::{STARTER, in_menu, is_users_own};
use crate::model::noise::Noise;
use crate::model::preset::Preset;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::scenario::Scenario;

/// The column beside a view. On a narrow screen it is a sheet at the bottom, which starts closed
/// but for the sliders that a link has chosen.
#[component]
pub fn Panel(label: &'static str, handle: &'static str, children: Children) -> impl IntoView {
    let lab = Lab::get();
    let open = RwSignal::new(false);
    let is_own = Memo::new(move |_| is_users_own(&lab.model.read()));
    let has_chosen = lab.part(|scenario| scenario.sharing.sliders.is_some());
    view! {
        <aside
            class="panel"
            class:open=open
            class:editing=is_own
            class:chosen=has_chosen
            aria-label=label
        >
            <button
                class="handle"
                aria-expanded=move || open.get().to_string()
                on:click=move |_| open.update(|open| *open = !*open)
            >
                {handle}
            </button>
            <div class="sheet">{children()}</div>
        </aside>
    }
}

/// Turns to a model of the menu, or with `None` to the user's own, as it was last typed. The noise
/// stays on, if the model counts animals.
pub fn choose_model(lab: Lab, scenario: &mut Scenario, model: Option<ModelKind>) {
    if model.is_none() && is_users_own(&scenario.setup.model) {
        return;
    }
    let Setup { noise, lattice, seed, .. } = scenario.setup;
    let fresh = |model: ModelKind| match model.counts_animals() {
        true => Setup { noise, lattice, seed, ..Setup::new(&model) },
        false => Setup::new(&model),
    };
    let starter = || Setup::new(&ModelKind::custom(STARTER).unwrap_or(ModelKind::Lpa));
    let setup = model.map(fresh).or(lab.set_aside.get_untracked().pop()).unwrap_or_else(starter);
    if noise != Noise::None && setup.noise == Noise::None {
        lab.tell("The noise is now off. You can turn it on again under Noise.", []);
    }
    scenario.adopt(setup);
}

/// The option of the menu that stands for a model.
pub fn menu_option(model: &ModelKind) -> Option<ModelKind> {
    Some(model.clone()).filter(|model| !is_users_own(model))
}

/// The built-in models and templates that `suits` allows, and then the user's own.
pub fn model_options(suits: impl Fn(&ModelKind) -> bool) -> Vec<(Option<ModelKind>, String)> {
    let named = |model: ModelKind| (Some(model.clone()), model.title().to_owned());
    let listed = ModelKind::built_in().chain(in_menu().iter().cloned()).filter(suits).map(named);
    listed.chain([(None, "Your own model".into())]).collect()
}

#[component]
pub fn ModelPanel() -> impl IntoView {
    let lab = Lab::get();
    let is_custom = Memo::new(move |_| lab.model.read().is_custom());
    let model =
        lab.bind(|s| menu_option(&s.setup.model), move |s, model| choose_model(lab, s, model));
    view! {
        <Panel label="Model" handle="Model and parameters">
            <div class="pair">
                <Select label="Model" value=model options=model_options(|_| true) />
                <Show when=move || is_custom.get() fallback=Presets>
                    <Templates />
                </Show>
            </div>
            <Show when=move || is_custom.get()>
                <Editor />
            </Show>
            {move || lab.model.with(|model| sections(lab, model))}
            <NoisePanel />
        </Panel>
    }
}

pub fn equations(model: &ModelKind) -> impl IntoView + use<> {
    let equation = |row: &String| format!("<math displaystyle='true'><mrow>{row}</mrow></math>");
    let rows: String = model.spec().equations.iter().map(equation).collect();
    view! {
        <div class="equations" tabindex="0" role="group" aria-label="Equations" inner_html=rows />
    }
}

#[component]
fn Presets() -> impl IntoView {
    let lab = Lab::get();
    let chosen = lab.bind(
        |s| s.setup.preset().map(|preset| preset.name),
        |s, name| {
            if let Some(preset) = name.map(|name| Preset::named(&s.setup.model, name)) {
                let parameters = preset.parameters.to_vec();
                let start = preset.start.to_vec();
                s.adopt(Setup { parameters, start, ..s.setup.clone() });
                // A title alone names the values that it came with.
                if s.sharing.note.is_empty() {
                    s.sharing.title.clear();
                }
            }
        },
    );
    let options = Signal::derive(move || {
        let yours = chosen.get().is_none().then(|| (None, "Your own".to_owned()));
        let model = lab.model.get();
        yours
            .into_iter()
            .chain(Preset::of(&model).map(|p| (Some(p.name), p.name.to_owned())))
            .collect()
    });
    let about = move || match chosen.get().map(|name| Preset::named(&lab.model.get(), name)) {
        Some(preset) => format!("{} {}.", preset.about, preset.source),
        None => "These values are not a published set.".into(),
    };
    view! {
        <Select label="Preset" value=chosen options />
        <p class="about">{about}</p>
    }
}

fn sections(lab: Lab, model: &ModelKind) -> impl IntoView + use<> {
    let spec = model.spec();
    let sliders =
        spec.parameters.iter().enumerate().map(|(index, p)| parameter_slider(lab, index, p));
    let starts = spec.stages.iter().enumerate().map(|(index, stage)| {
        let value = lab.bind(
            move |s| s.setup.start.get(index).copied().unwrap_or(0.0),
            move |s, count| s.setup.start.iter_mut().skip(index).take(1).for_each(|c| *c = count),
        );
        view! { <NumberField label=stage.name.clone() value bounds=model.start_bounds() /> }
    });
    let sliders = sliders.collect_view();
    let starts = starts.collect_view();
    view! {
        {equations(model)}
        {(!model.is_custom()).then(|| edit_button(lab))}
        <div class="sliders">{sliders}</div>
        <Show when=move || lab.with(|scenario| scenario.sharing.sliders.is_some())>
            <button
                class="link"
                on:click=move |_| lab.edit(|scenario| scenario.sharing.sliders = None)
            >
                "Show all sliders"
            </button>
        </Show>
        <fieldset class="starts">
            <legend>"Start"</legend>
            {starts}
        </fieldset>
    }
}
