//! The exercises whose links this browser has opened, so that a student can get back to them.

use leptos::prelude::*;

use crate::app::classroom::Classroom;
use crate::app::components::library::list::{List, Row, list};
use crate::app::storage::library::Library;
use crate::lesson::work::Work;
use crate::lesson::{Lesson, markup};
use crate::library::key::Kind;
use crate::scenario::sharing::Course;
use crate::text::counted;

/// "3 steps. You left off at step 2, with 1 answer."
pub fn progress(lesson: &Lesson, work: &Work) -> String {
    let steps = counted(lesson.steps.len(), "step");
    let answers = counted(work.answered(), "answer");
    match work.page {
        0 if work.is_blank() => steps,
        page if page >= lesson.steps.len() => format!("{steps}. You finished, with {answers}."),
        page => format!("{steps}. You left off at step {}, with {answers}.", page + 1),
    }
}

pub fn exercises() -> impl IntoView {
    let room = Classroom::get();
    let library = Library::get();
    let read = |text: &str| {
        let work = Work::parse(text).ok()?;
        Some((Lesson::unpack(&work.exercise).ok()?, work))
    };
    let rows = Signal::derive(move || {
        let row = |(id, text): (String, String)| {
            let (lesson, work) = read(&text)?;
            let name = markup::plain(lesson.name());
            Some(Row::new(Kind::Answers.key(&id), name, progress(&lesson, &work)))
        };
        let all = library.read(Kind::Answers, |store| store.all(Kind::Answers));
        all.into_iter().filter_map(row).collect()
    });
    let open = Callback::new(move |id: String| {
        let text = library.peek(|store| store.read(&Kind::Answers.key(&id)));
        if let Some((lesson, work)) = text.as_deref().and_then(read) {
            room.resume(
                &id,
                &lesson,
                Course { exercise: Some(work.exercise), ..Course::default() },
            );
        }
    });
    let label = "Exercises that you were given";
    view! {
        <section class="card received">
            {list(List { label, is_headed: true, rows, open, before_delete: None })}
        </section>
    }
}
