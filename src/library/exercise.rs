//! The stored form of a lecturer's exercise.

use serde::{Deserialize, Serialize};

use crate::data::stored::parse_versioned;
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;

/// One that carries no data is still written as version 1.
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
pub struct StoredExercise {
    version: u32,
    /// In the format of a lesson's file.
    text: String,
}

impl StoredExercise {
    pub fn lesson_of(stored: &str) -> Result<Lesson, LessonError> {
        Lesson::from_file(&parse_versioned::<Self>(stored, VERSION)?.text)
    }

    /// Refuses what could not be read back.
    pub fn text_of(lesson: &Lesson) -> Result<String, LessonError> {
        let text = lesson.to_file();
        Lesson::from_file(&text)?;
        let version = if lesson.data.is_empty() { 1 } else { VERSION };
        Ok(serde_json::to_string(&Self { version, text }).unwrap_or_default())
    }
}
