//! Lessons and exercises: their file, their link, and their words.

use proptest::prelude::*;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::choice::Choice;
use crate::lesson::error::LessonError;
use crate::lesson::{AnswerForm, Lesson, MOST_STEPS, Step, markup, terms};
use crate::library::backup::Backup;
use crate::library::exercise::StoredExercise;
use crate::model::symbols::{Piece, in_unicode, pieces};
use crate::model::{Model, ModelKind};
use crate::scenario::plots::Plot;
use crate::scenario::suggestions::suggestions;
use crate::scenario::{Scenario, View};
use crate::tests::support::*;
use crate::text::{added, last_digit};

const FILE: &str = include_str!("../../fixtures/exercise.md");

pub fn exercise() -> Lesson {
    Lesson::from_file(FILE).unwrap()
}

fn scenario(link: &str) -> Scenario {
    let (scenario, faults) = Scenario::from_link(link);
    assert_eq!(faults, [], "{link}");
    scenario
}

#[test]
fn a_file_gives_its_steps_and_is_written_back_the_same() {
    let lesson = exercise();
    let forms: Vec<_> = lesson.steps.iter().map(|step| step.form.clone()).collect();
    let choice = AnswerForm::Choice { options: vec!["Yes".into(), "No".into()], right: Some(1) };
    let number = AnswerForm::Number { right: Some(7.39), tolerance: 0.2 };
    assert_eq!(forms, [number, choice, AnswerForm::Text]);
    assert_eq!((&*lesson.title, &*lesson.steps[0].task), ("Week 3", "Raise $b$."));
    assert_eq!(lesson.to_file(), FILE);
    let resaved = format!("\u{feff}{}", FILE.replace("\n\n", "\r\n").replace('±', "+-"));
    let resaved = resaved.replace("Link: #", "link: https://example.org/lab/#");
    assert_eq!(Lesson::from_file(&resaved), Ok(lesson));
}

#[test]
fn released_links_and_backups_still_open() {
    let packed = include_str!("../../fixtures/exercise-packed.txt");
    assert_eq!(Lesson::unpack(packed.trim()), Ok(exercise()));
    let backup = Backup::parse(include_str!("../../fixtures/backup-v2.json")).unwrap();
    assert_eq!(StoredExercise::lesson_of(&backup.exercises[0].text).unwrap().to_file(), FILE);
}

#[test]
fn a_mistyped_file_is_refused_at_its_place() {
    for (right, wrong, says) in [
        ("Answer:", "Anwser:", "Line 15: Did you mean “Answer:”?"),
        ("7.39 ± 0.2", "about 7", "Line 13: Number must look like"),
        ("Choice: Yes", "Right choice: Yes", "Line 25: Only one choice"),
        ("Choice: Yes", "Choice: No", "Line 25: Each choice needs"),
        ("Choice: Yes", "Number: 1", "Line 25: A question takes one Number"),
        ("Choice: Yes", "", "Step 2: It needs at least two choices"),
        ("## Why", "# Why", "Line 27: A step starts with “##”"),
        ("Link: #/simulate?v=1\n", "", "Step 3: It has no Link"),
        ("# Week 3", "week,N", "Line 1: An exercise starts with"),
        ("&b=5", "&b=five", "Step 1: b must be a number"),
        ("sliders=b", "sliders=B", "Step 1: sliders names “B”"),
    ] {
        let read = Lesson::from_file(&FILE.replace(right, wrong));
        assert_says(read.and_then(|lesson| lesson.check_links()).unwrap_err().to_string(), &[says]);
    }
}

#[test]
fn its_size_is_limited_and_the_largest_fits_in_a_link() {
    let mut lesson = exercise();
    lesson.steps = vec![lesson.steps[2].clone(); MOST_STEPS + 1];
    assert_eq!(Lesson::from_file(&lesson.to_file()), Err(LessonError::TooManySteps));
    // Letters of three bytes, in no order that would compress.
    let mut state = 1_u64;
    let mut letter = |_| {
        state = state * 48_271 % 2_147_483_647;
        char::from_u32(0x4e00 + (state % 20_000) as u32).unwrap()
    };
    let mut lesson = exercise();
    lesson.text.extend((FILE.chars().count()..crate::lesson::LONGEST).map(&mut letter));
    let packed = scenario(&lesson.link().unwrap()).sharing.course.exercise.unwrap();
    assert_eq!(Lesson::unpack(&packed).as_ref(), Ok(&lesson));
    assert_eq!(Lesson::unpack(&packed[..packed.len() - 8]), Err(LessonError::Damaged));
    lesson.text.push('x');
    assert_says(Lesson::unpack(&lesson.pack()).unwrap_err().to_string(), &["40,000", "40,001"]);
}

