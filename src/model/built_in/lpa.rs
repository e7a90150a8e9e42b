//! The larva-pupa-adult model of flour beetles (Dennis et al. 1995), with habitat size.

use std::f64::consts::E;
use std::sync::LazyLock;

use crate::model::fate::Fate;
use crate::model::number::{Real, whole_animals};
use crate::model::preset::Preset;
use crate::model::staged::Paired;
use crate::model::{
    BOX_MARGIN, MAX_STATES, Model, ModelKind, Parameter, ParameterRole, Spec, Stage, staged,
};

pub struct Lpa;

impl Model for Lpa {
    fn spec(&self) -> &Spec {
        &SPEC
    }

    #[inline(always)]
    fn dimension(&self) -> usize {
        3
    }

    #[inline(always)]
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        let [b, c_el, c_ea, c_pa, mu_l, mu_a, habitat] = std::array::from_fn(|i| parameters[i]);
        let larvae = now[0];
        let pupae = now[1];
        let adults = now[2];
        let one = T::constant(1.0);
        // Grouped so that everything which does not change from step to step leaves the loop.
        let dilution = T::constant(-1.0) / habitat;
        let egg_survival = fate.escape((c_el * dilution) * larvae + (c_ea * dilution) * adults);
        let pupal_survival = fate.escape((c_pa * dilution) * adults);
        next[0] = fate.births(b * adults * egg_survival);
        next[1] = fate.survivors(larvae, one - mu_l);
        next[2] = fate.survivors(pupae, pupal_survival) + fate.survivors(adults, one - mu_a);
    }

    #[inline(always)]
    fn advance_block<B: Paired>(
        &self,
        parameters: &[B],
        state: &mut [B; MAX_STATES],
        steps: usize,
        go_on: impl FnMut(&[B]) -> bool,
    ) {
        staged::advance::<_, 7, 3, 2>(self, parameters, state, steps, go_on);
    }

    /// b A exp(−c_ea A / V) is greatest at A = V / c_ea, which bounds L′, and that bounds P′. Then
    /// A′ ≤ P + (1 − μa) A + ½, which is less than A wherever A > (P + ½) / μa, and never passes
    /// that from below.
    fn trapping_box(&self, parameters: &[f64]) -> Option<Vec<f64>> {
        let [b, _, c_ea, _, mu_l, mu_a, habitat] = std::array::from_fn(|i| parameters[i]);
        let larvae = whole_animals(b * habitat / (E * c_ea) + BOX_MARGIN);
        let pupae = whole_animals((1.0 - mu_l) * larvae);
        let adults = ((pupae + 0.5 + BOX_MARGIN) / mu_a).floor();
        adults.is_finite().then(|| vec![larvae, pupae, adults])
    }

    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        let b = parameters[0];
        let mu_l = parameters[4];
        let mu_a = parameters[5];
        // Adults that never die persist whatever their offspring do.
        Some(if mu_a == 0.0 { f64::INFINITY } else { b * (1.0 - mu_l) / mu_a })
    }
}

/// The equations as a user would type them for Poisson-binomial noise.
pub const MARKED: &str = "L' = births(b*A*exp(-(c_el*L + c_ea*A)/V))\nP' = survivors(L, 1 - mu_l)\n\
    A' = survivors(P, exp(-c_pa*A/V)) + survivors(A, 1 - mu_a)";

