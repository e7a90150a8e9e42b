//! What each kind of change, deletion and restore leaves behind.

use super::{Browser, Room, entry, first_count};
use crate::lesson::Lesson;
use crate::library::deletion::UndoError;
use crate::library::fits::StoredFits;
use crate::library::key::{Key, Kind};
use crate::library::model::StoredModel;
use crate::library::store::Store;
use crate::scenario::Scenario;
use crate::tests::support::*;

fn fits(tab: &Store, id: &str) -> StoredFits {
    StoredFits::parse(&tab.dataset(id).unwrap().fit)
}

fn exercise() -> Lesson {
    Lesson::from_file(include_str!("../../fixtures/exercise.md")).unwrap()
}

#[test]
fn a_setting_from_another_tab_leaves_the_saved_fits_and_the_other_settings() {
    let browser = Browser::default();
    let [mut one, mut other] = [browser.tab(), browser.tab()];
    let (id, _) = one.add_dataset(&entry("pond", 5));
    one.change_fits(&id, &|fits| fits.set_last(Some(""), "model=ricker&first=3"));
    one.change_fits(&id, &|fits| fits.save("model=hassell"));
    other.change_fits(&id, &|fits| fits.set_last(Some(""), "model=ricker&method=state-space"));
    assert_eq!(fits(&one, &id).last, "model=ricker&method=state-space&first=3");
    // Settings of two models are never mixed.
    one.change_fits(&id, &|fits| fits.set_last(Some("model=ricker&first=3"), "model=gompertz"));
    let StoredFits { last, saved } = fits(&other, &id);
    assert_eq!(last, "model=gompertz");
    assert_eq!(saved, ["model=hassell", "model=ricker&method=state-space&first=3"]);
}

#[test]
fn a_stored_fit_brings_its_model_unless_the_choice_is_automatic() {
    let model_for = |panel: &str, keys: &str| {
        let (mut scenario, _) = Scenario::from_link(panel);
        scenario.open_dataset(Some("id".into()), keys);
        scenario.model_of_fit(keys).map(|model| crate::model::Model::spec(&model).key)
    };
    let typed = "#/?model=custom&eq=x'%3D2x%0Ax%3D1";
    assert_eq!(model_for("#/", "model=gompertz&fix=c:0.5"), Some("gompertz"));
    assert_eq!(model_for("#/", &format!("{}&fit.model=auto", &typed[3..])), Some("custom"));
    assert_eq!(model_for(typed, "model=ricker&fit.model=auto"), Some("ricker"));
    assert_eq!(model_for("#/", "model=ricker&fit.model=auto"), None);
    assert_eq!(model_for(typed, "scale=sqrt"), None);
}

#[test]
fn counts_that_two_tabs_have_edited_are_both_kept() {
    let browser = Browser::default();
    let [mut one, mut other] = [browser.tab(), browser.tab()];
    let base = entry("pond", 5);
    let (id, _) = one.add_dataset(&base);
    one.change_dataset(&id, &|entry| entry.name = "lake".into());
    assert_eq!(other.save_data(&id, &base, entry("", 6)), id);
    let beside = one.save_data(&id, &base, entry("", 8));
    let kept = [id, beside].map(|id| one.dataset(&id).unwrap()).map(|e| (first_count(&e), e.name));
    assert_eq!(kept, [(6, "lake".into()), (8, "pond (version 2)".into())]);
}

#[test]
fn two_files_of_one_name_can_be_told_apart() {
    let mut tab = Browser::default().tab();
    let ids = [5, 6, 7, 6].map(|count| tab.add_dataset(&entry("pond", count)).0);
    let names = ids.map(|id| tab.dataset(&id).unwrap().name);
    assert_eq!(names, ["pond", "pond (2)", "pond (3)", "pond (2)"]);
}

#[test]
fn a_restore_joins_the_fits_of_one_dataset_and_twice_changes_nothing() {
    let browser = Browser::default();
    let mut tab = browser.tab();
    let (id, _) = tab.add_dataset(&entry("pond", 5));
    tab.change_fits(&id, &|fits| fits.last = "model=ricker".into());
    let backup = tab.backup(&tab.keys());
    tab.change_fits(&id, &|fits| fits.last = "model=ricker&scale=sqrt".into());
    assert_eq!((tab.restore(&backup).merged, tab.restore(&backup).already_here), (1, 1));
    assert_eq!(tab.keys().len(), 1);
    let StoredFits { last, saved } = fits(&tab, &id);
    assert_eq!((&*last, &saved[..]), ("model=ricker&scale=sqrt", &["model=ricker".to_owned()][..]));
}

#[test]
fn a_restore_names_what_storage_refused() {
    let mut source = Browser::default().tab();
    source.add_exercise(&exercise()).unwrap();
    let browser = Browser::default();
    browser.fill(0);
    let mut tab = browser.tab();
    let (headline, lines) = tab.restore(&source.backup(&source.keys())).in_words(&tab);
    assert_eq!(headline, "Restored 0 items, but 1 could not be stored.");
    assert_says(&lines[0], &["the exercise “Week 3”"]);
    assert_eq!(tab.unsaved().len(), 1);
}

