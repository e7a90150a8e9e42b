//! The likelihood of a fit together with that of its counted mortalities, for intervals on both.
//!
//! The two parts are independent: as in the papers, the forecasts take a counted mortality as a
//! known constant, and its own uncertainty is binomial.

use crate::inference::problem::{Counted, Problem};
use crate::inference::search::levenberg_marquardt::{Objective, Optimum, Quadratic};
use crate::model::number::ln;

/// Its values are the problem's own, and then the counted mortalities.
pub struct Joint<'a>(pub &'a Problem);

impl Joint<'_> {
    pub fn extend(&self, optimum: &Optimum) -> Optimum {
        let counted = || self.0.counted.iter();
        Optimum {
            values: optimum.values.iter().copied().chain(counted().map(Counted::value)).collect(),
            cost: optimum.cost
                + counted().map(|tally| binomial(tally, tally.value()).0).sum::<f64>(),
            ..*optimum
        }
    }
}

/// Minus the log-likelihood without its constant, and its slope.
fn binomial(tally: &Counted, mortality: f64) -> (f64, f64) {
    let dead = tally.dead.min(tally.at_risk);
    let part = |count: f64, chance: f64| match count {
        0.0 => (0.0, 0.0),
        _ => (count * ln(chance), count / chance),
    };
    let died = part(dead, mortality);
    let lived = part(tally.at_risk - dead, 1.0 - mortality);
    (-died.0 - lived.0, lived.1 - died.1)
}

impl Objective for Joint<'_> {
    fn bounds(&self) -> Vec<(f64, f64)> {
        self.0.bounds().into_iter().chain(self.0.counted.iter().map(|_| (0.0, 1.0))).collect()
    }

    fn precision(&self) -> f64 {
        self.0.precision()
    }

    fn cost(&self, values: &[f64]) -> f64 {
        let (of_problem, mortalities) = values.split_at(values.len() - self.0.counted.len());
        let counted =
            self.0.counted.iter().zip(mortalities).map(|(tally, &m)| binomial(tally, m).0);
        self.0.cost(of_problem) + counted.sum::<f64>()
    }

    fn quadratic(&self, values: &[f64]) -> Quadratic {
        let first = values.len() - self.0.counted.len();
        let size = values.len();
        let of_problem = self.0.quadratic(&values[..first]);
        let mut joint = Quadratic {
            cost: of_problem.cost,
            gradient: of_problem.gradient.resize_vertically(size, 0.0),
            information: of_problem.information.resize(size, size, 0.0),
        };
        for (index, tally) in (first..).zip(&self.0.counted) {
            let (cost, slope) = binomial(tally, values[index]);
            let variance = (values[index] * (1.0 - values[index])).max(1.0 / (1.0 + tally.at_risk));
            joint.cost += cost;
            joint.gradient[index] = slope;
            joint.information[(index, index)] = tally.at_risk / variance;
        }
        joint
    }
}
