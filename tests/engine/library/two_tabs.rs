//! Random sequences from two tabs, with storage that sometimes refuses.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::{Browser, Room, entry, first_count};
use crate::data::stored::Entry;
use crate::lesson::Lesson;
use crate::lesson::work::Work;
use crate::library::backup::Backup;
use crate::library::exercise::StoredExercise;
use crate::library::fits::StoredFits;
use crate::library::key::{Key, Kind};
use crate::library::model::StoredModel;
use crate::library::store::Store;
use crate::tests::support::*;

/// The plain model of an item: a value for each of its parts.
type Item = BTreeMap<String, String>;
type Items = BTreeMap<Key, Item>;

#[derive(Clone, Copy, Debug)]
enum Action {
    Add(Kind),
    /// Each tab has a part of each item to itself.
    Edit,
    SaveFit,
    Delete,
    Undo,
    BackUp,
    Restore,
    Reload,
    Retry,
    Fill(usize),
    SetRoom(Room),
}

/// With the tab that does it, and a number that picks the item.
fn actions() -> impl Strategy<Value = Vec<(Action, usize, usize)>> {
    use Action::*;
    let kinds = prop::sample::select(&Kind::ALL[..4]);
    let action = prop_oneof![
        3 => kinds.prop_map(Add),
        6 => Just(Edit),
        6 => prop::sample::select(vec![SaveFit, Delete, Undo]),
        2 => prop::sample::select(vec![BackUp, Restore]),
        2 => prop::sample::select(vec![Reload, Retry]),
        1 => prop::sample::select(vec![Fill(0), Fill(40), Fill(300), SetRoom(Room::Blocked)]),
        1 => Just(SetRoom(Room::Plenty)),
    ];
    prop::collection::vec((action, 0..2_usize, 0..60_usize), 1..60)
}

fn item(parts: &[(&str, &str)]) -> Item {
    let filled = parts.iter().filter(|(_, value)| !value.is_empty());
    filled.map(|&(part, value)| (part.into(), value.into())).collect()
}

fn parts_of(kind: Kind, text: &str) -> Item {
    match kind {
        Kind::Dataset => {
            let entry = Entry::parse(text).unwrap();
            let name = entry.name.split(" (version").next().unwrap();
            let mut parts = item(&[("0", name), ("1", &first_count(&entry).to_string())]);
            parts.extend(StoredFits::parse(&entry.fit).saved.into_iter().map(|f| (f.clone(), f)));
            parts
        }
        Kind::Model => item(&[("0", &StoredModel::parse(text).unwrap().name)]),
        Kind::Exercise => {
            let lesson = StoredExercise::lesson_of(text).unwrap();
            item(&[("0", &lesson.title), ("1", &lesson.text)])
        }
        _ => {
            let work = Work::parse(text).unwrap();
            item(&[("0", &work.step(0).answer), ("1", &work.step(1).answer)])
        }
    }
}

fn seen_by(tab: &Store) -> Items {
    let keys = tab.keys().into_iter().filter(|key| key.deletion.is_none());
    keys.map(|key| (key.clone(), parts_of(key.kind, &tab.read(&key).unwrap()))).collect()
}

fn add(tab: &mut Store, kind: Kind, number: usize) -> (Key, Item) {
    let value = number.to_string();
    let mut parts = item(&[("0", &value)]);
    let id = match kind {
        Kind::Dataset => {
            parts.insert("1".into(), value.clone());
            tab.add_dataset(&entry(&value, number)).0
        }
        Kind::Model => {
            let model = StoredModel::as_typed(&value, "x' = x");
            tab.add_model(&model);
            model.key().id
        }
        Kind::Exercise => tab.add_exercise(&Lesson { title: value, ..Lesson::default() }).unwrap(),
        _ => {
            tab.change_answers(&value, &|work| work.step_mut(0).answer.clone_from(&value));
            value
        }
    };
    (kind.key(&id), parts)
}

