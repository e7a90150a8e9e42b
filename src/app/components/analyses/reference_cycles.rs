//! Finds the cycles that a series can be compared with, and lets the user choose among them.

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, Entry, Labelled};
use crate::app::error::{FieldError, TaskError};
use crate::app::lab::{Binding, Lab, field};
use crate::app::pool;
use crate::app::pool::task::{Control, Task};
use crate::data::numbers::read_typed;
use crate::dynamics::cycles::reference_cycles::{ReferenceCycle, from_another_habitat, references};
use crate::dynamics::lattice::cycle_search::LatticeCycles;
use crate::jobs::dynamics::cycles::{LatticeSearch, OfPeriod, Rank};
use crate::model::setup::Setup;
use crate::model::{Model, ParameterRole};
use crate::scenario::keys::within;
use crate::text::exact;

/// A smaller search than the Lattice view's, since it runs unasked.
const QUICK_CLASSES: usize = 12_000_000;
const MOST_FOLLOWED: usize = 8;
const MOST_OFFERED: usize = 40;

#[derive(Clone, Copy)]
pub struct ReferenceCycles {
    /// `None` until they are known for this model.
    pub all: Memo<Option<Vec<ReferenceCycle>>>,
    pub followed: Memo<Option<Vec<ReferenceCycle>>>,
    pub control: Control,
}

impl ReferenceCycles {
    pub fn find(lab: Lab) -> Self {
        let wanted = lab.sliding.at_rest(lab.part(|s| Search {
            setup: s.setup.skeleton(),
            longest: s.geometry.longest_period,
            threshold: s.geometry.threshold.at(&s.setup),
            other_habitat: s.geometry.other_habitat.filter(|&size| size != s.setup.habitat()),
        }));
        let search = Task::new(move || Some(wanted.get()), search);
        let all = Memo::new(move |_| {
            search
                .get()
                .filter(|done| done.input.setup.model == lab.model.get())
                .map(|done| done.output.clone())
        });
        let ids = lab.part(|scenario| scenario.geometry.followed.clone());
        let followed = Memo::new(move |_| {
            let is_followed = |reference: &ReferenceCycle| {
                ids.get()
                    .map_or(reference.leading, |ids| ids.split(',').any(|id| id == reference.id()))
            };
            Some(all.get()?.into_iter().filter(is_followed).take(MOST_FOLLOWED).collect())
        });
        Self { all, followed, control: search.control }
    }

    pub fn chooser(self, lab: Lab) -> AnyView {
        let ids = move || {
            self.followed
                .get()
                .into_iter()
                .flatten()
                .map(|reference| reference.id())
                .collect::<Vec<_>>()
        };
        let ids = Binding::new(Signal::derive(ids), move |ids: Vec<String>| {
            lab.edit(|s| s.geometry.followed = Some(ids.join(",")))
        });
        let tick = move |reference: ReferenceCycle| {
            let id = reference.id();
            let wanted = id.clone();
            let value = ids.zoom(
                move |ids| ids.contains(&wanted),
                move |ids, on| {
                    ids.retain(|other| *other != id);
                    ids.extend(on.then(|| id.clone()));
                },
            );
            view! { <Check label=reference.name() value /> }
        };
        let offered = move || {
            let (lattice, continuous): (Vec<_>, Vec<_>) =
                self.all.get().into_iter().flatten().partition(ReferenceCycle::is_on_lattice);
            continuous.into_iter().take(MOST_OFFERED).chain(lattice).map(tick).collect_view()
        };
        view! {
            <details>
                <summary>"Choose the cycles to compare (up to eight)"</summary>
                <div class="chips">{offered}</div>
                {move || lab.model.read().spec().habitat().map(|_| untrack(|| other_habitat(lab)))}
            </details>
        }
        .into_any()
    }
}

#[derive(Clone, PartialEq)]
struct Search {
    setup: Setup,
    longest: usize,
    threshold: f64,
    other_habitat: Option<f64>,
}

async fn search(wanted: Search, control: Control) -> Result<Vec<ReferenceCycle>, TaskError> {
    let Search { setup, longest, threshold, other_habitat } = wanted;
    let cycles = control.gather(OfPeriod::all(&setup, longest)).await?.concat();
    let lattice = on_lattice(&setup).await?;
    let ranked = pool::run(Rank { setup: setup.clone(), cycles, threshold }).await?;
    let mut found = references(&ranked, lattice.as_ref());
    if let Some((size, index)) = other_habitat.zip(setup.model.spec().habitat()) {
        let mut other = setup.clone();
        other.parameters[index] = size;
        let census = on_lattice(&other).await?;
        found.extend(
            census.iter().flat_map(|cycles| from_another_habitat(cycles, size, setup.habitat())),
        );
    }
    Ok(found)
}

async fn on_lattice(setup: &Setup) -> Result<Option<LatticeCycles>, TaskError> {
    if setup.model.trapping_box(&setup.parameters).is_none() {
        return Ok(None);
    }
    pool::run(LatticeSearch { most_classes: QUICK_CLASSES, ..LatticeSearch::new(setup) })
        .await
        .map(Some)
}

fn other_habitat(lab: Lab) -> impl IntoView {
    let label = "Also the lattice cycles of V";
    let size = field!(lab, geometry.other_habitat);
    let text = Signal::derive(move || size.get().map(exact).unwrap_or_default());
    let commit = move |typed: String| {
        let (least, greatest) = ParameterRole::Habitat.bounds();
        let number = (!typed.trim().is_empty()).then(|| read_typed(&typed)).transpose()?;
        number.iter().try_for_each(within(least..=greatest))?;
        size.set(number);
        Ok::<_, FieldError>(())
    };
    view! {
        <div class="controls">
            <Labelled label>
                <Entry label text commit placeholder="none" numeric=true />
            </Labelled>
            <span class="aside">"Their counts are scaled to the panel’s habitat size."</span>
        </div>
    }
}
