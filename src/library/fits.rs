//! The fits that are kept with a dataset: the last one, with its model, and those that were saved.

use super::merge::changed;
use crate::scenario::keys::{Pairs, join, split};

const SAVED: &str = "saved";

/// Each fit is the keys of a link. Keys that this version does not know are kept.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StoredFits {
    /// It names no model until the user has changed the fit.
    pub last: String,
    pub saved: Vec<String>,
}

impl StoredFits {
    pub fn parse(keys: &str) -> Self {
        let mut last = split(keys);
        let saved = last.extract_if(.., |(key, _)| key == SAVED).map(|(_, fit)| fit).collect();
        Self { last: join(&last), saved }
    }

    pub fn to_keys(&self) -> String {
        let mut pairs = split(&self.last);
        pairs.extend(self.saved.iter().map(|fit| (SAVED.to_owned(), fit.clone())));
        join(&pairs)
    }

    pub fn names_model(&self) -> bool {
        !model_of(&self.last).is_empty()
    }

    pub fn save(&mut self, fit: &str) {
        if !self.saved.iter().any(|saved| saved == fit) {
            self.saved.push(fit.into());
        }
    }

    /// Takes `ours` as the last fit. `base` is what its author took the last fit to be. If that has
    /// changed since, the other changes stay: in the last fit if the models agree, or else as a
    /// saved one.
    pub fn set_last(&mut self, base: Option<&str>, ours: &str) {
        let theirs = std::mem::replace(&mut self.last, ours.into());
        match base {
            _ if theirs == ours || base == Some(&theirs) => {}
            Some(base) if base == ours => self.last = theirs,
            Some(base) if model_of(ours) == model_of(&theirs) => {
                self.last = key_by_key(base, ours, &theirs);
            }
            _ => self.save(&theirs),
        }
    }

    pub(super) fn merged(base: Option<&Self>, first: &Self, second: &Self) -> Self {
        let is_forgotten = |fit: &&String| {
            base.is_some_and(|base| base.saved.contains(fit))
                && !(first.saved.contains(fit) && second.saved.contains(fit))
        };
        let mut fits = Self { last: second.last.clone(), saved: Vec::new() };
        for fit in first.saved.iter().chain(&second.saved).filter(|fit| !is_forgotten(fit)) {
            fits.save(fit);
        }
        fits.set_last(base.map(|base| base.last.as_str()), &first.last);
        fits
    }
}

fn with_keys(fit: &str, names: &[&str]) -> Pairs {
    split(fit).into_iter().filter(|(key, _)| names.contains(&key.as_str())).collect()
}

fn model_of(fit: &str) -> Pairs {
    with_keys(fit, &["model", "eq"])
}

fn key_by_key(base: &str, ours: &str, theirs: &str) -> String {
    let mut pairs = Pairs::new();
    for (name, _) in split(ours).into_iter().chain(split(theirs)) {
        if pairs.iter().all(|(taken, _)| *taken != name) {
            let [base, ours, theirs] = [base, ours, theirs].map(|fit| with_keys(fit, &[&name]));
            pairs.extend_from_slice(changed(Some(&base), &ours, &theirs).unwrap_or(&ours));
        }
    }
    join(&pairs)
}
