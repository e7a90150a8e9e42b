//! Typing a model, starting from a template, and keeping it.

use leptos::prelude::*;

use crate::app::components::controls::selects::Select;
use crate::app::components::library::list::{List, Row, list};
use crate::app::components::results::symbol::typeset;
use crate::app::lab::{Binding, Lab};
use crate::app::storage::library::Library;
use crate::app::subscriptions::watch;
use crate::data::stored::StoredError;
use crate::library::key::Kind;
use crate::library::model::StoredModel;
use crate::model::ModelKind;
use crate::model::custom::syntax::SyntaxError;
use crate::model::custom::templates::{TEMPLATES, as_text, is_users_own};
use crate::model::setup::Setup;
use crate::scenario::View;

fn open(lab: Lab, model: &StoredModel) {
    match model.setup() {
        Ok(setup) => lab.edit(|scenario| scenario.adopt(setup)),
        Err(error) => lab.tell("That model cannot be opened.", [error.to_string()]),
    }
}

/// Each with its id.
fn models(library: Library) -> Vec<(String, Result<StoredModel, StoredError>)> {
    let all = library.read(Kind::Model, |store| store.all(Kind::Model));
    all.into_iter().map(|(id, text)| (id, StoredModel::parse(&text))).collect()
}

pub fn edit_button(lab: Lab) -> impl IntoView {
    let edit = move |_| match ModelKind::custom(&lab.peek(|scenario| as_text(&scenario.setup))) {
        Ok(model) => lab.edit(|s| s.adopt(Setup { model, ..s.setup.clone() })),
        Err(error) => lab.tell("These values cannot be written as a model.", [error.to_string()]),
    };
    view! {
        <button class="link" on:click=edit>
            "Edit these equations"
        </button>
    }
}

#[component]
pub fn Templates() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let text = lab.part(|scenario| as_text(&scenario.setup));
    let comment =
        |text: &str, line: usize| text.lines().nth(line)?.strip_prefix("# ").map(str::to_owned);
    let options = Memo::new(move |_| {
        let named = |text: &str| {
            let name = comment(text, 0).unwrap_or_default();
            (StoredModel::as_typed(&name, text), name)
        };
        let mut options = Vec::from(TEMPLATES.map(named));
        for model in models(library).into_iter().filter_map(|(_, model)| model.ok()) {
            let label = format!("Saved: {}", model.label());
            let namesakes = options.iter().filter(|(other, _)| other.label() == model.label());
            let label = match namesakes.filter(|(_, name)| name.starts_with("Saved")).count() {
                0 => label,
                before => format!("{label}, no. {}", before + 1),
            };
            options.push((model, label));
        }
        for model in watch(lab.set_aside).unwrap_or_default().iter().filter_map(StoredModel::of) {
            if options.iter().all(|(other, _)| *other != model) {
                let label = format!("Not saved: {}", model.label());
                options.push((model, label));
            }
        }
        options
    });
    // The same with its values, or failing that its text alone. `None` is a model as typed.
    let chosen = Memo::new(move |_| {
        let on_screen = lab.with(|scenario| StoredModel::of(&scenario.setup))?;
        let options = options.read();
        let exactly = options.iter().position(|(model, _)| *model == on_screen);
        let as_typed = StoredModel::as_typed(&on_screen.name, &on_screen.text);
        exactly.or_else(|| options.iter().position(|(model, _)| *model == as_typed))
    });
    let value = Binding::new(chosen, move |index: Option<usize>| {
        index.into_iter().for_each(|index| open(lab, &options.get_untracked()[index].0));
    });
    let options = Signal::derive(move || {
        let typed = chosen.get().is_none().then(|| (None, "As typed".to_owned()));
        let listed = options.get().into_iter().enumerate().map(|(i, (_, name))| (Some(i), name));
        typed.into_iter().chain(listed).collect::<Vec<_>>()
    });
    let is_own = Memo::new(move |_| is_users_own(&lab.model.read()));
    let about = move || {
        let source = if is_own.get() { "" } else { " The values are not from data." };
        comment(&text.read(), 1).map(|line| typeset(&(line + source)))
    };
    view! {
        <Show when=move || is_own.get()>
            <Select label="Template" value options />
        </Show>
        <p class="about">{about}</p>
    }
}

