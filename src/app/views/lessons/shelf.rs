//! The list of the lecturer's own exercises.

use leptos::prelude::*;
use web_sys::File;

use super::building::edit;
use crate::app::browser;
use crate::app::components::library::bin::recently_deleted;
use crate::app::components::library::list::{List, Row, list};
use crate::app::components::results::card::Card;
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;
use crate::library::exercise::StoredExercise;
use crate::library::key::Kind;
use crate::text::{counted, quoted};

pub async fn open_file(lab: Lab, library: Library, file: File) {
    let added = browser::read_text(&file).await.and_then(|text| {
        let lesson = Lesson::from_file(&text)?;
        lesson.steps.first().ok_or(LessonError::NoSteps)?;
        lesson.check_links()?;
        Ok(library.write(|store| store.add_exercise(&lesson))?)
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
    let row = |(id, text): (String, String)| {
        let key = Kind::Exercise.key(&id);
        match StoredExercise::lesson_of(&text) {
            Ok(lesson) => Row::new(
                key,
                lesson.name().into(),
                format!("{}.", counted(lesson.steps.len(), "step")),
            ),
            Err(reason) => Row::unreadable(key, &reason),
        }
    };
    let all = move || library.read(Kind::Exercise, |store| store.all(Kind::Exercise));
    let exercises = List {
        label: "Your exercises",
        is_headed: false,
        rows: Signal::derive(move || all().into_iter().map(row).collect()),
        open: Callback::new(move |id| edit(lab, id, 0)),
        before_delete: None,
    };
    let begin = move |_| {
        let added = library.write(|store| store.add_exercise(&Lesson::default()));
        added.into_iter().for_each(|id| edit(lab, id, 0));
    };
    let taught = [Kind::Exercise, Kind::Step, Kind::Answers];
    let chosen = move |event| {
        for file in browser::chosen_files(&event) {
            wasm_bindgen_futures::spawn_local(open_file(lab, library, file));
        }
    };
    view! {
        <Card title="Your own exercises">
            {list(exercises)}
            <p class="about">
                "Turn any views into steps, with your own text and questions, and give the class \
                 one link. Exercises are kept in this browser, and in the backup under Data."
            </p>
            <div class="controls">
                <button on:click=begin>"New exercise"</button>
                <label class="button">
                    "Open an exercise's file" <input type="file" class="hidden" on:change=chosen />
                </label>
            </div>
            {recently_deleted(false, move |key| taught.contains(&key.kind))}
        </Card>
    }
}
