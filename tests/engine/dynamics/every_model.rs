//! What must hold of any model, and not of LPA alone.

use proptest::prelude::*;

use crate::dynamics::attractors::classification::{AttractorKind, Effort, classify_with};
use crate::dynamics::diagrams::coexistence::survey_all;
use crate::dynamics::diagrams::parameter_map::{CellOutcome, ParameterGrid};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Slice};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::{OfPeriod, Rank};
use crate::jobs::dynamics::stability::{SaddleStudy, Stability};
use crate::model::preset::Preset;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::dynamics::stability::type_in_words;
use crate::scenario::Scenario;
use crate::tests::support::*;
use AttractorKind::{Chaos, Diverged, Extinct, Loop};

fn words(setup: &Setup) -> String {
    let behaviour = Classify(setup.clone()).run();
    format!("{}. {}", behaviour.headline(setup, None), behaviour.explanation(setup))
}

fn study(setup: &Setup) -> Option<SaddleStudy> {
    let source = SeriesSource::Run(setup.clone().into(), 200);
    Stability { setup: setup.clone(), chosen: None, source, near: 1.0, wants_isoclines: false }
        .run()
}

fn sweep(setup: &Setup, key: &str, from: f64, to: f64) -> Sweep {
    let parameter = setup.model.spec().parameter_index(key).unwrap();
    let setup = setup.clone();
    Sweep { setup, parameter, from, to, columns: 48, transient: 1_500, kept: 500, stage: None }
}

#[test]
fn a_linear_model_only_grows_or_dies_in_the_diagram_and_the_basins() {
    let stages = typed("J' = f A; A' = 0.3 J + 0.7 A; f = 1.05; J = 10; A = 10");
    let (independent, _) = Scenario::from_link("#/?model=density-independent");
    for sweep in [
        sweep(&template("Leslie matrix"), "F_3", 4.0, 6.0),
        sweep(&stages, "f", 1.01, 1.1),
        sweep(&independent.setup, "b", 0.97, 1.05),
    ] {
        let kinds = survey_all(&sweep).into_iter().flat_map(|column| column.attractors);
        assert!(kinds.map(|attractor| attractor.kind).all(|kind| kind == Extinct));
        let members = Attractors(sweep.setup).run().members;
        assert!(members.iter().all(|member| member.attractor.kind == Diverged));
    }
    for growing in ["x' = 1.001*x; x = -5", "x' = x - 1; x = 0; population: no"] {
        assert_eq!(Classify(typed(growing)).run().skeleton.kind, Diverged, "{growing}");
    }
}

#[test]
fn the_map_of_a_leslie_matrix_is_split_where_r0_is_one() {
    let setup = template("Leslie matrix");
    let spans = [(3.0, 6.0), (0.5, 1.5)];
    let grid = ParameterGrid { setup, parameters: [0, 1], spans, size: 32, steps: 2_000 };
    for (cell, (outcome, _)) in grid.cells(0..32, false).into_iter().enumerate() {
        let share = |index: usize| (index as f64 + 0.5) / 32.0;
        let values = grid.parameters_at([share(cell % 32), 1.0 - share(cell / 32)]);
        let r0 = 0.3 * values[1] + 0.15 * values[0];
        assert_eq!(
            outcome,
            if r0 > 1.0 { CellOutcome::Diverged } else { CellOutcome::Extinct },
            "{r0}"
        );
    }
}

#[test]
fn a_long_climb_to_a_ceiling_is_not_growth_without_bound() {
    for text in
        ["N' = N exp(0.002 (1 - N/K)); K = 1e9; N = 1", "N' = 1.002 N/(1 + N/K); K = 1e9; N = 1"]
    {
        let Setup { model, parameters, start, .. } = typed(text);
        assert_ne!(classify_with(&model, &parameters, &start, Effort::GLANCE).kind, Diverged);
    }
}

#[test]
fn an_exponent_that_is_not_finite_decides_nothing() {
    let name = |text| Classify(typed(text)).run().skeleton;
    let chaos = name("N' = 20*N*exp(-0.01*N); M' = 0.5*M*sqrt(M); N = 50; M = 1");
    assert_eq!(chaos.kind, Chaos);
    // Two runs of 100,000 steps agree to about this much.
    assert_near(chaos.lyapunov.unwrap(), 0.387, 0.005);
    let circling = "N' = N*exp(1.1*(1-N[t-1]/100)); P' = 0.1*sqrt(P)*N/100; N = 20; P = 0";
    assert_eq!(name(circling).kind, Loop);
}