#[test]
fn every_built_in_lesson_and_suggestion_opens_as_written() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/content/lessons"));
    let files = folder.unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.filter(|path| path.extension() == Some("md".as_ref())).collect();
    assert!(files.len() >= 11);
    for path in files {
        let lesson = Lesson::from_file(&std::fs::read_to_string(&path).unwrap());
        assert_eq!(lesson.and_then(|lesson| lesson.check_links()), Ok(()), "{path:?}");
    }
    for view in View::all() {
        suggestions(view)
            .iter()
            .for_each(|suggestion| assert_eq!(scenario(suggestion.link).view, view));
    }
}

#[test]
fn only_emphasis_and_symbols_become_markup() {
    for (typed, html) in [
        ("*one* **two**", "<em>one</em> <strong>two</strong>"),
        (
            "**raise $beta$ and mu_a**",
            "<strong>raise </strong><strong><i>β</i></strong>\
          <strong> and </strong><strong><i>μ</i><sub>a</sub></strong>",
        ),
        ("$N_0$, c_pa.", "<i>N</i><sub>0</sub>, <i>c</i><sub>pa</sub>."),
        ("$N_{t+1}$", "<i>N</i><sub>t+1</sub>"),
        ("r*x*(1 - x) costs $5 or $6", "r*x*(1 - x) costs $5 or $6"),
        ("<img src=x> &amp; [a](b) my_file", "&lt;img src=x&gt; &amp;amp; [a](b) my_file"),
        ("1. # > `x`", "1. # &gt; `x`"),
    ] {
        assert_eq!(markup::html(typed), html);
    }
}

#[test]
fn a_sentence_has_its_parameters_typeset_and_its_quotations_left() {
    let allee = ModelKind::RickerAllee;
    let symbols = |sentence| -> Vec<_> {
        let all = pieces(sentence, allee.spec()).into_iter();
        all.filter(|piece| matches!(piece, Piece::Symbol(_))).map(Piece::text).collect()
    };
    assert_eq!(symbols("beta[a], “c_pa x”, c_pal, mu_a = 1, alpha-blocker"), ["beta", "mu_a"]);
    assert_eq!(["mu_l", "c_pa", "b", "k_d"].map(in_unicode), ["μₗ", "cₚₐ", "b", "k_d"]);
}

#[test]
fn terms_are_matched_as_whole_words() {
    for text in ["a thousandfold gain", "a 3-fold rise", "unfold", "folder"] {
        assert!(!terms::uses(text, "Fold"), "{text}");
    }
    for (text, term) in [
        ("Two folds.", "Fold"),
        ("Both equilibria", "Equilibrium"),
        ("its fly-bys", "Fly-by"),
        ("one multiplier", "Multipliers"),
        ("the Lyapunov exponent's sign", "Lyapunov exponent"),
        ("R₀ = 2", "R₀"),
    ] {
        assert!(terms::uses(text, term), "{text}");
    }
}

#[test]
fn a_link_chooses_a_plot_and_narrows_a_slider() {
    let link = "#/simulate?range.b=4,10&show.plot=cobweb&show.projector=1&run.at=3";
    let read = scenario(link);
    assert_eq!((read.sharing.ranges["b"], read.simulate.played), ((4.0, 10.0), Some(3)));
    assert_eq!(scenario(&read.link()), read);
    for (keys, says) in [
        ("range.b=10,4", "the lower first"),
        ("range.mu_a=0,2", "between 0 and 1"),
        ("range.z=0,1", "“range.z”"),
        ("show.plot=cobwebs", "name of a plot"),
    ] {
        let (_, faults) = Scenario::from_link(&format!("#/simulate?{keys}"));
        assert_says(&faults[0].message, &[says]);
    }
}