#[test]
fn in_full_storage_a_deleted_item_keeps_its_room_until_the_bin_is_emptied() {
    let browser = Browser::default();
    let mut tab = browser.tab();
    tab.add_dataset(&entry("first", 5));
    tab.add_model(&StoredModel::as_typed("m", "x' = x"));
    tab.add_exercise(&exercise()).unwrap();
    tab.change_answers("lesson", &|work| work.name = "Student 1".into());
    browser.fill(0);
    let (before, keys) = (browser.texts(), tab.keys());
    let (second, _) = tab.add_dataset(&entry("next", 6));
    let delete_all = |tab: &mut Store| keys.iter().for_each(|key| drop(tab.delete(key)));
    delete_all(&mut tab);
    tab.retry();
    let mut reloaded = browser.tab();
    reloaded.deleted().iter().for_each(|key| drop(reloaded.undo(key, None).unwrap()));
    assert_eq!(browser.texts(), before);
    delete_all(&mut tab);
    tab.empty_bin(&tab.deleted());
    assert_eq!((browser.tab().keys(), tab.unsaved()), (vec![Kind::Dataset.key(&second)], vec![]));
}

#[test]
fn an_undo_that_storage_refuses_leaves_the_copy_in_the_bin() {
    let browser = Browser::default();
    let mut tab = browser.tab();
    let (id, _) = tab.add_dataset(&entry("pond", 5));
    let deleted = tab.delete(&Kind::Dataset.key(&id)).unwrap();
    browser.set_room(Room::Blocked);
    tab.undo(&deleted, None).unwrap();
    assert_eq!((tab.unsaved().len(), browser.tab().deleted()), (1, vec![deleted]));
}

#[test]
fn removed_steps_and_forgotten_fits_come_back_to_their_places() {
    let browser = Browser::default();
    let mut tab = browser.tab();
    let lesson = exercise();
    let id = tab.add_exercise(&lesson).unwrap();
    let (data, _) = tab.add_dataset(&entry("pond", 5));
    tab.change_fits(&data, &|fits| fits.saved = vec!["first=1".into(), "first=2".into()]);
    let before = browser.texts();
    tab.delete_step(&id, 0, &lesson.steps[0]).unwrap();
    assert_eq!(tab.delete_step(&id, 0, &lesson.steps[0]), None);
    let step = tab.delete_step(&id, 2, &lesson.steps[2]).unwrap();
    assert_eq!(tab.describe(&step), "the step “Week 3: Why”");
    tab.delete_fit(&data, "first=1").unwrap();
    tab.delete(&Kind::Exercise.key(&id)).unwrap();
    assert_eq!(tab.undo(&step, None), Err(UndoError::OwnerGone(Kind::Exercise)));
    let mut reloaded = browser.tab();
    reloaded.deleted().iter().for_each(|key| drop(reloaded.undo(key, None).unwrap()));
    assert_eq!(browser.texts(), before);
}

#[test]
fn answers_that_give_way_go_to_the_bin() {
    let mut tab = Browser::default().tab();
    let mut answer = |page, text: &str| {
        tab.change_answers("a", &|work| work.step_mut(page).answer = text.into());
        tab.backup(&tab.keys())
    };
    answer(0, "old");
    let backup = answer(1, "second");
    answer(0, "new");
    answer(1, "");
    tab.restore(&backup);
    let answers = |tab: &Store| [0, 1].map(|page| tab.answers("a").step(page).answer);
    assert_eq!(answers(&tab), ["new", "second"]);
    tab.undo(&tab.deleted()[0], None).unwrap();
    assert_eq!((answers(&tab), tab.deleted().len()), (["old", "second"].map(String::from), 1));
}

#[test]
fn a_model_keeps_its_sliders_and_an_untitled_one_goes_by_its_equation() {
    let as_typed = typed("x' = r x (1 - x)\nr = 3 [0, 4]\nx = 0.2");
    let moved = with(as_typed.clone(), &[("r", 3.7)]);
    let [one, other] = [&as_typed, &moved].map(|setup| StoredModel::of(setup).unwrap());
    assert_eq!(StoredModel::parse(&other.to_json()).unwrap().setup().unwrap(), moved);
    assert_eq!([one.label(), other.label()], ["x' = r x (1 - x)", "x' = r x (1 - x) (r = 3.7)"]);
    assert_ne!(one.key(), other.key());
}

#[test]
fn keys_of_other_apps_are_left_alone() {
    for key in
        ["other", "beetlelab:import", "beetlelab:data:x", "beetlelab:~d1:x", "beetlelab:~é:x"]
    {
        assert_eq!(Key::parse(key), None);
    }
}
