//! The dataset that the link names, unpacked.

use std::sync::Arc;

use leptos::prelude::*;

use super::classroom::Classroom;
use super::error::TaskError;
use super::lab::Lab;
use super::pool;
use super::pool::task::{Control, Task};
use super::storage::library::Library;
use super::subscriptions::relay;
use crate::data::dataset::Dataset;
use crate::data::stored::{Entry, StoredError};
use crate::data::timing::Timing;
use crate::data::variables::ColumnError;
use crate::experiments::examples::example;
use crate::inference::counting_error::Counting;
use crate::inference::inputs::state_columns::{adapted, model_for, steps_by_census};
use crate::inference::settings::{Method, Settings};
use crate::jobs::files::{Description, Open, OpenExample};
use crate::library::key::{Key, Kind};
use crate::model::setup::Setup;
use crate::scenario::Scenario;
use crate::scenario::sharing::Sharing;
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
    /// The data of the link, or of the exercise that it is in, if either has any.
    pub carried: Memo<Option<String>>,
    pub control: Control,
}

impl OpenDataset {
    pub fn provide(lab: Lab, library: Library, room: Classroom) -> Self {
        let id = lab.part(|scenario| scenario.dataset.clone());
        let linked_name = lab.part(|scenario| scenario.sharing.dataset_name.clone());
        let packed = lab.part(|scenario| scenario.sharing.packed.clone());
        let carried = Memo::new(move |_| {
            packed.get().or_else(|| room.followed()?.lesson.carried(&id.get()?).map(String::from))
        });
        let wanted = move || {
            let id = id.get()?;
            Some(match carried.get().map(|packed| Entry::from_body(Sharing::unpack(&packed))) {
                Some(entry) => DatasetSource::Packed(id, entry.into()),
                None => source(library, id, &linked_name.get()),
            })
        };
        let task = Task::new(wanted, |source, _| open(source));
        let opened = Memo::new(move |_| {
            task.get()
                .map(|done| done.output.clone())
                .filter(|opened| Some(&opened.id) == id.read().as_ref())
        });
        let name = Memo::new(move |_| {
            let id = id.get().unwrap_or_default();
            let item = || library.find(&id).filter(|_| carried.read().is_none());
            let stored = || item().map(|item| item.name().to_owned());
            example(&id)
                .map(|example| example.name.into())
                .or_else(stored)
                .unwrap_or_else(|| linked_name.get())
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
        let open = Self { opened, adapted, name, carried, control: task.control };
        provide_context(open);
        open
    }

    /// For one view, whose memos and effects then go with it. See [`relay`].
    pub fn provide_for_view(self) {
        let Self { opened, adapted, name, carried, .. } = self;
        provide_context(Self {
            opened: relay(opened),
            adapted: relay(adapted),
            name: relay(name),
            carried: relay(carried),
            ..self
        });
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
        None => {
            let is_this = |key: &Key| key.kind == Kind::Dataset && key.id == id;
            let is_deleted = library.deleted().read().iter().any(is_this);
            let name = if name.is_empty() { id } else { name.into() };
            DatasetSource::Unavailable(match is_deleted {
                true => TaskError::DatasetDeleted { name },
                false => TaskError::DatasetAbsent { name },
            })
        }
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
            let damaged = |error| match error {
                StoredError::OverLimit { .. } => TaskError::LinkDataRefused(error),
                _ => TaskError::LinkDataDamaged,
            };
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

/// Opens a dataset with its last fit, model included, and its saved fits.
pub fn choose(scenario: &mut Scenario, library: Library, id: &str) {
    if scenario.dataset.as_deref() == Some(id) && scenario.sharing.packed.is_none() {
        return;
    }
    let item = untrack(|| library.find(id));
    let stored = || Some(item.as_ref()?.entry.as_ref().ok()?.fit.clone());
    let keys = example(id).map(|_| NEW_FIT.into()).or_else(stored).unwrap_or_default();
    scenario.open_dataset(Some(id.into()), &keys);
    if let Some(model) = scenario.model_of_fit(&keys) {
        scenario.adopt(Setup::new(&model));
    }
    if let Some(item) = item {
        scenario.sharing.dataset_name = item.name().into();
        scenario.expect_data(&item.fingerprint);
    }
}
