//! Who persists of several species, and R₀ of an invader.

use proptest::prelude::*;

use crate::dynamics::diagrams::coexistence::survey_all;
use crate::dynamics::diagrams::parameter_map::{CellOutcome, ParameterGrid};
use crate::dynamics::persistence::invasion::invasions;
use crate::dynamics::persistence::outcome::Outcome;
use crate::dynamics::stability::equilibria::{THOROUGH, equilibria};
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Slice};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::diagram::{Continue, Outline, pinned_sweep, sweep};
use crate::jobs::dynamics::simulate::Simulate;
use crate::lesson::Lesson;
use crate::model::custom::templates::in_menu;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::species::Subset;
use crate::report::dynamics::basins::Labels;
use crate::report::dynamics::species::wins;
use crate::report::dynamics::{bifurcation, map};
use crate::scenario::Scenario;
use crate::tests::support::*;

const SIR: &str = "S' = S - b*S*I/1000; I' = I + b*S*I/1000 - g*I; R' = R + g*I; b = 0.4; \
    g = 0.2; S = 999; I = 1; R = 0";

fn names(setup: &Setup) -> Vec<&str> {
    setup.model.species().iter().map(|species| species.name.as_str()).collect()
}

fn words(setup: &Setup) -> String {
    let behaviour = Classify(setup.clone()).run();
    format!("{}. {}", behaviour.headline(setup, None), behaviour.explanation(setup))
}

#[test]
fn species_are_found_from_the_equations_and_named_by_their_labels() {
    assert_eq!(names(&template("Two competing")), ["species 1", "species 2"]);
    assert_eq!(names(&template("Beddington")), ["hosts", "parasitoids"]);
    let staged = "J' = 3 A exp(-A - M); A' = J; M' = 2 M/(1 + M[t-1] + A); J = 1; A = 1; M = 1";
    assert_eq!(names(&typed(staged)), ["species 1 (J, A)", "M"]);
    let patches = "N' = 2 (N + m M)/(1 + N); M' = 2 (M + m N)/(1 + M); m = 0 [0, 1]; N = 1; M = 1";
    for one in ["Leslie matrix", "SIS", "Hénon", "Delayed", "adult classes"].map(template) {
        assert_eq!(names(&one), [""; 0]);
    }
    assert!([patches, SIR].iter().all(|text| names(&typed(text)).is_empty()));
}

/// With equal growth rates, each species can invade just where the other's effect on it is under 1.
fn of_leslie_gower(effects: &[f64]) -> Outcome {
    match Subset::of((0..2).filter(|&species| effects[species] < 1.0)) {
        Subset::NONE => Outcome::StartDecides,
        invaders => Outcome::Survivors(invaders),
    }
}

#[test]
fn the_map_of_two_competitors_has_the_four_outcomes_of_the_textbook() {
    let setup = template("Leslie–Gower");
    let size = 64;
    let spans = [(0.0, 2.0); 2];
    let grid = ParameterGrid { setup, parameters: [0, 1], spans, size, steps: 2_000 };
    let species = grid.setup.model.species();
    let mut counts = vec![0; map::class_names(species).len()];
    for (cell, (outcome, _)) in grid.cells(0..size, true).into_iter().enumerate() {
        let share = |index: usize| (index as f64 + 0.5) / size as f64;
        let values = grid.parameters_at([share(cell % size), 1.0 - share(cell / size)]);
        let expected = map::class(CellOutcome::Species(of_leslie_gower(&values)), 2);
        assert_eq!(map::class(outcome, 2), expected, "{values:?}");
        counts[expected] += 1;
    }
    let quarters = ["both coexist", "only species 1", "only species 2", "the start decides"];
    for quarter in quarters {
        assert_says(map::headline(species, &counts), &[&format!("{quarter} (25%)")]);
    }
}

