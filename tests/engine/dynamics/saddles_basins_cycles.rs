//! Saddles, basins, hidden cycles, the lattice and control.

use super::bifurcations::all_equilibria;
use crate::dynamics::cycles::periodic_orbit::{Cycle, distance};
use crate::dynamics::cycles::reference_cycles::{from_another_habitat, references};
use crate::dynamics::lattice::cycle_search::{
    LatticeCycle, LatticeCycles, MOST_CLASSES, SAMPLES, search,
};
use crate::dynamics::lyapunov::hot_spots::Sensitivity;
use crate::dynamics::runs::interventions::{Rule, scheduled};
use crate::dynamics::stability::saddle::Saddle;
use crate::experiments::basin_history::BasinHistory;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Switches};
use crate::jobs::dynamics::cycles::{Compare, LatticeSearch, OfPeriod, Rank};
use crate::jobs::dynamics::interventions::{HotSpots, Steer, TryRule};
use crate::jobs::dynamics::stability::{SaddleStudy, Stability};
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::scenario::Scenario;
use crate::tests::support::*;

fn study(setup: &Setup, source: SeriesSource) -> SaddleStudy {
    Stability { setup: setup.clone(), chosen: None, source, near: 40.0, wants_isoclines: false }
        .run()
        .unwrap()
}

fn run_from(setup: &Setup, start: [f64; 3]) -> SeriesSource {
    SeriesSource::Run(Setup { start: start.into(), ..setup.clone() }.into(), 60)
}

pub fn culture(file: &[u8], name: &str) -> SeriesSource {
    let dataset = read(file);
    SeriesSource::culture(
        &dataset,
        dataset.cultures.iter().position(|culture| culture == name).unwrap(),
    )
    .unwrap()
}

fn ranked(setup: &Setup) -> Vec<(Cycle, f64)> {
    let cycles = OfPeriod::all(setup, 12).into_iter().flat_map(Job::run).collect();
    Rank { setup: setup.clone(), cycles, threshold: 55.0 }.run()
}

fn lattice(setup: &Setup) -> LatticeCycles {
    search(setup, MOST_CLASSES, SAMPLES, |_| {})
}

#[test]
fn the_fly_by_of_the_jillson_saddle() {
    let setup = lpa("Jillson", &[]);
    let saddle = Saddle::new(&setup.model, &setup.parameters, &all_equilibria(&setup)[1]);
    assert_all_digits(
        &saddle.eigenvectors()[0].iter().map(|z| z.re).collect::<Vec<_>>(),
        "1.0000 -0.2958 0.0648",
    );
    let near = study(&setup, run_from(&setup, [178.0, 4.0, 5.0]));
    assert_eq!(near.distances.iter().copied().fold(f64::MAX, f64::min), near.distances[10]);
    assert_all_digits(&[near.distances[10], near.sines[4], near.sines[11]], "5.8 1.00 0.04");
    assert!(near.flybys.len() == 1 && near.flybys[0].contains(&10));
    let far = study(&setup, run_from(&setup, [75.0, 0.0, 30.0]));
    assert!(far.distances.iter().all(|&distance| distance > 44.0) && far.flybys.is_empty());
    // The two branches of the unstable manifold head for the two points of the 2-cycle.
    for point in [[265.19, 0.0, 139.74], [0.0, 138.06, 118.19]] {
        assert!(
            far.manifold
                .iter()
                .any(|branch| distance(branch.last().unwrap(), &point) < 0.3 * 400.0)
        );
    }
}

#[test]
fn the_fly_by_of_culture_7() {
    let found = study(&lpa("Chaos", &[("c_pa", 0.05)]), culture(&real_file!("hunt.csv"), "7"));
    assert!(found.flybys.contains(&(8..18)), "{:?}", found.flybys);
}

#[test]
fn a_series_keeps_its_phase_until_a_census_crosses_the_boundary() {
    let setup = lpa("Sensitive", &[]);
    let members = Attractors(setup.clone()).run().members;
    assert_eq!(members.len(), 1);
    let switches =
        |source| Switches { setup: setup.clone(), members: members.clone(), source }.run();
    let BasinHistory { basins, jumps: none, .. } = switches(run_from(&setup, [70.0, 35.0, 64.0]));
    assert_digits(members[0].shape.points[basins[0].unwrap().phase][0], "18.39");
    assert!(none.is_empty());
    let stutter = "week,L,P,A\n0,18,159,107\n2,326,9,119\n4,326,9,119\n6,,159,107\n8,326,9,119";
    assert_eq!(switches(culture(stutter.as_bytes(), "1")).jumps, [2]);
}

