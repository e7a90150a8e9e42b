//! The Ricker map with an Allee effect (Cushing et al. 1996).

use std::sync::LazyLock;

use crate::model::fate::Fate;
use crate::model::number::{Real, exp, ln, whole_animals};
use crate::model::preset::Preset;
use crate::model::{BOX_MARGIN, Model, ModelKind, Parameter, ParameterRole, Spec, Stage};

pub struct RickerAllee;

impl Model for RickerAllee {
    fn spec(&self) -> &Spec {
        &SPEC
    }

    #[inline(always)]
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        let beta = parameters[0];
        let alpha = parameters[1];
        let c = parameters[2];
        let animals = now[0];
        next[0] = fate.births(beta * animals.power(alpha) * (-c * animals).exponential());
    }

    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        // Otherwise growth per head tends to 0 or to infinity as the population shrinks.
        (parameters[1] == 1.0).then_some(parameters[0])
    }

    /// The hump is highest at N = α / c.
    fn trapping_box(&self, parameters: &[f64]) -> Option<Vec<f64>> {
        let beta = parameters[0];
        let alpha = parameters[1];
        let c = parameters[2];
        let top = whole_animals(beta * (alpha / c).power(alpha) * exp(-alpha) + BOX_MARGIN);
        top.is_finite().then(|| vec![top])
    }

    /// The lower root of ln β + (α − 1) ln N − cN, by bisection on ln N.
    fn allee_threshold(&self, parameters: &[f64]) -> Option<f64> {
        let beta = parameters[0];
        let alpha = parameters[1];
        let c = parameters[2];
        let growth = |log_size: f64| ln(beta) + (alpha - 1.0) * log_size - c * exp(log_size);
        let (mut low, mut high) = (-700.0, ln((alpha - 1.0) / c).min(700.0));
        if alpha <= 1.0 || growth(high) <= 0.0 || growth(low) >= 0.0 {
            return None;
        }
        for _ in 0..80 {
            let middle = (low + high) / 2.0;
            if growth(middle) < 0.0 { low = middle } else { high = middle }
        }
        Some(exp(high))
    }
}

static SPEC: LazyLock<Spec> = LazyLock::new(|| Spec {
    key: "ricker-allee",
    name: "Ricker with Allee effect",
    stages: vec![Stage::new("N", "Population")],
    parameters: vec![
        Parameter::new("beta", "Rate of reproduction", ParameterRole::Fecundity, (0.0, 12.0)),
        Parameter::new("alpha", "Allee effect (1 = none)", ParameterRole::Exponent, (0.5, 2.5)),
        Parameter::new("c", "Crowding", ParameterRole::Crowding, (0.001, 0.2)),
    ],
    equations: ["<mi>N</mi><mo lspace='0.1em'>′</mo><mo>=</mo><mi>β</mi><mspace width='0.15em'/>\
         <msup><mi>N</mi><mi>α</mi></msup><mspace width='0.2em'/><mi>exp</mi><mrow>\
         <mo stretchy='false'>(</mo><mo form='prefix'>−</mo><mi>c</mi><mi>N</mi>\
         <mo stretchy='false'>)</mo></mrow>"]
    .map(String::from)
    .into(),
    source: "N' = beta*N^alpha*exp(-c*N)",
    weeks_per_step: None,
    default_sweep: 0,
    default_second: 1,
    presets: PRESETS,
});

static PRESETS: &[Preset] = &[
    Preset {
        name: "Chaos",
        model: ModelKind::RickerAllee,
        parameters: &[4.0, 1.684, 0.07636],
        start: &[20.0],
        about: "The pilot study with reproduction lowered, so that the chaos lasts.",
        source: "α and c from Cushing et al. 1996; β is our own",
    },
    Preset {
        name: "Pilot study",
        model: ModelKind::RickerAllee,
        parameters: &[10.76, 1.684, 0.07636],
        start: &[20.0],
        about: "Published as chaotic, but only for a while: above β = 4.7877 a crash falls below \
                the Allee threshold.",
        source: "Cushing et al. 1996",
    },
];
