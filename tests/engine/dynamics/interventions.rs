//! What the experiments and the other views say where a population dies, or nothing happens.

use crate::dynamics::runs::interventions::Outcome;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Slice, Switches};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::diagram::{Sketch, sweep};
use crate::jobs::dynamics::interventions::{HotSpots, Schedule, Steer};
use crate::model::setup::Setup;
use crate::report::dynamics::experiments::{hot_spots, schedule, steering};
use crate::scenario::Scenario;
use crate::tests::support::*;

fn steered(setup: Setup, tolerance: f64) -> String {
    let outcomes = Steer { setup: setup.clone(), tolerance, replicates: 1 }.run();
    steering(&setup.model, outcomes.as_ref(), tolerance).join(". ")
}

#[test]
fn steering_gives_its_whole_cost_what_died_and_why_it_never_acts() {
    // The saddle is that of the hosts alone, whose stable manifold has no parasitoids.
    let setup = with(template("Beddington"), &[("a", 0.015)]);
    let wiped_out = [20.0, 0.0].map(|parasitoids| Outcome {
        means: vec![100.0, parasitoids],
        moved_in_all: 20.0 - parasitoids,
        ..Outcome::default()
    });
    let said = steering(&setup.model, Some(&wiped_out), 1.0).join(". ");
    assert_eq!(said, "Steering wipes out parasitoids. It moves 20.0 animals in all.");
    assert_says(steered(template("Hénon"), 10.0), &["never acts", "tolerance of 10"]);
    let henon = Scenario::new(template("Hénon"));
    let tolerance = henon.experiments.tolerance_at(&henon.setup);
    assert_says(steered(henon.setup, tolerance), &["Steering calms the swings", "in all"]);
}

#[test]
fn a_dead_population_has_no_mean_and_no_hot_spots() {
    let (Scenario { setup, .. }, _) = Scenario::from_link("#/?model=ricker&b=0.8");
    let forcing = Schedule { setup: setup.clone(), parameter: 0, values: vec![0.7, 0.8] }.run();
    assert_eq!(schedule(&setup.model, &forcing.outcomes), "The population dies out either way");
    assert_says(hot_spots(&HotSpots(setup).run()), &["dies out"]);
    let flat = typed("N' = N exp(1 - N/2); N = 1");
    assert_says(hot_spots(&HotSpots(flat).run()), &["no hot spot"]);
}

#[test]
fn distances_keep_to_the_scale_of_the_run() {
    let threshold = |link: &str| {
        let (scenario, _) = Scenario::from_link(link);
        scenario.geometry.threshold.at(&scenario.setup)
    };
    assert_eq!([threshold("#/cycles"), threshold("#/cycles?model=ricker")], [55.0; 2]);
    // Ricker peaks at b/(e c), and θ is 11% of that, to one digit.
    assert_eq!(threshold("#/cycles?model=ricker&b=20&c=10&x0=0.1"), 0.08);
    assert_eq!(threshold("#/cycles?model=ricker&b=20&c=0.00001&x0=100000"), 80_000.0);
    // With an Allee effect the peak is β (α/(e c))^α, which is 136 here.
    assert_eq!(threshold("#/cycles?model=ricker-allee&beta=4"), 10.0);
}

#[test]
fn a_run_that_stays_in_its_basin_has_no_lasting_shift() {
    let (scenario, _) = Scenario::from_link("#/basins?c_pa=0.5&x0=141,5,90.7");
    let job = Attractors::of(&scenario);
    let source = SeriesSource::Run(scenario.setup.into(), 200);
    let history = Switches { setup: job.0.clone(), members: job.run().members, source }.run();
    assert_says(history.in_words(), &["no lasting phase shift", "crosses no basin boundary"]);
}

#[test]
fn basins_and_the_diagram_hold_a_conserved_total() {
    let scenario = Scenario::new(Setup { start: vec![490.0, 10.0], ..template("SIS") });
    assert_eq!(sweep(&scenario).stage, Some(1));
    // The slope of I at the equilibrium is 1 − β + γ.
    let exponent = Classify(scenario.setup.clone()).run().skeleton.lyapunov;
    assert_near(exponent.unwrap(), 0.7_f64.ln(), 1e-6);
    let job = Attractors::of(&scenario);
    let setup = job.0.clone();
    let targets = job.run();
    // I = N (1 − γ/β).
    assert_near(targets.members[0].attractor.state[1], 300.0, 1e-6);
    let spans = [targets.spans[0], targets.spans[1]];
    let members = targets.members;
    let basins = Slice { setup, members, stages: [0, 1], spans, size: (8, 8), rows: 0..8 }.run();
    assert!(basins.iter().all(Option::is_some));
}

#[test]
fn growth_without_bound_does_not_set_the_scale_of_the_diagram() {
    let sweep = sweep(&Scenario::new(template("Leslie matrix")));
    let (_, (_, top)) = Sketch { sweep, span: None }.run();
    assert!(top < 200.0, "{top}");
}
