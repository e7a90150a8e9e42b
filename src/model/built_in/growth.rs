//! The usual rivals of the Ricker map for one count: a random walk, a trend, and five forms of
//! density dependence.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::model::fate::Fate;
use crate::model::number::{Function, Real};
use crate::model::preset::Preset;
use crate::model::{Model, ModelKind, Parameter, ParameterRole, Spec, Stage};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Growth {
    DensityIndependent,
    Gompertz,
    BevertonHolt,
    Hassell,
    ThetaRicker,
    Walk,
    DelayedGompertz,
}

impl Growth {
    pub const ALL: [Self; 7] = [
        Self::Walk,
        Self::DensityIndependent,
        Self::Gompertz,
        Self::DelayedGompertz,
        Self::BevertonHolt,
        Self::Hassell,
        Self::ThetaRicker,
    ];
}

/// Gompertz growth per head is infinite at N = 0. These keep it finite there, so that nothing
/// comes of nothing, and change no population that a number can hold.
const NEXT_TO_NOTHING: f64 = 1e-300;
const LARGEST_EXPONENT: f64 = 600.0;

impl Model for Growth {
    fn spec(&self) -> &Spec {
        &SPECS[*self as usize]
    }

    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        let animals = now[0];
        let one = T::constant(1.0);
        let per_head = match self {
            Self::DensityIndependent => parameters[0],
            Self::Walk => one,
            Self::Gompertz | Self::DelayedGompertz => {
                let log = |count: T| (count + T::constant(NEXT_TO_NOTHING)).apply(Function::Ln);
                let a = parameters[0];
                let c = parameters[1];
                let mut exponent = a + (c - one) * log(animals);
                if *self == Self::DelayedGompertz {
                    exponent = exponent + parameters[2] * log(now[1]);
                    next[1] = animals;
                }
                exponent.least(T::constant(LARGEST_EXPONENT)).exponential()
            }
            Self::BevertonHolt => parameters[0] / (one + parameters[1] * animals),
            Self::Hassell => parameters[0] / (one + parameters[1] * animals).power(parameters[2]),
            Self::ThetaRicker => {
                let r = parameters[0];
                let capacity = parameters[1];
                let theta = parameters[2];
                (r * (one - (animals / capacity).power(theta))).exponential()
            }
        };
        next[0] = fate.births(animals * per_head);
    }

    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        // Without crowding, a population that just replaces itself does not die out.
        let is_crowded = matches!(self, Self::BevertonHolt | Self::Hassell) && parameters[1] > 0.0;
        is_crowded.then(|| parameters[0])
    }
}

fn spec(
    form: Growth,
    key: &'static str,
    name: &'static str,
    source: &'static str,
    right_side: &str,
    parameters: Vec<Parameter>,
) -> Spec {
    let before = Stage { lag_of: Some(0), ..Stage::new("N[t-1]", "Population a step before") };
    let lag = (form == Growth::DelayedGompertz).then_some(before);
    Spec {
        key,
        name,
        stages: [Stage::new("N", "Population")].into_iter().chain(lag).collect(),
        equations: vec![format!("<mi>N</mi><mo lspace='0.1em'>′</mo><mo>=</mo>{right_side}")],
        source,
        weeks_per_step: None,
        default_sweep: 0,
        default_second: parameters.len().saturating_sub(1),
        parameters,
        presets: std::slice::from_ref(&PRESETS[form as usize]),
    }
}

