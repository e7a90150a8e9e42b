//! Taking a view into an exercise, from wherever the lecturer is.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::lab::{Binding, Lab};
use crate::app::storage::exercises::Exercises;
use crate::app::storage::library::Library;
use crate::lesson::error::LessonError;
use crate::lesson::{Lesson, Step};
use crate::scenario::sharing::Course;
use crate::scenario::{Scenario, View};
use crate::text::{counted, quoted};

/// Opens the builder at a step. The model's values stay, for the step after it.
pub fn edit(lab: Lab, id: String, page: usize) {
    lab.notice.set(None);
    lab.edit(|scenario| {
        scenario.view = View::Lessons;
        scenario.sharing.course = Course { editing: Some(id), page, ..Course::default() };
    });
    browser::scroll_to_top();
}

/// The view as a step. A title and a note that it was given become the step's own.
fn as_step(scenario: &Scenario) -> Step {
    let mut view = scenario.clone();
    let title = std::mem::take(&mut view.sharing.title);
    let text = std::mem::take(&mut view.sharing.note);
    Step { title, text, link: view.link_of_view(), ..Step::default() }
}

/// `change` gives the page to open. With no `id`, a new exercise is begun.
fn amend(
    lab: Lab,
    exercises: Exercises,
    id: Option<String>,
    change: impl Fn(&mut Lesson) -> usize,
) {
    let found = id.and_then(|id| Some((untrack(|| exercises.get(&id))?.ok()?, id)));
    let (lesson, id) = found.unzip();
    let mut lesson = lesson.unwrap_or_default();
    let page = change(&mut lesson);
    let saved: Result<_, LessonError> = match id {
        Some(id) => exercises.save(&id, &lesson).map(|()| id),
        None => exercises.add(&lesson),
    };
    match saved {
        Ok(id) => edit(lab, id, page),
        Err(error) => lab.tell("The exercise was not changed.", [error.to_string()]),
    }
}

fn add_step(lab: Lab, exercises: Exercises, id: Option<String>) {
    amend(lab, exercises, id, |lesson| {
        lesson.steps.push(lab.peek(as_step));
        lesson.steps.len() - 1
    });
}

/// For the Share panel, unless the bar below already offers it.
#[component]
pub fn AddStep() -> impl IntoView {
    let lab = Lab::get();
    let exercises = Library::get().exercises;
    let target = RwSignal::new(None::<String>);
    let options = Signal::derive(move || {
        let named = |id: String| Some((id.clone(), exercises.get(&id)?.ok()?.name().to_owned()));
        or_none("A new exercise", exercises.kept.all().into_keys().filter_map(named).collect())
    });
    let is_offered = lab.part(|s| s.view != View::Lessons && s.sharing.course.editing.is_none());
    view! {
        <Show when=move || is_offered.get()>
            <Show when=move || { options.read().len() > 1 }>
                <Select label="Add to" value=Binding::of(target) options />
            </Show>
            <button on:click=move |_| add_step(lab, exercises, target.get_untracked())>
                "Add this view as a step"
            </button>
        </Show>
    }
}

/// Above every view while an exercise is being built.
#[component]
pub fn BuildingBar() -> impl IntoView {
    let lab = Lab::get();
    let exercises = Library::get().exercises;
    let building = lab.part(|s| {
        let course = &s.sharing.course;
        let is_roaming = s.view != View::Lessons && !course.is_followed();
        Some((course.editing.clone().filter(|_| is_roaming)?, course.page))
    });
    move || {
        let (id, page) = building.get()?;
        let lesson = exercises.get(&id)?.ok()?;
        let id = StoredValue::new(id);
        let replace = move |_| {
            amend(lab, exercises, Some(id.get_value()), |lesson| {
                if let Some(step) = lesson.steps.get_mut(page) {
                    step.link = lab.peek(as_step).link;
                }
                page
            });
        };
        let replace = (page < lesson.steps.len())
            .then(|| view! { <button on:click=replace>"Use it for step "{page + 1}</button> });
        let name = quoted(lesson.name());
        let steps = counted(lesson.steps.len(), "step");
        let add = move |_| add_step(lab, exercises, id.try_get_value());
        let back = move |_| edit(lab, id.get_value(), page);
        Some(view! {
            <section class="offer" aria-label="Exercise being built">
                <p>{name}" has "{steps}". Choose a step's plot and sliders under Share."</p>
                <button class="primary" on:click=add>"Add this view as a step"</button>
                {replace}
                <button on:click=back>"Back to the editor"</button>
            </section>
        })
    }
}
