//! The lesson that is being followed, and the student's work on it.

use std::sync::Arc;

use leptos::prelude::*;

use super::content::{Content, Texts};
use super::lab::Lab;
use super::storage::local_storage::ANSWERS;
use super::storage::reactive_store::ReactiveStore;
use super::{address, browser};
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;
use crate::lesson::hand_in::HandIn;
use crate::lesson::work::Work;
use crate::scenario::sharing::Course;
use crate::scenario::{Scenario, View};
use crate::text::{counted, file_stem, quoted};

#[derive(Debug, PartialEq)]
pub struct Followed {
    /// Under which its answers are kept.
    id: String,
    pub lesson: Lesson,
}

#[derive(Clone, Copy)]
pub struct Classroom {
    lab: Lab,
    /// An error says why the link's lesson cannot be followed.
    pub found: Memo<Option<Result<Arc<Followed>, LessonError>>>,
    pub page: Memo<usize>,
    pub work: Memo<Work>,
    pub answers: ReactiveStore,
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

/// The key of a lesson's answers, and the answers. What cannot be read is left under its own key.
fn stored_work(answers: ReactiveStore, id: &str) -> (String, Work) {
    let mut key = id.to_owned();
    loop {
        match answers.get(&key).map(|text| Work::parse(&text)) {
            Some(Err(_)) => key.push('+'),
            readable => return (key, readable.and_then(Result::ok).unwrap_or_default()),
        }
    }
}

impl Classroom {
    pub fn provide(lab: Lab, texts: Texts) {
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
        let answers = ReactiveStore::new(ANSWERS);
        let work = Memo::new(move |_| match found.get() {
            Some(Ok(followed)) => {
                let (_, work) = stored_work(answers, &followed.id);
                work
            }
            _ => Work::default(),
        });
        let page = lab.part(|scenario| scenario.sharing.course.page);
        let room = Self { lab, found, page, work, answers, drawing: RwSignal::new(None) };
        room.remember_views();
        provide_context(room);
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

    /// Notes each change to a step's view. Arriving at a step is not one, or opening the lecturer's
    /// link again would undo the first step.
    fn remember_views(self) {
        let place = self.lab.part(|s| {
            let is_in_step = s.sharing.course.is_followed() && s.view != View::Lessons;
            is_in_step.then(|| (s.sharing.course.clone(), s.link_of_view()))
        });
        Effect::new(move |before: Option<Option<Course>>| {
            let (course, _) = place.get().filter(|_| self.drawing.get_untracked().is_none())?;
            if before.flatten().as_ref() == Some(&course) {
                self.note_view();
            }
            Some(course)
        });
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

    /// Keeps the screen as the way that its step was left.
    pub fn note_view(self) {
        if untrack(|| self.is_in_view()) {
            let page = self.page.get_untracked();
            let link = self.lab.peek(Scenario::link_of_view);
            self.amend(|work| work.step_mut(page).link = link);
        }
    }

    /// Starts from what is stored now, which another tab may have changed.
    pub fn amend(self, change: impl FnOnce(&mut Work)) {
        untrack(|| {
            let Some(followed) = self.followed() else { return };
            let (key, mut work) = stored_work(self.answers, &followed.id);
            change(&mut work);
            self.answers.put(&key, work.to_json());
        });
    }

    pub fn start(self, lesson: &Lesson, course: Course) {
        let step = lesson.steps.get(course.page);
        self.lab.visit(step.map_or("#/lessons", |step| &step.link), course);
    }

    /// Opens a step as it was left. Past the last is the page for handing in.
    pub fn turn_to(self, page: usize) {
        let Some(followed) = untrack(|| self.followed()) else { return };
        let course = self.lab.peek(|s| Course { page, ..s.sharing.course.clone() });
        match page < followed.lesson.steps.len() {
            true => self.lab.visit(&self.work.get_untracked().link(&followed.lesson, page), course),
            false => self.start(&followed.lesson, course),
        }
    }

    pub fn restart_step(self) {
        if let Some(followed) = untrack(|| self.followed()) {
            let course = self.lab.peek(|scenario| scenario.sharing.course.clone());
            self.amend(|work| work.step_mut(course.page).link.clear());
            self.start(&followed.lesson, course);
        }
    }

    /// Back to the list, or to the exercise that was being previewed.
    pub fn leave(self) {
        let Course { editing, page, .. } = self.lab.peek(|s| s.sharing.course.clone());
        let page = if editing.is_some() { page } else { 0 };
        self.lab.visit("#/lessons", Course { editing, page, ..Course::default() });
    }

    /// Draws each step's view again for its figure, so that no picture has to be stored.
    pub async fn hand_in(self) {
        let Some(followed) = untrack(|| self.followed()) else { return };
        let lesson = followed.lesson.clone();
        let work = self.work.get_untracked();
        let end = self.lab.peek(Scenario::clone);
        let mut figures = Vec::new();
        for page in 0..lesson.steps.len() {
            let (mut view, _) = Scenario::from_link(&work.link(&lesson, page));
            view.sharing.course = Course { page, ..end.sharing.course.clone() };
            self.drawing.set(Some(page));
            self.lab.glimpse(view.clone());
            figures.push(browser::snapshot().await.ok().and_then(|url| url.as_string()));
            if self.lab.peek(|scenario| *scenario != view) {
                self.drawing.set(None);
                self.lab.tell("Your file was not saved, because you left its page.", []);
                return;
            }
        }
        self.lab.glimpse(end);
        self.drawing.set(None);
        let name = format!("{}.html", file_stem(&format!("{} {}", work.name, lesson.name())));
        let file = HandIn { lesson, work, saved: browser::now() };
        browser::download(&name, browser::HTML, &file.to_html(&address::url_with(""), &figures));
        self.lab.tell(format!("Saved {}. Send that file to your lecturer.", quoted(&name)), []);
    }
}
