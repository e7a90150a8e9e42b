//! The stored form of a dataset. `docs/storage.md` is the specification.
//!
//! The types here are the format. They are kept apart from [`Dataset`] so that changing it cannot
//! change what users have saved.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::dataset::{Column, Dataset, Numbers, Shape};
use super::source::Source;
use super::timing::{
    DEFAULT_TOLERANCE, LATEST, Repeats, TimeUnit, Timing, is_valid_step, is_valid_tolerance,
};
use super::{MAX_ROWS, unpacking};
use crate::choice::Choice;

/// The newest format of a dataset. One that needs nothing new is still written as version 1, so
/// that it keeps its id.
const VERSION: u32 = 2;
const FIRST_VERSION: u32 = 1;

#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum StoredError {
    #[error(
        "it was saved by a newer version of Beetle Lab (format {found}; this one reads {known})"
    )]
    Newer { found: u64, known: u32 },
    #[error("it is damaged ({cause})")]
    Damaged { cause: String },
    #[error("it has more than {} {of}, which is the limit", crate::text::grouped(*most))]
    OverLimit { most: usize, of: String },
    #[error("it is not a Beetle Lab backup")]
    NotBackup,
    #[error("it is not a file that Beetle Lab saved for handing in")]
    NotHandIn,
}

pub(super) fn damaged(cause: impl ToString) -> StoredError {
    StoredError::Damaged { cause: cause.to_string() }
}

/// One dataset of the library. All but `body` can be read and changed without unpacking it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    version: u32,
    pub name: String,
    pub summary: String,
    /// The cultures, groups and settings of its last fit, as the keys of a link.
    pub fit: String,
    /// A [`Body`] as JSON, compressed with zlib, in Base64.
    pub body: String,
    /// Where the tolerance adds transitions, the id of the same data without them. A link may name
    /// the file by it.
    #[serde(default)]
    pub exact_id: String,
    /// It stands outside the body, so that it is no part of the id.
    #[serde(default)]
    source: Source,
}

#[derive(Serialize, Deserialize)]
struct Body {
    counts: Vec<String>,
    time_unit: String,
    model_step: f64,
    repeated_times: String,
    /// Each name, with how many rows it has.
    cultures: Vec<(String, usize)>,
    times: Vec<f64>,
    numbers: Vec<(String, Numbers)>,
    /// Each column's cells, joined by line feeds, which no cell contains.
    texts: Vec<(String, String)>,
    /// Left out where [`implied_tolerance`] gives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tolerance: Option<f64>,
}

/// The dataset that its file gives with no tolerance.
pub fn paired_exactly(dataset: &Dataset) -> Dataset {
    let mut exact = dataset.clone();
    exact.timing.tolerance = 0.0;
    if dataset.timing.step == dataset.default_step() {
        exact.timing.step = exact.default_step();
    }
    exact
}

/// Version 1 paired only exact steps. Its datasets take today's default unless that would pair them
/// differently.
fn implied_tolerance(dataset: &Dataset) -> f64 {
    let is_same = dataset.steps_within(DEFAULT_TOLERANCE) == dataset.steps_within(0.0);
    if is_same { DEFAULT_TOLERANCE } else { 0.0 }
}

