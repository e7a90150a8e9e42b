//! The panel beside the Fit view: the data, the model and the method.

use leptos::prelude::*;

use super::{counting_error, groups, selection};
use crate::app::components::controls::selects::{Select, choices, or_none};
use crate::app::components::panel::model_editor::{Editor, Templates};
use crate::app::components::panel::model_panel::{
    Panel, choose_model, equations, menu_option, model_options,
};
use crate::app::lab::{Binding, Lab, part};
use crate::app::open_dataset::{self, OpenDataset, Opened};
use crate::app::open_fit::OpenFit;
use crate::app::storage::library::Library;
use crate::app::subscriptions::watch;
use crate::data::dataset::Shape;
use crate::experiments::examples::{EXAMPLES, Example, STAND_INS};
use crate::inference::inputs::state_columns::model_for;
use crate::inference::search::model_choice::{can_choose, stand_in};
use crate::inference::settings::{ModelChoice, Scale, Settings};
use crate::library::fits::StoredFits;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::scenario::{Scenario, View};

/// What the controls of a fit work on.
#[derive(Clone, Copy)]
pub struct FitControls {
    pub lab: Lab,
    pub library: Library,
    pub open: OpenDataset,
    pub chosen_model: RwSignal<Option<ModelKind>>,
}

impl FitControls {
    pub fn get() -> Self {
        Self {
            lab: Lab::get(),
            library: Library::get(),
            open: OpenDataset::get(),
            chosen_model: OpenFit::get().chosen_model,
        }
    }

    pub fn edit(self, change: impl FnOnce(&mut Scenario)) {
        let chosen = untrack(|| self.chooses_model().then(|| self.model()));
        self.lab.edit(|scenario| {
            change(scenario);
            // The parameters that the change names are those of the model on the screen.
            let is_meant =
                scenario.fit.model_choice == ModelChoice::Auto && scenario.fit.names_parameters();
            if let Some(model) = chosen.filter(|model| is_meant && !model.is_in_lpa_family()) {
                scenario.fit.model_choice = ModelChoice::Named;
                if scenario.setup.model != model {
                    scenario.adopt(Setup::new(&model));
                }
            }
        });
    }

    /// The id of the open dataset and its fits, if it is one of the library.
    pub fn stored_fits(self) -> Option<(String, StoredFits)> {
        let id = self.open.opened.get().filter(|opened| opened.entry.is_some())?.id;
        let fits = StoredFits::parse(&self.library.find(&id)?.entry.ok()?.fit);
        Some((id, fits))
    }

    /// Those of the dataset, which another tab may have added to, and then those of the link.
    pub fn saved_fits(self) -> Vec<String> {
        let mut fits = self.stored_fits().map(|(_, fits)| fits).unwrap_or_default();
        self.lab.with(|s| s.fit_display.saved.iter().for_each(|fit| fits.save(fit)));
        fits.saved
    }

    pub fn settings(self) -> Binding<Settings> {
        Binding::new(self.lab.part(|s| s.fit.clone()), move |settings| {
            self.edit(|s| s.fit = settings)
        })
    }

    /// The model that is fitted, which may have been chosen automatically.
    pub fn model(self) -> ModelKind {
        let chosen = watch(self.chosen_model).flatten().filter(|_| self.chooses_model());
        chosen.unwrap_or_else(|| self.named_model())
    }

    pub fn chooses_model(self) -> bool {
        let is_auto = self.lab.with(|scenario| scenario.fit.model_choice == ModelChoice::Auto);
        is_auto && self.can_choose(&self.named_model())
    }

    fn can_choose(self, model: &ModelKind) -> bool {
        let leaves_choice =
            |opened: Opened| self.lab.with(|s| can_choose(&opened.dataset, model, &s.fit));
        self.open.opened.get().is_some_and(leaves_choice)
    }

    fn stand_in(self) -> Option<ModelKind> {
        Some(stand_in(&self.open.opened.get()?.dataset))
    }

    fn named_model(self) -> ModelKind {
        let preferred = self.lab.model.get();
        let suited =
            |opened: Opened| self.lab.with(|s| model_for(opened.dataset.shape, &preferred, &s.fit));
        self.open.opened.get().map_or(preferred.clone(), suited)
    }
}

#[component]
pub fn FitPanel() -> impl IntoView {
    let controls = FitControls::get();
    let is_open = Memo::new(move |_| controls.open.opened.read().is_some());
    view! {
        <Panel label="Settings" handle="Data, model and method">
            {dataset(controls)}
            {model(controls)}
            <Show when=move || is_open.get()>
                {move || groups::columns(controls)}
                {method(controls)}
                {counting_error::show(controls)}
                {selection::show(controls)}
                {groups::panel(controls)}
            </Show>
        </Panel>
    }
}

