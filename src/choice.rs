//! Enums that people choose from.

/// An enum whose variants have a word in links and on the command line, and a label on screen.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each variant with its word and its label.
    const OPTIONS: &'static [(Self, &'static str, &'static str)];

    fn from_word(word: &str) -> Option<Self> {
        Self::OPTIONS.iter().find(|option| option.1 == word).map(|option| option.0)
    }

    fn word(self) -> &'static str {
        Self::OPTIONS.iter().find(|option| option.0 == self).map_or("", |option| option.1)
    }

    fn label(self) -> &'static str {
        Self::OPTIONS.iter().find(|option| option.0 == self).map_or("", |option| option.2)
    }

    /// As [`Choice::from_word`], with an error that lists the words.
    fn parse(word: &str) -> Result<Self, String> {
        Self::from_word(word).ok_or_else(|| {
            let words: Vec<_> = Self::OPTIONS.iter().map(|option| option.1).collect();
            format!("must be one of {}", words.join(", "))
        })
    }
}