static SPEC: LazyLock<Spec> = LazyLock::new(|| Spec {
    key: "lpa",
    name: "LPA (flour beetles)",
    stages: vec![Stage::new("L", "Larvae"), Stage::new("P", "Pupae"), Stage::new("A", "Adults")],
    parameters: vec![
        Parameter::new("b", "Larvae recruited per adult", ParameterRole::Fecundity, (0.0, 20.0)),
        Parameter::new("c_el", "Larvae eating eggs", ParameterRole::Crowding, (0.0, 0.1)),
        Parameter::new("c_ea", "Adults eating eggs", ParameterRole::Crowding, (0.0, 0.05)),
        Parameter::new("c_pa", "Adults eating pupae", ParameterRole::Crowding, (0.0, 1.0)),
        Parameter::new("mu_l", "Larval mortality", ParameterRole::Mortality, (0.0, 1.0)),
        Parameter::new("mu_a", "Adult mortality", ParameterRole::AdultMortality, (0.0, 1.0)),
        Parameter::new("V", "Habitat (1 = 20 g of flour)", ParameterRole::Habitat, (0.1, 5.0)),
    ],
    equations: [
        "<mi>L</mi><mo lspace='0.1em'>′</mo><mo>=</mo><mi>b</mi><mspace width='0.15em'/><mi>\
         A</mi><mspace width='0.2em'/><mi>exp</mi><mrow><mo>(</mo><mo form='prefix'>−</mo>\
         <mfrac><mrow><msub><mi>c</mi><mtext>el</mtext></msub><mi>L</mi><mo>+</mo><msub><mi>\
         c</mi><mtext>ea</mtext></msub><mi>A</mi></mrow><mi>V</mi></mfrac><mo>)</mo></mrow>",
        "<mi>P</mi><mo lspace='0.1em'>′</mo><mo>=</mo><mrow><mo stretchy='false'>(</mo><mn>\
         1</mn><mo>−</mo><msub><mi>μ</mi><mtext>l</mtext></msub><mo stretchy='false'>)</mo>\
         </mrow><mi>L</mi>",
        "<mi>A</mi><mo lspace='0.1em'>′</mo><mo>=</mo><mi>P</mi><mspace width='0.2em'/><mi>\
         exp</mi><mrow><mo>(</mo><mo form='prefix'>−</mo><mfrac><mrow><msub><mi>c</mi><mtext>\
         pa</mtext></msub><mi>A</mi></mrow><mi>V</mi></mfrac><mo>)</mo></mrow><mo>+</mo>\
         <mrow><mo stretchy='false'>(</mo><mn>1</mn><mo>−</mo><msub><mi>μ</mi><mtext>\
         a</mtext></msub><mo stretchy='false'>)</mo></mrow><mi>A</mi>",
    ]
    .map(String::from)
    .into(),
    source: "L' = b*A*exp(-(c_el*L + c_ea*A)/V)\nP' = (1 - mu_l)*L\n\
             A' = P*exp(-c_pa*A/V) + (1 - mu_a)*A",
    weeks_per_step: Some(2.0),
    default_sweep: 3,
    default_second: 5,
    presets: PRESETS,
});

static PRESETS: &[Preset] = &[
    Preset {
        name: "Chaos",
        model: ModelKind::Lpa,
        // The paper prints c_ea ten times too large.
        parameters: &[10.45, 0.01731, 0.01310, 0.35, 0.2, 0.96, 1.0],
        start: &[250.0, 5.0, 100.0],
        about: "Cultures driven into chaos by setting adult mortality and recruitment.",
        source: "King et al. 2004",
    },
    Preset {
        name: "Chaos 1997",
        model: ModelKind::Lpa,
        parameters: &[6.598, 0.01209, 0.01155, 0.35, 0.2055, 0.96, 1.0],
        start: &[250.0, 5.0, 100.0],
        about: "The first 80 weeks of the chaos experiment, fitted on the log scale.",
        source: "Costantino et al. 1997",
    },
    Preset {
        name: "Sensitive",
        model: ModelKind::Lpa,
        parameters: &[11.6772, 0.009264, 0.01097, 0.01779, 0.5129, 0.1108, 1.0],
        start: &[70.0, 35.0, 64.0],
        about: "The sensitive strain, which settles on a 2-cycle.",
        source: "Dennis et al. 1995",
    },
    Preset {
        name: "Jillson",
        model: ModelKind::Lpa,
        parameters: &[4.445, 0.05841, 0.005784, 0.01053, 0.4794, 0.1542, 1.0],
        start: &[75.0, 0.0, 30.0],
        about: "Jillson's cultures: a 2-cycle around a saddle equilibrium.",
        source: "Cushing et al. 1998",
    },
    Preset {
        name: "RR",
        model: ModelKind::Lpa,
        parameters: &[7.876, 0.01385, 0.01114, 0.004348, 0.1613, 0.004210, 1.0],
        start: &[250.0, 5.0, 100.0],
        about: "The RR strain. Raising adult mortality brings on a 2-cycle, then ends it.",
        source: "Dennis et al. 1997",
    },
    Preset {
        name: "SS",
        model: ModelKind::Lpa,
        parameters: &[7.483, 0.01200, 0.009170, 0.004139, 0.2670, 0.003620, 1.0],
        start: &[250.0, 5.0, 100.0],
        about: "The SS strain. Raising adult mortality leads to a 2-cycle, and at last a loop.",
        source: "Dennis et al. 1997",
    },
];
