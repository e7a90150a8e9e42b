//! Three variants of LPA, for cultures that the plain model fits badly.
//!
//! In the *young* ones, new adults eat eggs but lay none, an idea from the LPAA model of Brozak et
//! al. (2024). In the *slow* ones, some larvae and pupae stay in their stage for another step.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::lpa::Lpa;
use crate::model::fate::Fate;
use crate::model::number::Real;
use crate::model::preset::Preset;
use crate::model::staged::Paired;
use crate::model::{MAX_STATES, Model, ModelKind, Parameter, ParameterRole, Spec, Stage, staged};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LpaVariant {
    Young,
    Slow,
    YoungSlow,
}

const ADULTS: usize = 2;
const EARLIER_ADULTS: usize = 3;
/// At an equilibrium the adults and those of the census before are equal. This keeps rounding from
/// deciding which is the lesser, and so which slopes the equilibrium has.
const TIE_BREAK: f64 = 1.0 + 1e-10;

impl LpaVariant {
    pub const ALL: [Self; 3] = [Self::Young, Self::Slow, Self::YoungSlow];

    #[inline(always)]
    pub fn is_young(self) -> bool {
        self != Self::Slow
    }

    #[inline(always)]
    pub fn is_slow(self) -> bool {
        self != Self::Young
    }

    /// The equations as a user would type them for Poisson-binomial noise.
    pub fn marked(self) -> String {
        let layers = if self.is_young() { "min(A, A[t-1])" } else { "A" };
        let births = format!("L' = births(b*{layers}*exp(-(c_el*L + c_ea*A)/V))");
        let rest = match self.is_slow() {
            true => {
                " + survivors(L, s_l)\nP' = survivors(L, (1 - mu_l)*(1 - s_l)) + survivors(P, s_p)\
                 \nA' = survivors(P, (1 - s_p)*exp(-c_pa*A/V))"
            }
            false => "\nP' = survivors(L, 1 - mu_l)\nA' = survivors(P, exp(-c_pa*A/V))",
        };
        format!("{births}{rest} + survivors(A, 1 - mu_a)")
    }
}

impl Model for LpaVariant {
    fn spec(&self) -> &Spec {
        &SPECS[*self as usize]
    }

    #[inline(always)]
    fn dimension(&self) -> usize {
        3 + usize::from(self.is_young())
    }

    #[inline(always)]
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        let [b, c_el, c_ea, c_pa, mu_l, mu_a, habitat] = std::array::from_fn(|i| parameters[i]);
        let [larvae, pupae, adults] = std::array::from_fn(|i| now[i]);
        let one = T::constant(1.0);
        let dilution = T::constant(-1.0) / habitat;
        let egg_survival = fate.escape((c_el * dilution) * larvae + (c_ea * dilution) * adults);
        let pupal_survival = fate.escape((c_pa * dilution) * adults);
        let mut layers = adults;
        if self.is_young() {
            layers = adults.least(now[EARLIER_ADULTS] * T::constant(TIE_BREAK));
            next[EARLIER_ADULTS] = adults;
        }
        let births = fate.births(b * layers * egg_survival);
        let new_adults = if self.is_slow() {
            let [s_l, s_p] = [parameters[7], parameters[8]];
            next[0] = births + fate.survivors(larvae, s_l);
            next[1] =
                fate.survivors(larvae, (one - mu_l) * (one - s_l)) + fate.survivors(pupae, s_p);
            fate.survivors(pupae, (one - s_p) * pupal_survival)
        } else {
            next[0] = births;
            next[1] = fate.survivors(larvae, one - mu_l);
            fate.survivors(pupae, pupal_survival)
        };
        next[ADULTS] = new_adults + fate.survivors(adults, one - mu_a);
    }

    #[inline(always)]
    fn advance_block<B: Paired>(
        &self,
        parameters: &[B],
        state: &mut [B; MAX_STATES],
        steps: usize,
        go_on: impl FnMut(&[B]) -> bool,
    ) {
        match self {
            Self::Slow => staged::advance::<_, 9, 3, 2>(self, parameters, state, steps, go_on),
            Self::Young | Self::YoungSlow => self.advance_while(parameters, state, steps, go_on),
        }
    }

    /// Staying longer in a stage changes when an animal breeds, but not how often.
    fn reproductive_number(&self, parameters: &[f64]) -> Option<f64> {
        Lpa.reproductive_number(parameters)
    }

    fn sides(&self, _parameters: &[f64], now: &[f64]) -> Vec<bool> {
        let has_young = || now[EARLIER_ADULTS].abs() * TIE_BREAK < now[ADULTS];
        Vec::from_iter(self.is_young().then(has_young))
    }
}

/// In the order of [`LpaVariant`].
static SPECS: LazyLock<[Spec; 3]> = LazyLock::new(|| {
    [
        spec(
            LpaVariant::Young,
            "lpa-young",
            "LPA with young adults",
            "L' = b*min(A, A[t-1])*exp(-(c_el*L + c_ea*A)/V)\nP' = (1 - mu_l)*L\n\
             A' = P*exp(-c_pa*A/V) + (1 - mu_a)*A",
        ),
        spec(
            LpaVariant::Slow,
            "lpa-slow",
            "LPA with slow growth",
            "L' = b*A*exp(-(c_el*L + c_ea*A)/V) + s_l*L\nP' = (1 - mu_l)*(1 - s_l)*L + s_p*P\n\
             A' = (1 - s_p)*P*exp(-c_pa*A/V) + (1 - mu_a)*A",
        ),
        spec(
            LpaVariant::YoungSlow,
            "lpa-young-slow",
            "LPA with young adults and slow growth",
            "L' = b*min(A, A[t-1])*exp(-(c_el*L + c_ea*A)/V) + s_l*L\n\
             P' = (1 - mu_l)*(1 - s_l)*L + s_p*P\nA' = (1 - s_p)*P*exp(-c_pa*A/V) + (1 - mu_a)*A",
        ),
    ]
});