impl Entry {
    pub fn new(name: &str, dataset: &Dataset) -> Self {
        let dataset = dataset.without_variables();
        let sizes = (0..dataset.cultures.len()).map(|culture| dataset.rows_of(culture).len());
        let joined = |column: &Column<super::cells::Cells>| {
            (column.name.clone(), column.values.iter().collect::<Vec<_>>().join("\n"))
        };
        let body = Body {
            counts: dataset.counts().iter().map(|column| column.name.clone()).collect(),
            time_unit: dataset.timing.unit.word().into(),
            model_step: dataset.timing.step,
            repeated_times: dataset.timing.repeats.word().into(),
            cultures: dataset.cultures.iter().cloned().zip(sizes).collect(),
            times: dataset.times.clone(),
            numbers: dataset.numbers.iter().map(|c| (c.name.clone(), c.values.clone())).collect(),
            texts: dataset.texts.iter().map(joined).collect(),
            tolerance: Some(dataset.timing.tolerance)
                .filter(|&tolerance| tolerance != implied_tolerance(&dataset)),
        };
        let is_new = body.tolerance.is_some()
            || dataset.timing.unit == TimeUnit::Dates
                && body.times.iter().any(|t| t.fract() != 0.0);
        let json = serde_json::to_vec(&body).unwrap_or_default();
        Self {
            version: if is_new { VERSION } else { FIRST_VERSION },
            name: name.into(),
            summary: dataset.summary(),
            fit: String::new(),
            body: STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, 5)),
            exact_id: match body.tolerance {
                Some(DEFAULT_TOLERANCE) => Self::new(name, &paired_exactly(&dataset)).fingerprint(),
                _ => String::new(),
            },
            source: dataset.source.clone(),
        }
    }

    /// Takes the data of `edited`, and keeps its own name, settings and ids.
    pub fn take_data(&mut self, edited: Self) {
        self.version = self.version.max(edited.version);
        self.body = edited.body;
        self.summary = edited.summary;
    }

    /// For data that came in a link.
    pub fn from_body(body: String) -> Self {
        Self {
            version: VERSION,
            name: String::new(),
            summary: String::new(),
            fit: String::new(),
            body,
            exact_id: String::new(),
            source: Source::default(),
        }
    }

    pub fn parse(text: &str) -> Result<Self, StoredError> {
        parse_versioned(text, VERSION)
    }

    pub fn to_json(&self) -> String {
        // Workers are sent entries in a format that cannot skip a field.
        let mut json = serde_json::to_value(self).unwrap_or_default();
        if let Some(fields) = json.as_object_mut().filter(|_| self.exact_id.is_empty()) {
            fields.remove("exact_id");
        }
        if let Some(fields) = json.as_object_mut().filter(|_| self.source.rows == 0) {
            fields.remove("source");
        }
        json.to_string()
    }

    /// A name for links: a hash of the data, so that two people who import the same file
    /// can open each other's fits.
    pub fn fingerprint(&self) -> String {
        fingerprint(&self.body)
    }

    pub fn dataset(&self) -> Result<Dataset, StoredError> {
        let packed = STANDARD.decode(&self.body).map_err(damaged)?;
        let body: Body = serde_json::from_slice(&unpacking::unpack(&packed)?).map_err(damaged)?;
        let dataset = body.into_dataset().ok_or_else(|| damaged("its columns do not fit together"));
        Ok(Dataset { source: self.source.clone(), ..dataset? })
    }
}

impl Body {
    fn into_dataset(self) -> Option<Dataset> {
        let rows = self.times.len();
        let shape = Shape::ALL.into_iter().find(|shape| self.counts == shape.count_names())?;
        let claimed = self.cultures.iter().try_fold(0_usize, |sum, c| sum.checked_add(c.1))?;
        let names = self.numbers.iter().map(|column| &column.0).take(self.counts.len());
        let sound = (1..=MAX_ROWS).contains(&rows)
            && claimed == rows
            && names.eq(&self.counts)
            && is_valid_step(self.model_step)
            && self.tolerance.is_none_or(is_valid_tolerance)
            && self.times.iter().all(|time| time.abs() < LATEST)
            && self.numbers.iter().all(|column| column.1.len() == rows)
            && self.numbers.iter().flat_map(|c| c.1.iter().flatten()).all(|&value| value >= 0.0)
            && self.texts.iter().all(|column| column.1.split('\n').count() == rows);
        if !sound {
            return None;
        }
        let sizes = self.cultures.iter().enumerate();
        let split =
            |(name, cells): (String, String)| Column { name, values: cells.split('\n').collect() };
        let mut dataset = Dataset {
            shape,
            timing: Timing {
                unit: TimeUnit::from_word(&self.time_unit)?,
                step: self.model_step,
                repeats: Repeats::from_word(&self.repeated_times)?,
                tolerance: 0.0,
            },
            culture_of: sizes.flat_map(|(i, c)| std::iter::repeat_n(i as u32, c.1)).collect(),
            cultures: self.cultures.into_iter().map(|culture| culture.0).collect(),
            times: self.times,
            numbers: self
                .numbers
                .into_iter()
                .map(|(name, values)| Column { name, values })
                .collect(),
            texts: self.texts.into_iter().map(split).collect(),
            source: Source::default(),
        };
        dataset.sort();
        dataset.timing.tolerance = self.tolerance.unwrap_or_else(|| implied_tolerance(&dataset));
        Some(dataset)
    }
}

/// A short name for some text: its FNV-1a hash.
pub fn fingerprint(text: &str) -> String {
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{:010x}", hash >> 24)
}

/// Reads JSON whose `version` is at most `known`.
pub fn parse_versioned<T: DeserializeOwned>(text: &str, known: u32) -> Result<T, StoredError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    match serde_json::from_str::<Versioned>(text).map_err(damaged)?.version {
        found if found > known.into() => Err(StoredError::Newer { found, known }),
        _ => serde_json::from_str(text).map_err(damaged),
    }
}
