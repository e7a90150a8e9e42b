//! The lecturer's own exercises, as the library keeps them.

use leptos::prelude::*;

use super::local_storage::EXERCISES;
use super::reactive_store::ReactiveStore;
use crate::data::stored::{StoredExercise, fingerprint};
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;

#[derive(Clone, Copy)]
pub struct Exercises {
    pub kept: ReactiveStore,
}

impl Exercises {
    pub fn new() -> Self {
        Self { kept: ReactiveStore::new(EXERCISES) }
    }

    /// `None` if this browser has no such exercise. An error says why it cannot be opened.
    pub fn get(self, id: &str) -> Option<Result<Lesson, LessonError>> {
        let stored = StoredExercise::parse(&self.kept.get(id)?).map_err(LessonError::from);
        Some(stored.and_then(|exercise| Lesson::from_file(&exercise.text)))
    }

    /// Only what can be read back is saved.
    pub fn save(self, id: &str, lesson: &Lesson) -> Result<(), LessonError> {
        self.kept.put(id, stored(lesson)?);
        Ok(())
    }

    /// Returns its id.
    pub fn add(self, lesson: &Lesson) -> Result<String, LessonError> {
        Ok(self.add_stored(stored(lesson)?))
    }

    /// Returns its id, which is that of its twin if it is here already. Overwrites nothing.
    pub fn add_stored(self, text: String) -> String {
        let all = untrack(|| self.kept.all());
        if let Some((id, _)) = all.iter().find(|(_, stored)| **stored == text) {
            return id.clone();
        }
        let mut id = fingerprint(&text);
        while all.contains_key(&id) {
            id = fingerprint(&id);
        }
        self.kept.put(&id, text);
        id
    }
}

fn stored(lesson: &Lesson) -> Result<String, LessonError> {
    let file = lesson.to_file();
    Lesson::from_file(&file)?;
    Ok(StoredExercise::new(file).to_json())
}