#[test]
fn the_dominant_11_cycle_is_found_from_the_parameters_alone() {
    let found = ranked(&lpa("Chaos", &[]));
    let dominant = &found[0].0;
    assert_eq!(dominant.period(), 11);
    assert!(dominant.nearest(&[240.786, 2.381, 1.685]).1 < 0.003);
    assert_digits(dominant.multipliers[0].0, "-3.953");
    let second =
        found.iter().find(|entry| entry.0.nearest(&[265.189, 4.510, 2.798]).1 < 0.003).unwrap();
    assert_digits(second.0.multipliers[0].0, "7.766");
    for (index, (cycle, _)) in found.iter().enumerate() {
        assert!(found[..index].iter().all(|other| other.0.nearest(&cycle.points[0]).1 > 1e-6));
    }
}

#[test]
fn the_nine_lattice_cycles_and_those_of_a_larger_habitat() {
    let through = |census: &LatticeCycles, point: [f64; 3]| {
        census.cycles.iter().find(|found| found.cycle.nearest(&point).1 == 0.0).unwrap().clone()
    };
    let census = lattice(&lpa("Chaos", &[]));
    assert_eq!(census.cycles.len(), 1 + 9);
    assert_eq!(
        census.states,
        census.exhausted.iter().flatten().map(|&top| top as u64 + 1).product::<u64>()
    );
    let sixes =
        [[0, 0, 227], [0, 0, 228], [0, 0, 229], [0, 0, 230], [0, 2, 158], [0, 2, 161], [1, 173, 1]];
    for (period, point) in sixes.map(|point| (6, point)).into_iter().chain([
        (3, [0, 2, 162]),
        (8, [0, 164, 2]),
        (1, [0; 3]),
    ]) {
        assert_eq!(through(&census, point.map(f64::from)).cycle.period(), period);
    }
    assert_eq!(
        through(&census, [0.0, 0.0, 227.0]).group,
        through(&census, [0.0, 0.0, 230.0]).group
    );

    let census = lattice(&lpa("Chaos", &[("V", 3.0)]));
    assert_eq!(through(&census, [1.0, 654.0, 3.0]).cycle.period(), 14);
    let rare = through(&census, [84.0, 68.0, 14.0]);
    assert_eq!((rare.cycle.period(), rare.basin, census.cycles.len()), (2, 30, 3));
}

#[test]
fn basins_agree_with_running_every_state_and_no_state_leaves_the_box() {
    for setup in [
        lpa("Chaos", &[("V", 0.08)]),
        lpa("SS", &[("V", 0.04), ("mu_a", 0.5)]),
        Setup::new(&ModelKind::RickerAllee),
    ] {
        let census = lattice(&setup);
        let tops = census.exhausted.clone().unwrap();
        let mut basins = vec![0; census.cycles.len()];
        for mut number in 0..census.states as usize {
            let digit = |&top: &usize| ((number % (top + 1)) as f64, number /= top + 1).0;
            let mut run = Process::new(
                &Setup { start: tops.iter().map(digit).collect(), lattice: true, ..setup.clone() },
                0,
            );
            let arrived = |_| {
                run.advance();
                assert!(run.state().iter().zip(&tops).all(|(&count, &top)| count <= top as f64));
                census.cycles.iter().position(|found| found.cycle.nearest(run.state()).1 == 0.0)
            };
            basins[(0..10_000).find_map(arrived).unwrap()] += 1;
        }
        assert_eq!(basins, census.cycles.iter().map(|found| found.basin).collect::<Vec<_>>());
    }
}

#[test]
fn past_its_limit_the_search_samples_and_says_so() {
    let census = search(&lpa("Chaos", &[]), 1_000, SAMPLES, |_| {});
    assert_eq!((census.exhausted, census.states), (None, 2_000));
    assert!(census.cycles.iter().any(|found| found.cycle.nearest(&[0.0, 0.0, 228.0]).1 == 0.0));
}

#[test]
fn a_sketch_of_the_search_is_whole_for_a_small_habitat_and_claims_less_for_a_large_one() {
    let both = |habitat| {
        let job = LatticeSearch::new(&lpa("Chaos", &[("V", habitat)]));
        (job.clone().sketch().run(), job.run())
    };
    let (sketch, full) = both(1.0);
    assert_eq!(sketch, full);
    let (sketch, full) = both(2.0);
    assert_eq!((sketch.exhausted, sketch.states), (None, 50));
    let is_real = |found: &LatticeCycle| full.cycles.iter().any(|known| known.cycle == found.cycle);
    assert!(!sketch.cycles.is_empty() && sketch.cycles.iter().all(is_real));
}

