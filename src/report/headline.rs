//! The sentence that a view leads with.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Headline {
    pub words: String,
    /// A number for experts, which follows the words in brackets and smaller type.
    pub figure: Option<String>,
}

impl From<String> for Headline {
    fn from(words: String) -> Self {
        Self { words, figure: None }
    }
}

impl fmt::Display for Headline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.words)?;
        self.figure.iter().try_for_each(|figure| write!(out, " ({figure})"))
    }
}
