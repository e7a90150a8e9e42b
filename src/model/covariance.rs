//! The covariance matrix Σ of the noise, which may be singular.

use serde::{Deserialize, Serialize};

use super::MAX_STATES;
use crate::value_error::CovarianceError;

/// A positive semidefinite matrix, held as its upper triangle row by row: 11, 12, 13, 22, 23, 33.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Covariance {
    size: usize,
    upper: Vec<f64>,
}

/// Relative slack, so that a singular matrix is still accepted after rounding.
const SLACK: f64 = 1e-9;

impl Covariance {
    pub fn new(size: usize, upper: Vec<f64>) -> Result<Self, CovarianceError> {
        let expected = size * (size + 1) / 2;
        if upper.len() != expected {
            return Err(CovarianceError::Length { expected, found: upper.len() });
        }
        let matrix = Self { size, upper };
        if let Some(i) = (0..size).find(|&i| !(0.0..=1e15).contains(&matrix.get(i, i))) {
            return Err(CovarianceError::Variance { row: i + 1 });
        }
        matrix.factor()?;
        Ok(matrix)
    }

    pub fn diagonal(size: usize, variance: f64) -> Self {
        Self { size, upper: Self::on_diagonal(&vec![variance; size]) }
    }

    pub fn independent(variances: &[f64]) -> Result<Self, CovarianceError> {
        Self::new(variances.len(), Self::on_diagonal(variances))
    }

    fn on_diagonal(variances: &[f64]) -> Vec<f64> {
        let size = variances.len();
        let row = |i: usize| (i..size).map(move |j| if i == j { variances[i] } else { 0.0 });
        (0..size).flat_map(row).collect()
    }

    pub fn variances(&self) -> Vec<f64> {
        (0..self.size).map(|i| self.get(i, i)).collect()
    }

    /// With one entry changed. A variance of 0 takes its covariances with it, as it must.
    pub fn with_entry(
        &self,
        row: usize,
        column: usize,
        value: f64,
    ) -> Result<Self, CovarianceError> {
        let mut upper = self.upper.clone();
        for other in
            (0..self.size).filter(|&other| other == column || (row == column && value == 0.0))
        {
            upper[Self::position(self.size, row, other)] = value;
        }
        Self::new(self.size, upper)
    }

    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    /// Where entry (`row`, `column`) stands in the upper triangle of a matrix of this size.
    pub fn position(size: usize, row: usize, column: usize) -> usize {
        let i = row.min(column);
        let j = row.max(column);
        i * size - i * (i + 1) / 2 + j
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.upper[Self::position(self.size, row, column)]
    }

    pub fn factor(&self) -> Result<[[f64; MAX_STATES]; MAX_STATES], CovarianceError> {
        lower_factor(self.size, |i, j| self.get(i, j))
    }
}

/// A lower triangular F with F Fᵀ = Σ. This is Cholesky's method, except that a zero pivot
/// gives a zero column where library versions give up.
pub fn lower_factor(
    size: usize,
    entry: impl Fn(usize, usize) -> f64,
) -> Result<[[f64; MAX_STATES]; MAX_STATES], CovarianceError> {
    let mut factor = [[0.0; MAX_STATES]; MAX_STATES];
    for i in 0..size {
        for j in 0..=i {
            let explained: f64 = (0..j).map(|k| factor[i][k] * factor[j][k]).sum();
            let rest = entry(i, j) - explained;
            let scale = (entry(i, i) * entry(j, j)).sqrt();
            let possible = if i == j {
                factor[i][i] = if rest > SLACK * scale { rest.sqrt() } else { 0.0 };
                rest >= -SLACK * scale
            } else if factor[j][j] > 0.0 {
                factor[i][j] = rest / factor[j][j];
                true
            } else {
                rest.abs() <= SLACK.sqrt() * scale
            };
            if !possible {
                return Err(CovarianceError::Indefinite { row: i + 1 });
            }
        }
    }
    Ok(factor)
}