fn dataset(FitControls { lab, library, open, .. }: FitControls) -> impl IntoView {
    let value = lab.bind(
        |scenario| scenario.dataset.clone(),
        move |scenario, id| match id {
            Some(id) => open_dataset::choose(scenario, library, &id),
            None => scenario.open_dataset(None, ""),
        },
    );
    let options = Signal::derive(move || {
        let stored =
            library.items().get().into_iter().map(|item| (item.id.clone(), item.name().to_owned()));
        let carried = open.carried.read().as_ref().and(lab.with(|s| s.dataset.clone()));
        let carried = carried.map(|id| (id, format!("{} (in the link)", open.name.get())));
        let is_open = |example: &&Example| lab.with(|s| s.dataset.as_deref() == Some(example.id));
        let examples = EXAMPLES.iter().chain(STAND_INS.iter().filter(is_open));
        let examples = examples.map(|example| (example.id.into(), example.name.into()));
        or_none("Choose…", carried.into_iter().chain(stored).chain(examples).collect())
    });
    view! { <Select label="Dataset" value options /> }
}

/// What the view offers while no dataset is open.
pub fn offers(FitControls { lab, library, .. }: FitControls) -> impl IntoView {
    let examples = EXAMPLES.iter().map(|example| {
        let open = move |_| lab.edit(|s| open_dataset::choose(s, library, example.id));
        view! { <button on:click=open>"Try: "{example.name}</button> }
    });
    view! {
        <div class="controls">
            <button class="primary" on:click=move |_| lab.edit(|s| s.view = View::Data)>
                "Add your own data"
            </button>
            {examples.collect_view()}
        </div>
    }
}

#[derive(Clone, PartialEq)]
enum ModelOption {
    Automatic,
    /// `None` is the user's own.
    Named(Option<ModelKind>),
}

fn model(controls: FitControls) -> impl IntoView {
    let model = Memo::new(move |_| controls.model());
    let is_custom = Memo::new(move |_| model.read().is_custom());
    let is_chosen = Memo::new(move |_| controls.chooses_model());
    let value = Binding::new(
        Signal::derive(move || match model.get() {
            _ if is_chosen.get() => ModelOption::Automatic,
            model => ModelOption::Named(menu_option(&model)),
        }),
        move |option| {
            let (choice, model) = match option {
                ModelOption::Automatic => (ModelChoice::Auto, untrack(|| controls.stand_in())),
                ModelOption::Named(model) => (ModelChoice::Named, model),
            };
            let counted = controls.open.opened.get_untracked().map(|opened| opened.dataset.shape);
            controls.edit(|scenario| {
                scenario.fit.model_choice = choice;
                if choice == ModelChoice::Auto && model != Some(ModelKind::Lpa) {
                    scenario.fit.fixes.clear();
                    scenario.fit.separate.clear();
                }
                choose_model(controls.lab, scenario, model);
                // One count of a model of several stages is of the last, unless the user says.
                let stages = scenario.spec().variables();
                let others = stages[..stages.len() - 1].iter().map(|stage| stage.symbol.clone());
                let is_one = counted == Some(Shape::Series) && scenario.fit.method.takes().counting;
                scenario.fit.counting.hidden = others.filter(|_| is_one).collect();
            });
        },
    );
    let options = Signal::derive(move || {
        let dimension = controls.open.opened.get().map(|opened| opened.dataset.shape.dimension());
        let current = model.get();
        let may_hide = dimension == Some(1) && controls.lab.with(|s| s.fit.method.takes().counting);
        let named = model_options(|model| {
            *model == current || may_hide || dimension.is_none_or(|d| d == model.variables())
        });
        let label = match watch(controls.chosen_model).flatten().filter(|_| is_chosen.get()) {
            Some(chosen) => format!("Automatic: {}", chosen.spec().name),
            None => "Automatic: the best that fits".to_owned(),
        };
        let may_choose = controls.open.opened.get().is_some_and(|Opened { dataset, .. }| {
            let free = controls.lab.with(|scenario| scenario.fit.for_another_model());
            can_choose(&dataset, &stand_in(&dataset), &free)
        });
        let automatic = may_choose.then_some((ModelOption::Automatic, label));
        let named = named.into_iter().map(|(model, name)| (ModelOption::Named(model), name));
        automatic.into_iter().chain(named).collect::<Vec<_>>()
    });
    view! {
        <Select label="Model to fit" value options />
        <Show when=move || is_custom.get()>
            <Templates />
            <Editor />
        </Show>
        {move || model.with(equations)}
    }
}

fn method(controls: FitControls) -> impl IntoView {
    let settings = controls.settings();
    let method = settings.zoom(
        |s| s.method,
        |s, method| {
            s.method = method;
            if method.takes().scale && !method.takes().raw_scale && s.scale == Scale::Raw {
                s.scale = Scale::Sqrt;
            }
        },
    );
    let scales = Signal::derive(move || {
        let mut scales = choices::<Scale>();
        scales.retain(|(scale, _)| *scale != Scale::Raw || method.get().takes().raw_scale);
        scales
    });
    view! {
        <Select label="Method" value=method options=choices() />
        <Show when=move || method.get().takes().scale>
            <Select label="Scale" value=part!(settings, scale) options=scales />
        </Show>
        <Show when=move || method.get().takes().form>
            <Select label="Form" value=part!(settings, form) options=choices() />
        </Show>
    }
}
