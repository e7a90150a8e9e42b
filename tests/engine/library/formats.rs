//! Each released format opens whole. The fixtures were written apart from the code.

use std::collections::BTreeMap;

use super::{Browser, first_count};
use crate::lesson::Lesson;
use crate::lesson::hand_in::HandIn;
use crate::lesson::work::Work;
use crate::library::backup::{Backup, MOST_ITEMS};
use crate::library::fits::StoredFits;
use crate::library::key::Kind;
use crate::library::model::StoredModel;
use crate::library::store::{Backend, Store};
use crate::tests::support::*;

const LATEST: &str = include_str!("../../fixtures/backup-v3.json");

fn restored(browser: &Browser, file: &str) -> Store {
    let mut tab = browser.tab();
    tab.restore(&Backup::parse(file).unwrap());
    tab
}

#[test]
fn every_backup_is_stored_and_written_again_unchanged() {
    for file in [
        include_str!("../../fixtures/backup-v1.json"),
        include_str!("../../fixtures/backup-v2.json"),
        include_str!("../../fixtures/backup-datasets-v2.json"),
        LATEST,
    ] {
        let tab = restored(&Browser::default(), file);
        let mut original = Backup::parse(file).unwrap();
        original.entries.sort_by(|a, b| a.id.cmp(&b.id));
        assert_eq!(tab.backup(&tab.keys()), original);
    }
}

#[test]
fn a_backup_in_format_3_opens_whole() {
    let tab = restored(&Browser::default(), LATEST);
    let entry = tab.dataset("0123456789").unwrap();
    let StoredFits { last, saved } = StoredFits::parse(&entry.fit);
    assert_eq!(
        (first_count(&entry), &*last, &*saved[0]),
        (5, "model=gompertz&fix=c:0.5", "model=ricker")
    );
    let setup = StoredModel::parse(&tab.all(Kind::Model)[0].1).unwrap().setup().unwrap();
    assert_eq!((setup.parameters, setup.start), (vec![3.0], vec![5.0]));
    let lesson = tab.exercise("2").unwrap().unwrap();
    assert_eq!(
        (&*lesson.text, lesson.data.len(), lesson.problems()),
        ("Data: simulated.", 1, vec![])
    );
    let work = tab.answers("3");
    assert_eq!((work.page, &*work.step(0).answer), (1, "9"));
    assert_eq!(Lesson::unpack(&work.exercise).as_ref(), Ok(&lesson));
    let handed = HandIn::from_html(include_str!("../../fixtures/hand-in-v2.txt")).unwrap();
    assert_eq!((handed.lesson, handed.work), (lesson, work.answers_only()));
}

#[test]
fn a_bin_in_format_1_opens_whole() {
    let browser = Browser::default();
    let mut tab = restored(&browser, LATEST);
    let bin: BTreeMap<String, String> =
        serde_json::from_str(include_str!("../../fixtures/bin-v1.json")).unwrap();
    bin.iter().for_each(|(key, text)| browser.put(key, text).unwrap());
    let names = tab.describe_all(&tab.deleted());
    assert_eq!(
        names,
        "the model “Still”, the saved fit “Hassell, on the log scale” and the step “Pond: First”"
    );
    tab.deleted().iter().for_each(|key| drop(tab.undo(key, None).unwrap()));
    assert_eq!(tab.exercise("2").unwrap().unwrap().steps[0].title, "First");
    assert_eq!(
        StoredFits::parse(&tab.dataset("0123456789").unwrap().fit).saved[0],
        "model=hassell"
    );
    assert_eq!(tab.all(Kind::Model).len(), 2);
}

#[test]
fn answers_in_format_1_are_kept_and_those_of_a_later_format_are_not_touched() {
    let browser = Browser::default();
    let released = include_str!("../../fixtures/answers-v1.json");
    browser.put("beetlelab:answers:old", released).unwrap();
    browser.put("beetlelab:answers:new", r#"{"version":9}"#).unwrap();
    let mut tab = browser.tab();
    for lesson in ["old", "new"] {
        tab.change_answers(lesson, &|work| work.page = 1);
        assert_eq!(tab.answers(lesson).page, 1);
    }
    assert_eq!(tab.answers("old").answers_only(), Work::parse(released).unwrap());
    assert_eq!(browser.get("beetlelab:answers:new").unwrap(), r#"{"version":9}"#);
}

#[test]
fn a_backup_has_a_limit() {
    let entries = vec![r#"{"id":"","text":""}"#; MOST_ITEMS + 1].join(",");
    let file = format!(r#"{{"format":"beetlelab-backup","version":1,"entries":[{entries}]}}"#);
    assert_says(Backup::parse(&file).unwrap_err(), &["more than 10,000 items"]);
}