/// LPA's stages and parameters come first, in their places.
fn spec(variant: LpaVariant, key: &'static str, name: &'static str, source: &'static str) -> Spec {
    let plain = Lpa.spec();
    let earlier = Stage {
        lag_of: Some(ADULTS),
        falls_back: true,
        ..Stage::new("A[t-1]", "Adults a step before")
    };
    let share = |key, meaning| Parameter::new(key, meaning, ParameterRole::Share, (0.0, 0.95));
    let shares = [share("s_l", "Larvae that stay larvae"), share("s_p", "Pupae that stay pupae")];
    let shares = shares.into_iter().filter(|_| variant.is_slow());
    Spec {
        key,
        name,
        stages: plain.stages.iter().cloned().chain(variant.is_young().then_some(earlier)).collect(),
        parameters: plain.parameters.iter().cloned().chain(shares).collect(),
        equations: equations(variant),
        source,
        presets: std::slice::from_ref(&PRESETS[variant as usize]),
        ..*plain
    }
}

fn equations(variant: LpaVariant) -> Vec<String> {
    const GAP: &str = "<mspace width='0.2em'/>";
    let sub =
        |letter: &str, below: &str| format!("<msub><mi>{letter}</mi><mtext>{below}</mtext></msub>");
    let bracketed = |inside: &str| {
        format!("<mrow><mo stretchy='false'>(</mo>{inside}<mo stretchy='false'>)</mo></mrow>")
    };
    let rest_of = |share: &str| bracketed(&format!("<mn>1</mn><mo>−</mo>{share}"));
    let escape = |eaten: String| {
        format!(
            "{GAP}<mi>exp</mi><mrow><mo>(</mo><mo form='prefix'>−</mo><mfrac><mrow>{eaten}</mrow>\
             <mi>V</mi></mfrac><mo>)</mo></mrow>"
        )
    };
    let row = |left: &str, right: String| {
        format!("<mi>{left}</mi><mo lspace='0.1em'>′</mo><mo>=</mo>{right}")
    };
    let if_slow = |markup: String| if variant.is_slow() { markup } else { String::new() };
    let [s_l, s_p] = ["l", "p"].map(|below| sub("s", below));
    let [c_el, c_ea, c_pa] = ["el", "ea", "pa"].map(|below| sub("c", below));
    let [larvae_live, adults_live] = ["l", "a"].map(|below| rest_of(&sub("μ", below)));
    let [larvae_move, pupae_move] = [&s_l, &s_p].map(|share| if_slow(rest_of(share)));
    let larvae_stay = if_slow(format!("<mo>+</mo>{s_l}<mi>L</mi>"));
    let pupae_stay = if_slow(format!("<mo>+</mo>{s_p}<mi>P</mi>"));
    let eggs = escape(format!("{c_el}<mi>L</mi><mo>+</mo>{c_ea}<mi>A</mi>"));
    let pupae = escape(format!("{c_pa}<mi>A</mi>"));
    let layers = if variant.is_young() { "M" } else { "A" };
    let mut rows = vec![
        row("L", format!("<mi>b</mi>{GAP}<mi>{layers}</mi>{eggs}{larvae_stay}")),
        row("P", format!("{larvae_live}{larvae_move}<mi>L</mi>{pupae_stay}")),
        row("A", format!("{pupae_move}<mi>P</mi>{pupae}<mo>+</mo>{adults_live}<mi>A</mi>")),
    ];
    rows.extend(variant.is_young().then(|| {
        let both = bracketed(&format!("<mi>A</mi><mo>,</mo>{}", sub("A", "t−1")));
        format!("<mi>M</mi><mo>=</mo><mi>min</mi>{both}")
    }));
    rows
}

/// One for each, in the order of [`LpaVariant`].
static PRESETS: &[Preset] = &[
    Preset {
        name: "Founded by adults",
        model: ModelKind::LpaVariant(LpaVariant::Young),
        parameters: &[11.6772, 0.009264, 0.01097, 0.01779, 0.5129, 0.1108, 1.0],
        start: &[0.0, 0.0, 30.0, 30.0],
        about: "The sensitive strain, if adults laid no eggs in their first step.",
        source: "LPA's values from Dennis et al. 1995",
    },
    Preset {
        name: "Slow growth",
        model: ModelKind::LpaVariant(LpaVariant::Slow),
        parameters: &[11.6772, 0.009264, 0.01097, 0.01779, 0.5129, 0.1108, 1.0, 0.4, 0.3],
        start: &[70.0, 35.0, 64.0],
        about: "The sensitive strain, if 40% of larvae and 30% of pupae stayed in their stage.",
        source: "LPA's values from Dennis et al. 1995",
    },
    Preset {
        name: "Both changes",
        model: ModelKind::LpaVariant(LpaVariant::YoungSlow),
        parameters: &[11.6772, 0.009264, 0.01097, 0.01779, 0.5129, 0.1108, 1.0, 0.4, 0.3],
        start: &[0.0, 0.0, 30.0, 30.0],
        about: "The sensitive strain, with slow growth and with new adults that lay no eggs.",
        source: "LPA's values from Dennis et al. 1995",
    },
];
