//! The rarer choices: groups, what they share, and each default.

use leptos::prelude::*;

use super::selection::{rows, whom};
use crate::app::components::controls::fields::{Check, Entry, Labelled, TextField};
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::error::FieldError;
use crate::app::lab::{Binding, part};
use crate::app::views::fit::FitControls;
use crate::data::culture_list::ALL;
use crate::data::culture_list::write_list;
use crate::inference::inputs::group_columns;
use crate::inference::inputs::state_columns::state_columns;
use crate::inference::settings::Named;
use crate::model::{Model, ParameterRole};

fn negated(flag: Binding<bool>) -> Binding<bool> {
    flag.zoom(|flag| !flag, |flag, on| *flag = !on)
}

pub fn panel(controls: FitControls) -> AnyView {
    let settings = controls.settings();
    let zeros = part!(settings, zeros);
    let set_zeros = move |typed: String| {
        zeros.set(typed.trim().parse()?);
        Ok::<_, FieldError>(())
    };
    view! {
        <details>
            <summary>"Groups, Σ and defaults"</summary>
            <div class="rules">
                <h3>"Groups"</h3>
                <p class="about">
                    "Unless you define your own, cultures with a fixed parameter are manipulated, "
                    "and the rest are controls."
                </p>
                {move || by_column(controls)}
                <Show when=move || settings.get().group_by.is_none()>{groups(controls)}</Show>
                <fieldset class="chips" disabled=move || settings.get().effects>
                    <legend>"Estimate separately for each group"</legend>
                    {move || separate(controls)}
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
                {omitted(controls)}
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
                <Show when=move || controls.model().is_custom()>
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

fn by_column(controls: FitControls) -> Option<impl IntoView> {
    let dataset = controls.open.opened.get()?.dataset;
    let names = group_columns::names(&dataset).into_iter();
    let options = or_none("None", names.map(|name| (name.clone(), name)).collect());
    let value = controls.settings().zoom(
        move |s| s.group_by.as_ref().map(|name| group_columns::as_offered(&dataset, name)),
        |s, column: Option<String>| {
            s.effects &= column.is_some();
            s.groups.retain(|_| column.is_none());
            s.group_by = column;
        },
    );
    Some(view! { <Select label="Groups from a column" value options /> })
}

fn groups(controls: FitControls) -> impl IntoView {
    let groups = part!(controls.settings(), groups);
    let add = move |_| {
        let Some(opened) = controls.open.opened.get_untracked() else { return };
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

fn separate(controls: FitControls) -> impl IntoView {
    let tick = move |key: String| {
        let wanted = key.clone();
        let label = key.clone();
        let value = controls.settings().zoom(
            move |s| s.effects || s.separate.contains(&wanted),
            move |s, on| {
                s.separate.retain(|other| *other != key);
                s.separate.extend(on.then(|| key.clone()));
            },
        );
        view! { <Check label value /> }
    };
    let model = controls.model();
    let estimable =
        model.spec().parameters.iter().filter(|parameter| parameter.role != ParameterRole::Habitat);
    estimable.map(|parameter| tick(parameter.key.clone())).collect_view()
}

fn omitted(controls: FitControls) -> impl IntoView {
    let omitted = part!(controls.settings(), omitted);
    let stages = Signal::derive(move || {
        controls
            .model()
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
            {whom(controls, part!(stage, cultures))}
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
pub fn columns(controls: FitControls) -> Option<impl IntoView> {
    let model = controls.model();
    let dataset = controls.open.opened.get()?.dataset;
    if !model.is_custom() && !dataset.counts().is_empty() {
        return None;
    }
    let names = dataset.variable_names().into_iter().map(|name| (name.to_owned(), name.to_owned()));
    let options = or_none("Choose…", names.collect());
    let select = |(index, symbol): (usize, String)| {
        let model = model.clone();
        let dataset = dataset.clone();
        let label = format!("Column for {symbol}");
        let value = part!(controls.settings(), columns).zoom(
            move |chosen| state_columns(&dataset, model.spec(), chosen).swap_remove(index),
            move |chosen, column: Option<String>| {
                chosen.retain(|named| named.name != symbol);
                chosen.extend(column.map(|cultures| Named { name: symbol.clone(), cultures }));
            },
        );
        view! { <Select label value options=options.clone() /> }
    };
    let hidden = controls.lab.with(|scenario| scenario.fit.hidden().to_vec());
    let counted = model
        .spec()
        .stage_words()
        .into_iter()
        .take(model.variables())
        .filter(|(_, symbol)| !hidden.contains(symbol));
    let selects = counted.map(select).collect_view();
    Some(view! { <div class="controls">{selects}</div> })
}
