use super::{LEVELLING, answer, simulated, solved, yearly};
use crate::data::dataset::Dataset;
use crate::inference::analysis::SolvedFit;
use crate::inference::decisions::error::DecisionError;
use crate::inference::decisions::harvest::Harvest;
use crate::jobs::decisions::inquiry::Question;
use crate::model::number::exp;
use crate::tests::inference::fits::{request, values};
use crate::tests::support::*;

fn harvest(dataset: &Dataset, model: &str) -> Result<Harvest, DecisionError> {
    let (problem, fit) = solved(dataset, model, "");
    Harvest::of(&problem, &fit)
}

fn figures(Harvest { best, of_mean_curve, .. }: &Harvest) -> [f64; 5] {
    let mean = of_mean_curve.unwrap();
    [best.spawners, best.rate, best.catch, mean.spawners, mean.rate]
}

#[test]
fn chinook_by_ricker_and_not_by_a_curve_at_its_edge() {
    let dataset = read(real_file!("ChinookKR.csv"));
    let found = harvest(&dataset, "ricker").unwrap();
    assert_all_digits(&figures(&found), "29852 0.7514 90231 32662 0.8221");
    assert_near(found.spawners[0].unwrap(), 23_490.0, 10.0);
    assert_near(found.spawners[1].unwrap(), 42_800.0, 10.0);
    assert_eq!(harvest(&dataset, "beverton-holt"), Err(DecisionError::AtEdge));
}

#[test]
fn sockeye_have_no_upper_limit() {
    let found = harvest(&read(real_file!("SockeyeSR.csv")), "ricker").unwrap();
    assert_all_digits(&figures(&found), "760.7 0.4695 673.2 827.8 0.5109");
    assert_digits(found.spawners[0].unwrap(), "444.4");
    assert_eq!((found.spawners[1], found.catch[1]), (None, None));
}

/// Ricker's share U depends on b alone, by b (1 − U) = exp(U).
#[test]
fn the_interval_of_the_share_is_that_of_b() {
    let dataset = yearly(LEVELLING);
    let (problem, fit) = solved(&dataset, "ricker", "");
    let found = Harvest::of(&problem, &fit).unwrap();
    let of_b = SolvedFit::new(&request(&dataset, &fit.model, ""), &fit).interval(0);
    for (rate, b) in found.rate.into_iter().zip([of_b.low, of_b.high]) {
        assert_near(exp(rate.unwrap()) / (1.0 - rate.unwrap()), b.unwrap(), 1e-3);
    }
    let [low, high] = found.catch.map(Option::unwrap);
    assert!(low < found.best.catch && found.best.catch < high);
}

#[test]
fn beverton_holt_has_a_closed_form() {
    let (problem, fit) = solved(&yearly(LEVELLING), "beverton-holt", "");
    let [b, c] = values(&fit, "b c")[..] else { unreachable!() };
    let best = Harvest::of(&problem, &fit).unwrap().best;
    assert_near(best.spawners, (b.sqrt() - 1.0) / c, 1e-4);
    assert_near(best.rate, 1.0 - 1.0 / b.sqrt(), 1e-6);
}

#[test]
fn counts_that_may_only_be_falling_support_no_harvest() {
    let counts = [90.0, 95.0, 80.0, 84.0, 70.0, 74.0, 61.0, 66.0, 55.0, 50.0, 54.0, 45.0, 47.0];
    assert_eq!(harvest(&yearly(counts), "ricker"), Err(DecisionError::SurplusUnproved));
}

#[test]
fn a_curve_with_no_surplus_or_no_peak_gives_no_advice() {
    let falling = yearly(LEVELLING.into_iter().rev());
    assert_eq!(harvest(&falling, "density-independent"), Err(DecisionError::NoSurplus));
    assert_eq!(harvest(&yearly(LEVELLING), "density-independent"), Err(DecisionError::NoMaximum));
    assert_eq!(harvest(&yearly(LEVELLING), "walk"), Err(DecisionError::RandomWalk));
    assert_eq!(harvest(&yearly(LEVELLING), "delayed-gompertz"), Err(DecisionError::NoCurve));
}

#[test]
fn advice_for_a_random_walk_is_refused_or_doubted() {
    let doubted = for_seeds(12, |seed| {
        let dataset = yearly(simulated(seed, 25, 0.0, |_| 0.0).1);
        harvest(&dataset, "ricker").is_err()
            || answer(&dataset, "ricker", "", Question::Harvest).sentence.contains("not establish")
    });
    assert!(doubted.iter().filter(|&&is_doubted| is_doubted).count() >= 11, "{doubted:?}");
}
