//! The lesson that is being followed, and the student's work on it.

mod hand_in;
mod returning;

use std::sync::Arc;

use leptos::prelude::*;

use super::content::{Content, Texts};
use super::lab::Lab;
use super::storage::library::Library;
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;
use crate::lesson::work::Work;
use crate::library::key::{Key, Kind};
use crate::scenario::sharing::Course;
use crate::scenario::{Scenario, View};
use crate::text::{counted, quoted};

#[derive(Debug, PartialEq)]
pub struct Followed {
    /// Under which its answers are kept.
    pub id: String,
    pub lesson: Lesson,
}

#[derive(Clone, Copy)]
pub struct Classroom {
    lab: Lab,
    library: Library,
    /// An error says why the link's lesson cannot be followed.
    pub found: Memo<Option<Result<Arc<Followed>, LessonError>>>,
    pub page: Memo<usize>,
    pub work: Memo<Work>,
    /// Whether the lecturer is trying their own exercise.
    pub is_preview: Memo<bool>,
    /// The answers of a preview, which are never stored.
    previewed: RwSignal<Work>,
    /// The step whose figure is being drawn for handing in.
    pub drawing: RwSignal<Option<usize>>,
}

fn built_in(content: &Content, id: &str) -> Result<Followed, LessonError> {
    let Some(found) = content.lessons.iter().find(|built_in| built_in.id == id) else {
        let gap = |other: &&str| strsim::osa_distance(&id.to_lowercase(), other);
        let nearest = content.lessons.iter().map(|built_in| built_in.id.as_str()).min_by_key(gap);
        let nearest = nearest.filter(|other| 3 * gap(other) <= other.len()).map(String::from);
        return Err(LessonError::NoSuchLesson { id: id.into(), nearest });
    };
    Ok(Followed { id: found.id.clone(), lesson: found.lesson.clone() })
}

impl Classroom {
    pub fn provide(lab: Lab, library: Library, texts: Texts) -> Self {
        let named = lab.part(|s| s.sharing.course.lesson.clone());
        let packed = lab.part(|s| s.sharing.course.exercise.clone());
        let found = Memo::new(move |_| {
            let found = match (packed.read().as_ref(), named.read().as_ref()) {
                (Some(packed), _) => Lesson::unpack(packed)
                    .map(|lesson| Followed { id: lesson.fingerprint(), lesson }),
                (None, id) => id.and_then(|id| Some(built_in(&*texts.content()?, id)))?,
            };
            Some(found.map(Arc::new))
        });
        let is_preview = lab.part(|s| s.sharing.course.editing.is_some());
        let previewed = RwSignal::new(Work::default());
        let work = Memo::new(move |_| match found.get() {
            Some(Ok(_)) if is_preview.get() => previewed.get(),
            Some(Ok(followed)) => library.read(Kind::Answers, |store| store.answers(&followed.id)),
            _ => Work::default(),
        });
        let page = lab.part(|scenario| scenario.sharing.course.page);
        let drawing = RwSignal::new(None);
        let room = Self { lab, library, found, page, work, is_preview, previewed, drawing };
        room.receive_arrivals();
        room.remember_views();
        provide_context(room);
        room
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn followed(self) -> Option<Arc<Followed>> {
        self.found.get()?.ok()
    }

    /// Why the link's lesson or step cannot be shown.
    pub fn fault(self) -> Option<String> {
        let lesson = match self.found.get()? {
            Ok(followed) => followed.lesson.clone(),
            Err(reason) => return Some(reason.to_string()),
        };
        let has_end = usize::from(self.lab.with(|scenario| scenario.view == View::Lessons));
        (self.page.get() >= lesson.steps.len() + has_end).then(|| {
            let name = quoted(lesson.name());
            let steps = counted(lesson.steps.len(), "step");
            format!("There is no such step in {name}, which has {steps}.")
        })
    }

    /// Whether the screen has the view of the step, and not one that the menu has led to.
    pub fn is_in_view(self) -> bool {
        let route = self.lab.with(|scenario| scenario.view);
        let link = self
            .followed()
            .and_then(|followed| Some(followed.lesson.steps.get(self.page.get())?.link.clone()));
        link.is_some_and(|link| {
            let (step, _) = Scenario::from_link(link.split('?').next().unwrap_or_default());
            step.view == route
        })
    }

    /// Where the answers are stored. `None` in a preview.
    pub fn answers_key(self) -> Option<Key> {
        let followed = self.followed().filter(|_| !self.is_preview.get())?;
        Some(self.library.peek(|store| store.answers_key(&followed.id)))
    }

    /// Starts from what is stored now, which another tab may have changed.
    pub fn amend(self, change: &dyn Fn(&mut Work)) {
        let Some(followed) = untrack(|| self.followed()) else { return };
        if self.is_preview.get_untracked() {
            return self.previewed.update(change);
        }
        let exercise = self.lab.peek(|scenario| scenario.sharing.course.exercise.clone());
        let change = |work: &mut Work| {
            change(work);
            work.title = followed.lesson.name().into();
            work.exercise = exercise.clone().unwrap_or_default();
        };
        self.library.write(|store| store.change_answers(&followed.id, &change));
    }

    /// Keeps an answer to the step on the screen, and its view if none is kept yet.
    pub fn answer(self, answer: &str) {
        let page = self.page.get_untracked();
        let view = untrack(|| self.is_in_view()).then(|| self.lab.peek(Scenario::link_of_view));
        self.amend(&|work| {
            work.page = page;
            let response = work.step_mut(page);
            response.answer = answer.into();
            if response.link.is_empty() {
                response.link = view.clone().unwrap_or_default();
            }
        });
    }

    /// They go to the bin, and an exercise stays listed.
    pub fn clear_answers(self) {
        self.previewed.set(Work::default());
        if let Some(key) = untrack(|| self.answers_key()) {
            self.library.write(|store| store.delete(&key));
            self.amend(&|_| {});
        }
    }

    pub fn preview(self, lesson: &Lesson, page: usize) {
        self.previewed.set(Work::default());
        let course = self.lab.peek(|scenario| scenario.sharing.course.clone());
        let course = Course { exercise: Some(lesson.pack()), page, ..course };
        self.show(lesson, &Work::default(), course);
    }

    /// Opens a lesson where it was left. `id` is that of its answers.
    pub fn resume(self, id: &str, lesson: &Lesson, course: Course) {
        let work = self.library.peek(|store| store.answers(id));
        self.show(lesson, &work, Course { page: work.page.min(lesson.steps.len()), ..course });
    }

    /// Opens a step as it was left. Past the last is the page for handing in.
    pub fn turn_to(self, page: usize) {
        let Some(followed) = untrack(|| self.followed()) else { return };
        self.amend(&|work| work.page = page);
        let course = self.lab.peek(|s| Course { page, ..s.sharing.course.clone() });
        self.show(&followed.lesson, &self.work.get_untracked(), course);
    }

    fn show(self, lesson: &Lesson, work: &Work, course: Course) {
        let link = (course.page < lesson.steps.len()).then(|| work.link(lesson, course.page));
        self.lab.visit(link.as_deref().unwrap_or("#/lessons"), course);
    }

    pub fn restart_step(self) {
        let page = self.page.get_untracked();
        self.amend(&|work| work.step_mut(page).link.clear());
        self.turn_to(page);
    }

    /// Back to the list, or to the exercise that was being previewed.
    pub fn leave(self) {
        let Course { editing, page, .. } = self.lab.peek(|s| s.sharing.course.clone());
        let page = if editing.is_some() { page } else { 0 };
        self.lab.visit("#/lessons", Course { editing, page, ..Course::default() });
    }
}
