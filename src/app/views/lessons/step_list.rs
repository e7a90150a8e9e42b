//! The steps of the exercise that is being built. One that is removed leaves a card in its place,
//! so that no other moves under the pointer.

use leptos::prelude::*;

use super::step_editor::step_editor;
use crate::app::browser;
use crate::app::classroom::Classroom;
use crate::app::components::library::bin::undo;
use crate::app::components::results::symbol::marked_up;
use crate::app::lab::{Binding, Lab, field, part};
use crate::app::storage::library::Library;
use crate::choice::Choice;
use crate::lesson::Lesson;
use crate::library::key::Key;
use crate::scenario::Scenario;

#[derive(Clone, PartialEq)]
struct Removed {
    /// In the bin.
    key: Key,
    name: String,
    /// The step that now follows it.
    before: usize,
}

pub fn steps(id: StoredValue<String>, lesson: Binding<Lesson>) -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let room = Classroom::get();
    let open = field!(lab, sharing.course.page);
    let all = part!(lesson, steps);
    let count = Memo::new(move |_| all.value.read().len());
    // In the order of their cards.
    let removed = RwSignal::new(Vec::<Removed>::new());
    let card = move |page: usize| {
        let step = all.zoom(
            move |all| all.get(page).cloned().unwrap_or_default(),
            move |all, step| {
                all.iter_mut().skip(page).take(1).for_each(|old| old.clone_from(&step))
            },
        );
        let move_to = move |to: usize, click| {
            if browser::is_repeat(&click) {
                return;
            }
            all.update(|all| all.swap(page, to));
            open.set(to);
            let ways = if to < page { ["up", "down"] } else { ["down", "up"] };
            let button = |way| format!("[aria-label='Move step {} {way}']:enabled", to + 1);
            browser::focus_soon(ways.map(button).into());
        };
        let preview = move |_| room.preview(&lesson.value.get_untracked().for_students(), page);
        let remove = move |click| {
            if browser::is_repeat(&click) {
                return;
            }
            let step = step.value.get_untracked();
            let key = library.write(|store| store.delete_step(&id.read_value(), page, &step));
            let Some(key) = key else { return };
            removed.update(|removed| {
                removed.retain(|old| old.key != key);
                let place = removed.iter().take_while(|old| old.before <= page).count();
                removed[place..].iter_mut().for_each(|later| later.before -= 1);
                removed.insert(place, Removed { key, name: step.name(page), before: page });
            });
            // The step that was open stays so, and no other opens.
            let reopened = match open.value.get_untracked() {
                was if was == page => count.get_untracked(),
                was => was - usize::from(was > page),
            };
            lab.correct(|scenario| scenario.sharing.course.page = reopened);
        };
        let view_name = move || {
            let (scenario, _) = Scenario::from_link(&step.value.read().link);
            scenario.view.label()
        };
        let label = move |verb: &str| format!("{verb} step {}", page + 1);
        view! {
            {traces(removed, move |before| before == page)}
            <section class="card" aria-label=format!("Step {}", page + 1)>
                <header>
                    <h2>
                        {page + 1}". "{move || marked_up(&step.value.read().title)}" "
                        <span class="aside">{view_name}</span>
                    </h2>
                    <div class="stepper">
                        <Show when=move || open.get() != page>
                            <button aria-label=label("Edit") on:click=move |_| open.set(page)>
                                "Edit"
                            </button>
                        </Show>
                        <button aria-label=label("Preview") on:click=preview>"Preview"</button>
                        <button
                            aria-label=label("Move") + " up"
                            disabled=page == 0
                            on:click=move |click| move_to(page - 1, click)
                        >
                            "↑"
                        </button>
                        <button
                            aria-label=label("Move") + " down"
                            disabled=move || page + 1 == count.get()
                            on:click=move |click| move_to(page + 1, click)
                        >
                            "↓"
                        </button>
                        <button aria-label=label("Remove") on:click=remove>"Remove"</button>
                    </div>
                </header>
                <Show when=move || open.get() == page>{step_editor(id, step, lesson.value)}</Show>
            </section>
        }
    };
    view! {
        <For each=move || 0..count.get() key=|&page| page children=card />
        {traces(removed, move |before| before >= count.get())}
    }
}

/// The cards of the removed steps that stood in one place.
fn traces(
    removed: RwSignal<Vec<Removed>>,
    is_here: impl Fn(usize) -> bool + Send + Sync + 'static,
) -> impl IntoView {
    let lab = Lab::get();
    let library = Library::get();
    let card = move |Removed { key, name, before }: Removed| {
        let label = format!("Undo removing {name}");
        let bring_back = move |click| {
            if browser::is_repeat(&click) || !undo(lab, library, &key, Some(before)) {
                return;
            }
            removed.update(|removed| {
                let Some(place) = removed.iter().position(|old| old.key == key) else { return };
                removed.remove(place);
                removed[place..].iter_mut().for_each(|later| later.before += 1);
            });
            lab.correct(|scenario| scenario.sharing.course.page = before);
        };
        view! {
            <section class="card deleted" role="status">
                <header>
                    <h2>{marked_up(&name)}</h2>
                    <div class="stepper">
                        <button aria-label=label on:click=bring_back>"Undo"</button>
                        <button disabled>"Removed"</button>
                    </div>
                </header>
            </section>
        }
    };
    move || {
        let is_shown =
            |old: &Removed| is_here(old.before) && library.deleted().read().contains(&old.key);
        removed.get().into_iter().filter(is_shown).map(card).collect_view()
    }
}
