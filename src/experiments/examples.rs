//! Simulated datasets, for trying Fit without a file. Links name them, so they must not change.

use super::simulated::{Arm, Experiment};
use crate::data::dataset::{Column, Dataset, Shape};
use crate::data::timing::{TimeUnit, Timing};
use crate::model::ModelKind;
use crate::model::built_in::growth::Growth;
use crate::model::covariance::Covariance;
use crate::model::noise::Noise;
use crate::model::number::whole_animals;
use crate::model::preset::Preset;
use crate::model::process::Process;
use crate::model::setup::Setup;

pub struct Example {
    pub id: &'static str,
    pub name: &'static str,
    /// How it was made, so that the estimates can be checked against the truth.
    pub about: &'static str,
    pub dataset: fn() -> Dataset,
}

pub const EXAMPLES: &[Example] = &[
    Example {
        id: "example-cycles",
        name: "Four cycling cultures (simulated)",
        about: "Simulated from the Sensitive preset with environmental noise: b = 11.68, c_el = \
                0.009264, c_ea = 0.01097, c_pa = 0.01779, mu_l = 0.5129, mu_a = 0.1108.",
        dataset: || cycling_cultures(1),
    },
    Example {
        id: "example-chaos",
        name: "A route to chaos (simulated)",
        about: "Simulated from the Chaos preset with demographic noise: b = 10.45, c_el = 0.01731, \
                c_ea = 0.0131, mu_l = 0.2. The controls have c_pa = 0.0046 and mu_a = 0.05.",
        dataset: || {
            let mut setup =
                Setup { noise: Noise::Sqrt, lattice: true, ..preset(&ModelKind::Lpa, "Chaos") };
            setup.parameters[3] = 0.0046;
            setup.parameters[5] = 0.05;
            let treated = [0.05, 0.25, 0.35, 0.5]
                .map(|c_pa| arm(&format!("c_pa {c_pa:.2} no."), &[(3, c_pa), (5, 0.96)]));
            let arms = [arm("control", &[])].into_iter().chain(treated).collect();
            Experiment { setup, arms, replicates: 3, steps: 40, rounded: true, counting_error: 0.0 }
                .dataset()
        },
    },
    Example {
        id: "example-ricker",
        name: "One population (simulated)",
        about: "Simulated from the Ricker model with environmental noise: b = 9, c = 0.01, σ² = \
            0.01.",
        dataset: || {
            let setup = Setup { noise: Noise::Log, ..preset(&ModelKind::Ricker, "2-cycle") };
            Experiment {
                setup,
                arms: vec![arm("", &[])],
                replicates: 1,
                steps: 50,
                rounded: true,
                counting_error: 0.0,
            }
            .dataset()
        },
    },
];

/// For the papers' figures and the lessons, which alone offer them.
pub const STAND_INS: &[Example] = &[
    Example {
        id: "simulated-hunt",
        name: "The hunt for chaos (simulated)",
        about: "Simulated from the Chaos preset with demographic noise: b = 10.45, c_el = 0.01731, \
                c_ea = 0.0131, mu_l = 0.2. The controls have c_pa = 0.0046 and mu_a = 0.0076.",
        dataset: || hunt(1),
    },
    Example {
        id: "simulated-flybys",
        name: "The hunt for chaos, with fly-bys (simulated)",
        about: "Simulated as the hunt for chaos is. Long fly-bys are rare, so the seed was chosen \
                from about a thousand for having them where the papers' cultures do.",
        dataset: || hunt(1_032),
    },
    Example {
        id: "simulated-phases",
        name: "Four cultures that fall out of step (simulated)",
        about: "Simulated from the Sensitive preset with environmental noise. The seed was chosen \
                from about sixty, for two phase shifts in the second culture.",
        dataset: || cycling_cultures(59),
    },
    Example {
        id: "simulated-rr",
        name: "Adult mortality, RR strain (simulated)",
        about: "Simulated from the RR preset, with the environmental noise of the Sensitive one.",
        dataset: || mortality_experiment("RR"),
    },
    Example {
        id: "simulated-ss",
        name: "Adult mortality, SS strain (simulated)",
        about: "Simulated from the SS preset, with the environmental noise of the Sensitive one.",
        dataset: || mortality_experiment("SS"),
    },
    Example {
        id: "simulated-jillson",
        name: "Jillson's controls (simulated)",
        about: "Simulated from the Jillson preset with slight demographic noise. Each culture \
                starts at L = 178, P = 4, A = 5, which leads past the saddle.",
        dataset: || {
            let setup = Setup { noise: Noise::Sqrt, ..preset(&ModelKind::Lpa, "Jillson") };
            let sigma_sqrt = Covariance::diagonal(3, 0.02);
            let setup = Setup { start: vec![178.0, 4.0, 5.0], sigma_sqrt, ..setup };
            Experiment {
                setup,
                arms: vec![arm("", &[])],
                replicates: 4,
                steps: 36,
                rounded: true,
                counting_error: 0.0,
            }
            .dataset()
        },
    },
    Example {
        id: "simulated-miscounted",
        name: "A miscounted 2-cycle (simulated)",
        about: "Simulated from the Ricker model with b = 9, c = 0.01 and σ = 0.1, which is a \
                2-cycle. Each count has an error of τ = 0.3.",
        dataset: || {
            // For about half of all seeds an ordinary fit gives an equilibrium. This is one.
            let setup =
                Setup { noise: Noise::Log, seed: 3, ..preset(&ModelKind::Ricker, "2-cycle") };
            let arms = vec![arm("", &[])];
            Experiment { setup, arms, replicates: 1, steps: 49, rounded: true, counting_error: 0.3 }
                .dataset()
        },
    },
    Example {
        id: "simulated-pilot",
        name: "The pilot study (simulated)",
        about: "Simulated from the Ricker-Allee model with environmental noise: beta = 10.76, \
                alpha = 1.684, c = 0.07636, σ² = 0.04.",
        dataset: pilot_study,
    },
    Example {
        id: "simulated-rare",
        name: "A rare bird, counted for 15 years (simulated)",
        about: "Simulated from the density-independent model, from 60 birds: b = 0.98, σ² = 0.02.",
        dataset: || {
            let model = ModelKind::Growth(Growth::DensityIndependent);
            let setup = Setup {
                noise: Noise::Log,
                sigma_log: Covariance::diagonal(1, 0.02),
                seed: 2,
                ..Setup::with_values(&model, &[0.98], &[60.0])
            };
            let arms = vec![arm("", &[])];
            let run = Experiment {
                setup,
                arms,
                replicates: 1,
                steps: 14,
                rounded: true,
                counting_error: 0.0,
            };
            let mut dataset =
                Dataset { timing: Timing::new(TimeUnit::Years, 1.0), ..run.dataset() };
            dataset.times.iter_mut().for_each(|year| *year += 2010.0);
            dataset
        },
    },
];

