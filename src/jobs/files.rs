//! Reading, simulating, storing, editing and exporting datasets, each of which takes time in
//! proportion to the rows.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::Job;
use crate::data::dataset::Dataset;
use crate::data::export::tidy_csv;
use crate::data::import::error::ReadError;
use crate::data::import::{Import, Options, import};
use crate::data::stored::{Entry, StoredError, paired_exactly};
use crate::experiments::examples::example;
use crate::experiments::published::{PaperCultures, recognise};
use crate::experiments::simulated::Experiment;
use crate::scenario::views::fit::NEW_FIT;

/// What is said about a dataset wherever it is shown.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub summary: String,
    pub cautions: Vec<String>,
    pub transitions: usize,
    pub has_repeats: bool,
}

impl Description {
    pub fn of(dataset: &Dataset) -> Self {
        Self {
            summary: dataset.summary(),
            cautions: dataset.cautions(),
            transitions: dataset.steps().len(),
            has_repeats: !dataset.repeated_times().is_empty(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Read {
    pub bytes: Arc<ByteBuf>,
    pub options: Options,
}

impl Job for Read {
    type Output = Result<(Import, Description), ReadError>;

    fn run(self) -> Self::Output {
        let import = import(&self.bytes, &self.options)?;
        let description = import.dataset.as_ref().map(Description::of).unwrap_or_default();
        Ok((import, description))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Store {
    pub name: String,
    pub dataset: Arc<Dataset>,
}

impl Job for Store {
    type Output = Entry;

    fn run(self) -> Entry {
        let mut entry = Entry::new(&self.name, &self.dataset);
        entry.fit = NEW_FIT.into();
        entry
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Open {
    pub entry: Arc<Entry>,
    /// Whether to pair with no tolerance, whatever the entry has.
    pub exactly: bool,
}

impl Job for Open {
    type Output = Result<(Dataset, Description), StoredError>;

    fn run(self) -> Self::Output {
        let stored = self.entry.dataset()?;
        let dataset = if self.exactly { paired_exactly(&stored) } else { stored };
        let description = Description::of(&dataset);
        Ok((dataset, description))
    }
}

/// Stores a dataset whose rows may be out of order, since cells were changed in place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoreEdited(pub Arc<Dataset>);

impl Job for StoreEdited {
    type Output = Entry;

    fn run(self) -> Entry {
        let mut dataset = Arc::unwrap_or_clone(self.0);
        dataset.sort();
        Entry::new("", &dataset)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Export(pub Arc<Dataset>);

impl Job for Export {
    type Output = String;

    fn run(self) -> String {
        tidy_csv(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Recognise {
    Stored(Arc<Entry>),
    Example(String),
}

impl Job for Recognise {
    type Output = PaperCultures;

    fn run(self) -> PaperCultures {
        let dataset = match self {
            Self::Stored(entry) => {
                Open { entry, exactly: false }.run().ok().map(|(dataset, _)| dataset)
            }
            Self::Example(id) => OpenExample(id).run(),
        };
        dataset.as_ref().map(recognise).unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenExample(pub String);

impl Job for OpenExample {
    type Output = Option<Dataset>;

    fn run(self) -> Option<Dataset> {
        example(&self.0).map(|example| (example.dataset)())
    }
}

impl Job for Experiment {
    type Output = Dataset;

    fn run(self) -> Dataset {
        self.dataset()
    }
}
