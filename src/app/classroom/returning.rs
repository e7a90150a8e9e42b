//! How a student gets back to a step's view and answers: by the same link again, or out of a frame.

use leptos::prelude::*;

use super::{Classroom, Followed};
use crate::lesson::work::Work;
use crate::library::store::Prefer;
use crate::scenario::sharing::Course;
use crate::scenario::{Scenario, View};

impl Classroom {
    /// Notes each change to a step's view. Arriving at a step is not one, or opening the lecturer's
    /// link again would undo the first step.
    pub(super) fn remember_views(self) {
        let place = self.lab.part(|s| {
            let is_in_step = s.sharing.course.is_followed() && s.view != View::Lessons;
            is_in_step.then(|| (s.sharing.course.clone(), s.link_of_view()))
        });
        Effect::new(move |before: Option<Option<(Course, u32)>>| {
            let arrival = self.lab.arrivals.get();
            let (course, link) = place.get().filter(|_| self.drawing.get_untracked().is_none())?;
            let now = (course, arrival);
            if before.flatten().as_ref() == Some(&now) && untrack(|| self.is_in_view()) {
                self.amend(&|work| work.step_mut(now.0.page).link.clone_from(&link));
            }
            Some(now)
        });
    }

    pub(super) fn receive_arrivals(self) {
        Effect::new(move || {
            self.lab.arrivals.track();
            if let Some(followed) = self.followed().filter(|_| !self.is_preview.get_untracked()) {
                untrack(|| self.receive(&followed));
            }
        });
    }

    fn receive(self, followed: &Followed) {
        let mut course = self.lab.peek(|scenario| scenario.sharing.course.clone());
        if let Some(packed) = course.work.take() {
            self.take_answers(followed, &packed);
            self.lab.correct(|scenario| scenario.sharing.course.work = None);
        }
        if course.exercise.is_some() {
            self.amend(&|_| {});
        }
        let Some(step) = followed.lesson.steps.get(course.page) else { return };
        let left_at = self.work.get().link(&followed.lesson, course.page);
        let as_set = Scenario::from_link(&step.link).0.link_of_view();
        if left_at != step.link && self.lab.peek(Scenario::link_of_view) == as_set {
            let left = self.lab.in_this_frame(&left_at, course);
            self.lab.correct(|scenario| *scenario = left);
        }
    }

    fn take_answers(self, followed: &Followed, packed: &str) {
        let (Some(mut work), Some(key)) = (Work::unpack(packed), self.answers_key()) else {
            let advice = "They are still in the page that you came from.".to_owned();
            return self.lab.tell("The answers in this link are damaged.", [advice]);
        };
        work.title = followed.lesson.name().into();
        work.page = self.page.get();
        let deleted = self.library.deleted().read().len();
        self.library.write(|store| store.bring_in(&key, &work.to_json(), Prefer::Incoming));
        if self.library.deleted().read().len() > deleted {
            let advice = "Those that were here are under Recently deleted, in Lessons.".to_owned();
            self.lab.tell("This link has brought other answers than you had here.", [advice]);
        }
    }

    /// The screen without its frame. A frame has storage of its own, so the answers go along.
    pub fn link_out_of_frame(self) -> String {
        let mut scenario = self.lab.with(Scenario::clone);
        scenario.sharing.embed = false;
        let work = self.work.read();
        scenario.sharing.course.work =
            (work.answers_only() != Work::default()).then(|| work.pack());
        scenario.link()
    }
}
