//! The list of the lecturer's own exercises.

use leptos::prelude::*;
use web_sys::File;

use super::building::edit;
use crate::app::browser;
use crate::app::components::results::card::Card;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::lesson::Lesson;
use crate::text::{counted, quoted};

pub async fn open_file(lab: Lab, library: Library, file: File) {
    let added = browser::read_text(&file).await.and_then(|text| {
        let lesson = Lesson::from_file(&text)?;
        lesson.check_links()?;
        Ok(library.exercises.add(&lesson)?)
    });
    match added {
        Ok(id) => edit(lab, id, 0),
        Err(reason) => {
            lab.tell(format!("{} was not opened.", quoted(&file.name())), [reason.to_string()]);
            browser::scroll_to_top();
        }
    }
}

#[component]
pub fn ExerciseShelf() -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let exercises = library.exercises;
    let deleted = RwSignal::new(None::<String>);
    let line = move |(id, text): (String, String)| {
        let (name, about) = match exercises.get(&id)? {
            Ok(lesson) => (lesson.name().to_owned(), counted(lesson.steps.len(), "step")),
            Err(reason) => (id.clone(), format!("Kept, but cannot be opened: {reason}")),
        };
        let doomed = id.clone();
        let label = format!("Delete {name}");
        let delete = move |_| {
            exercises.kept.remove(&id);
            deleted.set(Some(text.clone()));
        };
        let row = view! {
            <li>
                <div>
                    <button class="link" on:click=move |_| edit(lab, doomed.clone(), 0)>
                        {name.clone()}
                    </button>
                    <p class="about">{about}</p>
                </div>
                <button aria-label=label on:click=delete>"Delete"</button>
            </li>
        };
        Some((name.to_lowercase(), row))
    };
    let lines = move || {
        let mut lines: Vec<_> = exercises.kept.all().into_iter().filter_map(line).collect();
        lines.sort_by(|(a, _), (b, _)| a.cmp(b));
        lines.into_iter().map(|(_, row)| row).collect_view()
    };
    let undo = move |_| {
        deleted.try_update(Option::take).flatten().map(|text| exercises.add_stored(text));
    };
    let begin =
        move |_| exercises.add(&Lesson::default()).into_iter().for_each(|id| edit(lab, id, 0));
    let chosen = move |event| {
        for file in browser::chosen_files(&event) {
            wasm_bindgen_futures::spawn_local(open_file(lab, library, file));
        }
    };
    view! {
        <Card title="Your own exercises">
            <ul class="shelf" aria-label="Your exercises">{lines}</ul>
            <Show when=move || deleted.read().is_some()>
                <div class="notice" role="status">
                    <p>"The exercise is deleted."</p>
                    <button on:click=undo>"Undo"</button>
                </div>
            </Show>
            <p class="about">
                "Make steps of any views, with your own text and questions, and give the class one \
                 link. They are kept in this browser, and in the backup under Data."
            </p>
            <div class="controls">
                <button on:click=begin>"New exercise"</button>
                <label class="button">
                    "Open an exercise's file" <input type="file" class="hidden" on:change=chosen />
                </label>
            </div>
        </Card>
    }
}
