//! Data that are left out are owned up to, and buy no clean verdict.

use super::{AUTOMATIC, LPA, ON_ROOTS, PILOT, Plan};
use crate::inference::analysis::FitModel;
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::jobs::fit::estimate::FitAndJudge;
use crate::report::verdict::causes::explanations;
use crate::report::verdict::headline::headline;
use crate::tests::inference::fits::{judged, request};
use crate::tests::support::*;

#[test]
fn no_sequence_of_the_pilots_remedies_reaches_sound() {
    let dataset = read(real_file!(PILOT));
    let mut seen = Vec::new();
    let mut waiting =
        [AUTOMATIC, "method=auto", ""].map(|keys| request(&dataset, &LPA, keys)).to_vec();
    while let Some(next) = waiting.pop() {
        if seen.contains(&next.settings) {
            continue;
        }
        seen.push(next.settings.clone());
        let Ok(judged) = FitAndJudge(next.clone()).run() else { continue };
        assert_ne!(judged.verdict.level, Level::Sound, "{:?}", next.settings);
        for reason in &judged.verdict.reasons {
            let mut settings = next.settings.clone();
            reason.remedy.apply(&mut settings);
            settings.fixes.sort_by(|a, b| a.parameter.cmp(&b.parameter));
            waiting.push(FitModel { settings, ..next.clone() });
        }
    }
    println!("{} fits of the pilot", seen.len());
    assert!(seen.iter().any(|settings| settings.from.is_some()));
}

#[test]
fn a_harmless_window_is_sound_and_says_what_it_leaves_out() {
    let keys = format!("{ON_ROOTS}&first=5&cultures=1-4");
    let (fit, verdict) = judged(&Plan::new([6, 0], 0.0).dataset(2), &LPA, &keys);
    // 4 × 15 of 6 × 20 transitions are fitted.
    assert_says(headline(&fit, &verdict), &["(50% of the data left out). Sound"]);
    assert_says(fit.notes_in_words().concat(), &["cultures and times", "60 of the 120"]);
}

#[test]
fn a_window_that_hides_a_fault_is_not_sound() {
    let mut dataset = Plan::new([4, 0], 0.0).dataset(2);
    dataset.numbers[2].values[3] = Some(900.0);
    for keys in ["first=5", "holdout=times:0,5"] {
        let (_, verdict) = judged(&dataset, &LPA, &format!("{ON_ROOTS}&{keys}"));
        let checks: Vec<_> = verdict.reasons.iter().filter(|r| r.level > Level::Sound).collect();
        assert_eq!(checks.iter().map(|reason| reason.check()).collect::<Vec<_>>(), [Check::Window]);
        assert_says(checks[0].message(), &["25%"]);
    }
}

#[test]
fn cultures_that_differ_a_little_are_left_to_the_intervals_by_culture() {
    let doubt = |cultures: usize, spread: f64, steps: usize| {
        let dataset = Plan { steps, ..Plan::new([cultures, 0], spread) }.dataset(3);
        let (_, verdict) = judged(&dataset, &LPA, ON_ROOTS);
        let level = verdict.reasons.iter().find(|r| r.check() == Check::Cultures).unwrap().level;
        let is_told = explanations(&verdict.reasons).iter().any(|r| r.message.contains("differ"));
        (level, is_told)
    };
    assert_eq!(doubt(6, 0.05, 150), (Level::Sound, false));
    assert_eq!(doubt(6, 0.5, 20), (Level::Caution, true));
    assert_eq!(doubt(3, 0.1, 150), (Level::Caution, true));
}
