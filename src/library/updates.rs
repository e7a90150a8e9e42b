//! Adding and changing each kind of item. A change touches only its own part of the item.

use super::exercise::StoredExercise;
use super::fits::StoredFits;
use super::key::{Key, Kind};
use super::model::StoredModel;
use super::store::{Arrival, Prefer, Store};
use crate::data::stored::{Entry, fingerprint};
use crate::lesson::Lesson;
use crate::lesson::error::LessonError;
use crate::lesson::work::Work;

impl StoredModel {
    /// It comes from the contents, so saving never overwrites another model.
    pub fn key(&self) -> Key {
        Kind::Model.key(&fingerprint(&self.to_json()))
    }
}

impl Store {
    pub fn dataset(&self, id: &str) -> Option<Entry> {
        Entry::parse(&self.read(&Kind::Dataset.key(id))?).ok()
    }

    /// Data that are here already keep their name and their fits. Others get a name of their own.
    pub fn add_dataset(&mut self, entry: &Entry) -> (String, Arrival) {
        let key = Kind::Dataset.key(&entry.fingerprint());
        let read = |(id, text): (String, String)| Some((id, Entry::parse(&text).ok()?));
        let all: Vec<_> = self.all(Kind::Dataset).into_iter().filter_map(read).collect();
        let twins = all.iter().filter(|(_, old)| old.body == entry.body);
        if let Some((id, _)) = twins.min_by_key(|(id, _)| *id != key.id) {
            return (id.clone(), Arrival::AlreadyHere);
        }
        let mut named = entry.clone();
        // Beside an edited copy of themselves, they are named as another version of it.
        if self.read(&key).is_none() {
            for number in 2.. {
                if all.iter().all(|(_, old)| old.name != named.name) {
                    break;
                }
                named.name = format!("{} ({number})", entry.name);
            }
        }
        (self.bring_in(&key, &named.to_json(), Prefer::Here).0.id, Arrival::Added)
    }

    /// Nothing happens to a dataset that is absent or cannot be read.
    pub fn change_dataset(&mut self, id: &str, change: &dyn Fn(&mut Entry)) {
        self.change(&Kind::Dataset.key(id), &mut |text| {
            let old = Entry::parse(text?).ok()?;
            let mut entry = old.clone();
            change(&mut entry);
            (entry != old).then(|| entry.to_json())
        });
    }

    pub fn change_fits(&mut self, id: &str, change: &dyn Fn(&mut StoredFits)) {
        self.change_dataset(id, &|entry| {
            let mut fits = StoredFits::parse(&entry.fit);
            change(&mut fits);
            entry.fit = fits.to_keys();
        });
    }

    /// Stores data that were edited from those of `base`. Returns their id, which is another one if
    /// another tab has edited them meanwhile.
    pub fn save_data(&mut self, id: &str, base: &Entry, edited: Entry) -> String {
        let mut ours = base.clone();
        ours.take_data(edited);
        self.save(&Kind::Dataset.key(id), Some(&base.to_json()), &ours.to_json()).id
    }

    pub fn add_model(&mut self, model: &StoredModel) {
        self.bring_in(&model.key(), &model.to_json(), Prefer::Here);
        self.retry();
    }

    /// `None` if there is no such exercise. An error says why it cannot be opened.
    pub fn exercise(&self, id: &str) -> Option<Result<Lesson, LessonError>> {
        self.read(&Kind::Exercise.key(id)).map(|text| StoredExercise::lesson_of(&text))
    }

    /// Returns its id, which is that of its twin if it is here already.
    pub fn add_exercise(&mut self, lesson: &Lesson) -> Result<String, LessonError> {
        let text = StoredExercise::text_of(lesson)?;
        let twin = self.all(Kind::Exercise).into_iter().find(|(_, stored)| *stored == text);
        let key = Kind::Exercise.key(&twin.map_or_else(|| fingerprint(&text), |(id, _)| id));
        Ok(self.bring_in(&key, &text, Prefer::Here).0.id)
    }

    /// Stores an exercise that was made from `base`. Returns its id, as [`Self::save_data`] does.
    pub fn save_exercise(
        &mut self,
        id: &str,
        base: &Lesson,
        ours: &Lesson,
    ) -> Result<String, LessonError> {
        let [base, ours] = [base, ours].map(StoredExercise::text_of);
        Ok(self.save(&Kind::Exercise.key(id), Some(&base?), &ours?).id)
    }

    /// Where the answers to a lesson are. Any that cannot be read are left under their own key.
    pub fn answers_key(&self, lesson: &str) -> Key {
        let key = Kind::Answers.key(lesson);
        let is_usable = |key: &Key| self.read(key).is_none_or(|text| Work::parse(&text).is_ok());
        key.and_spares().find(is_usable).unwrap_or_else(|| key.clone())
    }

    pub fn answers(&self, lesson: &str) -> Work {
        let text = self.read(&self.answers_key(lesson));
        text.and_then(|text| Work::parse(&text).ok()).unwrap_or_default()
    }

    pub fn change_answers(&mut self, lesson: &str, change: &dyn Fn(&mut Work)) {
        self.change(&self.answers_key(lesson), &mut |text| {
            let old = text.map_or(Ok(Work::default()), Work::parse).ok()?;
            let mut work = old.clone();
            change(&mut work);
            (work != old).then(|| work.to_json())
        });
    }
}
