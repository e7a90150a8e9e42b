//! The screen as it goes to someone else, in a link or as a step: with its data only if they are
//! shown and the user has ticked them.

use leptos::prelude::*;

use super::lab::{Binding, Lab};
use super::open_dataset::OpenDataset;
use crate::scenario::Scenario;
use crate::scenario::sharing::{LONGEST_PACKED, Sharing};

#[derive(Clone, Copy)]
pub struct Outgoing {
    lab: Lab,
    open: OpenDataset,
    /// The id of the dataset that the user last ticked or unticked, and which.
    choice: RwSignal<Option<(String, bool)>>,
}

impl Outgoing {
    pub fn provide(lab: Lab, open: OpenDataset) {
        provide_context(Self { lab, open, choice: RwSignal::new(None) });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// The data that the view shows, if they could go in a link and are not in its exercise.
    pub fn packed(self) -> Option<String> {
        let in_link = self.lab.with(|s| s.needed_dataset().map(|_| s.sharing.packed.clone()))?;
        let stored = || Some(Sharing::pack(&self.open.opened.get()?.entry?.body));
        in_link.or_else(stored).filter(|packed| packed.len() <= LONGEST_PACKED)
    }

    /// Data that came in a link start ticked.
    fn is_ticked(self) -> bool {
        let (id, came_in_link) = self.lab.with(|s| (s.dataset.clone(), s.sharing.packed.is_some()));
        let choice = self.choice.get().filter(|(chosen, _)| Some(chosen) == id.as_ref());
        choice.map_or(came_in_link, |(_, is_ticked)| is_ticked)
    }

    pub fn tick(self) -> Binding<bool> {
        Binding::new(Signal::derive(move || self.is_ticked()), move |is_ticked| {
            self.choice.set(self.lab.peek(|s| s.dataset.clone()).map(|id| (id, is_ticked)));
        })
    }

    /// Once an exercise has taken the data, they are put in or taken out there.
    pub fn forget_tick(self) {
        self.choice.set(None);
    }

    pub fn scenario(self) -> Scenario {
        let mut shared = self.lab.with(Scenario::without_private_data);
        shared.sharing.course.editing = None;
        shared.sharing.packed = self.packed().filter(|_| self.is_ticked());
        let stored = self.open.opened.get().and_then(|opened| opened.entry);
        if let Some(entry) = stored.filter(|_| shared.needed_dataset().is_some()) {
            shared.sharing.dataset_name = self.open.name.get();
            shared.expect_data(&entry.fingerprint());
        }
        shared
    }
}
