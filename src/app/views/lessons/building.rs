//! Taking a view into an exercise, from wherever the lecturer is.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::components::controls::selects::{Select, or_none};
use crate::app::lab::{Binding, Lab};
use crate::app::outgoing::Outgoing;
use crate::app::storage::library::Library;
use crate::app::views::data::incoming::Incoming;
use crate::lesson::{Lesson, Step};
use crate::library::key::Kind;
use crate::scenario::View;
use crate::scenario::sharing::Course;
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

/// What taking a view into an exercise works on.
#[derive(Clone, Copy)]
struct Building {
    lab: Lab,
    library: Library,
    outgoing: Outgoing,
    incoming: Incoming,
}

impl Building {
    fn get() -> Self {
        Self {
            lab: Lab::get(),
            library: Library::get(),
            outgoing: Outgoing::get(),
            incoming: Incoming::get(),
        }
    }

    fn exercise(self, id: &str) -> Option<Lesson> {
        self.library.read(Kind::Exercise, |store| store.exercise(id))?.ok()
    }

    /// Gives the view to the step at `page`, or to a new one. No `id` begins an exercise.
    fn take_view(self, id: Option<String>, page: Option<usize>) {
        let mut view = untrack(|| self.outgoing.scenario());
        if view.view == View::Data && self.incoming.reviewing.get_untracked() {
            let advice = "Add the file to the library first, and then add its view.".to_owned();
            return self.lab.tell("A step cannot show a file that is being imported.", [advice]);
        }
        let found = id.and_then(|id| Some((untrack(|| self.exercise(&id))?, id)));
        let mut lesson = found.as_ref().map(|(base, _)| base.for_students()).unwrap_or_default();
        if let Some((id, packed)) = view.dataset.clone().zip(view.sharing.packed.take()) {
            lesson.carry(&id, Some(packed));
            lesson.rename_data(&id, view.dataset_name());
        }
        let page = page.filter(|&page| page < lesson.steps.len()).unwrap_or_else(|| {
            lesson.steps.push(Step::default());
            lesson.steps.len() - 1
        });
        let step = &mut lesson.steps[page];
        // A title and a note that the view was given become the step's own.
        let given = [&mut view.sharing.title, &mut view.sharing.note].map(std::mem::take);
        for (words, given) in [&mut step.title, &mut step.text].into_iter().zip(given) {
            if words.is_empty() {
                *words = given;
            }
        }
        step.link = view.link_of_view();
        let saved = self.library.write(|store| match &found {
            Some((base, id)) => store.save_exercise(id, base, &lesson),
            None => store.add_exercise(&lesson),
        });
        match saved {
            Ok(id) => {
                self.outgoing.forget_tick();
                edit(self.lab, id.clone(), page);
                if let Some((base, _)) = found.filter(|(base, _)| page < base.steps.len()) {
                    self.library.write(|store| store.put_step_in_bin(&id, &base, page));
                    let advice = "The step as it was is under Recently deleted.".to_owned();
                    self.lab.tell(format!("Step {} has its new view.", page + 1), [advice]);
                }
            }
            Err(error) => self.lab.tell("The exercise was not changed.", [error.to_string()]),
        }
    }
}

/// For the Share panel, unless the bar below already offers it.
#[component]
pub fn AddStep() -> impl IntoView {
    let tools = Building::get();
    let Building { lab, library, .. } = tools;
    let target = RwSignal::new(None::<String>);
    let options = Signal::derive(move || {
        let named =
            |(id, _): (String, _)| Some((id.clone(), tools.exercise(&id)?.name().to_owned()));
        let all = library.read(Kind::Exercise, |store| store.all(Kind::Exercise));
        or_none("A new exercise", all.into_iter().filter_map(named).collect())
    });
    let is_offered = lab.part(|s| s.view != View::Lessons && s.sharing.course.editing.is_none());
    view! {
        <Show when=move || is_offered.get()>
            <Show when=move || { options.read().len() > 1 }>
                <Select label="Add to" value=Binding::of(target) options />
            </Show>
            <button on:click=move |_| tools.take_view(target.get_untracked(), None)>
                "Add this view as a step"
            </button>
        </Show>
    }
}

/// Above every view while an exercise is being built.
#[component]
pub fn BuildingBar() -> impl IntoView {
    let tools = Building::get();
    let lab = tools.lab;
    let building = lab.part(|s| {
        let course = &s.sharing.course;
        let is_roaming = s.view != View::Lessons && !course.is_followed();
        Some((course.editing.clone().filter(|_| is_roaming)?, course.page))
    });
    move || {
        let (id, page) = building.get()?;
        let lesson = tools.exercise(&id)?;
        let id = StoredValue::new(id);
        let replace = move |_| tools.take_view(id.try_get_value(), Some(page));
        let replace = (page < lesson.steps.len())
            .then(|| view! { <button on:click=replace>"Use it for step "{page + 1}</button> });
        let name = quoted(lesson.name());
        let steps = counted(lesson.steps.len(), "step");
        let add = move |_| tools.take_view(id.try_get_value(), None);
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
