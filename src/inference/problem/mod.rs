//! What is there to fit? The transitions, and where the value of each parameter comes from.

pub mod covariates;
pub mod design;
pub mod holdout;
pub mod shared_counts;
pub mod transitions;
pub mod unknowns;
pub mod unscorable_counts;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::likelihood::interface::{FittedNoise, Likelihood, Step};
use super::search::levenberg_marquardt::{Objective, Quadratic};
use crate::model::number::{Dual, Real};
use crate::model::{MAX_STATES, Model, ModelKind, Parameter, ParameterRole};

pub type State = [f64; MAX_STATES];

/// Derivatives taken in one pass over the equations. A model with more parameters takes several.
pub const DIRECTIONS: usize = 8;
pub type Slopes = Dual<DIRECTIONS>;

/// The rows of the dataset that a step goes between.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RowPair {
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub culture: usize,
    pub rows: RowPair,
    /// More than 1 only where a likelihood that follows a series bridges a gap.
    pub steps: usize,
    /// The row at which the series that it belongs to begins.
    pub origin: usize,
    /// Whether it is the first of its culture.
    pub is_first: bool,
    pub now: State,
    pub next: State,
    /// `next`, as the likelihood compares it with a forecast.
    pub target: State,
    /// For whole counts, how far below its target the interval of each count reaches.
    pub width: State,
    /// Bit i is set if stage i can be both forecast and compared.
    pub observed: u16,
    pub treatment: usize,
    pub group: usize,
    /// The adults that died in this step and the adults that began it, where both were counted.
    pub deaths: Option<(f64, f64)>,
}

