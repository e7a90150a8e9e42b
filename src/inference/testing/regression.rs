//! The residuals of least squares, by Gram and Schmidt's method, for columns that may repeat each
//! other.

use nalgebra::DVector;

/// A column with less than this share left outside the others adds nothing.
const IN_SPAN: f64 = 1e-9;

/// An orthonormal basis of some columns.
#[derive(Clone)]
pub struct Projection(Vec<DVector<f64>>);

impl Projection {
    pub fn with_constant(rows: usize, columns: impl IntoIterator<Item = DVector<f64>>) -> Self {
        let mut projection = Self(Vec::new());
        for column in [DVector::repeat(rows, 1.0)].into_iter().chain(columns) {
            projection.add(&column, IN_SPAN * column.norm());
        }
        projection
    }

    pub fn straight_line(steps: &[usize]) -> Self {
        Self::with_constant(steps.len(), [DVector::from_fn(steps.len(), |i, _| steps[i] as f64)])
    }

    /// Unless less than `least` of the column is new.
    pub fn add(&mut self, column: &DVector<f64>, least: f64) {
        self.0.extend(self.residuals(column).try_normalize(least));
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }

    pub fn basis(&self) -> &[DVector<f64>] {
        &self.0
    }

    pub fn residuals(&self, values: &DVector<f64>) -> DVector<f64> {
        let mut residuals = values.clone();
        self.0.iter().for_each(|known| residuals.axpy(-known.dot(&residuals), known, 1.0));
        residuals
    }
}
