//! Models that an analysis makes from another, so that the usual methods apply to them.

use serde::{Deserialize, Serialize};

use super::fate::Fate;
use super::number::{Function, Real};
use super::{CLOCK, MAX_STATES, Model, ModelKind, Spec};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Derived {
    pub model: ModelKind,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// A parameter takes these values in turn, one a step.
    Schedule { parameter: usize, values: Vec<f64> },
    /// A step is so many of the model's, from t = 0. That is the map over one period of a habitat.
    Lap(usize),
    /// Each step ends with these totals, which the model conserves anyway. That turns the
    /// eigenvalue of 1 that belongs to each into 0, and so isolates the equilibria.
    Totals(Vec<Total>),
}

/// A weighted sum of the variables that never changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Total {
    pub weights: Vec<f64>,
    pub value: f64,
    /// The variable that is set from the rest. No other total has it.
    pub stage: usize,
}

impl ModelKind {
    pub fn changed(&self, change: Change) -> Self {
        Self::Derived(Derived { model: self.clone(), change }.into())
    }

    pub fn totals(&self) -> &[Total] {
        match self {
            Self::Derived(derived) if let Change::Totals(totals) = &derived.change => totals,
            _ => &[],
        }
    }

    pub fn without_totals(&self) -> &Self {
        match self {
            Self::Derived(derived) if matches!(derived.change, Change::Totals(_)) => &derived.model,
            _ => self,
        }
    }

    /// The model whose steps are single ones, and in which nothing is held.
    pub fn stepwise(&self) -> &Self {
        match self {
            Self::Derived(derived) if !matches!(derived.change, Change::Schedule { .. }) => {
                derived.model.stepwise()
            }
            _ => self,
        }
    }
}

impl Derived {
    /// The parameters at the step that `now` is at.
    fn parameters<T: Real>(&self, parameters: &[T], now: &[T]) -> Vec<T> {
        let mut scheduled = parameters.to_vec();
        if let Change::Schedule { parameter, values } = &self.change {
            let clock = clock(now);
            let count = T::constant(values.len() as f64);
            let phase = clock - count * (clock / count).apply(Function::Floor);
            for (index, &value) in values.iter().enumerate() {
                let gap = phase - T::constant(index as f64);
                scheduled[*parameter] = gap.choose(scheduled[*parameter], T::constant(value));
            }
        }
        scheduled
    }

    fn at_step_zero<T: Real>(&self, now: &[T]) -> [T; MAX_STATES] {
        let mut state = [T::constant(0.0); MAX_STATES];
        let size = self.dimension();
        state[..size].copy_from_slice(&now[..size]);
        state
    }
}

fn clock<T: Real>(now: &[T]) -> T {
    now.get(CLOCK).copied().unwrap_or(T::constant(0.0))
}

impl Model for Derived {
    fn spec(&self) -> &Spec {
        self.model.spec()
    }

    #[inline(never)]
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        if matches!(self.change, Change::Schedule { .. }) {
            self.model.flows(&self.parameters(parameters, now), now, fate, next);
            next[CLOCK] = clock(now) + T::constant(1.0);
        } else {
            self.step(parameters, now, next);
        }
    }

    #[inline(never)]
    fn step<T: Real>(&self, parameters: &[T], now: &[T], next: &mut [T]) {
        let values = self.parameters(parameters, now);
        let mut state = self.at_step_zero(now);
        let steps = if let Change::Lap(steps) = self.change { steps } else { 1 };
        if self.uses_time() {
            state[CLOCK] = clock(now);
        }
        for _ in 0..steps {
            self.model.step(&values, &state, next);
            next[CLOCK] = state[CLOCK] + T::constant(1.0);
            state.copy_from_slice(next);
        }
        let Change::Totals(totals) = &self.change else { return };
        // Scaling keeps every count positive, wherever a search has started.
        if let [Total { weights, value, .. }] = &totals[..]
            && self.counts_animals()
            && *value > 0.0
            && weights.iter().all(|&weight| weight >= 0.0)
        {
            let terms =
                weights.iter().zip(&*next).map(|(&weight, &count)| T::constant(weight) * count);
            let factor = T::constant(*value) / terms.fold(T::constant(0.0), |sum, term| sum + term);
            let members = next.iter_mut().zip(weights).filter(|(_, weight)| **weight > 0.0);
            return members.for_each(|(count, _)| *count = *count * factor);
        }
        for Total { weights, value, stage } in totals {
            let others = weights.iter().enumerate().filter(|(other, _)| other != stage);
            let rest = others.fold(T::constant(*value), |rest, (other, &weight)| {
                rest - T::constant(weight) * next[other]
            });
            next[*stage] = rest / T::constant(weights[*stage]);
        }
    }

    fn uses_time(&self) -> bool {
        matches!(self.change, Change::Schedule { .. })
    }

    fn counts_animals(&self) -> bool {
        self.model.counts_animals()
    }

    fn can_overshoot(&self) -> bool {
        self.model.can_overshoot()
    }

    fn tells_births(&self) -> bool {
        false
    }

    fn sides(&self, parameters: &[f64], now: &[f64]) -> Vec<bool> {
        let Change::Lap(steps) = self.change else {
            return self.model.sides(&self.parameters(parameters, now), now);
        };
        let mut state = self.at_step_zero(now);
        let mut all = Vec::new();
        for _ in 0..steps {
            let now = state;
            all.extend(self.model.sides(parameters, &now));
            self.model.step(parameters, &now, &mut state);
        }
        all
    }

    fn usual_start(&self) -> &[f64] {
        self.model.usual_start()
    }

    fn lap(&self) -> usize {
        if let Change::Lap(steps) = self.change { steps } else { self.model.lap() }
    }
}
