//! Series that allow little or nothing to be said, and what must not change an answer.

use proptest::prelude::*;

use super::truths::{Dice, TRUTHS};
use super::{Answer, yearly};
use crate::inference::behaviour::Kind;
use crate::inference::notes::Note;
use crate::inference::verdict::reason::Level;
use crate::tests::support::*;

#[test]
fn two_counts_in_turn_are_a_two_cycle_and_test_no_curve() {
    for keys in ["method=auto&fit.model=auto", "method=auto", "method=ml"] {
        let answer = Answer::by(&yearly(&[10.0, 90.0].repeat(15)), keys);
        assert_says(answer.headline(), &["a 2-cycle", "not identified"]);
        assert_eq!(answer.verdict.level, Level::Unreliable);
    }
}

#[test]
fn too_few_counts_or_counts_that_hardly_change_get_that_reason_and_no_behaviour() {
    let mut nearly_flat = [50.0; 30];
    nearly_flat[17] = 51.0;
    let cases: [(&[f64], _); 3] = [
        (&[3.0, 9.0, 5.0, 7.0, 8.0, 4.0, 6.0, 12.0, 10.0, 7.0, 5.0], "too few counts"),
        (&[50.0; 30], "never change"),
        (&nearly_flat, "not identified"),
    ];
    for (counts, words) in cases {
        for answer in [Answer::of(&yearly(counts)), Answer::by(&yearly(counts), "method=ml")] {
            assert_says(answer.headline(), &[words]);
            assert!(answer.names().is_empty() && answer.verdict.level != Level::Sound);
        }
    }
}

#[test]
fn only_zeros_beyond_any_recovery_are_extinction() {
    let falling = [40.0, 31.0, 35.0, 22.0, 14.0, 17.0, 9.0, 0.0, 6.0, 4.0, 5.0, 2.0, 1.0];
    let with_zeros =
        |zeros: usize| Answer::of(&yearly(&[&falling[..], &vec![0.0; zeros]].concat()));
    assert!(!with_zeros(3).kinds().contains(&Kind::Extinct));
    assert_says(with_zeros(4).headline(), &["It died out in 2003"]);
}

#[test]
fn a_long_run_of_final_zeros_is_cut_short_under_poisson_error() {
    let counts = [&[20.0, 8.0, 3.0, 1.0][..], &[0.0; 26]].concat();
    let answer = Answer::by(&yearly(&counts), "method=state-space&fit.counting_error=poisson");
    assert_says(answer.headline(), &["It died out in 1994"]);
    assert!(answer.fit.notes.contains(&Note::AfterExtinction { steps: 20 }));
}

#[test]
fn cultures_are_weighed_together() {
    let site = |site: u64| {
        let counts = (TRUTHS[0].counts)(&mut Dice::new(site), 12).into_iter().enumerate();
        counts.map(move |(year, count)| format!("s{site},{},{}\n", 2000 + year, count.round()))
    };
    let sites = read(format!("site,year,count\n{}", (0..6).flat_map(site).collect::<String>()));
    assert_says(Answer::of(&sites).headline(), &["The populations return to about"]);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_unit_of_the_counts_changes_nothing(
        truth in 0..TRUTHS.len(), seed in 0..1000_u64, power in prop_oneof![-9..-5, 3..6],
    ) {
        let counts = (TRUTHS[truth].counts)(&mut Dice::new(seed), 40);
        let [one, other] = [1.0, 10_f64.powi(power)].map(|unit| {
            let densities: Vec<_> = counts.iter().map(|n| n * 1.000_000_123 * unit).collect();
            Answer::of(&yearly(&densities))
        });
        for name in one.names().iter().filter(|name| name.share > 0.08) {
            let twin = other.names().iter().find(|twin| twin.kind == name.kind);
            assert_near(twin.map_or(0.0, |twin| twin.share), name.share, 0.03);
        }
        prop_assert_eq!(one.kinds().first().copied(), other.kinds().first().copied());
        prop_assert_eq!(one.fit.model, other.fit.model);
    }

    #[test]
    fn any_counts_get_a_headline_in_plain_numbers(
        counts in prop::collection::vec(
            prop_oneof![2 => Just(0.0), 1 => Just(f64::NAN), 9 => (0..400_u32).prop_map(f64::from)],
            14..40,
        ),
    ) {
        let headline = Answer::of(&yearly(&counts)).headline();
        prop_assert!(!headline.contains("NaN") && !headline.contains("inf"), "{headline}");
    }
}

#[test]
fn counts_that_near_a_level_are_not_said_to_have_no_limit() {
    // Beverton–Holt with an equilibrium of 300, and a small wobble.
    let run = |start: f64, b: f64| {
        let next = |&n: &f64| Some(b * n / (1.0 + (b - 1.0) * n / 300.0));
        let exact = std::iter::successors(Some(start), next).take(13);
        let wobbles = [1.0, 1.01, 1.01, 0.99, 1.0, 0.99].into_iter().cycle();
        exact.zip(wobbles).map(|(n, wobble)| (n * wobble).round()).collect::<Vec<_>>()
    };
    for (counts, verb) in [(run(8.0, 1.6), "grew"), (run(3000.0, 1.2), "fell")] {
        let answer = Answer::of(&yearly(&counts));
        assert_says(answer.headline(), &[verb, "levelling off"]);
        assert_near(answer.verdict.behaviour.unwrap().nearing.unwrap(), 300.0, 15.0);
    }
    let unchecked =
        [12.0, 15.0, 17.0, 23.0, 27.0, 30.0, 41.0, 47.0, 60.0, 68.0, 88.0, 103.0, 121.0];
    assert_says(Answer::of(&yearly(&unchecked)).headline(), &["no sign of a limit"]);
}
