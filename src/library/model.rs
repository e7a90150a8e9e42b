//! The stored form of a typed model.

use serde::{Deserialize, Serialize};

use crate::data::stored::{StoredError, parse_versioned};
use crate::model::ModelKind;
use crate::model::custom::UNTITLED;
use crate::model::custom::syntax::SyntaxError;
use crate::model::setup::Setup;
use crate::scenario::keys::{self, Keys};
use crate::scenario::setup;
use crate::text::shortened;

/// One whose values are all as typed is still written as version 1.
const VERSION: u32 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredModel {
    version: u32,
    pub name: String,
    pub text: String,
    /// The sliders, start and noise that are not as typed, as the keys of a link.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    values: String,
}

impl StoredModel {
    pub fn as_typed(name: &str, text: &str) -> Self {
        Self { version: 1, name: name.into(), text: text.into(), values: String::new() }
    }

    /// `None` for a built-in model.
    pub fn of(on_screen: &Setup) -> Option<Self> {
        let ModelKind::Custom(custom) = &on_screen.model else { return None };
        let as_typed = setup::write(&Setup::new(&on_screen.model));
        let mut moved = setup::write(on_screen);
        moved.retain(|pair| !as_typed.contains(pair));
        Some(Self {
            version: if moved.is_empty() { 1 } else { VERSION },
            name: custom.title().into(),
            text: custom.text.clone(),
            values: keys::join(&moved),
        })
    }

    pub fn setup(&self) -> Result<Setup, SyntaxError> {
        let model = ModelKind::custom(&self.text)?;
        Ok(setup::read_values(&model, &mut Keys::reader(&self.values)))
    }

    fn statements(&self) -> Vec<&str> {
        let lines = self.text.lines().map(|line| line.split('#').next().unwrap_or("").trim());
        lines.filter(|line| !line.is_empty()).collect()
    }

    /// Its title, or else its first line, with the values that were moved.
    pub fn label(&self) -> String {
        let name = match self.statements().first() {
            Some(first) if self.name == UNTITLED => shortened(first, 40),
            _ => self.name.clone(),
        };
        let moved = keys::split(&self.values).into_iter();
        let moved: Vec<_> = moved.map(|(key, value)| format!("{key} = {value}")).collect();
        if moved.is_empty() {
            name
        } else {
            format!("{name} ({})", shortened(&moved.join(", "), 40))
        }
    }

    pub fn summary(&self) -> String {
        shortened(&self.statements().join("; "), 160)
    }

    pub fn parse(text: &str) -> Result<Self, StoredError> {
        parse_versioned(text, VERSION)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
