//! How often a headline is false. `docs/verdict.md` gives the rates of the whole bench.

use super::truths::{Dice, TRUTHS, Truth};
use super::{Answer, yearly};
use crate::inference::behaviour::Name;
use crate::tests::support::for_seeds;

const LENGTHS: [usize; 4] = [30, 40, 60, 80];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    FirmRight,
    FirmWrong,
    HedgedRight,
    HedgedWrong,
    Declined,
}
use Outcome::*;

fn outcome(truth: &Truth, seed: u64) -> Outcome {
    let counts = (truth.counts)(&mut Dice::new(seed), LENGTHS[seed as usize % LENGTHS.len()]);
    let answer = Answer::of(&yearly(&counts.into_iter().map(f64::round).collect::<Vec<_>>()));
    let is_true = |name: &Name| {
        let periods = name.period.zip(truth.period);
        name.kind == truth.kind
            && periods.is_none_or(|(said, real)| (said / real - 1.0).abs() <= 0.2)
    };
    let outcome = match (answer.names().len(), answer.names().iter().any(is_true)) {
        (0, _) => Declined,
        (1, true) => FirmRight,
        (1, false) => FirmWrong,
        (_, true) => HedgedRight,
        (_, false) => HedgedWrong,
    };
    if matches!(outcome, FirmWrong | HedgedWrong | Declined) {
        println!("  {} {seed}: {}", truth.name, answer.headline());
    }
    outcome
}

fn shares(outcomes: &[Outcome]) -> [f64; 5] {
    let count = |kind| outcomes.iter().filter(|&&outcome| outcome == kind).count();
    [FirmRight, FirmWrong, HedgedRight, HedgedWrong, Declined]
        .map(|kind| 100.0 * count(kind) as f64 / outcomes.len() as f64)
}

fn bench(each: u64) {
    let mut by_family = [Vec::new(), Vec::new()];
    for (truth, place) in TRUTHS.iter().zip(0..) {
        let outcomes = for_seeds(each, |seed| outcome(truth, 1000 * place + seed));
        println!("{}: {:.0?}", truth.name, shares(&outcomes));
        by_family[usize::from(truth.is_candidate)].extend(outcomes);
    }
    let all = shares(&by_family.concat());
    let [others, candidates] = by_family.map(|outcomes| shares(&outcomes));
    println!("All {all:.1?}, candidates {candidates:.1?}, others {others:.1?}");
    let [firm_right, firm_wrong, _, hedged_wrong, _] = all;
    assert!(firm_wrong + hedged_wrong <= 2.0 && firm_right >= 55.0);
}

#[test]
fn few_headlines_are_false_and_most_are_firm() {
    bench(8);
}

#[test]
#[ignore = "the whole bench takes minutes"]
fn the_whole_bench() {
    bench(40);
}
