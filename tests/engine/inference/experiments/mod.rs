//! Replicated experiments. The reference values are from an independent program.

mod culture_intervals;
mod effects;
mod leaving_out;
mod regimes;
mod variants;

use std::fmt::Write;

use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::jobs::Job;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::number::exp;
use crate::model::process::{Process, generator, standard_normal};
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::tests::inference::fits::request;
use crate::tests::support::{lpa, read};

const LPA: ModelKind = ModelKind::Lpa;
const ON_ROOTS: &str = "method=ml&scale=sqrt&diagonal_sigma=1";
const PILOT: &str = "tribolium_data_pilot.xlsx";
/// As the app starts a fit.
const AUTOMATIC: &str = crate::scenario::views::fit::NEW_FIT;

/// With all its intervals, but not judged.
#[track_caller]
fn completed(dataset: &Dataset, model: &ModelKind, keys: &str) -> Fit {
    request(dataset, model, keys).run().unwrap().fit
}

/// Whole animals, with noise on the root scale in every stage.
fn with_noise(setup: Setup) -> Setup {
    let sigma_sqrt = Covariance::independent(&[2.3, 0.24, 0.05]).unwrap();
    Setup { noise: Noise::Sqrt, lattice: true, sigma_sqrt, ..setup }
}

/// Cultures on two diets, in two trials that alternate.
#[derive(Clone)]
struct Plan {
    truth: Setup,
    /// On flour, and on yeast.
    cultures: [usize; 2],
    steps: usize,
    /// The standard deviation of the logs of b and mu_a among cultures.
    spread: f64,
    /// The factors by which yeast, and the second trial, multiply mu_a.
    yeast: f64,
    second_trial: f64,
}

impl Plan {
    fn new(cultures: [usize; 2], spread: f64) -> Self {
        let truth = with_noise(lpa("Sensitive", &[]));
        Self { truth, cultures, steps: 20, spread, yeast: 1.0, second_trial: 1.0 }
    }

    fn text(&self, seed: u64) -> String {
        let mut text = "culture,diet,trial,step,L,P,A\n".to_owned();
        let mut luck = generator(seed, u64::MAX);
        let mu_a = self.truth.model.spec().parameter_index("mu_a").unwrap();
        for culture in 0..self.cultures.iter().sum() {
            let is_yeast = culture >= self.cultures[0];
            let mut run = Process::new(&Setup { seed, ..self.truth.clone() }, culture as u64);
            for index in [0, mu_a] {
                run.parameters[index] *= exp(self.spread * standard_normal(&mut luck));
            }
            run.parameters[mu_a] *= if is_yeast { self.yeast } else { 1.0 };
            run.parameters[mu_a] *= if culture % 2 == 1 { self.second_trial } else { 1.0 };
            run.parameters[mu_a] = run.parameters[mu_a].min(1.0);
            let diet = if is_yeast { "yeast" } else { "flour" };
            let trial = ["first", "second"][culture % 2];
            for (step, state) in run.record(self.steps + 1).iter().enumerate() {
                let [larvae, pupae, adults] = [0, 1, 2].map(|stage| state[stage]);
                writeln!(text, "{},{diet},{trial},{step},{larvae},{pupae},{adults}", culture + 1)
                    .unwrap();
            }
        }
        text
    }

    fn dataset(&self, seed: u64) -> Dataset {
        read(self.text(seed))
    }
}

#[track_caller]
fn assert_within(found: [f64; 2], expected: [f64; 2], share: f64) {
    let is_near = |end: usize| (found[end] / expected[end] - 1.0).abs() <= share;
    assert!(is_near(0) && is_near(1), "{found:?} is not {expected:?}");
}
