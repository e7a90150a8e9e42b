//! Typing a model, starting from a template, and keeping it.

use leptos::prelude::*;

use crate::app::components::controls::selects::Select;
use crate::app::lab::{Binding, Lab};
use crate::app::storage::library::Library;
use crate::data::stored::{Backup, BackupEntry, StoredModel};
use crate::model::ModelKind;
use crate::model::custom::syntax::SyntaxError;
use crate::model::custom::templates::{TEMPLATES, as_text};
use crate::model::setup::Setup;

fn open(lab: Lab, text: &str) {
    match ModelKind::custom(text) {
        Ok(model) => lab.edit(|scenario| scenario.adopt(Setup::new(&model))),
        Err(error) => lab.tell("That model cannot be opened.", [error.to_string()]),
    }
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
    let options = Signal::derive(move || {
        let saved = library
            .models
            .get()
            .into_iter()
            .filter_map(|(_, stored)| StoredModel::parse(&stored).ok());
        let templates = TEMPLATES
            .map(|template| (template.to_owned(), comment(template, 0).unwrap_or_default()));
        let mut options: Vec<_> = templates
            .into_iter()
            .chain(saved.map(|model| (model.text, format!("Saved: {}", model.name))))
            .collect();
        if options.iter().all(|option| option.0 != text.get()) {
            options.insert(0, (text.get(), "As typed".into()));
        }
        options
    });
    view! {
        <Select
            label="Template"
            value=Binding::new(text, move |text: String| open(lab, &text))
            options
        />
        <p class="about">{move || comment(&text.read(), 1)}</p>
    }
}

/// The last model that could be read stays on screen while the text has a fault.
#[component]
pub fn Editor() -> impl IntoView {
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
    let stored = move || match lab.model.get() {
        ModelKind::Custom(custom) => StoredModel::new(custom.title(), &custom.text).to_json(),
        _ => String::new(),
    };
    let reading = move || {
        let ModelKind::Custom(custom) = lab.model.get() else { return None };
        let notes = custom.notes.iter().map(|note| view! { <p class="notice">{note.clone()}</p> });
        let all = (notes.collect_view(), view! { <p class="about">{custom.reading.clone()}</p> });
        fault.read().is_none().then_some(all)
    };
    let is_saved = move || library.models.read().iter().any(|model| model.1 == stored());
    let save = move |_| {
        if let Err(refusal) = library.save_model(&stored()) {
            lab.tell(
                refusal.message(),
                ["The model is not saved, but the link holds all of it.".into()],
            );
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
                <span class="aside">"x' = … is a step; a = 1 [0, 2] a slider."</span>
            </div>
        </div>
    }
}

/// For the library's list.
pub fn saved_models(lab: Lab, library: Library) -> impl IntoView {
    let line = move |(id, stored): (String, String)| {
        let model = StoredModel::parse(&stored);
        let name = model.as_ref().map_or(id.clone(), |stored| stored.name.clone());
        let about =
            model.as_ref().err().map(|error| format!("Kept, but cannot be opened: {error}."));
        let file = format!("{name}.json");
        let mut backup = Backup::new(Vec::new());
        backup.models.push(BackupEntry { id: id.clone(), text: stored.clone() });
        let labels = ["Download", "Delete"].map(|action| format!("{action} {name}"));
        view! {
            <li>
                <div>
                    <button
                        class="link"
                        on:click=move |_| model.iter().for_each(|stored| open(lab, &stored.text))
                    >
                        {name}
                    </button>
                    <p class="about">{about}</p>
                </div>
                <button
                    aria-label=labels[0].clone()
                    on:click=move |_| crate::app::browser::download(
                        &file,
                        crate::app::browser::JSON,
                        &backup.to_json(),
                    )
                >
                    "Download"
                </button>
                <button
                    aria-label=labels[1].clone()
                    on:click=move |_| {
                        (library.deleted_model.set(Some(stored.clone())), library.delete_model(&id))
                            .1
                    }
                >
                    "Delete"
                </button>
            </li>
        }
    };
    let models = library.models.get();
    let undo = library.deleted_model.get().map(|stored| {
        let undo = move |_| {
            library.deleted_model.set(library.save_model(&stored).is_err().then(|| stored.clone()))
        };
        view! {
            <div class="notice" role="status">
                <p>"Deleted a model."</p>
                <button on:click=undo>"Undo"</button>
            </div>
        }
    });
    let list = (!models.is_empty()).then(|| {
        view! {
            <h3>"Your models"</h3>
            <ul class="shelf" aria-label="Your models">
                {models.into_iter().map(line).collect_view()}
            </ul>
        }
    });
    (undo, list)
}
