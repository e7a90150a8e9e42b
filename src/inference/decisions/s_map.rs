//! The S-map: a linear regression of the next count on the present state, in which near states
//! weigh more (Sugihara 1994, Philosophical Transactions of the Royal Society A 348: 477–495).

use nalgebra::{DMatrix, DVector};

use crate::model::number::exp;

/// How local the regression is. At 0 it is an ordinary one.
const THETAS: [f64; 6] = [0.0, 0.5, 1.0, 2.0, 4.0, 8.0];
/// Choosing θ costs the square of the number of steps, so it is chosen on the latest.
const MOST_LEFT_OUT: usize = 1_000;
/// Makes a regression on a stage that never varies solvable.
const RIDGE: f64 = 1e-10;

pub struct SMap<'a> {
    /// Each state with the value that followed it, the latest last.
    steps: Vec<(&'a [f64], f64)>,
    theta: f64,
}

impl<'a> SMap<'a> {
    /// With the θ that has the least leave-one-out squared error.
    pub fn new(steps: Vec<(&'a [f64], f64)>) -> Self {
        let mut errors = [0.0; THETAS.len()];
        for (index, &(state, next)) in steps.iter().enumerate().rev().take(MOST_LEFT_OUT) {
            let others = [&steps[..index], &steps[index + 1..]].concat();
            let nearness = Nearness::new(&others, state);
            for (error, theta) in errors.iter_mut().zip(THETAS) {
                *error += (nearness.forecast(theta) - next).powi(2);
            }
        }
        let best = errors.iter().zip(THETAS).min_by(|a, b| a.0.total_cmp(b.0));
        Self { steps, theta: best.map_or(0.0, |(_, theta)| theta) }
    }

    pub fn forecast(&self, state: &[f64]) -> f64 {
        Nearness::new(&self.steps, state).forecast(self.theta)
    }
}

/// Some steps as seen from one state, at which the regression's intercept is then the forecast.
struct Nearness {
    /// A column for each step: 1, and how its state differs.
    design: DMatrix<f64>,
    next: DVector<f64>,
    /// As multiples of their mean.
    distances: Vec<f64>,
}

impl Nearness {
    fn new(steps: &[(&[f64], f64)], state: &[f64]) -> Self {
        let design = DMatrix::from_fn(state.len() + 1, steps.len(), |row, step| match row {
            0 => 1.0,
            _ => steps[step].0[row - 1] - state[row - 1],
        });
        let distances: Vec<_> =
            design.column_iter().map(|step| step.rows_range(1..).norm()).collect();
        let mean = (distances.iter().sum::<f64>() / steps.len() as f64).max(f64::MIN_POSITIVE);
        Self {
            design,
            next: DVector::from_fn(steps.len(), |step, _| steps[step].1),
            distances: distances.iter().map(|distance| distance / mean).collect(),
        }
    }

    fn forecast(&self, theta: f64) -> f64 {
        let mut weighted = self.design.clone();
        for (mut step, distance) in weighted.column_iter_mut().zip(&self.distances) {
            step *= exp(-2.0 * theta * distance);
        }
        let size = weighted.nrows();
        let mut normal =
            DMatrix::from_fn(size, size, |i, j| weighted.row(i).dot(&self.design.row(j)));
        for row in 1..size {
            normal[(row, row)] = normal[(row, row)] * (1.0 + RIDGE) + f64::MIN_POSITIVE;
        }
        let sums = &weighted * &self.next;
        let mean = sums[0] / normal[(0, 0)];
        normal.cholesky().map_or(mean, |factor| factor.solve(&sums)[0])
    }
}
