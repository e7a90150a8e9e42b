//! Says what a link carries, before it is copied.

use super::{Lesson, markup};
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::scenario::Scenario;
use crate::text::{counted, listed, quoted};

pub struct LinkContents<'a> {
    /// As it will be shared.
    pub scenario: &'a Scenario,
    /// The one that the link is in.
    pub lesson: Option<&'a Lesson>,
    /// The open dataset.
    pub dataset: Option<&'a Dataset>,
    pub data_would_fit: bool,
    /// Whether the screen shows a file that is not in the library yet.
    pub is_importing: bool,
}

impl LinkContents<'_> {
    pub fn in_words(&self) -> String {
        let import =
            self.is_importing.then(|| "The file that you are importing is not in it.".into());
        let sentences = [Some(self.opens()), self.exercise_data(), self.data(), import];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn opens(&self) -> String {
        let page = self.scenario.sharing.course.page;
        match self.lesson {
            Some(lesson) => format!(
                "The link opens {} at {}, without your answers.",
                quoted(&markup::plain(lesson.name())),
                if page < lesson.steps.len() {
                    format!("step {}", page + 1)
                } else {
                    "its end".into()
                }
            ),
            None => {
                let typed =
                    self.scenario.setup.model.is_custom().then(|| "your typed model".into());
                let saved = Some(self.scenario.fit_display.saved.len()).filter(|&count| count > 0);
                let saved = saved.map(|count| counted(count, "saved fit"));
                let parts = [Some("your settings".to_owned()), typed, saved];
                let view = self.scenario.view.label();
                format!("The link opens {view} with {}.", listed(parts.into_iter().flatten()))
            }
        }
    }

    fn exercise_data(&self) -> Option<String> {
        let lesson = self.lesson?.for_students();
        let needed = lesson.needed_data().into_iter();
        let names =
            listed(needed.filter(|d| lesson.carried(&d.id).is_some()).map(|d| quoted(&d.name)));
        (!names.is_empty()).then(|| format!("The exercise carries {names}."))
    }

    fn data(&self) -> Option<String> {
        let Some(id) = self.scenario.needed_dataset() else {
            return self.exercise_data().is_none().then(|| "It carries none of your data.".into());
        };
        let name = quoted(self.scenario.dataset_name());
        let sharing = &self.scenario.sharing;
        if sharing.packed.is_some() {
            let columns = other_columns(self.dataset);
            return Some(format!(
                "It carries {name}, which anyone with the link can read.{columns}"
            ));
        }
        if self.lesson.is_some_and(|lesson| lesson.carried(id).is_some()) {
            return None;
        }
        let file = match &sharing.data_check {
            Some(check) if !id.starts_with(check) => "your edited copy, from Export CSV",
            _ => "the same file",
        };
        let why = if self.data_would_fit { "does not carry" } else { "has no room for" };
        Some(format!("It {why} {name}, so it is of use only to someone who imports {file}."))
    }
}

/// A further sentence, if the datasets have more than their counts, such as names or places.
pub fn other_columns<'a>(datasets: impl IntoIterator<Item = &'a Dataset>) -> String {
    let columns = datasets.into_iter().flat_map(|dataset| &dataset.texts);
    let names: Vec<_> = columns.map(|column| quoted(&column.name)).collect();
    match names.len() {
        0 => String::new(),
        1 => format!(" That includes the column {}.", names[0]),
        _ => format!(" That includes the columns {}.", listed(names)),
    }
}
