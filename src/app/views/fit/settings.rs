//! The choices that most fits need: data, model, method, cultures, times and fixed parameters.

use super::{Bench, design};
use crate::app::components::fields::{Check, Entry, Labelled, NumberField, TextField};
use crate::app::components::selects::{Select, choices, or_none};
use crate::app::lab::{Binding, part};
use crate::app::open_dataset;
use crate::app::reactive::*;
use crate::choice::Choice;
use crate::data::timing::TimeUnit;
use crate::inference::design::model_for;
use crate::inference::roster::{Roster, write_list};
use crate::inference::settings::{ALL, CONTROLS, Fix, MANIPULATED, Method, Scale, Settings};
use crate::jobs::examples::EXAMPLES;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind, Role};

const MOST_TICKED: usize = 200;

impl Bench {
    pub fn model(self) -> ModelKind {
        let preferred = self.lab.model.get();
        self.open.opened.get().map_or(preferred.clone(), |o| model_for(o.dataset.shape, &preferred))
    }

    fn with_roster<T>(
        self,
        settings: &Settings,
        read: impl FnOnce(&Roster) -> Option<T>,
    ) -> Option<T> {
        let (dataset, model) = (self.open.opened.get()?.dataset, self.model());
        read(&Roster::new(&dataset, model.spec(), settings).ok()?)
    }
}

pub fn panel(bench: Bench) -> AnyView {
    let Bench { lab, library, open, .. } = bench;
    let dataset = lab.bind(
        |scenario| scenario.dataset.clone(),
        move |scenario, id| match id {
            Some(id) => open_dataset::choose(scenario, library, &id),
            None => scenario.open_dataset(None, ""),
        },
    );
    let datasets = Signal::derive(move || {
        let own =
            library.items.get().into_iter().map(|item| (item.id.clone(), item.name().to_owned()));
        let carried = lab.with(|s| s.sharing.packed.as_ref().and(s.dataset.clone()));
        let own = carried
            .map(|id| (id, format!("{} (in the link)", open.name.get())))
            .into_iter()
            .chain(own);
        or_none(
            "Choose…",
            own.chain(EXAMPLES.iter().map(|e| (e.id.into(), e.name.into()))).collect(),
        )
    });
    let is_open = Memo::new(move |_| open.opened.read().is_some());
    let example = move |example: &'static crate::jobs::examples::Example| {
        view! {
            <button on:click=move |_| {
                dataset.set(Some(example.id.into()))
            }>"Try: "{example.name}</button>
        }
    };
    view! {
        <section class="card" aria-label="Settings">
            <div class="controls">
                <Select label="Dataset" value=dataset options=datasets />
                <Show
                    when=move || is_open.get()
                    fallback=move || EXAMPLES.iter().map(example).collect_view()
                >
                    {method(bench)}
                </Show>
            </div>
            <Show when=move || {
                is_open.get()
            }>
                {move || design::columns(bench)} {selection(bench)} {fixes(bench)} <details>
                    <summary>"Tick cultures"</summary>
                    {move || ticks(bench)}
                </details> {design::panel(bench)}
            </Show>
        </section>
    }
    .into_any()
}

fn method(bench: Bench) -> impl IntoView {
    let settings = bench.settings();
    let model = Binding::new(Signal::derive(move || bench.model()), move |model| {
        bench.lab.edit(|scenario| scenario.adopt(Setup::new(&model)));
    });
    let models = Signal::derive(move || {
        let current = bench.model();
        let dimension = bench.open.opened.get().map(|opened| opened.dataset.shape.dimension());
        let own = (!ModelKind::BUILT_IN.contains(&current)).then(|| current.clone());
        let suited =
            ModelKind::BUILT_IN.into_iter().filter(|model| Some(model.dimension()) == dimension);
        suited
            .chain(own)
            .map(|model| (model.clone(), model.spec().name.to_owned()))
            .collect::<Vec<_>>()
    });
    let method = settings.zoom(
        |s| s.method,
        |s, method| {
            s.method = method;
            if method == Method::Ml && s.scale == Scale::Raw {
                s.scale = Scale::Sqrt;
            }
        },
    );
    let scales = Signal::derive(move || {
        let mut scales = choices::<Scale>();
        scales.retain(|scale| scale.0 != Scale::Raw || method.get() == Method::Cls);
        scales
    });
    view! {
        <Show when=move || { models.read().len() > 1 }>
            <Select label="Model to fit" value=model options=models />
        </Show>
        <Select label="Method" value=method options=choices() />
        <Show when=move || method.get() != Method::PoissonBinomial>
            <Select label="Scale" value=part!(settings, scale) options=scales />
        </Show>
    }
}

