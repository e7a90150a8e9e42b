//! What a report carries so that it can be opened again. `docs/report.md` has the format.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::data::stored::{Entry, StoredError, parse_versioned};

const VERSION: u32 = 1;
/// It survives a browser's "Save page as", which rewrites quotes and tags.
const MARK: &str = "beetlelab-report:";
/// The mark is in the head of the page, within so many bytes.
const HEAD: usize = 1_000;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Reopening {
    version: u32,
    /// From its "#".
    pub link: String,
    /// An [`Entry`] as JSON, unless the data were left out.
    dataset: Option<String>,
}

impl Reopening {
    pub fn new(link: &str, entry: Option<&Entry>) -> Self {
        let fragment = link.find('#').map_or(link, |start| &link[start..]);
        Self { version: VERSION, link: fragment.into(), dataset: entry.map(Entry::to_json) }
    }

    pub fn entry(&self) -> Result<Option<Entry>, StoredError> {
        self.dataset.as_deref().map(Entry::parse).transpose()
    }

    /// For the head of the report.
    pub fn to_html(&self) -> String {
        let json = serde_json::to_string(self).unwrap_or_default();
        format!("<meta name='beetlelab' content='{MARK}{}'>", STANDARD.encode(json))
    }

    /// `None` if the file is not a report.
    pub fn read(file: &[u8]) -> Option<Result<Self, StoredError>> {
        let head = &file[..file.len().min(HEAD)];
        let start = head.windows(MARK.len()).position(|bytes| bytes == MARK.as_bytes())?;
        let coded = file[start + MARK.len()..].split(|byte| b"'\"".contains(byte)).next()?;
        let json = STANDARD.decode(coded).unwrap_or_default();
        Some(parse_versioned(&String::from_utf8_lossy(&json), VERSION))
    }
}
