//! Which columns and rows of a file a dataset was read from.

use serde::{Deserialize, Serialize};

/// Empty for simulated data, and for data that came in a link.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// The headings of the first columns of counts.
    pub counts: Vec<String>,
    pub time: Vec<String>,
    pub culture: Vec<String>,
    /// Of data, under the header.
    pub rows: usize,
    /// Those that could not be read, or that the user left out.
    pub unread_rows: usize,
}

impl Source {
    pub const MOST_NAMED: usize = 6;
}

/// The same censuses are the same dataset, whichever file they came from.
impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
