//! Lessons: the list of them, the lecturer's own exercises, and handing in.

mod builder;
mod building;
mod choices;
mod collect;
mod data_tick;
mod finish;
mod guide;
mod question;
mod received;
mod sending;
mod shelf;
mod step_editor;
mod step_list;
mod words;

use leptos::prelude::*;

use crate::app::classroom::Classroom;
use crate::app::components::results::symbol::paragraphs;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::content::{BuiltInLesson, Texts};
use crate::app::lab::Lab;
use crate::app::storage::library::Library;
use crate::library::key::Kind;
use crate::scenario::sharing::Course;

pub use building::{AddStep, BuildingBar};
pub use collect::Collected;
pub use guide::Guide;
pub use step_editor::SetAside;
pub use words::Help;

#[derive(Clone, PartialEq)]
enum Screen {
    List,
    Builder(String),
    Finish,
}

#[component]
pub fn LessonsView() -> impl IntoView {
    let lab = Lab::get();
    let room = Classroom::get();
    collect::take_dropped_files();
    let screen = Memo::new(move |_| {
        let editing = lab.with(|scenario| scenario.sharing.course.editing.clone());
        match room.followed() {
            Some(followed) if room.page.get() == followed.lesson.steps.len() => Screen::Finish,
            Some(_) => Screen::List,
            None => editing.map_or(Screen::List, Screen::Builder),
        }
    });
    move || {
        let screen = screen.get();
        untrack(|| match screen {
            Screen::List => list().into_any(),
            Screen::Builder(id) => builder::builder(id),
            Screen::Finish => finish::Finish().into_any(),
        })
    }
}

fn list() -> impl IntoView {
    let room = Classroom::get();
    let texts = Texts::get();
    let library = Library::get();
    let card = move |(index, BuiltInLesson { id, lesson }): (usize, &BuiltInLesson)| {
        let to_start = lesson.clone();
        let course = Course { lesson: Some(id.clone()), ..Course::default() };
        let work = library.read(Kind::Answers, |store| store.answers(id));
        let id = id.clone();
        let resume = move |_| room.resume(&id, &to_start, course.clone());
        view! {
            <li class="card">
                <h2>
                    {index + 1}". "
                    <button class="link" on:click=resume>{lesson.title.clone()}</button>
                </h2>
                {paragraphs(&lesson.text)}
                <p class="about">{received::progress(lesson, &work)}</p>
            </li>
        }
    };
    let resume = move || {
        let followed = room.followed().filter(|_| room.fault().is_none())?;
        let page = room.page.get();
        Some(view! {
            <div class="offer">
                <p>"You are at step "{page + 1}" of "{followed.lesson.name().to_owned()}"."</p>
                <button class="primary" on:click=move |_| room.turn_to(page)>"Go to it"</button>
            </div>
        })
    };
    let detail =
        Some("Short tours, each step a live view with something to try and a question.".to_owned());
    view! {
        <ViewHeading title="Lessons" headline=None detail />
        <Status of=texts.task.control />
        {resume}
        {received::exercises()}
        <ul class="lessons">
            {move || {
                let content = texts.content()?;
                Some(content.lessons.iter().enumerate().map(card).collect_view())
            }}
        </ul>
        <div class="columns even">
            <shelf::ExerciseShelf />
            <collect::Collect />
        </div>
        <collect::Tables />
        <details>
            <summary>"Glossary"</summary>
            {move || texts.content().map(|content| words::definitions(&content.glossary))}
        </details>
    }
}
