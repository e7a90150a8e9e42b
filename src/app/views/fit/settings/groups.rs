//! The rarer choices: groups, what they share, and each default.

use leptos::prelude::*;

use super::selection::{rows, whom};
use crate::app::components::controls::fields::{Check, Entry, Labelled, TextField};
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::lab::{Binding, part};
use crate::app::views::fit::Desk;
use crate::data::culture_list::write_list;
use crate::data::variables::heading;
use crate::inference::inputs::state_columns::state_columns;
use crate::inference::settings::{ALL, Named};
use crate::model::{Model, ParameterRole};

fn negated(flag: Binding<bool>) -> Binding<bool> {
    flag.zoom(|flag| !flag, |flag, on| *flag = !on)
}

pub fn panel(desk: Desk) -> AnyView {
    let settings = desk.settings();
    let zeros = part!(settings, zeros);
    let set_zeros = move |typed: String| typed.trim().parse().map(|rule| zeros.set(rule));
    view! {
        <details>
            <summary>"Groups, Σ and defaults"</summary>
            <div class="rules">
                <h3>"Groups"</h3>
                <p class="about">
                    "Unless you define your own, cultures with a fixed parameter are manipulated, "
                    "and the rest are controls."
                </p>
                {move || by_column(desk)}
                <Show when=move || settings.get().group_by.is_none()>{groups(desk)}</Show>
                <fieldset class="chips">
                    <legend>"Estimate separately for each group"</legend>
                    {move || separate(desk)}
                </fieldset>
                <h3>"Noise"</h3>
                <Check
                    label="Each group has its own Σ"
                    value=negated(part!(settings, shared_sigma))
                />
                <Show when=move || settings.get().method.takes().full_sigma>
                    <Check
                        label="Stages covary (full Σ, not diagonal)"
                        value=negated(part!(settings, diagonal_sigma))
                    />
                </Show>
                {omitted(desk)}
                <h3>"Defaults"</h3>
                <Check
                    label="A column named after a parameter fixes it"
                    value=negated(part!(settings, ignore_columns))
                />
                <Check
                    label="Adult mortality comes from dead adults, where counted"
                    value=negated(part!(settings, ignore_dead))
                />
                <Check
                    label="Leave out counts that the model makes impossible"
                    value=part!(settings, drop_impossible)
                />
                <Check
                    label="Leave out the steps after a culture has died out"
                    value=part!(settings, skip_extinct)
                />
                <Show when=move || desk.model().is_custom()>
                    <Check
                        label="Estimates keep to the ranges that you typed"
                        value=negated(part!(settings, ignore_ranges))
                    />
                </Show>
                <Labelled label="Where a method takes logs, a zero becomes (or drop)">
                    <Entry
                        label="Zeros"
                        text=Signal::derive(move || zeros.get().to_string())
                        commit=set_zeros
                        numeric=true
                    />
                </Labelled>
            </div>
        </details>
    }
    .into_any()
}

fn by_column(desk: Desk) -> Option<impl IntoView> {
    let dataset = desk.open.opened.get()?.dataset;
    let is_count = |name: &str| dataset.counts().iter().any(|column| column.name == name);
    let names =
        dataset.column_names().into_iter().filter(|&name| name != "time" && !is_count(name));
    let options =
        or_none("None", names.map(|name| (name.to_owned(), heading(name).to_owned())).collect());
    let value = desk.settings().zoom(
        |s| s.group_by.clone(),
        |s, column: Option<String>| {
            s.groups.retain(|_| column.is_none());
            s.group_by = column;
        },
    );
    Some(view! { <Select label="Groups from a column" value options /> })
}

fn groups(desk: Desk) -> impl IntoView {
    let groups = part!(desk.settings(), groups);
    let add = move |_| {
        let Some(opened) = desk.open.opened.get_untracked() else { return };
        let names = &opened.dataset.cultures;
        groups.update(|groups| {
            let cultures = write_list(&names[groups.len().min(names.len() - 1)..][..1], &[true]);
            groups.push(Named { name: format!("group {}", groups.len() + 1), cultures });
        });
    };
    let row = |group: Binding<Named>| {
        // "@" ends the name in a link.
        let name = group.zoom(
            |g| g.name.clone(),
            |g, name: String| {
                g.name =
                    if name.is_empty() { g.name.clone() } else { name.replace(['@', ','], " ") };
            },
        );
        view! {
            <TextField label="Group name" value=name />
            <TextField
                label="Its cultures"
                value=part!(group, cultures)
                placeholder="1-12, or RR*"
            />
        }
        .into_any()
    };
    (rows(groups, row), view! { <button on:click=add>"Add a group"</button> })
}

fn separate(desk: Desk) -> impl IntoView {
    let tick = move |key: String| {
        let (own, label) = (key.clone(), key.clone());
        let value = desk.settings().zoom(
            move |s| s.separate.contains(&own),
            move |s, on| {
                s.separate.retain(|other| *other != key);
                s.separate.extend(on.then(|| key.clone()));
            },
        );
        view! { <Check label value /> }
    };
    let model = desk.model();
    let estimable =
        model.spec().parameters.iter().filter(|parameter| parameter.role != ParameterRole::Habitat);
    estimable.map(|parameter| tick(parameter.key.clone())).collect_view()
}

fn omitted(desk: Desk) -> impl IntoView {
    let omitted = part!(desk.settings(), omitted);
    let stages = Signal::derive(move || {
        desk.model()
            .spec()
            .variables()
            .iter()
            .map(|s| (s.symbol.clone(), s.name.clone()))
            .collect::<Vec<_>>()
    });
    let add = move |_| {
        let name = stages.get_untracked().pop().unwrap_or_default().0;
        omitted.update(|omitted| omitted.push(Named { name, cultures: ALL.into() }));
    };
    let row = move |stage: Binding<Named>| {
        view! {
            <Select label="Leave out" value=part!(stage, name) options=stages />
            {whom(desk, part!(stage, cultures))}
        }
        .into_any()
    };
    view! {
        {rows(omitted, row)}
        <Show when=move || { stages.read().len() > 1 }>
            <button on:click=add>"Leave out a stage that the experimenter set"</button>
        </Show>
    }
}

/// For a typed-in model, the column that holds each state variable.
pub fn columns(desk: Desk) -> Option<impl IntoView> {
    let (model, dataset) = (desk.model(), desk.open.opened.get()?.dataset);
    if !model.is_custom() && !dataset.counts().is_empty() {
        return None;
    }
    let names = dataset.variable_names().into_iter().map(|name| (name.to_owned(), name.to_owned()));
    let options = or_none("Choose…", names.collect());
    let select = |(index, symbol): (usize, String)| {
        let (model, dataset, label) =
            (model.clone(), dataset.clone(), format!("Column for {symbol}"));
        let value = part!(desk.settings(), columns).zoom(
            move |chosen| state_columns(&dataset, model.spec(), chosen).swap_remove(index),
            move |chosen, column: Option<String>| {
                chosen.retain(|own| own.name != symbol);
                chosen.extend(column.map(|cultures| Named { name: symbol.clone(), cultures }));
            },
        );
        view! { <Select label value options=options.clone() /> }
    };
    let hidden = desk.lab.with(|scenario| scenario.fit.hidden().to_vec());
    let counted = model
        .spec()
        .stage_words()
        .into_iter()
        .take(model.variables())
        .filter(|(_, own)| !hidden.contains(own));
    let selects = counted.map(select).collect_view();
    Some(view! { <div class="controls">{selects}</div> })
}
