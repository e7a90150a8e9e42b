//! What to call the items of the library, and what a restore did.

use super::backup::Restored;
use super::deletion::DeletedPart;
use super::exercise::StoredExercise;
use super::key::{Key, Kind};
use super::model::StoredModel;
use super::store::Store;
use crate::lesson::work::Work;
use crate::lesson::{Lesson, markup};
use crate::scenario::views::fit_name::recipe_label;
use crate::text::{counted, listed, quoted};

/// Of those that a sentence lists.
const MOST_NAMED: usize = 6;

impl Store {
    /// Such as "the dataset “pond”". One that cannot be read goes by its id.
    pub fn describe(&self, key: &Key) -> String {
        let text = self.read(key).unwrap_or_default();
        let noun = match key.kind {
            Kind::Answers => "answers to",
            Kind::Fit => "saved fit",
            kind => kind.word(),
        };
        let name = name(key.kind, &text).filter(|name| !name.is_empty());
        format!("the {noun} {}", quoted(name.as_ref().unwrap_or(&key.id)))
    }

    pub fn describe_all(&self, keys: &[Key]) -> String {
        let named = keys.iter().take(MOST_NAMED).map(|key| self.describe(key));
        let others = keys.len().checked_sub(MOST_NAMED).filter(|&others| others > 0);
        listed(named.chain(others.map(|others| counted(others, "other item"))))
    }
}

fn name(kind: Kind, text: &str) -> Option<String> {
    Some(match kind {
        Kind::Dataset => crate::data::stored::Entry::parse(text).ok()?.name,
        Kind::Model => StoredModel::parse(text).ok()?.label(),
        Kind::Exercise => markup::plain(StoredExercise::lesson_of(text).ok()?.name()),
        Kind::Answers => markup::plain(&Work::parse(text).ok()?.title),
        Kind::Step => {
            let part = DeletedPart::parse(text).ok()?;
            let lesson = Lesson::from_file(&part.text).ok()?;
            markup::plain(&format!("{}: {}", lesson.name(), lesson.steps.first()?.name(part.place)))
        }
        Kind::Fit => recipe_label(&DeletedPart::parse(text).ok()?.text, None),
    })
}

impl Restored {
    /// A headline, and the lines under it.
    pub fn in_words(&self, store: &Store) -> (String, Vec<String>) {
        let restored = counted(self.added + self.merged, "item");
        let merged = (self.merged > 0).then(|| {
            format!(
                "{} had another version here, and the two are joined. The backup's fits are among \
                 the saved fits, and answers that differ are under Recently deleted.",
                counted(self.merged, "item")
            )
        });
        let unsaved = (!self.unsaved.is_empty()).then(|| {
            format!("Not stored, and in this tab only: {}.", store.describe_all(&self.unsaved))
        });
        let headline = match self.unsaved.len() {
            0 => format!("Restored {restored}; {} already here.", self.already_here),
            refused => format!("Restored {restored}, but {refused} could not be stored."),
        };
        (headline, unsaved.into_iter().chain(merged).collect())
    }
}
