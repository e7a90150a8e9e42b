//! Picking some cultures from a file of many, by search.

use std::collections::BTreeSet;

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, Labelled};
use crate::app::lab::Binding;
use crate::app::pool::task::Task;
use crate::data::culture_list::write_list;
use crate::data::import::Options;
use crate::data::import::error::Question;
use crate::data::import::rows::culture_index::Listing;
use crate::jobs::{Job, files};
use crate::text::{counted, grouped};

/// Fewer are easily chosen later, in the fit.
const FEWEST_TO_SEARCH: usize = 9;
const MOST_LISTED: usize = 50;

fn is_found(culture: &Listing, search: &str) -> bool {
    let text = format!("{} {}", culture.name, culture.about.join(" ")).to_lowercase();
    search.split_whitespace().all(|word| text.contains(word))
}

#[component]
pub fn CultureSearch(
    task: Task<files::Read, <files::Read as Job>::Output>,
    options: Binding<Options>,
) -> impl IntoView {
    let all = Memo::new(move |_| {
        let cultures =
            task.get().and_then(|done| Some(done.output.as_ref().ok()?.0.cultures.clone()));
        cultures.unwrap_or_default()
    });
    let is_needed = Memo::new(move |_| {
        let question = task.get().and_then(|done| done.output.as_ref().ok()?.0.question.clone());
        matches!(question, Some(Question::PickCultures { .. }))
    });
    let is_narrowed = Memo::new(move |_| options.get().cultures.is_some());
    let search = RwSignal::new(String::new());
    let ticked = RwSignal::new(BTreeSet::<usize>::new());
    Effect::new(move || {
        let all = all.read();
        let is_narrowed = is_narrowed.get_untracked();
        ticked.set((0..all.len()).filter(|&i| is_narrowed && all[i].is_chosen).collect());
    });
    let found = Memo::new(move |_| {
        let all = all.read();
        let search = search.read().to_lowercase();
        (0..all.len()).filter(|&i| is_found(&all[i], &search)).collect::<Vec<_>>()
    });
    let line = move |&index: &usize| {
        let culture = all.read().get(index)?.clone();
        let is_ticked = Signal::derive(move || ticked.read().contains(&index));
        let value = Binding::new(is_ticked, move |tick: bool| match tick {
            true => ticked.update(|ticked| ticked.extend([index])),
            false => ticked.update(|ticked| ticked.retain(|&other| other != index)),
        });
        Some(view! {
            <li>
                <Check label=culture.name value />
                <span class="aside">{culture.about.join(" · ")}</span>
            </li>
        })
    };
    let tally = move || match found.read().len() {
        0 => "None found.".to_owned(),
        count @ ..=MOST_LISTED => format!("{} found.", grouped(count)),
        count => format!("The first {MOST_LISTED} of {} found.", grouped(count)),
    };
    let read_ticked = move |_| {
        let names: Vec<_> =
            all.read_untracked().iter().map(|listing| listing.name.clone()).collect();
        let ticked = ticked.get_untracked();
        let chosen: Vec<_> = (0..names.len()).map(|index| ticked.contains(&index)).collect();
        options.update(|options| options.cultures = Some(write_list(&names, &chosen)));
    };
    let read_all = move |_| options.update(|options| options.cultures = None);
    let tick_found = move |_| ticked.update(|ticked| ticked.extend(found.get_untracked()));
    let is_offered =
        move || all.read().len() >= FEWEST_TO_SEARCH || is_needed.get() || is_narrowed.get();
    view! {
        <Show when=is_offered>
            <details class="culture-search" open=move || is_needed.get() || is_narrowed.get()>
                <summary>
                    {move || format!("Choose among the {}", counted(all.read().len(), "culture"))}
                </summary>
                <div class="controls">
                    <Labelled label="Search the cultures">
                        <input
                            type="text"
                            placeholder="A name, species or place"
                            on:input=move |event| search.set(event_target_value(&event))
                        />
                    </Labelled>
                    <button on:click=tick_found>"Tick all found"</button>
                    <button on:click=move |_| ticked.set(BTreeSet::new())>"Untick all"</button>
                    <span class="aside">{tally}</span>
                </div>
                <ul aria-label="Cultures found">
                    {move || found.read().iter().take(MOST_LISTED).map(line).collect_view()}
                </ul>
                <div class="controls">
                    <button disabled=move || ticked.read().is_empty() on:click=read_ticked>
                        {move || format!("Read those ticked ({})", grouped(ticked.read().len()))}
                    </button>
                    <Show when=move || is_narrowed.get()>
                        <button on:click=read_all>"Read all"</button>
                    </Show>
                </div>
            </details>
        </Show>
    }
}