#[test]
fn a_parasitoid_never_outlives_its_host_and_invades_from_any_start() {
    // Each is calm here, and parasitoids persist just where a c K is above 1.
    let setup = template("Beddington");
    let spans = [(0.0, 0.036), (0.2, 1.6)];
    let grid = ParameterGrid { setup, parameters: [0, 1], spans, size: 18, steps: 2_000 };
    for (cell, (outcome, _)) in grid.cells(0..18, true).into_iter().enumerate() {
        let only_hosts = CellOutcome::Species(Outcome::Survivors(Subset::of([0])));
        match cell % 18 {
            ..5 => assert_eq!(outcome, only_hosts, "{cell}"),
            _ => assert!(!matches!(outcome, CellOutcome::Species(_)), "{cell}: {outcome:?}"),
        }
    }
    assert!(!words(&template("Nicholson")).contains("decides"));
}

#[test]
fn a_loop_that_nearly_repeats_is_no_decline() {
    // Their periods are 12.02, 12.50 and 13.50, so the peaks drift slowly down and up.
    for c in [0.01795, 0.01897, 0.02091] {
        let text = format!("N' = N exp(1 - N/100 - 0.05 P); P' = {c} N P + P/2; N = 50; P = 5");
        let said = words(&typed(&text));
        assert!(said.starts_with("Both coexist") && !said.contains("decides"), "{said}");
    }
}

#[test]
fn a_line_of_equilibria_has_no_saddle_and_no_bifurcations() {
    let mut scenario = Scenario::new(with(typed(SIR), &[("b", 0.5)]));
    let held = scenario.setup.isolated().unwrap();
    assert_eq!(equilibria(&held.model, &held.parameters, THOROUGH), []);
    scenario.bifurcation.columns = 16;
    let sweep = sweep(&scenario);
    let found = Continue { sweep: sweep.clone(), longest_period: 2 }.run().bifurcations;
    assert_eq!(found.len(), 0);
    assert_says(
        bifurcation::headline(&scenario, None, Some(&survey_all(&sweep))),
        &["its own end"],
    );
}

#[test]
fn the_diagram_and_the_run_say_who_persists() {
    let headline = |a_21| {
        let mut scenario = Scenario::new(with(template("Leslie–Gower"), &[("a_21", a_21)]));
        scenario.bifurcation.columns = 200;
        bifurcation::headline(&scenario, None, Some(&survey_all(&sweep(&scenario)))).words
    };
    assert_eq!(headline(0.6), "As a_12 rises: both coexist, then only species 2 from about 1.01");
    assert_says(headline(1.5), &["only species 1, then the start decides from about 1.0"]);
    let run =
        |a_12, a_21| words(&with(template("Leslie–Gower"), &[("a_12", a_12), ("a_21", a_21)]));
    assert!(run(0.5, 0.6).starts_with("Both coexist") && !run(0.5, 0.6).contains("decides"));
    assert!(run(1.001, 0.6).starts_with("Only species 2 will persist"));
    assert_says(
        run(1.5, 1.5),
        &["Only species 2", "from another start, only species 1", "N_1 = 0,"],
    );
    // Parasitoids invade at a = 1/(cK).
    assert!(words(&with(template("Beddington"), &[("a", 0.009)])).starts_with("Only hosts"));
    assert!(!words(&template("Beddington")).contains("decides"));
}

#[test]
fn basins_are_named_by_the_winner() {
    let job = Attractors::of(&Scenario::new(template("Two competing")));
    let setup = job.0.clone();
    let targets = job.run();
    let labels = Labels::new(&setup, &targets.members, None);
    let spans = [targets.spans[2], targets.spans[5]];
    let members = targets.members;
    let mut counts = vec![0; labels.names.len()];
    for basin in (Slice { setup, members, stages: [2, 5], spans, size: (8, 8), rows: 0..8 }).run() {
        counts[labels.of(basin)] += 1;
    }
    assert_says(labels.names.concat(), &["Only species 1: equilibrium", "Only species 2: equil"]);
    assert_says(labels.headline(&counts), &["The start decides: ", "only species 1", "species 2"]);
}

#[test]
fn under_noise_two_equal_species_each_win_half() {
    let equal = with(template("Leslie–Gower"), &[("a_12", 1.5), ("a_21", 1.5)]);
    let setup = Setup { start: vec![20.0, 20.0], noise: Noise::PoissonBinomial, ..equal };
    let job = Simulate { setup: setup.clone(), steps: 200, window: 1, replicates: 1_000 };
    let ensemble = job.run().ensemble.unwrap();
    assert_eq!(ensemble.survivors.len(), 2);
    for &(left, times) in &ensemble.survivors {
        assert_eq!(left.count(), 1);
        // Three binomial standard deviations.
        assert_near(times as f64, 500.0, 48.0);
    }
    assert_says(wins(setup.model.species(), &ensemble, 200).unwrap(), &["only species 1 in"]);
}

