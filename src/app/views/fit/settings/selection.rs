//! Which data are fitted, and which parameters are fixed.

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, NumberField, TextField, TimeField};
use crate::app::components::controls::selects::Select;
use crate::app::lab::{Binding, part};
use crate::app::views::fit::FitControls;
use crate::data::culture_list::ALL;
use crate::data::culture_list::write_list;
use crate::data::timing::TimeUnit;
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::settings::{CONTROLS, Fix, MANIPULATED, Settings};
use crate::model::setup::Setup;
use crate::model::{Model, ParameterRole};

const MOST_TICKED: usize = 200;

impl FitControls {
    fn with_selection<T>(
        self,
        settings: &Settings,
        read: impl FnOnce(&CultureSelection) -> Option<T>,
    ) -> Option<T> {
        let dataset = self.open.opened.get()?.dataset;
        let model = self.model();
        read(&CultureSelection::new(&dataset, model.spec(), settings).ok()?)
    }
}

pub fn show(controls: FitControls) -> AnyView {
    view! {
        {selection(controls)}
        {fixes(controls)}
        <details>
            <summary>"Tick cultures"</summary>
            {move || ticks(controls)}
        </details>
    }
    .into_any()
}

/// A time in the dataset's unit, which may be left empty.
pub fn time_field(
    controls: FitControls,
    word: &'static str,
    empty: &'static str,
    time: Binding<Option<f64>>,
) -> impl IntoView {
    let unit = Memo::new(move |_| {
        controls.open.opened.get().map_or(TimeUnit::Steps, |o| o.dataset.timing.unit)
    });
    move || view! { <TimeField side=word placeholder=empty unit=unit.get() value=time /> }
}

fn selection(controls: FitControls) -> impl IntoView {
    let settings = controls.settings();
    let cultures = settings.zoom(
        |s| s.cultures.clone().unwrap_or_default(),
        |s, list: String| s.cultures = Some(list).filter(|list| !list.is_empty()),
    );
    let add_fix = move |_| {
        let model = untrack(|| controls.model());
        let now = settings.value.get_untracked();
        let parameters = &model.spec().parameters;
        // The experiments most often set adult mortality, in the manipulated cultures.
        let index =
            parameters.iter().position(|p| p.role == ParameterRole::AdultMortality).unwrap_or(0);
        let Some(parameter) = parameters.get(index) else { return };
        let some_manipulated = untrack(|| {
            controls.with_selection(&now, |selection| selection.select(MANIPULATED).ok())
        });
        let cultures = if some_manipulated.is_some() { MANIPULATED } else { ALL }.into();
        let setup = controls
            .lab
            .peek(|s| if s.setup.model == model { s.setup.clone() } else { Setup::new(&model) });
        let value = crate::text::round_significant(setup.parameters[index], 4);
        settings
            .update(|s| s.fixes.push(Fix { parameter: parameter.key.clone(), value, cultures }));
    };
    view! {
        <div class="controls">
            <TextField label="Cultures" value=cultures placeholder="all, or a list: 1-24, A" />
            {time_field(controls, "From", "first", part!(settings, from))}
            {time_field(controls, "To", "last", part!(settings, to))}
            <button on:click=add_fix>"Fix a parameter"</button>
        </div>
    }
}

/// A row of controls for each item of a list, with a button to remove it.
pub fn rows<T: Clone + PartialEq + Send + Sync + 'static>(
    list: Binding<Vec<T>>,
    row: impl Fn(Binding<T>) -> AnyView + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let count = Memo::new(move |_| list.value.read().len());
    let line = move |index: usize| {
        let first = list.value.read_untracked()[index].clone();
        let item = list.zoom(
            move |list| list.get(index).unwrap_or(&first).clone(),
            move |list, item| {
                list.iter_mut().skip(index).take(1).for_each(|old| *old = item.clone())
            },
        );
        let remove = move |_| list.update(|list| drop(list.remove(index.min(list.len() - 1))));
        view! {
            <div class="controls">
                {untrack(|| row(item))}<button on:click=remove>"Remove"</button>
            </div>
        }
    };
    move || (0..count.get()).map(line).collect_view()
}

/// A menu of the groups, and a list of cultures for anything else.
pub fn whom(controls: FitControls, cultures: Binding<String>) -> impl IntoView {
    let groups = Memo::new(move |_| {
        // Without the fixes, since one that names no group must still be mendable from this menu.
        let settings = Settings { fixes: Vec::new(), ..controls.lab.with(|s| s.fit.clone()) };
        let of_column =
            || controls.with_selection(&settings, |selection| Some(selection.groups.clone()));
        let of_column = settings.group_by.as_ref().and_then(|_| of_column()).unwrap_or_default();
        let named = settings.groups.iter().map(|group| group.name.clone()).chain(of_column);
        [ALL, MANIPULATED, CONTROLS].map(String::from).into_iter().chain(named).collect::<Vec<_>>()
    });
    let group =
        Memo::new(move |_| Some(cultures.get()).filter(|name| groups.read().contains(name)));
    let choose = move |name: Option<String>| {
        let first = || {
            Some(write_list(&controls.open.opened.get_untracked()?.dataset.cultures[..1], &[true]))
        };
        cultures.set(name.or_else(first).unwrap_or_default());
    };
    let options = Signal::derive(move || {
        let named = groups.get().into_iter().map(|name| (Some(name.clone()), name));
        named.chain([(None, "these cultures…".to_owned())]).collect()
    });
    view! {
        <Select label="For" value=Binding::new(group, choose) options />
        <Show when=move || group.read().is_none()>
            <TextField label="These cultures" value=cultures />
        </Show>
    }
}

fn fixes(controls: FitControls) -> impl IntoView {
    let keys = Signal::derive(move || {
        controls
            .model()
            .spec()
            .parameters
            .iter()
            .map(|p| (p.key.clone(), p.key.clone()))
            .collect::<Vec<_>>()
    });
    rows(part!(controls.settings(), fixes), move |fix| {
        view! {
            <Select label="Fix" value=part!(fix, parameter) options=keys />
            <NumberField label="At" value=part!(fix, value) bounds=(-1e9, 1e9) />
            {whom(controls, part!(fix, cultures))}
        }
        .into_any()
    })
}

fn ticks(controls: FitControls) -> Option<impl IntoView> {
    let dataset = controls.open.opened.get()?.dataset;
    if dataset.cultures.len() > MOST_TICKED {
        return Some(
            view! { <p class="about">"There are too many to tick. Type a list."</p> }.into_any(),
        );
    }
    let settings = controls.settings();
    let count = dataset.cultures.len();
    let chosen = Memo::new(move |_| {
        let settings = settings.get();
        let list = settings.cultures.as_deref().unwrap_or(ALL);
        controls
            .with_selection(&settings, |selection| selection.select(list).ok())
            .unwrap_or_else(|| vec![false; count])
    });
    let names = dataset.cultures.clone();
    let chosen = Binding::new(chosen, move |chosen: Vec<bool>| {
        let list = chosen.contains(&false).then(|| write_list(&names, &chosen));
        settings.update(|settings| settings.cultures = list);
    });
    let tick = |(index, name): (usize, &String)| {
        let value =
            chosen.zoom(move |all| all.get(index) == Some(&true), move |all, on| all[index] = on);
        view! { <Check label=name.clone() value /> }
    };
    let ticks = dataset.cultures.iter().enumerate().map(tick).collect_view();
    Some(view! { <div class="chips">{ticks}</div> }.into_any())
}