#[test]
fn the_episodes_of_culture_13() {
    let setup = lpa("Chaos", &[]);
    let mut references = references(&ranked(&setup), Some(&lattice(&setup)));
    references.retain(|reference| reference.leading);
    let source = culture(&real_file!("hunt.csv"), "13");
    let episodes = |name: &str, duration| {
        let references =
            references.iter().filter(|reference| reference.name() == name).cloned().collect();
        let (track, lag_metrics) =
            Compare { source: source.clone(), references, threshold: 55.0, duration }.run();
        lag_metrics[0]
            .episodes
            .iter()
            .map(|run| track.stretch(run).replace("weeks ", ""))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(episodes("Saddle 11-cycle", 12), "22–52, 128–136, 348–356");
    assert_eq!(episodes("Lattice 8-cycle", 12), "34–48, 116–134");
    assert_eq!(episodes("Lattice 6-cycle", 12), "52–90, 212–324");
    assert_eq!(episodes("Lattice 3-cycle", 12), "154–172");
    assert_eq!([12, 8].map(|duration| episodes("Saddle equilibrium", duration)), ["", "358–372"]);
}

#[test]
fn local_exponents_have_their_published_range() {
    let Sensitivity { least: low, greatest: high, .. } = HotSpots(lpa("Chaos", &[])).run();
    assert_all_digits(&[low, high], "-1.03 3.95");
}

#[test]
fn three_adults_in_the_box_tame_the_chaos() {
    let setup = Setup { noise: Noise::Sqrt, lattice: true, ..lpa("Chaos", &[]) };
    let outcomes = |inside| {
        let rule = Rule { inside, first: 0, last: 200_000, ..Scenario::default().experiments.rule };
        TryRule { setup: setup.clone(), rule, replicates: 1, after: 0 }.run().during
    };
    let ([none, inside], [_, outside]) = (outcomes(true), outcomes(false));
    for (outcome, expected) in
        [(none, [70.0, 100.0, 0.0]), (inside, [42.0, 38.0, 0.47]), (outside, [70.0, 99.0, 0.66])]
    {
        for (found, expected) in
            [outcome.means[0], outcome.deviations[0], outcome.applied].into_iter().zip(expected)
        {
            assert_near(found, expected, 0.05 * expected);
        }
    }
}

#[test]
fn the_outbreaks_return_when_the_rule_stops() {
    let setup = Setup { noise: Noise::Sqrt, lattice: true, ..lpa("Chaos", &[]) };
    let rule = Scenario::default().experiments.rule;
    let trial = TryRule { setup, rule, replicates: 20, after: 5_000 }.run();
    assert_near(trial.after.as_ref().unwrap().deviations[0], 100.0, 5.0);
    assert_eq!(trial.after.unwrap().applied, 0.0);
    let [free, ruled] = trial.during.map(|outcome| outcome.sample);
    assert!(free.len() > 400 && free.len() == ruled.len() && free[..=60] == ruled[..=60]);
}

#[test]
fn cycles_of_another_habitat_are_scaled_to_this_one() {
    let found = from_another_habitat(&lattice(&lpa("Chaos", &[])), 1.0, 3.0);
    let six = found.iter().find(|reference| reference.id() == "v6.1").unwrap();
    assert_eq!(six.name(), "Lattice 6-cycle of V = 1");
    assert!(six.is_on_lattice() && six.cycle.points.contains(&vec![0.0, 0.0, 3.0 * 228.0]));
}

#[test]
fn the_jillson_effect() {
    let setup = lpa("Jillson", &[]);
    assert_all_digits(&scheduled(&setup, 6, &[1.0]).means, "132.6 69.0 129.0");
    assert_all_digits(&scheduled(&setup, 6, &[1.6, 0.4]).means, "212.2 110.4 206.3");
}

#[test]
fn steering_holds_a_culture_at_its_saddle_for_few_animals() {
    let steer = |setup| Steer { setup, tolerance: 10.0, replicates: 1 }.run();
    let [free, steered] = steer(lpa("Jillson", &[])).unwrap();
    assert!(
        free.deviations[0] > 130.0 && steered.deviations[0] < 5.0 && steered.moved < 2.0,
        "{steered:?}"
    );
    assert_near(steered.means[2], 56.720, 1.0);
    assert_eq!(steer(lpa("RR", &[])), None);
}

#[test]
fn a_population_that_explodes_has_no_mean() {
    let outcome =
        scheduled(&lpa("Chaos", &[("c_el", 0.0), ("c_ea", 0.0), ("c_pa", 0.0)]), 6, &[1.0]);
    assert!(outcome.unbounded && outcome.means.iter().all(|mean| mean.is_nan()));
}
