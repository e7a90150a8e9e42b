//! The one way to delete. A deleted item moves to the bin, where it keeps its room in storage until
//! the user empties it. So every deletion can be undone, in any order and after a reload.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::key::{Key, Kind};
use super::store::{Prefer, Store};
use crate::data::stored::{Entry, StoredError, parse_versioned};
use crate::lesson::error::LessonError;
use crate::lesson::{Lesson, Step};

const VERSION: u32 = 1;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum UndoError {
    #[error("It is no longer among the deleted items.")]
    Gone,
    #[error("Its {} is deleted or cannot be opened. Bring that back first.", .0.word())]
    OwnerGone(Kind),
    #[error("The reason: {0}.")]
    Stored(#[from] StoredError),
    #[error(transparent)]
    Lesson(#[from] LessonError),
}

/// A step or a saved fit in the bin. The id of its key is that of its exercise or dataset.
#[derive(Serialize, Deserialize)]
pub struct DeletedPart {
    version: u32,
    /// Where it stood in its list, from 0.
    pub place: usize,
    /// The file of an exercise with this one step, or the keys of the fit.
    pub text: String,
}

impl DeletedPart {
    pub fn parse(text: &str) -> Result<Self, StoredError> {
        parse_versioned(text, VERSION)
    }

    fn json(place: usize, text: String) -> String {
        serde_json::to_string(&Self { version: VERSION, place, text }).unwrap_or_default()
    }
}

impl Store {
    /// The latest first.
    pub fn deleted(&self) -> Vec<Key> {
        self.keys().into_iter().rev().filter(|key| key.deletion.is_some()).collect()
    }

    /// Returns its key in the bin, if there was anything to delete.
    pub fn delete(&mut self, key: &Key) -> Option<Key> {
        self.current(key)?;
        let deleted = self.next_in_bin(key);
        self.relocate(key, &deleted);
        self.remove(key);
        Some(deleted)
    }

    /// Deletes this step, wherever another tab may have moved it from `place`.
    pub fn delete_step(&mut self, exercise: &str, place: usize, step: &Step) -> Option<Key> {
        self.current(&Kind::Exercise.key(exercise));
        let base = self.exercise(exercise)?.ok()?;
        let place = match base.steps.get(place) == Some(step) {
            true => place,
            false => base.steps.iter().position(|other| other == step)?,
        };
        let mut lesson = base.clone();
        lesson.steps.remove(place);
        self.save_exercise(exercise, &base, &lesson).ok()?;
        Some(self.put_step_in_bin(exercise, &base, place))
    }

    /// Keeps a step of `lesson` that has been removed or replaced.
    pub fn put_step_in_bin(&mut self, exercise: &str, lesson: &Lesson, place: usize) -> Key {
        let steps = vec![lesson.steps[place].clone()];
        let alone = Lesson { title: lesson.title.clone(), steps, ..Lesson::default() };
        self.put_in_bin(&Kind::Step.key(exercise), DeletedPart::json(place, alone.to_file()))
    }

    /// Keeps data that are taken out of an exercise, if this browser has them nowhere else.
    pub fn put_data_in_bin(&mut self, id: &str, entry: &Entry) {
        if self.keys().iter().all(|key| key.kind != Kind::Dataset || key.id != id) {
            self.put_in_bin(&Kind::Dataset.key(id), entry.to_json());
        }
    }

    pub fn delete_fit(&mut self, dataset: &str, fit: &str) -> Option<Key> {
        self.current(&Kind::Dataset.key(dataset));
        let saved = super::fits::StoredFits::parse(&self.dataset(dataset)?.fit).saved;
        let place = saved.iter().position(|saved| saved == fit)?;
        self.change_fits(dataset, &|fits| fits.saved.retain(|saved| saved != fit));
        Some(self.put_in_bin(&Kind::Fit.key(dataset), DeletedPart::json(place, fit.into())))
    }

    /// Brings back a deleted item, and returns the key of the item that now has it. A step goes to
    /// `place`, or else to where it stood.
    pub fn undo(&mut self, deleted: &Key, place: Option<usize>) -> Result<Key, UndoError> {
        let text = self.current(deleted).ok_or(UndoError::Gone)?;
        let own = deleted.kind.key(&deleted.id);
        let key = match deleted.kind {
            Kind::Step => self.undo_step(&deleted.id, DeletedPart::parse(&text)?, place)?,
            Kind::Fit => self.undo_fit(&deleted.id, DeletedPart::parse(&text)?)?,
            _ if self.current(&own).is_some() => self.bring_in(&own, &text, Prefer::Incoming).0,
            _ => {
                self.relocate(deleted, &own);
                own
            }
        };
        // A stored copy stays in the bin for as long as it is the only one.
        if self.refusal(&key).is_none() {
            self.remove(deleted);
        } else if self.backend.get(&deleted.to_string()).is_none() {
            self.take_unsaved(deleted);
        }
        Ok(key)
    }

    fn undo_step(
        &mut self,
        id: &str,
        part: DeletedPart,
        place: Option<usize>,
    ) -> Result<Key, UndoError> {
        self.current(&Kind::Exercise.key(id));
        let base = self.exercise(id).and_then(Result::ok);
        let base = base.ok_or(UndoError::OwnerGone(Kind::Exercise))?;
        let mut lesson = base.clone();
        for step in Lesson::from_file(&part.text)?.steps {
            lesson.steps.insert(place.unwrap_or(part.place).min(base.steps.len()), step);
        }
        Ok(Kind::Exercise.key(&self.save_exercise(id, &base, &lesson)?))
    }

    fn undo_fit(&mut self, id: &str, part: DeletedPart) -> Result<Key, UndoError> {
        self.dataset(id).ok_or(UndoError::OwnerGone(Kind::Dataset))?;
        self.change_fits(id, &|fits| {
            if !fits.saved.contains(&part.text) {
                fits.saved.insert(part.place.min(fits.saved.len()), part.text.clone());
            }
        });
        Ok(Kind::Dataset.key(id))
    }

    /// Deletes for good, which may make room for what is unsaved.
    pub fn empty_bin(&mut self, deleted: &[Key]) {
        deleted.iter().filter(|key| key.deletion.is_some()).for_each(|key| self.remove(key));
        self.retry();
    }

    /// Keeps `text` as a deleted version of the item at `key`.
    pub(super) fn put_in_bin(&mut self, key: &Key, text: String) -> Key {
        let deleted = self.next_in_bin(key);
        self.write(&deleted, text);
        deleted
    }

    fn next_in_bin(&self, key: &Key) -> Key {
        let latest = self.keys().last().and_then(|key| key.deletion).unwrap_or(0);
        Key { deletion: Some(latest.saturating_add(1)), ..key.clone() }
    }

    /// Gives `to` the stored and the unsaved version of `from`. Where storage has no room for both
    /// copies, that of `from` goes first, unless storage refuses even what needs no room.
    fn relocate(&mut self, from: &Key, to: &Key) {
        let unsaved = self.take_unsaved(from);
        let name = from.to_string();
        if let Some(stored) = self.backend.get(&name) {
            let is_copied = self.backend.put(&to.to_string(), &stored).is_ok();
            if is_copied || self.backend.put(&name, &stored).is_ok() {
                self.backend.remove(&name);
            }
            self.write(to, stored);
        }
        if let Some(unsaved) = unsaved {
            self.write(to, unsaved.text);
        }
    }
}
