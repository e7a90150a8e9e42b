//! The same link gives the same bits in every release. The browser tests check the same vectors.

use serde::Deserialize;

use crate::dynamics::runs::orbit::Orbit;
use crate::experiments::examples::{EXAMPLES, STAND_INS};
use crate::jobs::files::OpenExample;
use crate::jobs::{Job, arithmetic};
use crate::scenario::Scenario;

#[derive(Deserialize)]
struct Vector {
    link: String,
    last: Vec<f64>,
    /// Of every count, stage after stage.
    sum: f64,
}

#[test]
fn stored_orbits_are_reproduced_to_the_bit() {
    let vectors: Vec<Vector> =
        serde_json::from_str(include_str!("../../fixtures/orbits.json")).unwrap();
    assert!(vectors.len() >= 6);
    for vector in vectors {
        let (scenario, problems) = Scenario::from_link(&vector.link);
        assert_eq!(problems, []);
        let orbit = Orbit::run(&scenario.setup, 0, 0, scenario.simulate.steps);
        assert_eq!(orbit.states().last().unwrap(), vector.last, "{}", vector.link);
        assert_eq!(orbit.stages.concat().iter().sum::<f64>(), vector.sum, "{}", vector.link);
    }
}

#[test]
fn the_example_datasets_do_not_change() {
    let total = |id: &str| {
        crate::tests::support::sums(&OpenExample(id.into()).run().unwrap()).iter().sum::<f64>()
    };
    let totals: Vec<f64> = EXAMPLES.iter().map(|example| total(example.id)).collect();
    assert_eq!(totals, [32_083.0, 129_334.0, 11_030.0]);
    let totals: Vec<f64> = STAND_INS.iter().map(|example| total(example.id).round()).collect();
    assert_eq!(
        totals,
        [
            1_062_954.0,
            1_063_865.0,
            28_514.0,
            167_864.0,
            175_298.0,
            38_798.0,
            10_711.0,
            10_961.0,
            807.0
        ]
    );
}

#[test]
fn the_check_at_start_passes_here_and_notices_one_wrong_bit() {
    let mut run = arithmetic::known_run();
    assert!(arithmetic::is_right(&run.clone().run()));
    run.setup.parameters[0] = run.setup.parameters[0].next_up();
    assert!(!arithmetic::is_right(&run.run()));
}
