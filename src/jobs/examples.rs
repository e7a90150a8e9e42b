//! Simulated datasets, for trying Fit without a file. Links name them, so they must not change.

use serde::{Deserialize, Serialize};

use super::Job;
use super::experiment::{Arm, Experiment};
use crate::data::dataset::Dataset;
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::preset::Preset;
use crate::model::setup::Setup;

pub struct Example {
    pub id: &'static str,
    pub name: &'static str,
    /// How it was made, so that the estimates can be checked against the truth.
    pub about: &'static str,
    experiment: fn() -> Experiment,
}

pub const EXAMPLES: &[Example] = &[
    Example {
        id: "example-cycles",
        name: "Four cycling cultures (simulated)",
        about: "Simulated from the Sensitive preset with environmental noise: b = 11.68, c_el = \
                0.009264, c_ea = 0.01097, c_pa = 0.01779, mu_l = 0.5129, mu_a = 0.1108.",
        experiment: || {
            let setup = Setup { noise: Noise::Log, ..preset(&ModelKind::Lpa, "Sensitive") };
            Experiment { setup, arms: vec![arm("", &[])], replicates: 4, steps: 20, rounded: true }
        },
    },
    Example {
        id: "example-chaos",
        name: "A route to chaos (simulated)",
        about: "Simulated from the Chaos preset with demographic noise: b = 10.45, c_el = 0.01731, \
                c_ea = 0.0131, mu_l = 0.2. The controls have c_pa = 0.0046 and mu_a = 0.05.",
        experiment: || {
            let mut setup =
                Setup { noise: Noise::Sqrt, lattice: true, ..preset(&ModelKind::Lpa, "Chaos") };
            (setup.parameters[3], setup.parameters[5]) = (0.0046, 0.05);
            let treated = [0.05, 0.25, 0.35, 0.5]
                .map(|c_pa| arm(&format!("c_pa {c_pa:.2} no."), &[(3, c_pa), (5, 0.96)]));
            let arms = [arm("control", &[])].into_iter().chain(treated).collect();
            Experiment { setup, arms, replicates: 3, steps: 40, rounded: true }
        },
    },
    Example {
        id: "example-ricker",
        name: "One population (simulated)",
        about: "Simulated from the Ricker model with environmental noise: b = 9, c = 0.01, σ² = \
            0.01.",
        experiment: || {
            let setup = Setup { noise: Noise::Log, ..preset(&ModelKind::Ricker, "2-cycle") };
            Experiment { setup, arms: vec![arm("", &[])], replicates: 1, steps: 50, rounded: true }
        },
    },
];

fn preset(model: &ModelKind, name: &str) -> Setup {
    Preset::named(model, name).into()
}

fn arm(name: &str, set: &[(usize, f64)]) -> Arm {
    Arm { name: name.into(), set: set.to_vec() }
}

pub fn example(id: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.id == id)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenExample(pub String);

impl Job for OpenExample {
    type Output = Option<Dataset>;

    fn run(self) -> Option<Dataset> {
        example(&self.0).map(|example| (example.experiment)().dataset())
    }
}
