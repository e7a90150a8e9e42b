//! Finds the cycles that a series can be compared with, and lets the user choose among them.

use leptos::prelude::*;

use super::fields::Check;
use crate::app::lab::{Binding, Lab};
use crate::app::pool;
use crate::app::task::{Control, Task};
use crate::jobs::cycles::{Landmark, LatticeSearch, OfPeriod, Rank, landmarks};
use crate::model::Model;

/// A smaller search than the Lattice view's, since it runs unasked.
const QUICK_CLASSES: usize = 12_000_000;
const MOST_FOLLOWED: usize = 8;
const MOST_OFFERED: usize = 40;

#[derive(Clone, Copy)]
pub struct Landmarks {
    /// `None` until they are known for this model.
    pub all: Memo<Option<Vec<Landmark>>>,
    pub followed: Memo<Option<Vec<Landmark>>>,
    pub control: Control,
}

impl Landmarks {
    pub fn find(lab: Lab) -> Self {
        let wanted = lab.sliding.at_rest(
            lab.part(|s| (s.setup.skeleton(), s.anatomy.longest_period, s.anatomy.threshold)),
        );
        let search = Task::new(
            move || Some(wanted.get()),
            |(setup, longest, threshold), control| async move {
                let cycles = control.gather(OfPeriod::all(&setup, longest)).await?.concat();
                let lattice =
                    LatticeSearch { most_classes: QUICK_CLASSES, ..LatticeSearch::new(&setup) };
                let lattice = match setup.model.trapping_box(&setup.parameters) {
                    Some(_) => Some(pool::run(lattice).await?),
                    None => None,
                };
                Ok(landmarks(
                    &pool::run(Rank { setup, cycles, threshold }).await?,
                    lattice.as_ref(),
                ))
            },
        );
        let all = Memo::new(move |_| {
            search
                .get()
                .filter(|done| {
                    let (setup, ..) = &done.input;
                    setup.model == lab.model.get()
                })
                .map(|done| done.output.clone())
        });
        let ids = lab.part(|scenario| scenario.anatomy.followed.clone());
        let followed = Memo::new(move |_| {
            let is_followed = |own: &Landmark| {
                ids.get().map_or(own.leading, |ids| ids.split(',').any(|id| id == own.id))
            };
            Some(all.get()?.into_iter().filter(is_followed).take(MOST_FOLLOWED).collect())
        });
        Self { all, followed, control: search.control }
    }

    pub fn chooser(self, lab: Lab) -> AnyView {
        let ids =
            move || self.followed.get().into_iter().flatten().map(|own| own.id).collect::<Vec<_>>();
        let ids = Binding::new(Signal::derive(ids), move |ids: Vec<String>| {
            lab.edit(|s| s.anatomy.followed = Some(ids.join(",")))
        });
        let tick = move |landmark: Landmark| {
            let (id, own) = (landmark.id.clone(), landmark.id);
            let value = ids.zoom(
                move |ids| ids.contains(&own),
                move |ids, on| {
                    ids.retain(|other| *other != id);
                    ids.extend(on.then(|| id.clone()));
                },
            );
            view! { <Check label=landmark.name value /> }
        };
        let offered = move || {
            let (lattice, continuous): (Vec<_>, Vec<_>) =
                self.all.get().into_iter().flatten().partition(Landmark::is_on_lattice);
            continuous.into_iter().take(MOST_OFFERED).chain(lattice).map(tick).collect_view()
        };
        view! {
            <details>
                <summary>"Choose the cycles to compare (up to eight)"</summary>
                <div class="chips">{offered}</div>
            </details>
        }
        .into_any()
    }
}
