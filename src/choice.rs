//! Enums that people choose from.

use crate::value_error::ValueError;

/// An enum whose variants have a word in links and on the command line, and a label on screen.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each variant with its word and its label.
    const OPTIONS: &'static [(Self, &'static str, &'static str)];

    fn all() -> impl Iterator<Item = Self> {
        Self::OPTIONS.iter().map(|&(variant, ..)| variant)
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::OPTIONS.iter().find(|&&(_, known, _)| known == word).map(|&(variant, ..)| variant)
    }

    fn word(self) -> &'static str {
        Self::OPTIONS.iter().find(|(variant, ..)| *variant == self).map_or("", |(_, word, _)| word)
    }

    fn label(self) -> &'static str {
        Self::OPTIONS.iter().find(|(variant, ..)| *variant == self).map_or("", |(.., label)| label)
    }

    /// As [`Choice::from_word`], with an error that lists the words.
    fn parse(word: &str) -> Result<Self, ValueError> {
        Self::from_word(word).ok_or_else(|| ValueError::not_among(Self::all().map(Self::word)))
    }
}
