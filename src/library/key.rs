//! What is stored, and under which key.

use std::fmt;

const PREFIX: &str = "beetlelab:";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Dataset,
    Model,
    Exercise,
    Answers,
    /// A part of an exercise, which has a key of its own only while it is deleted.
    Step,
    /// The same for a saved fit of a dataset.
    Fit,
}

impl Kind {
    pub const ALL: [Self; 6] =
        [Self::Dataset, Self::Model, Self::Exercise, Self::Answers, Self::Step, Self::Fit];

    /// Each has its own first letter.
    pub fn word(self) -> &'static str {
        ["dataset", "model", "exercise", "answers", "step", "fit"][self as usize]
    }

    pub fn key(self, id: &str) -> Key {
        Key { deletion: None, kind: self, id: id.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    /// If it is deleted, its place in the order of deletions.
    pub deletion: Option<u32>,
    pub kind: Kind,
    pub id: String,
}

/// A deleted item's key is as long as its own, so deleting and undoing need no room in storage.
impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let word = self.kind.word();
        match self.deletion {
            None => write!(out, "{PREFIX}{word}:{}", self.id),
            Some(number) => {
                let digits = word.len() - 2;
                write!(out, "{PREFIX}~{}{number:0digits$}:{}", &word[..1], self.id)
            }
        }
    }
}

impl Key {
    /// `None` for a key of another app, or of a later version of this one.
    pub fn parse(text: &str) -> Option<Self> {
        let (word, id) = text.strip_prefix(PREFIX)?.split_once(':')?;
        let (start, deletion) = match word.strip_prefix('~') {
            Some(rest) => (rest.get(..1)?, Some(rest.get(1..)?.parse().ok()?)),
            None => (word, None),
        };
        let kind = Kind::ALL.into_iter().find(|kind| kind.word().starts_with(start))?;
        Some(Self { deletion, kind, id: id.into() }).filter(|key| key.to_string() == text)
    }

    /// This key, and then those to try in turn while each is taken by something else.
    pub fn and_spares(&self) -> impl Iterator<Item = Self> {
        (1_usize..).map(|attempt| match self.kind {
            _ if attempt == 1 => self.clone(),
            Kind::Answers => self.kind.key(&(self.id.clone() + &"+".repeat(attempt - 1))),
            kind => kind.key(&format!("{}-{attempt}", self.id)),
        })
    }
}
