//! What a model is: its equations, the names of its quantities, its noisy forms and presets.

pub mod built_in;
pub mod covariance;
pub mod custom;
pub mod derived;
pub mod fate;
mod kind;
pub mod noise;
pub mod number;
pub mod preset;
pub mod process;
pub mod setup;
pub mod species;
mod staged;
pub mod symbols;

use serde::{Deserialize, Serialize};

pub use built_in::ModelKind;
pub(crate) use built_in::with_model;
use fate::{Expected, Fate};
use number::Real;
use preset::Preset;
use staged::Paired;

/// Each step of a lag counts as one.
pub const MOST_VARIABLES: usize = 12;
/// Slots in a state: the variables, and a clock.
pub const MAX_STATES: usize = MOST_VARIABLES + 1;
/// The slot in which a model that uses the step number keeps it.
pub const CLOCK: usize = MOST_VARIABLES;

/// Animals added to a bound of a trapping box, so that rounding never leaves the box too small.
const BOX_MARGIN: f64 = 1e-6;

/// A map from one census to the next.
pub trait Model {
    fn spec(&self) -> &Spec;

    /// The equations, written once for every number type and every form of the model.
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]);

    /// The expected state one step on, even where that is a negative count.
    #[inline(always)]
    fn forecast<T: Real>(&self, parameters: &[T], now: &[T]) -> [T; MAX_STATES] {
        let mut next = [T::constant(0.0); MAX_STATES];
        self.forecast_into(parameters, now, &mut next);
        next
    }

    /// The same into a buffer that is reused.
    #[inline(always)]
    fn forecast_into<T: Real>(&self, parameters: &[T], now: &[T], next: &mut [T]) {
        self.flows(parameters, now, &mut Expected, next);
    }

    /// The deterministic skeleton: the same, except that a population stops at zero.
    #[inline(always)]
    fn step<T: Real>(&self, parameters: &[T], now: &[T], next: &mut [T]) {
        self.flows(parameters, now, &mut Expected, next);
    }

    /// Runs the skeleton for many steps, and shows each new state to `visit`.
    #[inline(always)]
    fn advance<T: Real>(
        &self,
        parameters: &[T],
        state: &mut [T; MAX_STATES],
        steps: usize,
        mut visit: impl FnMut(&[T]),
    ) {
        self.advance_while(parameters, state, steps, |now| {
            visit(now);
            true
        });
    }

    /// The same, but stops at the first state that `go_on` refuses.
    #[inline(always)]
    fn advance_while<T: Real>(
        &self,
        parameters: &[T],
        state: &mut [T; MAX_STATES],
        steps: usize,
        mut go_on: impl FnMut(&[T]) -> bool,
    ) {
        // Two buffers in turn, because a block of lanes is too large to copy at every step.
        let mut other = *state;
        let (mut now, mut next) = (&mut *state, &mut other);
        let mut taken = 0;
        while taken < steps {
            self.step(parameters, now, next);
            std::mem::swap(&mut now, &mut next);
            taken += 1;
            if !go_on(&now[..self.dimension()]) {
                break;
            }
        }
        if taken % 2 == 1 {
            *state = other;
        }
    }

    /// The same for a block, with the same bits. A model may have a quicker way.
    #[inline(always)]
    fn advance_block<B: Paired>(
        &self,
        parameters: &[B],
        state: &mut [B; MAX_STATES],
        steps: usize,
        go_on: impl FnMut(&[B]) -> bool,
    ) {
        self.advance_while(parameters, state, steps, go_on);
    }

    /// Whether the equations change with the step, so that it has no equilibria or cycles of its
    /// own.
    fn uses_time(&self) -> bool {
        false
    }

    /// R0, the lifetime offspring of one animal without crowding. A model gives it only if its
    /// population always dies out when R0 ≤ 1.
    fn reproductive_number(&self, _parameters: &[f64]) -> Option<f64> {
        None
    }

    /// The size below which a population cannot recover, if it has an Allee effect.
    fn allee_threshold(&self, _parameters: &[f64]) -> Option<f64> {
        None
    }

    /// The greatest whole count of each stage in a box that every orbit on the lattice enters and
    /// none leaves, where one can be proved.
    fn trapping_box(&self, _parameters: &[f64]) -> Option<Vec<f64>> {
        None
    }

    /// Whether its states are counts, which cannot be negative and can die out.
    fn counts_animals(&self) -> bool {
        true
    }

    /// Whether its equations can take a count below zero, where [`Self::step`] stops it.
    fn can_overshoot(&self) -> bool {
        false
    }

    /// Whether [`Self::flows`] says truly of every term that it is births, or survivors.
    fn tells_births(&self) -> bool {
        true
    }

    /// For each corner in the equations, such as a `min`, the side of it that a state is on.
    fn sides(&self, _parameters: &[f64], _now: &[f64]) -> Vec<bool> {
        Vec::new()
    }

    /// A start that shows the units of a typed model's variables.
    fn usual_start(&self) -> &[f64] {
        &[]
    }

    /// How many censuses one of its steps spans.
    fn lap(&self) -> usize {
        1
    }

    /// The numbers in a state, lags included.
    fn dimension(&self) -> usize {
        self.spec().stages.len()
    }

    /// Those of them that are not lags. They come first, and only they are counted or have noise.
    fn variables(&self) -> usize {
        self.spec().variables().len()
    }
}

