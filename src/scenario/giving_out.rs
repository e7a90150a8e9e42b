//! What of a scenario goes into a link for someone else, and how long its title holds.

use super::views::fit::Detail;
use super::{Scenario, View};
use crate::experiments::examples::example;

impl Scenario {
    /// Whether the view shows the open dataset.
    pub fn uses_data(&self) -> bool {
        match self.view {
            View::Data | View::Fit => true,
            View::Stability | View::Basins | View::Cycles => self.geometry.observed,
            View::Bifurcation => self.bifurcation.observed,
            View::Map => self.map.overlay,
            View::Simulate | View::Lattice | View::Experiments | View::Lessons | View::Papers => {
                false
            }
        }
    }

    /// The id of the dataset that the view shows, unless every browser has it.
    pub fn needed_dataset(&self) -> Option<&str> {
        self.dataset.as_deref().filter(|id| self.uses_data() && example(id).is_none())
    }

    /// As the link gives it, or else its id.
    pub fn dataset_name(&self) -> &str {
        match self.sharing.dataset_name.as_str() {
            "" => self.dataset.as_deref().unwrap_or_default(),
            name => name,
        }
    }

    /// Says which data are meant by the fingerprint of their contents.
    pub fn expect_data(&mut self, fingerprint: &str) {
        let is_id = self.dataset.as_deref() == Some(fingerprint);
        self.sharing.data_check = (!is_id).then(|| fingerprint.into());
    }

    pub fn shows_saved_fits(&self) -> bool {
        self.view == View::Fit && self.fit_display.detail == Detail::Tests
    }

    /// With no data, and no trace of a dataset or of saved fits that the view does not show.
    pub fn without_private_data(&self) -> Self {
        let mut shared = self.clone();
        if !self.uses_data() && self.dataset.as_deref().is_none_or(|id| example(id).is_none()) {
            shared.open_dataset(None, "");
            shared.zooms.clone_from(&self.zooms);
            shared.geometry.span = self.geometry.span;
        }
        if !self.shows_saved_fits() {
            shared.fit_display.saved.clear();
        }
        shared.sharing.packed = None;
        shared
    }

    /// A title and a note are about one model and one dataset. A title alone names one view, while
    /// a note may send its reader to others.
    pub fn drop_stale_title(&mut self, before: &Self) {
        let is_elsewhere = self.view != before.view
            && (self.sharing.note.is_empty() || [View::Lessons, View::Papers].contains(&self.view));
        let has_other_data = self.dataset != before.dataset && before.dataset.is_some();
        if is_elsewhere || has_other_data || self.setup.model != before.setup.model {
            self.sharing.title.clear();
            self.sharing.note.clear();
        }
    }
}
