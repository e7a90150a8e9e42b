//! The linearisation of a map or of its composite, and its eigenvalues and eigenvectors.

use nalgebra::{Complex, DMatrix, DVector, Schur};

use crate::model::number::{Dual, Real};
use crate::model::{MAX_STATES, Model};

/// Directions enough for LPA's three stages and a parameter.
const FEW: usize = 4;
/// Counts that stand for zero where a slope there is 0 × ∞, to see whether it has a limit.
const SPECKS: [f64; 2] = [1e-140, 1e-280];
/// Slopes at those two that differ by less than this share have one.
const HAS_LIMIT: f64 = 1e-4;
/// Inverse iteration is shifted by this share, or its matrix would be singular.
const OFF_EIGENVALUE: f64 = 1e-10;
/// An entry of a unit vector that is safe to divide by.
const SIZABLE: f64 = 1e-6;
/// A part of an eigenvector below this is rounding.
const ROUND_OFF: f64 = 1e-12;
/// A vector with less than this left outside a basis adds nothing to it.
const IN_SPAN: f64 = 1e-9;

pub type Eigenvalue = Complex<f64>;

/// The map applied `steps` times at a state, with exact derivatives.
pub struct Linear {
    pub image: DVector<f64>,
    pub jacobian: DMatrix<f64>,
    /// With respect to the parameter that was asked for.
    pub by_parameter: DVector<f64>,
}

pub fn linearise(
    model: &impl Model,
    parameters: &[f64],
    state: &[f64],
    steps: usize,
    varied: Option<usize>,
) -> Linear {
    let size = model.dimension();
    let at = |state: &[f64]| match size < FEW {
        true => differentiate::<FEW>(model, parameters, state, steps, varied),
        false => differentiate::<MAX_STATES>(model, parameters, state, steps, varied),
    };
    let mut linear = at(state);
    let is_finite = |value: &f64| value.is_finite();
    if !linear.jacobian.iter().all(is_finite)
        && linear.image.iter().all(is_finite)
        && state[..size].contains(&0.0)
    {
        let [near, nearer] = SPECKS.map(|speck| {
            let mut beside = state.to_vec();
            beside[..size]
                .iter_mut()
                .filter(|count| **count == 0.0)
                .for_each(|count| *count = speck);
            at(&beside).jacobian
        });
        for ((slope, near), nearer) in linear.jacobian.iter_mut().zip(&near).zip(&nearer) {
            if slope.is_nan() && (near - nearer).abs() <= HAS_LIMIT * near.abs().max(1.0) {
                *slope = if nearer.abs() < ROUND_OFF { 0.0 } else { *nearer };
            }
        }
    }
    linear
}

/// The last of the `N` directions is the parameter's.
fn differentiate<const N: usize>(
    model: &impl Model,
    parameters: &[f64],
    state: &[f64],
    steps: usize,
    varied: Option<usize>,
) -> Linear {
    let size = model.dimension();
    let seed = |(i, &value): (usize, &f64)| {
        Dual::variable(value, if Some(i) == varied { N - 1 } else { N })
    };
    let parameters: Vec<Dual<N>> = parameters.iter().enumerate().map(seed).collect();
    let mut buffers = [[Dual::constant(0.0); MAX_STATES]; 2];
    let [mut now, mut next] = buffers.each_mut();
    for (i, &value) in state.iter().enumerate() {
        now[i] = Dual::variable(value, if i < size { i } else { N });
    }
    for _ in 0..steps {
        model.step(&parameters, now, next);
        std::mem::swap(&mut now, &mut next);
    }
    Linear {
        image: DVector::from_fn(size, |i, _| now[i].value),
        jacobian: DMatrix::from_fn(size, size, |i, j| now[i].slopes[j]),
        by_parameter: DVector::from_fn(size, |i, _| now[i].slopes[N - 1]),
    }
}

/// `norm` would take the platform's `hypot`.
pub fn modulus(value: Eigenvalue) -> f64 {
    value.norm_sqr().sqrt()
}