/// A time in the dataset's unit, which may be left empty.
pub fn time_field(
    bench: Bench,
    word: &'static str,
    empty: &'static str,
    time: Binding<Option<f64>>,
) -> impl IntoView {
    let unit = Memo::new(move |_| {
        bench.open.opened.get().map_or(TimeUnit::Steps, |o| o.dataset.timing.unit)
    });
    move || {
        let unit = unit.get();
        let commit = move |typed: String| {
            let reason = if unit == TimeUnit::Dates {
                "must be a date such as 2024-01-31"
            } else {
                "must be a number"
            };
            time.set(if typed.trim().is_empty() {
                None
            } else {
                Some(unit.read(&typed).ok_or(reason)?)
            });
            Ok::<_, String>(())
        };
        let text =
            Signal::derive(move || time.get().map(|time| unit.text(time)).unwrap_or_default());
        let label = format!("{word} {}", unit.label().to_lowercase());
        view! {
            <Labelled label=label.clone()>
                <Entry label text commit placeholder=empty numeric=unit != TimeUnit::Dates />
            </Labelled>
        }
    }
}

fn selection(bench: Bench) -> impl IntoView {
    let settings = bench.settings();
    let cultures = settings.zoom(
        |s| s.cultures.clone().unwrap_or_default(),
        |s, list: String| s.cultures = Some(list).filter(|list| !list.is_empty()),
    );
    let add_fix = move |_| {
        let (model, now) = (untrack(|| bench.model()), settings.value.get_untracked());
        let parameters = &model.spec().parameters;
        // The experiments most often set adult mortality, in the manipulated cultures.
        let index = parameters.iter().position(|p| p.role == Role::AdultMortality).unwrap_or(0);
        let Some(parameter) = parameters.get(index) else { return };
        let some_manipulated =
            untrack(|| bench.with_roster(&now, |roster| roster.select(MANIPULATED).ok()));
        let cultures = if some_manipulated.is_some() { MANIPULATED } else { ALL }.into();
        let setup = bench
            .lab
            .peek(|s| if s.setup.model == model { s.setup.clone() } else { Setup::new(&model) });
        let value = crate::text::round_significant(setup.parameters[index], 4);
        settings
            .update(|s| s.fixes.push(Fix { parameter: parameter.key.clone(), value, cultures }));
    };
    view! {
        <div class="controls">
            <TextField label="Cultures" value=cultures placeholder="all, or a list: 1-24, A" />
            {time_field(bench, "From", "first", part!(settings, from))}
            {time_field(bench, "To", "last", part!(settings, to))}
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
pub fn whom(bench: Bench, cultures: Binding<String>) -> impl IntoView {
    let groups = bench.lab.part(|scenario| {
        let own = scenario.fit.groups.iter().map(|group| group.name.clone());
        [ALL, MANIPULATED, CONTROLS].map(String::from).into_iter().chain(own).collect::<Vec<_>>()
    });
    let group =
        Memo::new(move |_| Some(cultures.get()).filter(|name| groups.read().contains(name)));
    let choose = move |name: Option<String>| {
        let first =
            || Some(write_list(&bench.open.opened.get_untracked()?.dataset.cultures[..1], &[true]));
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

fn fixes(bench: Bench) -> impl IntoView {
    let keys = Signal::derive(move || {
        bench
            .model()
            .spec()
            .parameters
            .iter()
            .map(|p| (p.key.clone(), p.key.clone()))
            .collect::<Vec<_>>()
    });
    rows(part!(bench.settings(), fixes), move |fix| {
        view! {
            <Select label="Fix" value=part!(fix, parameter) options=keys />
            <NumberField label="At" value=part!(fix, value) bounds=(-1e9, 1e9) />
            {whom(bench, part!(fix, cultures))}
        }
        .into_any()
    })
}

fn ticks(bench: Bench) -> Option<impl IntoView> {
    let dataset = bench.open.opened.get()?.dataset;
    if dataset.cultures.len() > MOST_TICKED {
        return Some(
            view! { <p class="about">"There are too many to tick. Type a list."</p> }.into_any(),
        );
    }
    let (settings, count) = (bench.settings(), dataset.cultures.len());
    let chosen = Memo::new(move |_| {
        let settings = settings.get();
        let list = settings.cultures.as_deref().unwrap_or(ALL);
        bench
            .with_roster(&settings, |roster| roster.select(list).ok())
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