#[test]
fn a_picture_states_no_value_that_it_varies_or_ignores() {
    let values = |id, link| Plot::parse(id).unwrap().values(&scenario(link)).join("; ");
    let recruitment = "<i>c</i><sub>pa</sub> = 0.35";
    let mortality = "<i>μ</i><sub>a</sub> = 0.96";
    assert_says(values("series", "#/?noise=log"), &[recruitment, "<i>L</i> = 250", "seed 1"]);
    let diagram = values("diagram", "#/bifurcation");
    let map = values("map", "#/map?noise=log");
    assert!(diagram.contains(mortality) && !diagram.contains(recruitment));
    assert!(![mortality, recruitment, "seed"].iter().any(|value| map.contains(value)));
    assert_says(values("series", "#/?c_pa=0.5&pin=model%3Dlpa"), &[&format!("run: {recruitment}")]);
    let rule = values("rule", "#/experiments?rule=outside");
    assert_says(rule, &["add 3 to <i>A</i> outside", "<i>L</i> ≤ 150, <i>A</i> ≤ 3"]);
    assert_eq!(values("forecasts", "#/fit"), "");
}

#[test]
fn an_arrow_key_steps_a_number_without_binary_dust() {
    assert_eq!([0.35, 200.0, -1.5, 1e-7].map(last_digit), [0.01, 1.0, 0.1, 1e-7]);
    assert_eq!(
        [added(0.1, 0.2), added(0.01, -0.01), added(0.01731, 1e-4)],
        ["0.3", "0", "0.01741"]
    );
}

/// Words that the format could take for its own.
fn awkward() -> impl Strategy<Value = String> {
    let word = prop::sample::select(vec![
        "#",
        "##",
        "Ask:",
        "ask:",
        "Aks:",
        "Link:",
        "Right choice:",
        "\\",
        "*",
        "$",
        "é",
        "</p>",
        "a",
    ]);
    prop::collection::vec(word, 1..4).prop_map(|words| words.join(" "))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_words_come_back_from_a_file_and_a_link(
        words in prop::collection::vec(awkward(), 8),
        right in prop::option::of(-1e9..1e9),
        is_choice: bool,
    ) {
        let word = |index: usize| words[index].clone();
        let form = match is_choice {
            true => AnswerForm::Choice { options: vec![word(7), "b".into()], right: Some(0) },
            false => AnswerForm::Number { right, tolerance: right.map_or(0.0, f64::abs) },
        };
        let link = "#/simulate?v=1".into();
        let text = format!("{}\n{}", word(2), word(3));
        let step =
            Step { title: word(1), link, text, task: word(4), ask: word(5), form, answer: word(6) };
        let lesson = Lesson { title: word(0), text: word(2), steps: vec![step, Step {
            link: "#/map".into(),
            ..Step::default()
        }], data: Vec::new() };
        prop_assert_eq!(Lesson::unpack(&lesson.pack()), Ok(lesson));
    }

    #[test]
    fn emphasis_is_where_commonmark_puts_it(
        words in prop::collection::vec(
            ("[(]?", "[*]{0,2}|_|__", "[a-c]{1,2}( [a-c])?", "[.,)]?"),
            1..6,
        ),
        is_bold in any::<bool>(),
    ) {
        let word = |(before, mark, word, after): &(String, String, String, String)| {
            format!("{before}{mark}{word}{mark}{after}")
        };
        let text = words.iter().map(word).collect::<Vec<_>>().join(" ");
        let text = if is_bold { format!("**x {text} y**") } else { text };
        let mut expected = Vec::new();
        let mut depths = [0; 2];
        for event in Parser::new(&text) {
            match event {
                Event::Start(Tag::Emphasis) => depths[0] += 1,
                Event::Start(Tag::Strong) => depths[1] += 1,
                Event::End(TagEnd::Emphasis) => depths[0] -= 1,
                Event::End(TagEnd::Strong) => depths[1] -= 1,
                Event::Text(text) => {
                    expected.extend(text.chars().map(|c| (c, depths.map(|depth| depth > 0))));
                }
                _ => {}
            }
        }
        let spans = markup::spans(&text);
        let found = spans.iter().flat_map(|span| {
            span.piece.text().chars().map(|c| (c, [span.is_emphasised, span.is_strong]))
        });
        prop_assert_eq!(found.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn markup_drops_nothing_but_its_own_marks(text in "[*_$<>&a-c é\\\\`#\\[\\]-]{0,24}") {
        let bare = |text: &str| text.replace(['*', '_', '$'], "");
        prop_assert_eq!(bare(&markup::plain(&text)), bare(&text));
        let pair = |tag| [format!("<{tag}>"), format!("</{tag}>")];
        let tags = ["em", "strong", "i", "sub"].map(pair);
        let rest = tags.iter().flatten().fold(markup::html(&text), |all, tag| all.replace(tag, ""));
        prop_assert!(!rest.contains('<'));
    }
}
