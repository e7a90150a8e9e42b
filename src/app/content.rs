//! The lessons, the help and the glossary, which are fetched rather than compiled in.

use std::sync::Arc;

use leptos::prelude::*;
use serde::{Deserialize, Deserializer};

use super::browser;
use super::task::Task;
use crate::lesson::{Lesson, terms};

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Section {
    pub title: String,
    pub text: String,
}

#[derive(Debug, Deserialize)]
pub struct BuiltInLesson {
    pub id: String,
    #[serde(rename = "file", deserialize_with = "from_file")]
    pub lesson: Lesson,
}

fn from_file<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Lesson, D::Error> {
    Lesson::from_file(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

#[derive(Debug, Deserialize)]
pub struct Content {
    pub lessons: Vec<BuiltInLesson>,
    pub help: Vec<Section>,
    pub glossary: Vec<Section>,
}

#[derive(Clone, Copy)]
pub struct Texts {
    pub task: Task<(), Arc<Content>>,
    /// Nothing is fetched until something needs it.
    wanted: RwSignal<bool>,
}

impl Texts {
    pub fn provide() {
        let wanted = RwSignal::new(false);
        let fetch = |(), _| async {
            let json = browser::read_asset("content.json").await.ok();
            let content = json.and_then(|json| serde_json::from_str(&json.as_string()?).ok());
            content.map(Arc::new).ok_or_else(|| "The lessons and help could not be loaded.".into())
        };
        provide_context(Self {
            task: Task::new(move || wanted.get().then_some(()), fetch),
            wanted,
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn content(self) -> Option<Arc<Content>> {
        if !self.wanted.get_untracked() {
            self.wanted.set(true);
        }
        self.task.get().map(|done| done.output.clone())
    }
}

impl Content {
    /// The terms of the glossary that `text` uses.
    pub fn terms_in(&self, text: &str) -> Vec<Section> {
        self.glossary.iter().filter(|term| terms::uses(text, &term.title)).cloned().collect()
    }
}
