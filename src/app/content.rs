//! The lessons, the help and the glossary, which are fetched rather than compiled in.

use std::sync::Arc;

use leptos::prelude::*;
use serde::Deserialize;

use super::browser;
use super::task::Task;

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Section {
    pub title: String,
    pub text: String,
    pub link: String,
    #[serde(rename = "try")]
    pub task: String,
    pub ask: String,
    pub answer: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Lesson {
    pub id: String,
    pub title: String,
    pub text: String,
    pub steps: Vec<Section>,
}

#[derive(Debug, Deserialize)]
pub struct Content {
    pub lessons: Vec<Lesson>,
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
    /// The definitions of the terms that `text` uses, or of all.
    pub fn terms(&self, text: Option<&str>) -> impl IntoView + use<> {
        let text = text.map(str::to_lowercase);
        let used = self.glossary.iter().filter(|term| {
            text.as_ref().is_none_or(|text| text.contains(&term.title.to_lowercase()))
        });
        let entry = |term: &Section| {
            view! {
                <div>
                    <dt>{term.title.clone()}</dt>
                    <dd>{term.text.clone()}</dd>
                </div>
            }
        };
        let entries: Vec<_> = used.map(entry).collect();
        (!entries.is_empty()).then(|| view! { <dl class="terms">{entries}</dl> })
    }
}