impl Transition {
    pub fn stages(&self) -> impl Iterator<Item = usize> + use<> {
        let observed = self.observed;
        (0..MAX_STATES).filter(move |stage| observed >> stage & 1 == 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Fixed(f64),
    /// An index into [`Problem::unknowns`].
    Unknown(usize),
    /// An index into [`Problem::counted`].
    Counted(usize),
}

impl Slot {
    /// What tells it from every other.
    pub fn identity(&self) -> (u8, u64) {
        match *self {
            Self::Fixed(value) => (0, value.to_bits()),
            Self::Unknown(index) => (1, index as u64),
            Self::Counted(index) => (2, index as u64),
        }
    }
}

/// One of the model's parameters, for some or all of the cultures.
#[derive(Clone, Debug, PartialEq)]
pub struct Unknown {
    pub parameter: usize,
    /// Set if it belongs to one group.
    pub group: Option<usize>,
    /// The parameter's key, with a qualifier in brackets where there are several.
    pub name: String,
}

/// A mortality that comes from counts of the dead, and is a constant in the likelihood.
#[derive(Clone, Debug, PartialEq)]
pub struct Counted {
    pub unknown: Unknown,
    pub dead: f64,
    pub at_risk: f64,
}

impl Counted {
    pub fn value(&self) -> f64 {
        if self.at_risk > 0.0 { (self.dead / self.at_risk).min(1.0) } else { 0.0 }
    }
}

/// A treatment's parameters, seeded for differentiation in some of its unknowns.
pub struct Pass {
    pub parameters: Vec<Slopes>,
    /// The unknown that each direction stands for.
    pub unknowns: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub model: ModelKind,
    pub likelihood: Rc<dyn Likelihood>,
    pub shared_sigma: bool,
    pub ignore_ranges: bool,
    pub skip_extinct: bool,
    /// Those that are scored, in order of culture and time.
    pub transitions: Vec<Transition>,
    pub held_out: Vec<Transition>,
    /// The transitions that were chosen for the fit, as counted: before any rule for zeros, and
    /// with the counts that could not be scored. A simulation follows these.
    pub schedule: Rc<[Transition]>,
    /// Each distinct way of filling the model's parameters.
    pub treatments: Vec<Vec<Slot>>,
    /// The parameters that vary by census.
    pub covariates: Vec<usize>,
    /// The treatment at their means, for each that has values of them.
    pub reported: Rc<BTreeMap<usize, usize>>,
    pub unknowns: Vec<Unknown>,
    pub counted: Vec<Counted>,
    pub groups: Vec<String>,
}

impl Problem {
    /// Itself under a true likelihood, which its own method may not be.
    pub fn for_tests(&self) -> Cow<'_, Self> {
        let other = self.likelihood.for_tests();
        other.map_or(Cow::Borrowed(self), |other| Cow::Owned(self.scored_by(other)))
    }

    /// The model's parameters under one treatment, given the `values` of the unknowns.
    pub fn parameters(&self, treatment: usize, values: &[f64]) -> Vec<f64> {
        let value = |slot: &Slot| match *slot {
            Slot::Fixed(value) => value,
            Slot::Unknown(index) => values[index],
            Slot::Counted(index) => self.counted[index].value(),
        };
        self.treatments[treatment].iter().map(value).collect()
    }

    /// The treatment that a reader is told a transition has.
    pub fn reported_treatment(&self, transition: &Transition) -> usize {
        self.reported.get(&transition.treatment).copied().unwrap_or(transition.treatment)
    }

    pub fn all_parameters(&self, values: &[f64]) -> Vec<Vec<f64>> {
        (0..self.treatments.len()).map(|treatment| self.parameters(treatment, values)).collect()
    }

    /// For each treatment, the passes that give all of its slopes.
    pub fn seeded_parameters(&self, values: &[f64]) -> Vec<Vec<Pass>> {
        let passes = |treatment: usize| {
            let plain = self.parameters(treatment, values);
            let slots = self.treatments[treatment].iter().enumerate();
            let free: Vec<_> = slots
                .filter_map(
                    |(i, slot)| if let Slot::Unknown(u) = *slot { Some((i, u)) } else { None },
                )
                .collect();
            let pass = |part: &[(usize, usize)]| {
                let direction = |i| part.iter().position(|free| free.0 == i).unwrap_or(DIRECTIONS);
                let seeded =
                    plain.iter().enumerate().map(|(i, &v)| Dual::variable(v, direction(i)));
                let unknowns = part.iter().map(|free| free.1).collect();
                Pass { parameters: seeded.collect(), unknowns }
            };
            if free.is_empty() {
                vec![pass(&[])]
            } else {
                free.chunks(DIRECTIONS).map(pass).collect()
            }
        };
        (0..self.treatments.len()).map(passes).collect()
    }

    /// The expected state one step after `transition.now`.
    pub fn one_step_forecast<T: Real>(
        &self,
        parameters: &[T],
        transition: &Transition,
    ) -> [T; MAX_STATES] {
        self.model.forecast(parameters, &transition.now.map(T::constant))
    }

    /// `parameters` are those of every treatment.
    pub fn step<'a>(&'a self, parameters: &'a [Vec<f64>], transition: &'a Transition) -> Step<'a> {
        Step { problem: self, parameters: &parameters[transition.treatment], transition }
    }

    pub fn noise(&self, values: &[f64]) -> FittedNoise {
        self.likelihood.noise(self, values)
    }

    /// How many quantities are estimated.
    pub fn parameter_count(&self, noise: &FittedNoise) -> usize {
        self.unknowns.len() + self.counted.len() + noise.parameter_count
    }

    /// From the log-likelihood of the counts themselves, so that scales can be compared.
    pub fn aic(&self, log_likelihood: f64, noise: &FittedNoise) -> f64 {
        2.0 * (self.parameter_count(noise) as f64 - log_likelihood - self.likelihood.jacobian(self))
    }

    /// The model's unknowns, followed by a start for those of the noise.
    pub fn with_noise_start(&self, unknowns: &[f64]) -> Vec<f64> {
        [unknowns, &self.likelihood.noise_start(self, unknowns)].concat()
    }

    /// Which Σ a transition's noise has.
    pub fn sigma_of(&self, transition: &Transition) -> usize {
        if self.shared_sigma { 0 } else { transition.group }
    }

    pub fn observations(&self) -> usize {
        self.transitions.iter().map(|t| t.observed.count_ones() as usize).sum()
    }

    /// The same problem on other transitions, with mortalities counted afresh.
    pub fn with_transitions(&self, transitions: Vec<Transition>) -> Self {
        let mut problem = self.with(transitions, self.treatments.clone());
        problem.count_deaths();
        problem
    }

    fn with(&self, transitions: Vec<Transition>, treatments: Vec<Vec<Slot>>) -> Self {
        Self {
            transitions,
            treatments,
            held_out: Vec::new(),
            model: self.model.clone(),
            likelihood: self.likelihood.clone(),
            schedule: self.schedule.clone(),
            covariates: self.covariates.clone(),
            reported: self.reported.clone(),
            unknowns: self.unknowns.clone(),
            counted: self.counted.clone(),
            groups: self.groups.clone(),
            ..*self
        }
    }

    /// The transitions of each culture.
    pub fn cultures(&self) -> impl Iterator<Item = &[Transition]> {
        self.transitions.chunk_by(|a, b| a.culture == b.culture)
    }

    /// Some transitions as a term of this problem's likelihood, so with its counted mortalities.
    /// Only their own treatments are copied, which keeps it cheap.
    pub fn term(&self, transitions: &[Transition]) -> Self {
        let mut transitions = transitions.to_vec();
        let mut treatments = Vec::new();
        let mut places = BTreeMap::new();
        for transition in &mut transitions {
            transition.treatment = *places.entry(transition.treatment).or_insert_with(|| {
                treatments.push(self.treatments[transition.treatment].clone());
                treatments.len() - 1
            });
        }
        Self { reported: Rc::default(), ..self.with(transitions, treatments) }
    }

    /// The same counts under another likelihood.
    pub fn scored_by(&self, likelihood: Rc<dyn Likelihood>) -> Self {
        let mut problem = Self { likelihood, ..self.clone() };
        problem.prepare();
        problem
    }

    pub fn parameter_of(&self, unknown: &Unknown) -> &Parameter {
        &self.model.spec().parameters[unknown.parameter]
    }

    /// The range that the user typed for an unknown, if the fit keeps to it.
    pub fn range_of(&self, unknown: &Unknown) -> Option<(f64, f64)> {
        let parameter = self.parameter_of(unknown);
        parameter.limits.filter(|_| parameter.role == ParameterRole::Free && !self.ignore_ranges)
    }

    pub fn bounds_of(&self, unknown: &Unknown) -> (f64, f64) {
        self.range_of(unknown).unwrap_or(self.parameter_of(unknown).role.bounds())
    }

    /// Drops the steps from no animals to none, if they are to be left out, and those at the end of
    /// a culture that are more than the likelihood can use. Returns how many.
    pub fn drop_extinct(&mut self) -> usize {
        let stages = self.model.dimension();
        let before = self.transitions.len();
        let is_empty = |state: &State| state[..stages].iter().all(|&count| count == 0.0);
        let is_dead = |step: &Transition| is_empty(&step.now) && is_empty(&step.next);
        if self.skip_extinct {
            self.transitions.retain(|step| !is_dead(step));
        } else if let Some(most) = self.likelihood.most_steps_after_extinction() {
            let kept = self.cultures().flat_map(|steps| {
                let dead = steps.iter().rev().take_while(|step| is_dead(step)).count();
                &steps[..steps.len() - dead.saturating_sub(most)]
            });
            self.transitions = kept.cloned().collect();
        }
        before - self.transitions.len()
    }

    /// Readies the transitions for the likelihood.
    pub fn prepare(&mut self) {
        let stages = self.model.dimension();
        self.transitions.iter_mut().for_each(|step| self.likelihood.prepare(step, stages));
    }

    pub fn count_deaths(&mut self) {
        self.counted.iter_mut().for_each(|counted| (counted.dead, counted.at_risk) = (0.0, 0.0));
        for transition in &self.transitions {
            for slot in &self.treatments[transition.treatment] {
                if let (Slot::Counted(index), Some((dead, at_risk))) = (*slot, transition.deaths) {
                    self.counted[index].dead += dead;
                    self.counted[index].at_risk += at_risk;
                }
            }
        }
    }
}

/// Its values are the model's unknowns, and then any that the likelihood has for its noise.
impl Objective for Problem {
    fn bounds(&self) -> Vec<(f64, f64)> {
        let of_model = self.unknowns.iter().map(|unknown| self.bounds_of(unknown));
        of_model.chain(self.likelihood.noise_bounds(self)).collect()
    }

    fn precision(&self) -> f64 {
        self.likelihood.precision(self)
    }

    fn cost(&self, values: &[f64]) -> f64 {
        self.likelihood.cost(self, values)
    }

    fn quadratic(&self, values: &[f64]) -> Quadratic {
        self.likelihood.quadratic(self, values)
    }
}
