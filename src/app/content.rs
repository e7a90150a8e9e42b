//! The lessons, the papers' figures, the help and the glossary. They are fetched, not compiled in.

use std::sync::Arc;

use leptos::prelude::*;
use serde::{Deserialize, Deserializer};

use super::browser;
use super::error::TaskError;
use super::pool::task::Task;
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
pub struct Paper {
    pub title: String,
    pub text: String,
    pub figures: Vec<PaperFigure>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct PaperFigure {
    pub title: String,
    /// With `{name}` for cultures that [`crate::experiments::published`] finds.
    pub link: String,
    /// The id of the simulated dataset that stands in for its counts, if it needs any.
    pub simulated: Option<String>,
    /// The experiment whose counts it needs, if we can tell it in a dataset.
    pub counts: Option<String>,
    /// The name of its small picture among the assets.
    pub picture: String,
    pub see: String,
    pub differs: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct Content {
    pub lessons: Vec<BuiltInLesson>,
    pub papers: Vec<Paper>,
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
            content.map(Arc::new).ok_or(TaskError::ContentNotLoaded)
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