/// The text of a template is folded away. The fold stays when an edit makes the model the user's
/// own, so that the cursor is not lost.
#[component]
pub fn Editor() -> impl IntoView {
    let lab = Lab::get();
    let is_own = Memo::new(move |_| is_users_own(&lab.model.read()));
    let fold = NodeRef::<leptos::html::Details>::new();
    Effect::new(move || {
        let is_own = is_own.get();
        if let Some(fold) = fold.get().filter(|fold| is_own || !has_focus(fold)) {
            drop(fold.toggle_attribute_with_force("open", is_own));
        }
    });
    view! {
        <details class="source" class:own=is_own node_ref=fold>
            <summary>"Edit these equations"</summary>
            <Text />
        </details>
    }
}

fn has_focus(element: &web_sys::Element) -> bool {
    element.matches(":focus-within").unwrap_or(false)
}

/// The last model that could be read stays on screen while the text has a fault.
#[component]
fn Text() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let text = lab.part(|scenario| as_text(&scenario.setup));
    let fault = RwSignal::new(None::<(SyntaxError, String)>);
    Effect::new(move || {
        text.track();
        fault.set(None);
    });
    let area = NodeRef::<leptos::html::Textarea>::new();
    let take = move |typed: String| match ModelKind::custom(&typed) {
        Ok(model) => {
            fault.set(None);
            lab.adjust("eq", |s| s.adopt(s.setup.edited(&model)));
        }
        Err(error) => fault.set(Some((error, typed))),
    };
    let pointer = move || {
        let (error, typed) = fault.get()?;
        let line = typed.lines().nth(error.place.line - 1).unwrap_or("");
        let column = error.place.column - 1;
        let from = column.saturating_sub(30);
        let excerpt: String = line.chars().skip(from).take(42).collect();
        let add = error.line.clone().map(|line| {
            let amended = format!("{}\n{line}", typed.trim_end());
            let add = move |_| {
                area.get_untracked().iter().for_each(|textarea| textarea.set_value(&amended));
                take(amended.clone());
            };
            view! { <button on:click=add>{format!("Add {line}")}</button> }
        });
        Some(view! {
            <div class="refusal" role="alert">
                {error.to_string()}
                <pre aria-hidden="true">{format!("{excerpt}\n{}^", " ".repeat(column - from))}</pre>
                {add}
            </div>
        })
    };
    let stored = lab.part(|scenario| StoredModel::of(&scenario.setup));
    let reading = move || {
        let ModelKind::Custom(custom) = lab.model.get() else { return None };
        let notes = custom.notes.iter().map(|note| view! { <p class="notice">{note.clone()}</p> });
        let all = (notes.collect_view(), view! { <p class="about">{custom.reading.clone()}</p> });
        fault.read().is_none().then_some(all)
    };
    let is_saved = move || {
        let key = stored.read().as_ref().filter(|_| fault.read().is_none()).map(StoredModel::key);
        key.is_some_and(|key| {
            library.read(Kind::Model, |store| {
                store.read(&key).is_some() && store.refusal(&key).is_none()
            })
        })
    };
    let save = move |_| {
        if let Some(model) = stored.get_untracked() {
            library.write(|store| store.add_model(&model));
        }
    };
    view! {
        <div class="editor">
            <textarea
                aria-label="Equations of your model"
                aria-invalid=move || fault.read().is_some().then_some("true")
                rows=move || text.read().lines().count().clamp(5, 11) + 1
                spellcheck="false"
                autocapitalize="off"
                wrap="off"
                prop:value=text
                node_ref=area
                on:input=move |event| take(event_target_value(&event))
            />
            {pointer}
            {reading}
            <div class="controls">
                <button disabled=move || is_saved() || fault.read().is_some() on:click=save>
                    {move || if is_saved() { "Saved" } else { "Save model" }}
                </button>
                <span class="aside">"x' = … defines a step; a = 1 [0, 2] makes a slider."</span>
            </div>
        </div>
    }
}

/// For the library's list.
pub fn saved_models(lab: Lab, library: Library) -> AnyView {
    let row = |(id, model): (String, Result<StoredModel, StoredError>)| match model {
        Ok(model) => Row::new(Kind::Model.key(&id), model.label(), model.summary()),
        Err(error) => Row::unreadable(Kind::Model.key(&id), &error),
    };
    let open = move |id: String| {
        let found = untrack(|| models(library)).into_iter().find(|(other, _)| *other == id);
        if let Some((_, Ok(model))) = found {
            open(lab, &model);
            lab.go_to(View::Simulate);
        }
    };
    list(List {
        label: "Your models",
        is_headed: true,
        rows: Signal::derive(move || models(library).into_iter().map(row).collect()),
        open: Callback::new(open),
        before_delete: None,
    })
}