fn cycling_cultures(seed: u64) -> Dataset {
    let setup = Setup { seed, noise: Noise::Log, ..preset(&ModelKind::Lpa, "Sensitive") };
    Experiment {
        setup,
        arms: vec![arm("", &[])],
        replicates: 4,
        steps: 20,
        rounded: true,
        counting_error: 0.0,
    }
    .dataset()
}

fn hunt(seed: u64) -> Dataset {
    let mut setup =
        Setup { seed, noise: Noise::Sqrt, lattice: true, ..preset(&ModelKind::Lpa, "Chaos") };
    setup.parameters[3] = 0.0046;
    setup.parameters[5] = 0.0076;
    let treated = [0.0, 0.05, 0.1, 0.25, 0.35, 0.5, 1.0]
        .map(|c_pa| arm(&format!("c_pa {c_pa:.2} no."), &[(3, c_pa), (5, 0.96)]));
    let arms = [arm("control", &[])].into_iter().chain(treated).collect();
    Experiment { setup, arms, replicates: 3, steps: 212, rounded: true, counting_error: 0.0 }
        .dataset()
}

fn mortality_experiment(strain: &str) -> Dataset {
    let setup = Setup { noise: Noise::Log, ..preset(&ModelKind::Lpa, strain) };
    let treated = [0.04, 0.27, 0.5, 0.73, 0.96]
        .map(|mu_a| arm(&format!("{strain} {mu_a:.2} no."), &[(5, mu_a)]));
    let arms = [arm(&format!("{strain} control"), &[])].into_iter().chain(treated).collect();
    Experiment { setup, arms, replicates: 4, steps: 18, rounded: true, counting_error: 0.0 }
        .dataset()
}

/// Two vials each of 4, 8, … 100 adults, for one generation.
fn pilot_study() -> Dataset {
    let model = Setup::with_values(&ModelKind::RickerAllee, &[10.76, 1.684, 0.07636], &[0.0]);
    let setup = Setup { noise: Noise::Log, sigma_log: Covariance::diagonal(1, 0.04), ..model };
    let set: Vec<_> = (0..50).map(|vial| f64::from(4 * (1 + vial / 2))).collect();
    let mut run = Process::new(&setup, 0);
    let recovered = set.iter().map(|&adults| {
        run.set_state(&[adults]);
        run.advance();
        Some(whole_animals(run.state()[0]))
    });
    let columns = [set.iter().copied().map(Some).collect(), recovered.collect()];
    let names = Shape::Pairs.count_names().iter();
    Dataset {
        shape: Shape::Pairs,
        timing: Timing::new(TimeUnit::Steps, 1.0),
        cultures: vec!["1".into()],
        culture_of: vec![0; set.len()],
        times: (0..set.len()).map(|vial| vial as f64).collect(),
        numbers: names
            .zip(columns)
            .map(|(&name, values)| Column { name: name.into(), values })
            .collect(),
        texts: Vec::new(),
        source: Default::default(),
    }
}

fn preset(model: &ModelKind, name: &str) -> Setup {
    Preset::named(model, name).into()
}

fn arm(name: &str, set: &[(usize, f64)]) -> Arm {
    Arm { name: name.into(), set: set.to_vec() }
}

pub fn example(id: &str) -> Option<&'static Example> {
    EXAMPLES.iter().chain(STAND_INS).find(|example| example.id == id)
}
