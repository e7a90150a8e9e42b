//! Storing, deleting and restoring, on a stand-in for localStorage.

mod changes;
mod formats;
mod two_tabs;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::data::stored::Entry;
use crate::library::store::{Backend, StorageError, Store};
use crate::tests::support::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Room {
    #[default]
    Plenty,
    /// For so many characters in all, keys included.
    For(usize),
    /// Every write is refused.
    Blocked,
}

#[derive(Default)]
struct Contents {
    texts: BTreeMap<String, String>,
    room: Room,
}

impl Contents {
    fn size(&self) -> usize {
        self.texts.iter().map(|(key, text)| key.len() + text.len()).sum()
    }
}

/// What the tabs of one browser share.
#[derive(Clone, Default)]
struct Browser(Arc<Mutex<Contents>>);

impl Browser {
    fn tab(&self) -> Store {
        Store::new(self.clone())
    }

    fn set_room(&self, room: Room) {
        self.0.lock().unwrap().room = room;
    }

    /// Leaves room for `spare` more characters.
    fn fill(&self, spare: usize) {
        let size = self.0.lock().unwrap().size();
        self.set_room(Room::For(size + spare));
    }

    fn texts(&self) -> BTreeMap<String, String> {
        self.0.lock().unwrap().texts.clone()
    }
}

impl Backend for Browser {
    fn get(&self, key: &str) -> Option<String> {
        self.0.lock().unwrap().texts.get(key).cloned()
    }

    fn put(&self, key: &str, text: &str) -> Result<(), StorageError> {
        let mut contents = self.0.lock().unwrap();
        let freed = contents.texts.get(key).map_or(0, |old| key.len() + old.len());
        match contents.room {
            Room::Blocked => return Err(StorageError::Disabled),
            Room::For(most) if contents.size() - freed + key.len() + text.len() > most => {
                return Err(StorageError::Full);
            }
            _ => contents.texts.insert(key.into(), text.into()),
        };
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.0.lock().unwrap().texts.remove(key);
    }

    fn keys(&self) -> Vec<String> {
        self.texts().into_keys().collect()
    }
}

/// Two censuses, of which the first has this count.
fn entry(name: &str, count: usize) -> Entry {
    Entry::new(name, &read(format!("year,N\n2001,{count}\n2002,7")))
}

fn first_count(entry: &Entry) -> usize {
    entry.dataset().unwrap().numbers[0].values[0].unwrap() as usize
}