/// As the page does it, from what the tab has on its screen. A model cannot be edited.
fn edit(tab: &mut Store, key: &Key, part: usize, number: usize) -> bool {
    let value = number.to_string();
    let id = &key.id;
    match (key.kind, part) {
        (Kind::Model, _) => return false,
        (Kind::Dataset, 0) => tab.change_dataset(id, &|entry| entry.name.clone_from(&value)),
        (Kind::Dataset, _) => drop(tab.save_data(id, &tab.dataset(id).unwrap(), entry("", number))),
        (Kind::Exercise, _) => {
            let base = tab.exercise(id).unwrap().unwrap();
            let mut ours = base.clone();
            *[&mut ours.title, &mut ours.text][part] = value;
            tab.save_exercise(id, &base, &ours).unwrap();
        }
        _ => tab.change_answers(id, &|work| work.step_mut(part).answer.clone_from(&value)),
    }
    true
}

/// Other counts or another exercise stand beside what is there. Otherwise the parts are joined.
fn bring_in(items: &mut Items, key: &Key, incoming: &Item, is_preferred: bool) {
    for place in key.and_spares() {
        let here = items.entry(place).or_insert_with(|| incoming.clone());
        let is_one = match key.kind {
            Kind::Dataset => here["1"] == incoming["1"],
            Kind::Answers => true,
            _ => here == incoming,
        };
        if is_one {
            let pair = [here.clone(), incoming.clone()];
            let [loser, winner] =
                if is_preferred { [0, 1] } else { [1, 0] }.map(|i| pair[i].clone());
            *here = loser.into_iter().chain(winner).collect();
            return;
        }
    }
}

fn pick<T: Clone>(all: impl IntoIterator<Item = T>, number: usize) -> Option<T> {
    let all: Vec<_> = all.into_iter().collect();
    all.get(number % all.len().max(1)).cloned()
}

fn has_all_stored(tab: &Store) -> bool {
    tab.keys().iter().all(|key| tab.refusal(key).is_none())
}

