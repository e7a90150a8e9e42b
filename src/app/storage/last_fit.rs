//! Keeps the fit on the screen, with its model, as the last fit of its dataset.

use leptos::prelude::*;

use super::library::Library;
use crate::app::lab::Lab;
use crate::app::open_dataset::OpenDataset;
use crate::inference::inputs::state_columns::model_for;
use crate::library::fits::StoredFits;
use crate::scenario::View;
use crate::scenario::views::fit::{read, recipe};

/// A stored dataset that is open.
struct Followed {
    id: String,
    /// Its last fit when this tab opened it, or as this tab last stored it.
    base: String,
    /// The fit that was on the screen, if the view was Fit.
    shown: Option<String>,
}

/// Only a change by the user is stored. Opening a link is not one, nor is going Back.
pub fn follow(lab: Lab, library: Library, open: OpenDataset) {
    let on_screen = Memo::new(move |_| {
        let opened = open.opened.get().filter(|opened| opened.entry.is_some())?;
        let fit = lab.with(|s| {
            let model = || model_for(opened.dataset.shape, &s.setup.model, &s.fit);
            (s.view == View::Fit).then(|| recipe(&model(), &s.fit))
        });
        Some((opened.id, fit))
    });
    Effect::new(move |before: Option<Option<Followed>>| {
        let (id, shown) = on_screen.get()?;
        let stored = StoredFits::parse(&untrack(|| library.find(&id))?.entry.ok()?.fit);
        let before = before.flatten().filter(|before| before.id == id);
        let (mut base, was_shown) =
            before.map_or((stored.last.clone(), None), |b| (b.base, b.shown));
        // A model that was typed in another view gets its first fit with no setting changed.
        let is_first = !stored.names_model()
            && lab.peek(|s| s.setup.model.is_custom() && s.fit == read(&stored.last).0);
        let is_changed = was_shown.is_some() && was_shown != shown;
        if let Some(fit) =
            shown.as_ref().filter(|_| (is_changed || is_first) && !lab.is_as_opened())
        {
            library.write(|store| store.change_fits(&id, &|fits| fits.set_last(Some(&base), fit)));
            base.clone_from(fit);
        }
        Some(Followed { id, base, shown })
    });
}
