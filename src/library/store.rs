//! The one way to store. Each change starts from what is stored at that moment. What storage
//! refuses stays in this tab, on one list, until it can be stored.

use thiserror::Error;

use super::key::{Key, Kind};
use super::merge::{Merged, merge, set_apart};
use crate::lesson::work::Work;
use crate::sorting::SharedSort;

#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum StorageError {
    #[error("This browser does not let the page store anything.")]
    Disabled,
    #[error("This browser's storage is full.")]
    Full,
}

/// Storage that other tabs and other apps share.
pub trait Backend {
    fn get(&self, key: &str) -> Option<String>;
    /// A refused write leaves what was there.
    fn put(&self, key: &str, text: &str) -> Result<(), StorageError>;
    fn remove(&self, key: &str);
    fn keys(&self) -> Vec<String>;
}

pub(super) struct Unsaved {
    key: Key,
    pub text: String,
    /// What storage had when this was refused.
    base: Option<String>,
    refusal: StorageError,
}

/// What became of something that was brought in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrival {
    Added,
    /// It was joined with another version of itself.
    Merged,
    AlreadyHere,
}

/// Which of two versions has its way where they disagree.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefer {
    Here,
    Incoming,
}

/// One tab's view of the library.
pub struct Store {
    pub(super) backend: Box<dyn Backend + Send + Sync>,
    unsaved: Vec<Unsaved>,
    /// For each [`Kind`], a count of the changes that this tab has made.
    revisions: [u32; Kind::ALL.len()],
}

impl Store {
    pub fn new(backend: impl Backend + Send + Sync + 'static) -> Self {
        Self { backend: Box::new(backend), unsaved: Vec::new(), revisions: Default::default() }
    }

    pub fn revision(&self, kind: Kind) -> u32 {
        self.revisions[kind as usize]
    }

    pub fn read(&self, key: &Key) -> Option<String> {
        let unsaved = self.unsaved.iter().find(|unsaved| unsaved.key == *key);
        unsaved.map(|unsaved| unsaved.text.clone()).or_else(|| self.backend.get(&key.to_string()))
    }

    /// In order: the library, and then what is deleted, the latest last.
    pub fn keys(&self) -> Vec<Key> {
        let stored = self.backend.keys().into_iter().filter_map(|key| Key::parse(&key));
        let unsaved = self.unsaved.iter().map(|unsaved| unsaved.key.clone());
        let mut keys: Vec<_> = stored.chain(unsaved).collect();
        keys.order_by(Ord::cmp);
        keys.dedup();
        keys
    }

    /// The id and the text of each.
    pub fn all(&self, kind: Kind) -> Vec<(String, String)> {
        let keys = self.keys().into_iter().filter(|key| key.kind == kind && key.deletion.is_none());
        keys.filter_map(|key| self.read(&key).map(|text| (key.id, text))).collect()
    }

    /// Why storage does not have this as the tab has it, if it does not.
    pub fn refusal(&self, key: &Key) -> Option<StorageError> {
        self.unsaved.iter().find(|unsaved| unsaved.key == *key).map(|unsaved| unsaved.refusal)
    }

    /// The work that closing this tab would lose. A lesson that was only looked at is none.
    pub fn unsaved(&self) -> Vec<(Key, StorageError)> {
        let is_work = |Unsaved { key, text, .. }: &&Unsaved| {
            let is_blank = || Work::parse(text).is_ok_and(|work| work.is_blank());
            key.deletion.is_none() && !(key.kind == Kind::Answers && is_blank())
        };
        let all = self.unsaved.iter().filter(is_work);
        all.map(|unsaved| (unsaved.key.clone(), unsaved.refusal)).collect()
    }

    /// `change` is given what is stored now, and gives `None` to leave it so.
    pub fn change(&mut self, key: &Key, change: &mut dyn FnMut(Option<&str>) -> Option<String>) {
        let now = self.current(key);
        if let Some(text) = change(now.as_deref()).filter(|text| Some(text) != now.as_ref()) {
            self.write(key, text);
        }
    }

