//! A second search, in the logarithms of the values.
//!
//! Where only a product or a power of parameters matters, the likelihood has a curved ridge,
//! and plain steps creep along it. In logarithms it is straight.

use nalgebra::DVector;

use super::levenberg_marquardt::{Objective, Optimum, Quadratic, Stop, minimise};
use crate::model::number::{exp, ln};

pub fn minimise_or_in_logs(objective: &impl Objective, start: &[f64]) -> Optimum {
    let plain = minimise(objective, start, &[]);
    if matches!(plain.stop, Stop::Converged | Stop::Infeasible) {
        return plain;
    }
    let is_logged = plain.values.iter().map(|&value| value > 0.0).collect();
    let in_logs = InLogs { objective, is_logged, bounds: objective.bounds() };
    let start = plain.values.iter().map(|&value| if value > 0.0 { ln(value) } else { value });
    let found = minimise(&in_logs, &start.collect::<Vec<_>>(), &[]);
    // A logarithm cannot reach 0, so only a plain search can say that this is the optimum.
    let last = minimise(objective, &in_logs.values(&found.values), &[]);
    let iterations = plain.iterations + found.iterations + last.iterations;
    if last.cost <= plain.cost { Optimum { iterations, ..last } } else { plain }
}

struct InLogs<'a, O> {
    objective: &'a O,
    is_logged: Vec<bool>,
    bounds: Vec<(f64, f64)>,
}

impl<O> InLogs<'_, O> {
    /// A logarithm on its bound gives that bound to the last bit.
    fn values(&self, logs: &[f64]) -> Vec<f64> {
        let value = |(index, &log): (usize, &f64)| match self.bounds[index] {
            _ if !self.is_logged[index] => log,
            (low, _) if low > 0.0 && log <= ln(low) => low,
            (_, high) if log >= ln(high) => high,
            _ => exp(log),
        };
        logs.iter().enumerate().map(value).collect()
    }
}

impl<O: Objective> Objective for InLogs<'_, O> {
    fn bounds(&self) -> Vec<(f64, f64)> {
        let bounds = |(&(low, high), &is_logged): (&(f64, f64), &bool)| match is_logged {
            true => (ln(low.max(f64::MIN_POSITIVE)), ln(high)),
            false => (low, high),
        };
        self.bounds.iter().zip(&self.is_logged).map(bounds).collect()
    }

    fn precision(&self) -> f64 {
        self.objective.precision()
    }

    fn cost(&self, logs: &[f64]) -> f64 {
        self.objective.cost(&self.values(logs))
    }

    fn quadratic(&self, logs: &[f64]) -> Quadratic {
        let values = self.values(logs);
        let Quadratic { cost, gradient, information } = self.objective.quadratic(&values);
        let stretch =
            DVector::from_fn(values.len(), |i, _| if self.is_logged[i] { values[i] } else { 1.0 });
        Quadratic {
            cost,
            gradient: gradient.component_mul(&stretch),
            information: information.component_mul(&(&stretch * stretch.transpose())),
        }
    }
}