/// The names and meanings of a model's quantities.
#[derive(Debug)]
pub struct Spec {
    /// The value of `model=` in a link.
    pub key: &'static str,
    pub name: &'static str,
    pub stages: Vec<Stage>,
    pub parameters: Vec<Parameter>,
    /// One MathML row for each stage.
    pub equations: Vec<String>,
    /// The equations as a user would type them.
    pub source: &'static str,
    /// How long a step lasts, where the biology sets it.
    pub weeks_per_step: Option<f64>,
    /// The parameter that a bifurcation diagram varies unless told otherwise. Frozen for `v=1`.
    pub default_sweep: usize,
    /// Likewise, the second parameter of a map.
    pub default_second: usize,
    /// The first is the default of links, which is frozen for `v=1`. A typed-in model has none.
    pub presets: &'static [Preset],
}

impl Spec {
    /// The stage that each lag is the step before of, in the order of the lags.
    pub fn lagged_stages(&self) -> impl Iterator<Item = usize> {
        self.stages.iter().filter_map(|stage| stage.lag_of)
    }

    /// The stages that are not lags.
    pub fn variables(&self) -> &[Stage] {
        &self.stages[..self.stages.partition_point(|stage| stage.lag_of.is_none())]
    }

    pub fn parameter_index(&self, key: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.key == key)
    }

    /// The index of the habitat size.
    pub fn habitat(&self) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.role == ParameterRole::Habitat)
    }

    pub fn parameter_words(&self) -> Vec<(usize, String)> {
        self.parameters.iter().map(|parameter| parameter.key.clone()).enumerate().collect()
    }

    pub fn stage_words(&self) -> Vec<(usize, String)> {
        self.stages.iter().map(|stage| stage.symbol.clone()).enumerate().collect()
    }

    pub fn stage_index(&self, symbol: &str) -> Option<usize> {
        self.stages.iter().position(|stage| stage.symbol == symbol)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stage {
    pub symbol: String,
    pub name: String,
    /// The stage whose value of the step before this one holds.
    pub lag_of: Option<usize>,
    /// Whether a lag takes the present count where there is no earlier one.
    pub falls_back: bool,
}

impl Stage {
    pub fn new(symbol: &str, name: &str) -> Self {
        Self { symbol: symbol.into(), name: name.into(), lag_of: None, falls_back: false }
    }

    /// "larvae", or the symbol of a typed-in variable that has no name.
    pub fn noun(&self) -> String {
        if self.name == self.symbol { self.symbol.clone() } else { self.name.to_lowercase() }
    }

    /// The same with "the", unless it is a symbol.
    pub fn name_in_sentence(&self) -> String {
        if self.name == self.symbol { self.noun() } else { format!("the {}", self.noun()) }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parameter {
    /// Its name in links, files and JSON. An underscore starts the subscript.
    pub key: String,
    pub meaning: String,
    pub role: ParameterRole,
    /// The span of its slider, and of a sweep whose link gives none. Frozen for `v=1`.
    pub span: (f64, f64),
    /// A range that the user typed, which a fit keeps to. A template's range is not one.
    pub limits: Option<(f64, f64)>,
    /// Whether a fit keeps its typed value.
    pub is_held: bool,
    pub covariate: Option<Covariate>,
}

impl Parameter {
    /// Whether it is always given, and never estimated.
    pub fn is_set(&self) -> bool {
        self.role == ParameterRole::Habitat || self.is_held || self.covariate.is_some()
    }
}

/// The column that a fit must take a parameter from, as the text has said by writing `rain[t-1]`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Covariate {
    pub column: String,
    /// From the census that a transition leaves.
    pub step: i32,
}

impl Parameter {
    pub fn new(key: &str, meaning: &str, role: ParameterRole, span: (f64, f64)) -> Self {
        let key = key.into();
        let meaning = meaning.into();
        Self { key, meaning, role, span, limits: None, is_held: false, covariate: None }
    }
}

/// What kind of quantity a parameter is, which sets its bounds and how a fit starts on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ParameterRole {
    Fecundity,
    /// An effect per animal, so of the order of one over a typical count.
    Crowding,
    Mortality,
    /// The mortality that counts of dead adults measure directly.
    AdultMortality,
    /// Of a stage, that stays in it. It is below 1, or no animal would ever leave.
    Share,
    Exponent,
    /// A number of animals, so of the order of a typical count.
    Capacity,
    /// Habitat size. It is confounded with crowding, so it is never estimated.
    Habitat,
    /// Nothing is known of its size or sign, as in a typed-in model.
    Free,
}

impl ParameterRole {
    pub fn is_mortality(self) -> bool {
        matches!(self, Self::Mortality | Self::AdultMortality)
    }

    /// The least and the greatest value that makes sense.
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Self::Fecundity => (0.0, 1e9),
            Self::Crowding => (0.0, 1e15),
            Self::Mortality | Self::AdultMortality => (0.0, 1.0),
            Self::Share => (0.0, 0.999),
            Self::Exponent => (0.01, 20.0),
            Self::Habitat => (1e-6, 1e9),
            Self::Capacity => (1e-15, 1e15),
            Self::Free => (-1e15, 1e15),
        }
    }
}
