//! What a link or an exercise carries, and what a new browser makes of it.

use proptest::prelude::*;

use crate::choice::Choice;
use crate::lesson::check::StepProblem;
use crate::lesson::work::Work;
use crate::lesson::{Lesson, Step};
use crate::scenario::{Scenario, View};
use crate::tests::support::*;

fn exercise(links: &[&str]) -> Lesson {
    let step = |link: &&str| Step { link: format!("#/{link}"), ..Step::default() };
    Lesson { steps: links.iter().map(step).collect(), ..Lesson::default() }
}

fn scenario(link: &str) -> Scenario {
    let (scenario, faults) = Scenario::from_link(link);
    assert_eq!(faults, []);
    scenario
}

#[test]
fn each_step_that_would_be_dead_is_named() {
    let mut lesson = exercise(&[
        "fit?data=abc&data.name=pond",
        "simulate?data=abc",
        "fit?data=example-cycles",
        "data",
        "lessons",
        "map?model=density-independent",
        "cycles?source=data&data=abc",
    ]);
    let missing = |name: &str| StepProblem::MissingData(name.into());
    let others =
        [(3, StepProblem::NoData), (4, StepProblem::NotAView), (5, StepProblem::NotApplicable)];
    assert_eq!(
        lesson.problems(),
        [&[(0, missing("pond"))], &others[..], &[(6, missing("abc"))]].concat()
    );
    lesson.carry("abc", Some("SECRET".into()));
    assert_eq!(lesson.problems(), others);
}

#[test]
fn a_released_exercise_gives_its_data_once_and_only_where_a_step_shows_them() {
    let both = exercise(&["fit?data=abc&packed=SECRET", "data?data=abc&packed=SECRET"]);
    assert_eq!(both.for_students().to_file().matches("SECRET").count(), 1);
    assert_eq!(both.for_students().problems(), []);
    let taken_out = exercise(&["fit?data=abc", "simulate?data=abc&packed=SECRET"]);
    assert!(!taken_out.for_students().to_file().contains("SECRET"));
    // Its answers are kept under its fingerprint.
    let plain = super::files::exercise();
    assert_eq!(plain.for_students().fingerprint(), plain.fingerprint());
}

#[test]
fn a_view_that_shows_no_data_has_no_trace_of_them_in_its_link() {
    let keys = "data=abc&data.name=SECRET&culture=SECRET&cultures=SECRET&packed=SECRET";
    for view in View::all() {
        let link = scenario(&format!("#/{}?{keys}", view.word())).without_private_data().link();
        assert!(!link.contains("packed"));
        assert_eq!(link.contains("SECRET"), [View::Data, View::Fit].contains(&view), "{link}");
    }
}

#[test]
fn saved_fits_go_in_a_link_only_while_they_are_shown() {
    for (view, is_shown) in
        [("fit?detail=tests", true), ("fit?", false), ("data?detail=tests", false)]
    {
        let link =
            scenario(&format!("#/{view}&data=abc&saved=SECRET")).without_private_data().link();
        assert_eq!(link.contains("SECRET"), is_shown);
    }
}

#[test]
fn a_corrected_exercise_keeps_the_answers_to_the_same_questions() {
    let old = super::files::exercise();
    let work = Work::parse(include_str!("../../fixtures/answers-v1.json")).unwrap();
    let answers = |new: &Lesson| {
        let kept = work.for_new_version(&old, new);
        [0, 1].map(|page| kept.step(page).answer)
    };
    let mut new = old.clone();
    new.steps.swap(0, 1);
    assert_eq!(answers(&new), ["Yes", "7,4"]);
    new.steps[0].ask = "Is any of it chaos?".into();
    assert_eq!(answers(&new), ["", "7,4"]);
    new.title = "Week 4".into();
    assert_eq!(answers(&new), ["", ""]);
}

#[test]
fn a_title_goes_with_its_model_its_data_or_its_view() {
    let survives = |before: &str, after: &str| {
        let mut after = scenario(&format!("{after}&title=T"));
        after.drop_stale_title(&scenario(before));
        after.sharing.title == "T"
    };
    assert!(survives("#/simulate", "#/simulate?b=3"));
    assert!(survives("#/simulate", "#/stability?note=Look"));
    assert!(!survives("#/simulate", "#/stability?b=3"));
    assert!(!survives("#/simulate", "#/simulate?model=ricker&note=Look"));
    assert!(!survives("#/fit?data=a", "#/fit?data=b&note=Look"));
    assert!(!survives("#/simulate", "#/lessons?note=Look"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn data_are_in_the_link_exactly_if_they_are_ticked_and_shown(
        steps in prop::collection::vec((0..4_usize, 0..2_usize, any::<bool>()), 1..5),
        ticks in any::<[bool; 2]>(),
    ) {
        let views = ["fit?", "basins?source=data&", "simulate?", "basins?"];
        let links = steps.iter().map(|&(view, data, has_own)| {
            let own = if has_own { format!("&packed=SECRET{data}") } else { String::new() };
            format!("{}data=id{data}{own}", views[view])
        });
        let links: Vec<_> = links.collect();
        let mut lesson = exercise(&links.iter().map(String::as_str).collect::<Vec<_>>());
        for (data, is_ticked) in ticks.into_iter().enumerate() {
            lesson.carry(&format!("id{data}"), is_ticked.then(|| format!("SECRET{data}")));
        }
        let link = lesson.for_students().link().unwrap();
        let received = Lesson::unpack(&scenario(&link).sharing.course.exercise.unwrap()).unwrap();
        for (data, is_ticked) in ticks.into_iter().enumerate() {
            let is_shown = steps.iter().any(|&(view, used, _)| view < 2 && used == data);
            let whole = link.clone() + &received.to_file();
            let copies = whole.matches(&format!("SECRET{data}")).count();
            prop_assert_eq!(copies, usize::from(is_ticked && is_shown));
        }
        let dead = steps.iter().filter(|&&(view, data, _)| view < 2 && !ticks[data]).count();
        prop_assert_eq!(received.problems().len(), dead);
    }
}