/// Makes room, and lets each tab store what it has left.
fn settle(browser: &Browser, tabs: &mut [Store; 2]) {
    browser.set_room(Room::Plenty);
    for tab in tabs {
        tab.retry();
        assert!(has_all_stored(tab));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Edits of different parts may cross freely. Adding, deleting and restoring wait until the
    /// other tab has nothing unsaved, and it for them, so that there is one right outcome.
    #[test]
    fn storage_has_what_a_plain_model_says(actions in actions()) {
        let browser = Browser::default();
        let mut tabs = [browser.tab(), browser.tab()];
        let mut items = Items::new();
        let mut deleted = Vec::<(Key, Item)>::new();
        let mut backup = None;
        let mut is_rearranging = [false; 2];
        for (number, (action, who, choice)) in (100..).zip(actions) {
            let is_other_behind = !has_all_stored(&tabs[1 - who]);
            is_rearranging[1 - who] &= is_other_behind;
            let tab = &mut tabs[who];
            let key = pick(items.keys().cloned(), choice);
            match (action, key) {
                (Action::Fill(spare), _) => browser.fill(spare),
                (Action::SetRoom(room), _) => browser.set_room(room),
                (Action::Retry, _) => tab.retry(),
                (Action::Reload, _) if has_all_stored(tab) => *tab = browser.tab(),
                _ if is_rearranging[1 - who] => {}
                (Action::Edit, Some(key)) => {
                    if edit(tab, &key, who, number) {
                        items.get_mut(&key).unwrap().insert(who.to_string(), number.to_string());
                    }
                }
                (Action::SaveFit, Some(key)) if key.kind == Kind::Dataset => {
                    let fit = format!("first={number}");
                    tab.change_fits(&key.id, &|fits| fits.save(&fit));
                    items.get_mut(&key).unwrap().insert(fit.clone(), fit);
                }
                _ if is_other_behind => {}
                (action, key) => {
                    // The page does this whenever another tab has stored something.
                    tab.retry();
                    is_rearranging[who] = true;
                    match (action, key) {
                        (Action::Add(kind), _) => items.extend([add(tab, kind, number)]),
                        (Action::Delete, Some(key)) => {
                            deleted.push((tab.delete(&key).unwrap(), items.remove(&key).unwrap()));
                        }
                        (Action::Undo, _) if !deleted.is_empty() => {
                            let (key, parts) = deleted.remove(choice % deleted.len());
                            tab.undo(&key, None).unwrap();
                            bring_in(&mut items, &key.kind.key(&key.id), &parts, true);
                        }
                        (Action::BackUp, _) => {
                            backup = Some((tab.backup(&tab.keys()).to_json(), items.clone()));
                        }
                        (Action::Restore, _) if let Some((file, saved)) = &backup => {
                            let restored = tab.restore(&Backup::parse(file).unwrap());
                            let counted = restored.added + restored.merged + restored.already_here;
                            prop_assert_eq!(counted + restored.unsaved.len(), saved.len());
                            let before = items.clone();
                            for (key, parts) in saved {
                                let is_twin = |(other, same): (&Key, _)| {
                                    other.kind == key.kind && same == parts
                                };
                                if key.kind != Kind::Exercise || !before.iter().any(is_twin) {
                                    bring_in(&mut items, key, parts, false);
                                }
                            }
                        }
                        _ => {}
                    }
                    prop_assert_eq!(&seen_by(tab), &items);
                }
            }
            // Whatever neither tab lists as unsaved would survive a crash.
            let is_saved = |(key, _): &(Key, Item)| {
                tabs.iter().all(|tab| tab.unsaved().iter().all(|(unsaved, _)| unsaved != key))
            };
            let stored: Items = seen_by(&browser.tab()).into_iter().filter(is_saved).collect();
            prop_assert_eq!(stored, items.clone().into_iter().filter(is_saved).collect::<Items>());
        }
        settle(&browser, &mut tabs);
        let restarted = browser.tab();
        prop_assert_eq!(seen_by(&restarted), items);
        for (key, parts) in deleted {
            prop_assert_eq!(parts_of(key.kind, &restarted.read(&key).unwrap()), parts);
        }
    }

    /// Here anything may cross, and both tabs edit the same parts. A value may go only when a
    /// tab that has it on its screen types over it. Names are left out: a merge keeps only one.
    #[test]
    fn nothing_is_lost_when_the_tabs_clash(actions in actions()) {
        let browser = Browser::default();
        let mut tabs = [browser.tab(), browser.tab()];
        let mut typed = Vec::<String>::new();
        let mut backup = None;
        for (number, (action, who, choice)) in (100..).zip(actions) {
            let tab = &mut tabs[who];
            tab.retry();
            match (action, pick(seen_by(tab), choice)) {
                (Action::Fill(spare), _) => browser.fill(spare),
                (Action::SetRoom(room), _) => browser.set_room(room),
                (Action::Reload, _) if has_all_stored(tab) => *tab = browser.tab(),
                (Action::Add(kind), _) => typed.push(add(tab, kind, number).1["0"].clone()),
                (Action::Edit, Some((key, parts))) if edit(tab, &key, 1, number) => {
                    typed.retain(|value| Some(value) != parts.get("1"));
                    typed.push(number.to_string());
                }
                (Action::SaveFit, Some((key, _))) if key.kind == Kind::Dataset => {
                    typed.push(format!("first={number}"));
                    tab.change_fits(&key.id, &|fits| fits.save(&format!("first={number}")));
                }
                (Action::Delete, Some((key, _))) => drop(tab.delete(&key)),
                (Action::Undo, _) if let Some(key) = pick(tab.deleted(), choice) => {
                    tab.undo(&key, None).unwrap();
                }
                (Action::BackUp, _) => backup = Some(tab.backup(&tab.keys())),
                (Action::Restore, _) if let Some(backup) = &backup => drop(tab.restore(backup)),
                _ => {}
            }
        }
        settle(&browser, &mut tabs);
        let restarted = browser.tab();
        let values = |key: Key| parts_of(key.kind, &restarted.read(&key).unwrap()).into_values();
        let kept: Vec<_> = restarted.keys().into_iter().flat_map(values).collect();
        typed.retain(|value| !kept.contains(value));
        prop_assert_eq!(typed, Vec::<String>::new());
    }
}
