//! Marking, the file that a student hands in, and the class's table.

use proptest::prelude::*;

use super::files::exercise;
use crate::lesson::AnswerForm;
use crate::lesson::class::{Submission, tables};
use crate::lesson::hand_in::HandIn;
use crate::lesson::work::{Mark, Work};
use crate::tests::support::*;

fn hand_in() -> HandIn {
    let work = Work::parse(include_str!("../../fixtures/answers-v1.json")).unwrap();
    HandIn { lesson: exercise(), work, saved: "2026-03-01 14:05 UTC".into() }
}

#[test]
fn a_number_is_right_up_to_its_tolerance_and_no_further() {
    let form = AnswerForm::Number { right: Some(0.3), tolerance: 0.1 };
    for (answers, mark) in [
        (&["0.2", "0.4", "0,25", " .3 ", "3e-1"][..], Mark::Right),
        (&["0.1999", "0.4001", "−0.3"], Mark::Wrong),
        (&["about 0.3", "1,000", "NaN", "inf", "0.3 cm"], Mark::NotANumber),
        (&["", " "], Mark::Blank),
    ] {
        answers.iter().for_each(|answer| assert_eq!(form.mark(answer), mark, "{answer}"));
    }
    assert_eq!(AnswerForm::Number { right: None, tolerance: 0.0 }.mark("1"), Mark::Unmarked);
}

#[test]
fn a_released_file_still_opens() {
    assert_eq!(HandIn::from_html(include_str!("../../fixtures/hand-in-v1.txt")), Ok(hand_in()));
}

#[test]
fn the_file_can_be_read_without_the_app() {
    let html = hand_in().to_html("https://example.org/", &[Some("data:image/png;base64,A".into())]);
    assert_says(
        html,
        &[
            "<strong>Student 1</strong>",
            "7,4 <em>(right)</em>",
            "Yes <em>(wrong)</em>",
            "<em>(no answer)</em>",
            r#"src="data:image/png;base64,A""#,
            "https://example.org/#/simulate?v=1&amp;model=ricker&amp;b=7.4",
            "https://example.org/#/bifurcation?v=1&amp;model=ricker",
        ],
    );
}

#[test]
fn a_file_that_is_cut_short_foreign_or_newer_is_refused() {
    let html = hand_in().to_html("", &[]);
    let refusal = |text: &str| HandIn::from_html(text).unwrap_err();
    assert_says(refusal(&html[..html.len() - 30]), &["damaged", "end is missing"]);
    assert_says(refusal(&html.replace("\"work\":", "")), &["damaged"]);
    assert_says(refusal("week,N\n1,2"), &["not a file that Beetle Lab saved"]);
    assert_says(refusal(&html.replacen("\"version\":1", "\"version\":3", 1)), &["newer"]);
}

#[test]
fn the_table_has_a_row_for_each_file_and_keeps_versions_apart() {
    let [first, mut second, mut changed] = [hand_in(), hand_in(), hand_in()];
    second.work.name = "=1+1".into();
    second.work.step_mut(0).link = "javascript:alert(1)".into();
    second.work.step_mut(1).answer = "No".into();
    second.work.step_mut(2).answer = "Crowding,\nand delay".into();
    changed.lesson.steps[0].form = AnswerForm::Number { right: Some(1.0), tolerance: 0.0 };
    let all = [changed, first, second].map(|hand_in| Submission { file: "f".into(), hand_in });
    let sheets = tables(&all, "S");
    let titles: Vec<_> = sheets.iter().map(|sheet| (&*sheet.title, sheet.rows.len())).collect();
    assert_eq!(titles, [("Answers to Week 3", 2), ("Answers to Week 3, version 2", 1)]);
    let csv = sheets[0].to_csv();
    assert_says(
        &csv,
        &[
            "Name,Right of 2,1. Where does it stop settling?,1. Mark,1. Tries,1. View,2. Is it all",
            "'=1+1,2,\"7,4\",right,2,\"S#/simulate?v=1&model=ricker&b=5&",
            "\"Crowding,\nand delay\"",
            "Student 1,1,\"7,4\",right,2,S#/simulate?v=1&model=ricker&b=7.4,Yes,wrong,1,",
        ],
    );
    assert!(!csv.contains("javascript"));
}

#[test]
fn the_later_of_two_files_from_one_student_is_marked() {
    let [mut later, earlier, mut other] = [hand_in(), hand_in(), hand_in()];
    later.saved = "2026-03-01 14:05:09 UTC".into();
    later.work.name = " student  1".into();
    other.work.name = "Student 2".into();
    let all = [later, other, earlier].map(|hand_in| Submission { file: "f".into(), hand_in });
    let csv = tables(&all, "").remove(0).to_csv();
    assert_says(csv, &["Student 1,earlier (1 of 2),", " student  1,latest of 2,", "Student 2,,"]);
}

#[test]
fn answers_come_out_of_a_frame_whole() {
    let work = hand_in().work;
    assert_eq!(Work::unpack(&work.pack()).as_ref(), Some(&work));
    assert_eq!(Work::unpack(&work.pack()[..30]), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_answer_stays_text_and_comes_back(words in "(</script>|<!--|<b>|\"|&|\\\\|\n|é| ){0,8}") {
        let mut submitted = hand_in();
        submitted.work.name.clone_from(&words);
        submitted.work.step_mut(1).answer.clone_from(&words);
        submitted.work.step_mut(2).answer.clone_from(&words);
        submitted.work.step_mut(2).link = format!("#/{words}");
        let html = submitted.to_html("", &[]);
        prop_assert_eq!(html.matches("</script>").count(), 1);
        prop_assert!(!html.contains("<b>") && !html.contains("<!--"));
        prop_assert_eq!(HandIn::from_html(&html), Ok(submitted));
    }
}
