//! The backup file: making one, and restoring from one.

use serde::{Deserialize, Serialize};

use super::key::{Key, Kind};
use super::store::{Arrival, Prefer, Store};
use crate::data::stored::{StoredError, parse_versioned};

/// A backup is written in the earliest version that holds its contents.
const VERSION: u32 = 3;
const FORMAT: &str = "beetlelab-backup";
pub const MOST_ITEMS: usize = 10_000;
const KINDS: [Kind; 4] = [Kind::Dataset, Kind::Model, Kind::Exercise, Kind::Answers];

/// Items are carried as their stored text, so that damaged and newer ones survive a backup too.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Backup {
    format: String,
    version: u32,
    /// The datasets.
    pub entries: Vec<BackupEntry>,
    #[serde(default)]
    pub models: Vec<BackupEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exercises: Vec<BackupEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<BackupEntry>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct BackupEntry {
    pub id: String,
    pub text: String,
}

impl Backup {
    pub fn parse(text: &str) -> Result<Self, StoredError> {
        let text = text.trim_start_matches('\u{feff}');
        if !text.contains(FORMAT) {
            return Err(StoredError::NotBackup);
        }
        let backup: Self = parse_versioned(text, VERSION)?;
        match backup.items().count() <= MOST_ITEMS {
            true => Ok(backup),
            false => Err(StoredError::OverLimit { most: MOST_ITEMS, of: "items".into() }),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    fn items(&self) -> impl Iterator<Item = (Kind, &BackupEntry)> {
        let lists = [&self.entries, &self.models, &self.exercises, &self.answers];
        KINDS.into_iter().zip(lists).flat_map(|(kind, list)| list.iter().map(move |e| (kind, e)))
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Restored {
    pub added: usize,
    pub merged: usize,
    pub already_here: usize,
    /// Those that storage refused, and that are in this tab only. They are not counted above.
    pub unsaved: Vec<Key>,
}

impl Store {
    /// Those of `keys` that are not deleted, as this tab has them.
    pub fn backup(&self, keys: &[Key]) -> Backup {
        let [entries, models, exercises, answers] = KINDS.map(|kind| {
            let keys = keys.iter().filter(|key| key.kind == kind && key.deletion.is_none());
            let entry = |key: &Key| Some(BackupEntry { id: key.id.clone(), text: self.read(key)? });
            keys.filter_map(entry).collect::<Vec<_>>()
        });
        let version = match () {
            () if !answers.is_empty() => VERSION,
            () if !exercises.is_empty() => 2,
            () => 1,
        };
        Backup { format: FORMAT.into(), version, entries, models, exercises, answers }
    }

    /// Adds what is not here, and overwrites nothing.
    pub fn restore(&mut self, backup: &Backup) -> Restored {
        let mut restored = Restored::default();
        // An exercise or a model that is here whole, under any id, is not brought in again.
        let twins = [self.all(Kind::Model), self.all(Kind::Exercise)].concat();
        for (kind, BackupEntry { id, text }) in backup.items() {
            let twin = twins.iter().find(|(_, stored)| stored == text).map(|(id, _)| kind.key(id));
            let twin = twin.filter(|key| self.read(key).is_some());
            match self.bring_in(&twin.unwrap_or_else(|| kind.key(id)), text, Prefer::Here) {
                (key, _) if self.refusal(&key).is_some() => restored.unsaved.push(key),
                (_, Arrival::Added) => restored.added += 1,
                (_, Arrival::Merged) => restored.merged += 1,
                (_, Arrival::AlreadyHere) => restored.already_here += 1,
            }
        }
        restored
    }
}
