//! Makes the file that a student hands in.

use leptos::prelude::*;

use super::Classroom;
use crate::app::{address, browser};
use crate::lesson::hand_in::HandIn;
use crate::scenario::Scenario;
use crate::scenario::sharing::Course;
use crate::text::{file_stem, listed, quoted};

impl Classroom {
    /// Draws each step's view again for its figure, so that no picture has to be stored.
    pub async fn hand_in(self) {
        let Some(followed) = untrack(|| self.followed()) else { return };
        let lesson = followed.lesson.clone();
        let work = self.work.get_untracked();
        let end = self.lab.peek(Scenario::clone);
        let arrival = self.lab.arrivals.get_untracked();
        let mut figures = Vec::new();
        let mut missing = Vec::new();
        for page in 0..lesson.steps.len() {
            let (mut view, _) = Scenario::from_link(&work.link(&lesson, page));
            view.sharing.course = Course { page, ..end.sharing.course.clone() };
            self.drawing.set(Some(page));
            self.lab.glimpse(view);
            let figure = browser::snapshot().await;
            missing.extend(figure.is_err().then(|| (page + 1).to_string()));
            figures.push(figure.ok().and_then(|url| url.as_string()));
            if self.lab.is_from_history() || self.lab.arrivals.get_untracked() != arrival {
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
        let name = quoted(&name);
        if missing.is_empty() {
            return self.lab.tell(format!("Saved {name}. Send that file to your lecturer."), []);
        }
        self.lab.tell(
            format!(
                "Saved {name} with all your answers, but no figure for step {}.",
                listed(missing)
            ),
            ["Go there to see why it could not be drawn, and then save again.".to_owned()],
        );
    }
}
