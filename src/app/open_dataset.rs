//! The dataset that the link names, unpacked.

use std::sync::Arc;

use leptos::prelude::*;

use super::error::TaskError;
use super::lab::Lab;
use super::pool;
use super::pool::task::{Control, Task};
use super::storage::library::Library;
use crate::data::dataset::Dataset;
use crate::data::stored::Entry;
use crate::data::timing::Timing;
use crate::data::variables::ColumnError;
use crate::experiments::examples::example;
use crate::inference::counting_error::Counting;
use crate::inference::inputs::state_columns::{adapted, model_for, steps_by_census};
use crate::inference::settings::{Method, Settings};
use crate::jobs::files::{Description, Open, OpenExample};
use crate::scenario::Scenario;
use crate::scenario::views::fit::NEW_FIT;

#[derive(Clone, Debug)]
enum DatasetSource {
    Example(String),
    Stored(String, Arc<Entry>),
    /// Carried by the link. It is stored only if the user asks.
    Packed(String, Arc<Entry>),
    /// Stored with a tolerance, but named by the id that it has without one.
    Exact(String, Arc<Entry>),
    Unavailable(TaskError),
}

/// A new name or new fit settings need no unpacking.
impl PartialEq for DatasetSource {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Stored(a, one), Self::Stored(b, other))
            | (Self::Exact(a, one), Self::Exact(b, other))
            | (Self::Packed(a, one), Self::Packed(b, other)) => a == b && one.body == other.body,
            (Self::Example(a), Self::Example(b)) => a == b,
            (Self::Unavailable(a), Self::Unavailable(b)) => a == b,
            _ => false,
        }
    }
}

/// Compared by identity, since comparing a large dataset on every change would be slow.
#[derive(Clone, Debug)]
pub struct Opened {
    pub id: String,
    pub dataset: Arc<Dataset>,
    pub description: Description,
    /// What it was unpacked from. An example has none, nor have data from a link.
    pub entry: Option<Arc<Entry>>,
}

impl Opened {
    /// `None` if a step is one census already, or the user has chosen it.
    fn with_step_of_censuses(self) -> Option<Self> {
        let timing = Timing { step: self.dataset.step_of_censuses()?, ..self.dataset.timing };
        let dataset = Dataset { timing, ..Dataset::clone(&self.dataset) };
        Some(Self { description: Description::of(&dataset), dataset: dataset.into(), ..self })
    }
}

impl PartialEq for Opened {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.dataset, &other.dataset)
    }
}

#[derive(Clone, Copy)]
pub struct OpenDataset {
    pub opened: Memo<Option<Opened>>,
    /// The same, with the columns that the model to be fitted needs, or why it has none.
    pub adapted: Memo<Option<Result<Opened, ColumnError>>>,
    pub name: Memo<String>,
    pub control: Control,
}

impl OpenDataset {
    pub fn provide(lab: Lab, library: Library) {
        let id = lab.part(|scenario| scenario.dataset.clone());
        let linked = lab.part(|scenario| {
            (scenario.sharing.dataset_name.clone(), scenario.sharing.packed_body())
        });
        let wanted = move || match (id.get()?, linked.get()) {
            (id, (_, Some(body))) => Some(DatasetSource::Packed(id, Entry::from_body(body).into())),
            (id, (name, None)) => Some(source(library, id, &name)),
        };
        let task = Task::new(wanted, |source, _| open(source));
        let opened = Memo::new(move |_| {
            task.get()
                .map(|done| done.output.clone())
                .filter(|opened| Some(&opened.id) == id.read().as_ref())
        });
        let name = Memo::new(move |_| {
            let id = id.get().unwrap_or_default();
            let stored = || library.find(&id).map(|item| item.name().to_owned());
            example(&id)
                .map(|example| example.name.into())
                .or_else(stored)
                .unwrap_or_else(|| linked.get().0)
        });
        // Only the settings that decide the columns and the step may make a new dataset.
        let mapping = lab.part(|Scenario { fit, .. }| {
            let counting = Counting { hidden: fit.hidden().to_vec(), ..Counting::default() };
            Settings {
                model_choice: fit.model_choice,
                method: Method::StateSpace,
                counting,
                columns: fit.columns.clone(),
                ..Settings::default()
            }
        });
        let by_census = Memo::new(move |_| opened.get()?.with_step_of_censuses());
        let adapted = Memo::new(move |_| {
            let opened = opened.get()?;
            let model = model_for(opened.dataset.shape, &lab.model.read(), &mapping.read());
            let by_census = steps_by_census(&model, &mapping.read()).then(|| by_census.get());
            let opened = by_census.flatten().unwrap_or(opened);
            Some(
                adapted(&opened.dataset, &model, &mapping.read())
                    .map(|dataset| Opened { dataset, ..opened }),
            )
        });
        provide_context(Self { opened, adapted, name, control: task.control });
    }

    pub fn get() -> Self {
        expect_context()
    }
}

fn source(library: Library, id: String, name: &str) -> DatasetSource {
    match library.find(&id).map(|item| item.entry) {
        _ if example(&id).is_some() => DatasetSource::Example(id),
        Some(Ok(entry)) => DatasetSource::Stored(id, entry),
        Some(Err(error)) => DatasetSource::Unavailable(TaskError::DatasetUnreadable(error)),
        None if let Some(entry) = library.find_exact(&id) => DatasetSource::Exact(id, entry),
        None => DatasetSource::Unavailable(TaskError::DatasetAbsent {
            name: if name.is_empty() { id } else { name.into() },
        }),
    }
}

async fn open(source: DatasetSource) -> Result<Opened, TaskError> {
    let (id, (dataset, description), entry) = match source {
        DatasetSource::Unavailable(reason) => return Err(reason),
        DatasetSource::Example(id) => {
            let dataset =
                pool::run(OpenExample(id.clone())).await?.ok_or(TaskError::NoSuchExample)?;
            let description = Description::of(&dataset);
            (id, (dataset, description), None)
        }
        DatasetSource::Packed(id, entry) => {
            let damaged = |_| TaskError::LinkDataDamaged;
            (id, pool::run(Open { entry, exactly: false }).await?.map_err(damaged)?, None)
        }
        DatasetSource::Exact(id, entry) => (
            id,
            pool::run(Open { entry, exactly: true })
                .await?
                .map_err(TaskError::DatasetUnreadable)?,
            None,
        ),
        DatasetSource::Stored(id, entry) => (
            id,
            pool::run(Open { entry: entry.clone(), exactly: false })
                .await?
                .map_err(TaskError::DatasetUnreadable)?,
            Some(entry),
        ),
    };
    Ok(Opened { id, dataset: dataset.into(), description, entry })
}

/// Opens a dataset with the fit settings that were saved with it.
pub fn choose(scenario: &mut Scenario, library: Library, id: &str) {
    if scenario.dataset.as_deref() == Some(id) && scenario.sharing.packed.is_none() {
        return;
    }
    let stored = || Some(untrack(|| library.find(id))?.entry.ok()?.fit.clone());
    let keys = example(id).map(|_| NEW_FIT.into()).or_else(stored);
    scenario.open_dataset(Some(id.into()), &keys.unwrap_or_default());
    scenario.sharing.dataset_name =
        untrack(|| library.find(id)).map(|item| item.name().into()).unwrap_or_default();
}