    /// Stores `ours`, which was made from `base`, with what another tab has changed since. If the
    /// two cannot be one, both are kept. Returns where ours is.
    pub fn save(&mut self, key: &Key, base: Option<&str>, ours: &str) -> Key {
        let merged = match self.current(key) {
            Some(theirs) if Some(&*theirs) != base => {
                merge(key.kind, base, ours, &theirs).map(|merged| (merged, theirs))
            }
            _ => {
                self.write(key, ours.into());
                return key.clone();
            }
        };
        match merged {
            Some((merged, theirs)) => {
                self.write_merged(key, merged, theirs);
                key.clone()
            }
            None => self.bring_in(key, ours, Prefer::Incoming).0,
        }
    }

    /// Adds `text` under `key`, joins it with the version that is there, or takes a spare key. It
    /// overwrites nothing.
    pub fn bring_in(&mut self, key: &Key, text: &str, prefer: Prefer) -> (Key, Arrival) {
        for (number, place) in (1..).zip(key.and_spares()) {
            let Some(here) = self.current(&place) else {
                let text =
                    if number == 1 { text.into() } else { set_apart(key.kind, text, number) };
                self.write(&place, text);
                return (place, Arrival::Added);
            };
            let (first, second) = match prefer {
                Prefer::Here => (&*here, text),
                Prefer::Incoming => (text, &*here),
            };
            match merge(key.kind, None, first, second) {
                Some(merged) if merged.text == here && !merged.displaces => {
                    return (place, Arrival::AlreadyHere);
                }
                Some(merged) => {
                    self.write_merged(&place, merged, second.into());
                    return (place, Arrival::Merged);
                }
                None => {}
            }
        }
        unreachable!("there is always another spare key")
    }

    /// Tries again to store what was refused.
    pub fn retry(&mut self) {
        let mut keys: Vec<_> = self.unsaved.iter().map(|unsaved| unsaved.key.clone()).collect();
        keys.order_by(Ord::cmp);
        for key in keys {
            self.current(&key);
            if let Some(unsaved) = self.take_unsaved(&key) {
                self.write(&key, unsaved.text);
            }
        }
    }

    /// As [`Self::read`], once any unsaved version has taken in what another tab has done since.
    pub(super) fn current(&mut self, key: &Key) -> Option<String> {
        let is_behind = |unsaved: &Unsaved| {
            unsaved.key == *key && unsaved.base != self.backend.get(&key.to_string())
        };
        if self.unsaved.iter().any(is_behind)
            && let Some(Unsaved { text, base, .. }) = self.take_unsaved(key)
        {
            match key.deletion {
                Some(_) => drop(self.put_in_bin(key, text)),
                None => drop(self.save(key, base.as_deref(), &text)),
            }
        }
        self.read(key)
    }

    fn write_merged(&mut self, key: &Key, Merged { text, displaces }: Merged, other: String) {
        if displaces {
            self.put_in_bin(key, other);
        }
        self.write(key, text);
    }

    pub(super) fn write(&mut self, key: &Key, text: String) {
        self.take_unsaved(key);
        let name = key.to_string();
        if let Err(refusal) = self.backend.put(&name, &text) {
            let base = self.backend.get(&name);
            if base.as_ref() != Some(&text) {
                self.unsaved.push(Unsaved { key: key.clone(), text, base, refusal });
            }
        }
    }

    pub(super) fn remove(&mut self, key: &Key) {
        self.take_unsaved(key);
        self.backend.remove(&key.to_string());
    }

    pub(super) fn take_unsaved(&mut self, key: &Key) -> Option<Unsaved> {
        self.revisions[key.kind as usize] += 1;
        let place = self.unsaved.iter().position(|unsaved| unsaved.key == *key)?;
        Some(self.unsaved.remove(place))
    }
}
