//! The terms beyond the linear that decide what a bifurcation does (Kuznetsov, *Elements of Applied
//! Bifurcation Theory*, chapter 5). They come from differences of exact Jacobians.

use nalgebra::{DMatrix, DVector};

use super::kinds::Criticality;
use crate::dynamics::stability::linearisation::{
    Eigenvalue, eigenvalues, eigenvector, linearise, modulus, shifted,
};
use crate::model::Model;

/// In scaled units. An answer is given only if both lead to it.
const NUDGES: [f64; 2] = [1e-4, 3e-5];
const AGREEMENT: f64 = 0.2;
/// A cubic coefficient below this is rounding.
const LEAST_CUBIC: f64 = 1e-5;
/// A quadratic coefficient is zero below this share of the root of the cubic, which has its units.
const SYMMETRIC: f64 = 1e-3;
/// Multipliers this close are the same.
const SAME: f64 = 1e-3;

type Vector = Vec<Eigenvalue>;

/// A cycle that has a multiplier on the unit circle.
pub struct Critical<'a, M> {
    pub model: &'a M,
    pub parameters: &'a [f64],
    pub state: &'a [f64],
    pub period: usize,
    /// A typical size of each variable.
    pub scales: &'a [f64],
    pub multiplier: Eigenvalue,
}

fn times(matrix: &DMatrix<f64>, vector: &[Eigenvalue]) -> Vector {
    matrix.row_iter().map(|row| row.iter().zip(vector).map(|(&a, b)| b * a).sum()).collect()
}

fn dot(left: &[Eigenvalue], right: &[Eigenvalue]) -> Eigenvalue {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// (`shift` − `matrix`)⁻¹ × `vector`.
fn resolve(matrix: &DMatrix<f64>, shift: Eigenvalue, vector: &[Eigenvalue]) -> Option<Vector> {
    let size = vector.len();
    let parts = vector.iter().map(|entry| -entry.re).chain(vector.iter().map(|entry| -entry.im));
    let solved = shifted(matrix, shift).lu().solve(&DVector::from_iterator(2 * size, parts))?;
    Some((0..size).map(|i| Eigenvalue::new(solved[i], solved[size + i])).collect())
}

impl<M: Model> Critical<'_, M> {
    /// In scaled units, at an offset from the cycle.
    fn jacobian(&self, offset: impl Fn(usize) -> f64) -> DMatrix<f64> {
        let size = self.state.len();
        let scales = self.scales;
        let state: Vec<_> = (0..size).map(|i| self.state[i] + scales[i] * offset(i)).collect();
        let slopes = linearise(self.model, self.parameters, &state, self.period, None).jacobian;
        DMatrix::from_fn(size, size, |i, j| slopes[(i, j)] * scales[j] / scales[i])
    }

    /// The quadratic coefficient, and the cubic one that says whether a small push grows. `None` if
    /// another multiplier is critical too, or the push would make a count negative.
    fn coefficients(&self, nudge: f64) -> Option<(f64, f64)> {
        let matrix = self.jacobian(|_| 0.0);
        let value = self.multiplier;
        let on_circle = eigenvalues(&matrix)
            .into_iter()
            .filter(|&eigenvalue| (modulus(eigenvalue) - 1.0).abs() < SAME);
        let right = eigenvector(&matrix, value);
        let longest = right.iter().map(|&entry| modulus(entry)).fold(0.0, f64::max);
        let right: Vector = right.iter().map(|entry| entry / longest).collect();
        let leaves = |i: usize| self.state[i] < nudge * self.scales[i] * (modulus(right[i]) - SAME);
        if on_circle.count() > 1 + usize::from(value.im != 0.0)
            || self.model.counts_animals() && (0..right.len()).any(leaves)
        {
            return None;
        }
        let left = eigenvector(&matrix.transpose(), value);
        let left: Vector = left.iter().map(|entry| entry / dot(&left, &right)).collect();
        let [(by_real, bend_real), (by_imaginary, bend_imaginary)] = [0, 1].map(|part| {
            let [ahead, behind] =
                [nudge, -nudge].map(|by| self.jacobian(|i| by * [right[i].re, right[i].im][part]));
            ((&ahead - &behind) / (2.0 * nudge), (ahead + behind - &matrix * 2.0) / (nudge * nudge))
        });
        // The second derivative along the eigenvector, or along its conjugate, and along `other`.
        let second = |sign: f64, other: &[Eigenvalue]| -> Vector {
            let parts = times(&by_real, other).into_iter().zip(times(&by_imaginary, other));
            parts.map(|(real, imaginary)| real + Eigenvalue::new(0.0, sign) * imaginary).collect()
        };
        let square = second(1.0, &right);
        let norm = second(-1.0, &right);
        // At a multiplier of 1, the critical direction is taken out of the inverse.
        let is_one = f64::from(u8::from(modulus(value - 1.0) < SAME));
        let rest = DMatrix::from_fn(right.len(), right.len(), |i, j| {
            matrix[(i, j)] - is_one * (right[i] * left[j]).re
        });
        let cubic = dot(&left, &times(&(bend_real + bend_imaginary), &right))
            + dot(&left, &second(1.0, &resolve(&rest, 1.0.into(), &norm)?)) * 2.0
            + dot(&left, &second(-1.0, &resolve(&rest, value * value, &square)?));
        Some((modulus(dot(&left, &square)), (cubic * value.conj()).re / 2.0))
    }

    fn agreed(&self) -> Option<(f64, f64)> {
        let (quadratic, cubic) = self.coefficients(NUDGES[0])?;
        let (_, again) = self.coefficients(NUDGES[1])?;
        (cubic.abs() > LEAST_CUBIC && (cubic - again).abs() < AGREEMENT * cubic.abs())
            .then_some((quadratic, cubic))
    }

    /// For a multiplier of 1 on a branch that goes on.
    pub fn is_pitchfork(&self) -> bool {
        self.agreed().is_some_and(|(quadratic, cubic)| quadratic < SYMMETRIC * cubic.abs().sqrt())
    }

    /// `None` also at a turn of a third or a quarter, a resonance where no loop need be born.
    pub fn criticality(&self) -> Option<Criticality> {
        let value = self.multiplier;
        let resonates =
            value.im != 0.0 && [3, 4].iter().any(|&n| modulus(value.powu(n) - 1.0) < SAME);
        let (_, cubic) = self.agreed().filter(|_| !resonates)?;
        Some(if cubic < 0.0 { Criticality::Supercritical } else { Criticality::Subcritical })
    }
}