/// The largest first, and of a complex pair the upper. Empty if the matrix is not finite.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Vec<Eigenvalue> {
    let size = matrix.nrows();
    if !matrix.iter().all(|entry| entry.abs() < 1e150) {
        return Vec::new();
    }
    let solve = |matrix: DMatrix<f64>| {
        Some(Schur::try_new(matrix, f64::EPSILON, 200)?.complex_eigenvalues())
    };
    // The QR method can cycle on a matrix that only permutes, as a life cycle does when every adult
    // dies. A change of basis breaks the symmetry.
    let mixed =
        || {
            let basis = DMatrix::from_fn(size, size, |i, j| {
                if i == j { 1.0 } else { 0.3 / (1 + i + 2 * j) as f64 }
            });
            solve(basis.clone().lu().solve(&(matrix * basis))?)
        };
    let mut values: Vec<_> =
        solve(matrix.clone()).or_else(mixed).iter().flatten().copied().collect();
    values.sort_by(|a, b| b.norm_sqr().total_cmp(&a.norm_sqr()).then(b.im.total_cmp(&a.im)));
    values
}

/// Infinite where there are no eigenvalues to be had.
pub fn spectral_radius(values: &[Eigenvalue]) -> f64 {
    values.first().map_or(f64::INFINITY, |&value| modulus(value))
}

/// `matrix` − `shift`, as a real matrix of twice the size: it acts on real parts, then imaginary.
pub fn shifted(matrix: &DMatrix<f64>, shift: Eigenvalue) -> DMatrix<f64> {
    let size = matrix.nrows();
    DMatrix::from_fn(2 * size, 2 * size, |i, j| {
        let diagonal = f64::from(u8::from(i % size == j % size));
        match (i < size, j < size) {
            (true, false) => diagonal * shift.im,
            (false, true) => -diagonal * shift.im,
            _ => matrix[(i % size, j % size)] - diagonal * shift.re,
        }
    })
}

/// By inverse iteration, scaled so that its first entry of any size is 1.
pub fn eigenvector(matrix: &DMatrix<f64>, value: Eigenvalue) -> Vec<Eigenvalue> {
    let size = matrix.nrows();
    let shift = value + OFF_EIGENVALUE * (1.0 + modulus(value));
    let shifted = shifted(matrix, shift).lu();
    let mut vector = DVector::from_fn(2 * size, |i, _| 1.0 / (1.3 + i as f64));
    for _ in 0..3 {
        vector = shifted.solve(&vector).map_or(vector, |solved| &solved / solved.amax());
    }
    let entries: Vec<_> = (0..size).map(|i| Complex::new(vector[i], vector[size + i])).collect();
    let first = entries
        .iter()
        .copied()
        .find(|&entry| modulus(entry) > SIZABLE)
        .unwrap_or(Complex::new(1.0, 0.0));
    let clean = |part: f64| if part.abs() < ROUND_OFF { 0.0 } else { part };
    entries
        .iter()
        .map(|entry| entry / first)
        .map(|z| Complex::new(clean(z.re), clean(z.im)))
        .collect()
}

/// An orthonormal basis of the real space that the eigenvectors of `values` span.
pub fn eigenspace(
    matrix: &DMatrix<f64>,
    values: impl Iterator<Item = Eigenvalue>,
) -> Vec<DVector<f64>> {
    let mut basis: Vec<DVector<f64>> = Vec::new();
    for value in values {
        let vector = eigenvector(matrix, value);
        let mut part = DVector::from_fn(vector.len(), |i, _| {
            if value.im < 0.0 { vector[i].im } else { vector[i].re }
        });
        basis.iter().for_each(|known| part -= known * known.dot(&part));
        basis.extend(part.try_normalize(IN_SPAN));
    }
    basis
}

/// The projection matrix: the Jacobian where there are no animals.
pub fn jacobian_at_origin(model: &impl Model, parameters: &[f64]) -> DMatrix<f64> {
    linearise(model, parameters, &vec![0.0; model.dimension()], 1, None).jacobian
}

pub fn radius_at_origin(model: &impl Model, parameters: &[f64]) -> f64 {
    spectral_radius(&eigenvalues(&jacobian_at_origin(model, parameters)))
}
