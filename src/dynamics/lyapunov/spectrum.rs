//! All the Lyapunov exponents, along any form of the model.
//!
//! A frame of tangents is carried by the skeleton's Jacobian and made orthonormal at every step.
//! Along a noisy run the first exponent is the stochastic Lyapunov exponent.

use nalgebra::DMatrix;

use crate::dynamics::stability::linearisation::{eigenvalues, linearise, spectral_radius};
use crate::model::Model;
use crate::model::number::ln;
use crate::model::process::{Process, has_diverged};

/// The first `count` exponents over the next `steps`. NaN if the run diverges, and minus infinity
/// for a direction that the map flattens.
pub fn spectrum(model: &impl Model, run: &mut Process, steps: usize, count: usize) -> Vec<f64> {
    let size = model.dimension();
    // The last direction shrinks too fast to be measured beside the others, but the determinant
    // gives the sum of all.
    let carried = count.min(size - 1).max(1);
    let mut frame = DMatrix::from_fn(size, carried, |i, j| 1.0 / (1 + i + j) as f64);
    let mut sums = vec![0.0; carried];
    let mut volume = 0.0;
    let alignment = steps / 10;
    for step in 0..alignment + steps {
        if has_diverged(run.state()) {
            return vec![f64::NAN; count];
        }
        let jacobian = linearise(model, &run.parameters, run.slots(), 1, None).jacobian;
        frame = &jacobian * frame;
        for (j, sum) in sums.iter_mut().enumerate() {
            for earlier in 0..j {
                let known = frame.column(earlier).into_owned();
                let overlap = frame.column(earlier).dot(&frame.column(j));
                frame.column_mut(j).axpy(-overlap, &known, 1.0);
            }
            let length = frame.column(j).norm();
            frame.column_mut(j).unscale_mut(if length > 0.0 { length } else { 1.0 });
            *sum += if step >= alignment { ln(length) } else { 0.0 };
        }
        if step >= alignment && count > carried {
            volume += ln(jacobian.lu().determinant().abs());
        }
        run.advance();
    }
    if count > carried {
        sums.push(if volume == f64::NEG_INFINITY {
            volume
        } else {
            volume - sums.iter().sum::<f64>()
        });
    }
    sums.into_iter().map(|sum| sum / steps as f64).collect()
}

/// The Kaplan–Yorke dimension: how many directions it takes for volumes to stop growing.
pub fn dimension(exponents: &[f64]) -> f64 {
    let mut growth = 0.0;
    for (whole, exponent) in exponents.iter().enumerate() {
        if growth + exponent < 0.0 {
            return whole as f64 - growth / exponent;
        }
        growth += exponent;
    }
    exponents.len() as f64
}

/// The log of the Jacobian's spectral radius: how fast nearby states part in one step from here.
pub fn local_exponent(model: &impl Model, parameters: &[f64], state: &[f64]) -> f64 {
    ln(spectral_radius(&eigenvalues(&linearise(model, parameters, state, 1, None).jacobian)))
}
