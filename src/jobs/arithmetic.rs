//! One chaotic orbit, by which a browser's arithmetic is checked. A wrong last bit at any step
//! grows until it shows.

use super::dynamics::simulate::{Simulate, Simulation};
use crate::scenario::Scenario;

const LINK: &str = "#/simulate?v=1";
const STEPS: usize = 5_000;
/// The first vector of `tests/fixtures/orbits.json`.
const LAST: [f64; 3] = [16.232950479674734, 0.20641473532794297, 122.76296230694085];

pub fn known_run() -> Simulate {
    Simulate { window: 1, ..Simulate::whole(&Scenario::from_link(LINK).0.setup, STEPS) }
}

pub fn is_right(outcome: &Simulation) -> bool {
    outcome.run.stages.iter().map(|counts| counts.last()).eq(LAST.iter().map(Some))
}