/// In the order of [`Growth`].
static SPECS: LazyLock<[Spec; 7]> = LazyLock::new(|| {
    let offspring =
        |most| Parameter::new("b", "Offspring per animal", ParameterRole::Fecundity, (0.0, most));
    let crowding = || Parameter::new("c", "Crowding", ParameterRole::Crowding, (0.001, 0.2));
    let births = "<mi>b</mi><mspace width='0.15em'/><mi>N</mi>";
    let crowded = "<mn>1</mn><mo>+</mo><mi>c</mi><mi>N</mi>";
    [
        spec(
            Growth::DensityIndependent,
            "density-independent",
            "Density-independent",
            "N' = b*N",
            births,
            vec![offspring(2.0)],
        ),
        spec(
            Growth::Gompertz,
            "gompertz",
            "Gompertz",
            "N' = exp(a)*N^c",
            "<mi>exp</mi><mrow><mo stretchy='false'>(</mo><mi>a</mi><mo>+</mo><mi>c</mi>\
             <mspace width='0.2em'/><mi>ln</mi><mspace width='0.2em'/><mi>N</mi>\
             <mo stretchy='false'>)</mo></mrow>",
            vec![
                Parameter::new("a", "Log growth of one animal", ParameterRole::Free, (0.0, 6.0)),
                Parameter::new("c", "Memory (1 = no crowding)", ParameterRole::Free, (-1.0, 1.0)),
            ],
        ),
        spec(
            Growth::BevertonHolt,
            "beverton-holt",
            "Beverton–Holt",
            "N' = b*N/(1 + c*N)",
            &format!("<mfrac><mrow>{births}</mrow><mrow>{crowded}</mrow></mfrac>"),
            vec![offspring(20.0), crowding()],
        ),
        spec(
            Growth::Hassell,
            "hassell",
            "Hassell",
            "N' = b*N/(1 + c*N)^beta",
            &format!(
                "<mfrac><mrow>{births}</mrow><msup><mrow><mo stretchy='false'>(</mo>{crowded}\
                 <mo stretchy='false'>)</mo></mrow><mi>β</mi></msup></mfrac>"
            ),
            vec![
                offspring(150.0),
                crowding(),
                Parameter::new(
                    "beta",
                    "Scramble (1 = contest)",
                    ParameterRole::Exponent,
                    (0.5, 12.0),
                ),
            ],
        ),
        spec(
            Growth::ThetaRicker,
            "theta-ricker",
            "Theta-Ricker",
            "N' = N*exp(r*(1 - (N/K)^theta))",
            "<mi>N</mi><mspace width='0.2em'/><mi>exp</mi><mrow><mo stretchy='false'>(</mo>\
             <mi>r</mi><mo stretchy='false'>(</mo><mn>1</mn><mo>−</mo><msup><mrow>\
             <mo stretchy='false'>(</mo><mi>N</mi><mo lspace='0' rspace='0'>/</mo><mi>K</mi>\
             <mo stretchy='false'>)</mo></mrow><mi>θ</mi></msup><mo stretchy='false'>)</mo>\
             <mo stretchy='false'>)</mo></mrow>",
            vec![
                Parameter::new("r", "Growth rate when rare", ParameterRole::Free, (0.0, 4.0)),
                Parameter::new("K", "Carrying capacity", ParameterRole::Capacity, (10.0, 500.0)),
                Parameter::new("theta", "Shape (1 = Ricker)", ParameterRole::Exponent, (0.1, 4.0)),
            ],
        ),
        spec(Growth::Walk, "walk", "Random walk", "N' = N", "<mi>N</mi>", Vec::new()),
        spec(
            Growth::DelayedGompertz,
            "delayed-gompertz",
            "Delayed Gompertz",
            "N' = exp(a)*N^c*N[t-1]^d",
            "<mi>exp</mi><mrow><mo stretchy='false'>(</mo><mi>a</mi><mo>+</mo><mi>c</mi>\
             <mspace width='0.2em'/><mi>ln</mi><mspace width='0.2em'/><mi>N</mi><mo>+</mo>\
             <mi>d</mi><mspace width='0.2em'/><mi>ln</mi><mspace width='0.2em'/><msub><mi>N</mi>\
             <mtext>t−1</mtext></msub><mo stretchy='false'>)</mo></mrow>",
            vec![
                Parameter::new("a", "Log growth of one animal", ParameterRole::Free, (0.0, 6.0)),
                Parameter::new("c", "Effect of the last count", ParameterRole::Free, (-1.0, 1.6)),
                Parameter::new("d", "Effect of the one before", ParameterRole::Free, (-1.0, 0.5)),
            ],
        ),
    ]
});

/// One for each, in the order of [`Growth`].
static PRESETS: &[Preset] = &[
    Preset {
        name: "Growth",
        model: ModelKind::Growth(Growth::DensityIndependent),
        parameters: &[1.02],
        start: &[50.0],
        about: "With nothing to check it, the population grows by the same factor at every step.",
        source: "The values are not from data",
    },
    Preset {
        name: "Equilibrium",
        model: ModelKind::Growth(Growth::Gompertz),
        parameters: &[2.0, 0.6],
        start: &[20.0],
        about: "A straight line in logs, which settles at exp(a / (1 − c)).",
        source: "The values are not from data",
    },
    Preset {
        name: "Equilibrium",
        model: ModelKind::Growth(Growth::BevertonHolt),
        parameters: &[2.5, 0.01],
        start: &[5.0],
        about: "Contest competition: a smooth rise to (b − 1)/c, however large b is.",
        source: "The values are not from data",
    },
    Preset {
        name: "Chaos",
        model: ModelKind::Growth(Growth::Hassell),
        parameters: &[100.0, 0.01, 8.0],
        start: &[20.0],
        about: "Scramble competition with fast growth.",
        source: "The values are not from data",
    },
    Preset {
        name: "2-cycle",
        model: ModelKind::Growth(Growth::ThetaRicker),
        parameters: &[1.1, 200.0, 2.0],
        start: &[50.0],
        about: "Past the first period doubling, at rθ = 2.",
        source: "The values are not from data",
    },
    Preset {
        name: "No change",
        model: ModelKind::Growth(Growth::Walk),
        parameters: &[],
        start: &[100.0],
        about: "Nothing moves the numbers but chance. Turn on noise to see them wander.",
        source: "The usual null model for a test of density dependence",
    },
    Preset {
        name: "Lynx",
        model: ModelKind::Growth(Growth::DelayedGompertz),
        parameters: &[2.537, 1.33, -0.689],
        start: &[321.0, 269.0],
        about: "Swings of about ten years, which die away unless noise keeps them going.",
        source: "Fitted to the Mackenzie River lynx of Elton and Nicholson 1942",
    },
];