#[test]
fn maps_that_double_are_chaotic_though_their_runs_lose_their_digits() {
    for (text, cycles) in [
        ("x' = if(x < 0.5, 2*x, 2*(1-x)); x = 0.3", [1, 2, 3, 6, 9]),
        ("x' = mod(2*x, 1); x = 0.3", [1, 2, 3, 6, 9]),
    ] {
        let setup = typed(text);
        let attractor = Classify(setup.clone()).run().skeleton;
        assert_eq!(attractor.kind, Chaos);
        assert_near(attractor.lyapunov.unwrap(), std::f64::consts::LN_2, 1e-9);
        assert_says(words(&setup), &["runs out of digits"]);
        let found: Vec<_> = OfPeriod::all(&setup, 6).into_iter().map(Job::run).collect();
        assert_eq!(found[1..].iter().map(Vec::len).collect::<Vec<_>>(), cycles, "{text}");
        assert_ne!(Classify(typed(&text.replace("0.3", "0.25"))).run().skeleton.kind, Chaos);
    }
}

#[test]
fn a_dead_population_is_near_no_cycle_and_a_conserved_total_is_held() {
    let ranked = |setup: Setup| {
        let cycles = OfPeriod::all(&setup, 7).into_iter().flat_map(Job::run).collect();
        Rank { setup, cycles, threshold: 55.0 }.run()
    };
    let allee = ModelKind::parse("ricker-allee").unwrap();
    let pilot = ranked(Preset::named(&allee, "Pilot study").into());
    assert!(!pilot.is_empty() && pilot.iter().all(|(_, share)| *share == 0.0));
    // I = N (1 − γ/β).
    let (endemic, share) = &ranked(template("SIS"))[0];
    assert_near(endemic.points[0][1], 600.0, 1e-6);
    assert_eq!(*share, 1.0);
}

#[test]
fn stability_opens_on_the_equilibrium_that_the_run_goes_round() {
    let centre = |title| {
        let study = study(&template(title)).unwrap();
        study.equilibria[study.chosen].points[0].clone()
    };
    // The root of 1.4 x² + 0.7 x − 1 that lies in the attractor.
    assert_near(centre("Hénon")[0], (6.09_f64.sqrt() - 0.7) / 2.8, 1e-9);
    for title in ["Nicholson", "Beddington"] {
        assert!(centre(title)[1] > 0.0, "{title} has parasitoids");
    }
    let flat = study(&typed("N' = N exp(1 - N/3); N = 1")).unwrap();
    assert_eq!(type_in_words(&flat.equilibria[flat.chosen]), "Stable node");
}

#[test]
fn every_start_of_beddington_has_its_basin() {
    let setup = template("Beddington");
    let targets = Attractors(setup.clone()).run();
    let spans = [targets.spans[0], targets.spans[1]];
    let members = targets.members;
    let basins = Slice { setup, members, stages: [0, 1], spans, size: (40, 40), rows: 0..40 }.run();
    assert_eq!(basins.iter().filter(|basin| basin.is_none()).count(), 0);
}

#[test]
fn two_loops_a_frequency_and_an_empty_habitat_are_said_to_be_so() {
    assert_says(words(&lpa("Chaos", &[("c_pa", 0.0)])), &["alternates between two loops"]);
    let allele =
        typed("w = 0.6*p^2 + 1.6*p*(1-p) + (1-p)^2; p' = (0.6*p^2 + 0.8*p*(1-p))/w; p = 0.5");
    assert!(words(&allele).starts_with("p falls to 0"));
    let (empty, _) = Scenario::from_link("#/simulate?v=1&model=ricker&x0=0&noise=sqrt&lattice=1");
    assert_says(words(&empty.setup), &["Extinction does not last under this noise"]);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn units_order_and_an_absent_species_change_no_name(
        growth in prop::sample::select(vec![0.999, 1.3, 3.0, 9.0, 20.0]),
        crowding in prop::sample::select(vec![0.0, 1.0]),
        power in -4..7,
    ) {
        let name = |text: String| {
            let attractor = Classify(typed(&text)).run().skeleton;
            (attractor.kind, attractor.period)
        };
        let unit = 10_f64.powi(power);
        let young = |unit: f64| format!("J' = {growth} A exp(-{crowding} A/{unit}); J = {unit}");
        let adults = |unit: f64| format!("A' = 0.9 J + 0.1 A; A = {unit}");
        let plain = name(format!("{}; {}", young(1.0), adults(1.0)));
        prop_assert_eq!(name(format!("{}; {}", adults(unit), young(unit))), plain);
        let with_absent = format!("{}; {}; M' = M sqrt(M); M = 0", young(1.0), adults(1.0));
        prop_assert_eq!(name(with_absent), plain);
    }
}
