//! The difference between two groups in a regression on group and block.
//!
//! Each group keeps its own variance. The degrees of freedom come from the design alone, as in Bell
//! and McCaffrey (2002, Survey Methodology 28: 169–181), because Welch's are too generous where one
//! group is very small.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};

use super::Untested;
use crate::inference::testing::statistics::{student_95, student_tails};

/// Lets the regression be solved when a block holds only one group.
const RIDGE: f64 = 1e-8;
/// A contrast whose variance is so many times that of one culture owes it to the ridge.
const INESTIMABLE: f64 = 1e5;
/// Weights, leverages and residuals this near to nothing are rounding.
const ROUND_OFF: f64 = 1e-6;

/// Of one culture.
pub struct Observation {
    pub group: usize,
    pub block: usize,
    pub value: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Contrast {
    pub difference: f64,
    /// At 95%.
    pub interval: [f64; 2],
    pub p: f64,
}

pub struct Contrasts {
    observations: Vec<Observation>,
    /// The column of each group, and of each block but the first.
    groups: BTreeMap<usize, usize>,
    blocks: BTreeMap<usize, usize>,
    /// (XᵀX)⁻¹.
    inverse: DMatrix<f64>,
    coefficients: DVector<f64>,
}

/// One group's sums in the variance of a contrast.
#[derive(Clone, Copy, Default)]
struct Sums {
    squared_weights: f64,
    freedom: f64,
    squared_residuals: f64,
}

impl Contrasts {
    pub fn new(observations: Vec<Observation>) -> Self {
        let mut groups: BTreeMap<_, _> = observations.iter().map(|seen| (seen.group, 0)).collect();
        let mut blocks: BTreeMap<_, _> = observations.iter().map(|seen| (seen.block, 0)).collect();
        blocks.pop_first();
        let columns = groups.values_mut().chain(blocks.values_mut());
        columns.enumerate().for_each(|(place, column)| *column = place);
        let size = groups.len() + blocks.len();
        let inverse = DMatrix::zeros(size, size);
        let coefficients = DVector::zeros(size);
        let mut fit = Self { observations, groups, blocks, inverse, coefficients };
        let mut products = DMatrix::zeros(size, size);
        let mut totals = DVector::zeros(size);
        fit.blocks.values().for_each(|&column| products[(column, column)] = RIDGE);
        for seen in &fit.observations {
            for row in fit.columns(seen) {
                totals[row] += seen.value;
                fit.columns(seen).for_each(|column| products[(row, column)] += 1.0);
            }
        }
        fit.inverse = products.cholesky().map_or(fit.inverse, |factor| factor.inverse());
        fit.coefficients = &fit.inverse * totals;
        fit
    }

    /// Those in which an observation has a 1.
    fn columns(&self, seen: &Observation) -> impl Iterator<Item = usize> + use<> {
        let columns = [self.groups.get(&seen.group), self.blocks.get(&seen.block)];
        columns.map(|column| column.copied()).into_iter().flatten()
    }

    /// Both groups must have observations.
    pub fn between(&self, group: usize, baseline: usize) -> Result<Contrast, Untested> {
        let [one, other] = [group, baseline].map(|group| self.groups[&group]);
        let weights = self.inverse.column(one) - self.inverse.column(other);
        if weights[one] - weights[other] > INESTIMABLE {
            return Err(Untested::Confounded);
        }
        let mut sums = vec![Sums::default(); self.groups.len()];
        let mut largest: f64 = 0.0;
        for seen in &self.observations {
            let total = |of: &dyn Fn(usize) -> f64| self.columns(seen).map(of).sum::<f64>();
            let sums = &mut sums[self.groups[&seen.group]];
            sums.squared_weights += total(&|column| weights[column]).powi(2);
            sums.freedom += 1.0 - total(&|row| total(&|column| self.inverse[(row, column)]));
            sums.squared_residuals += (seen.value - total(&|i| self.coefficients[i])).powi(2);
            largest = largest.max(seen.value.abs());
        }
        sums.retain(|sums| sums.squared_weights > ROUND_OFF * ROUND_OFF);
        if sums.iter().any(|sums| sums.freedom < ROUND_OFF) {
            return Err(Untested::Confounded);
        }
        let over_groups = |term: fn(&Sums) -> f64| sums.iter().map(term).sum::<f64>();
        let error = over_groups(|s| s.squared_weights * s.squared_residuals / s.freedom).sqrt();
        let freedom = over_groups(|s| s.squared_weights).powi(2)
            / over_groups(|s| s.squared_weights.powi(2) / s.freedom);
        let difference = self.coefficients[one] - self.coefficients[other];
        let has_spread = error > ROUND_OFF * ROUND_OFF * largest;
        let t = student_95(freedom).filter(|_| has_spread).ok_or(Untested::NoSpread)?;
        Ok(Contrast {
            difference,
            interval: [difference - t * error, difference + t * error],
            p: student_tails(difference / error, freedom).ok_or(Untested::NoSpread)?,
        })
    }
}