#[test]
fn the_lesson_on_competition_shows_what_its_answers_say() {
    let lesson = Lesson::from_file(include_str!("../../../content/lessons/13-competition.md"));
    let steps = lesson.unwrap().steps;
    let setups: Vec<_> = steps.iter().map(|step| Scenario::from_link(&step.link).0.setup).collect();
    assert!(setups.iter().all(|setup| in_menu().contains(&setup.model)));
    // An independent program has species 2 at 64 for k = 0.98, and fading for 0.99.
    assert!(words(&with(setups[0].clone(), &[("k", 0.98)])).starts_with("Both coexist"));
    assert!(words(&with(setups[0].clone(), &[("k", 0.99)])).starts_with("Only species 1"));
    assert_says(words(&setups[1]), &["The start decides"]);
    let job = Simulate { setup: setups[2].clone(), steps: 400, window: 1, replicates: 100 };
    let left = job.run().ensemble.unwrap().survivors;
    assert_eq!(left.iter().filter(|(_, times)| (35..=60).contains(times)).count(), 2, "{left:?}");
}

#[test]
fn an_invader_has_its_r0_at_the_state_without_it() {
    let seir = "S' = S - b S I/500; E' = E + b S I/500 - 0.3 E; I' = I + 0.3 E - 0.1 I; \
        R' = R + 0.1 I; b = 0.35; S = 390; E = 0; I = 10; R = 100";
    // b/g, β/γ, b/g times the susceptible share, and a c K.
    let cases = [typed(SIR), template("SIS"), typed(seir), template("Beddington")];
    for (setup, r0) in cases.iter().zip([2.0, 2.5, 2.8, 3.5]) {
        let found = invasions(setup);
        assert_eq!(found.len(), 1);
        assert_near(found[0].r0, r0, 1e-9);
    }
    assert_says(words(&typed(SIR)), &["R₀ = 2.000 for I", "S = 1000"]);
    assert!(
        ["Leslie–Gower", "Leslie matrix"].iter().all(|one| invasions(&template(one)).is_empty())
    );
}

#[test]
fn a_pinned_run_has_its_own_diagram() {
    let link = "#/bifurcation?model=ricker&from=2&to=7&pin=model%3Dricker%26c%3D0.02";
    let points = Outline(pinned_sweep(&Scenario::from_link(link).0).unwrap()).run();
    assert_eq!(points.len(), 320);
    // It keeps four digits of (ln b)/c.
    points.iter().for_each(|(b, count)| assert_near(*count, b.ln() / 0.02, 0.05));
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn units_order_and_an_absent_species_do_not_change_who_persists(
        effects in prop::array::uniform2(prop_oneof![0.1..0.97, 1.03..2.0]),
        power in -5..7,
    ) {
        let [on_x, on_y] = effects;
        let unit = 10_f64.powi(power);
        let x = format!("N' = 2 N/(1 + N + {on_x} M/{unit}); N = 0.3");
        let y = format!("M' = 2 M/(1 + M/{unit} + {on_y} N); M = {}", 0.4 * unit);
        let outcome = |text: String, order: [usize; 2]| {
            let found = Classify(typed(&text)).run();
            let left = found.skeleton.survivors.unwrap();
            match found.other_survivors {
                Some(_) => Outcome::StartDecides,
                None => Outcome::Survivors(Subset::of(left.members().map(|i| order[i]))),
            }
        };
        let expected = of_leslie_gower(&effects);
        prop_assert_eq!(outcome(format!("{x}; {y}"), [0, 1]), expected);
        prop_assert_eq!(outcome(format!("{y}; {x}"), [1, 0]), expected);
        prop_assert_eq!(outcome(format!("{x}; {y}; Q' = 0.5 Q; Q = 0"), [0, 1]), expected);
    }
}
