//! How a student gets back to a step's view and answers: by the same link again, or out of a frame.

use leptos::prelude::*;

use super::{Classroom, Followed};
use crate::lesson::Lesson;
use crate::lesson::work::Work;
use crate::library::key::Kind;
use crate::library::store::{Arrival, Prefer};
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
            self.take_earlier_answers(followed);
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
        let text = work.to_json();
        let (_, arrival) =
            self.library.write(|store| store.bring_in(&key, &text, Prefer::Incoming));
        if arrival != Arrival::AlreadyHere && !work.is_blank() {
            let displaced = (self.library.deleted().read().len() > deleted)
                .then(|| "Those that you had here are under Recently deleted, in Lessons.".into());
            self.lab.tell("Answers came along with this link.", displaced);
        }
    }

    /// On the first visit to an exercise that the lecturer has corrected and sent again.
    fn take_earlier_answers(self, followed: &Followed) {
        let all = self.library.peek(|store| store.all(Kind::Answers));
        if all.iter().any(|(id, _)| *id == followed.id) {
            return;
        }
        let carried_over = |(_, text): &(String, String)| {
            let work = Work::parse(text).ok()?;
            Some(work.for_new_version(&Lesson::unpack(&work.exercise).ok()?, &followed.lesson))
        };
        let fullest = all.iter().filter_map(carried_over).max_by_key(Work::answered);
        if let Some(earlier) = fullest.filter(|work| !work.is_blank()) {
            self.amend(&|work| work.steps.clone_from(&earlier.steps));
            let kept = "Your answers are kept where its questions are the same.".to_owned();
            self.lab.tell("This is a new version of an exercise that you had begun.", [kept]);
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
