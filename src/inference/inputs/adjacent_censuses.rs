//! The censuses one step before and after each, from which lags and covariates are read.

use crate::data::dataset::Dataset;
use crate::model::{Spec, Stage};

pub struct AdjacentCensuses<'a> {
    dataset: &'a Dataset,
    /// For each row, that of the step before and that of the step after.
    rows: Vec<[Option<usize>; 2]>,
}

impl<'a> AdjacentCensuses<'a> {
    pub fn new(dataset: &'a Dataset) -> Self {
        let mut rows = vec![[None; 2]; dataset.len()];
        for (from, to) in dataset.steps().into_iter().filter(|(from, to)| from != to) {
            rows[to][0] = Some(from);
            rows[from][1] = Some(to);
        }
        Self { dataset, rows }
    }

    /// The row so many steps on, or back if they are negative.
    pub fn shifted(&self, row: usize, steps: i32) -> Option<usize> {
        (0..steps.abs()).try_fold(row, |row, _| self.rows[row][usize::from(steps > 0)])
    }

    /// What a stage of the model was at the census in `row`.
    pub fn count(&self, spec: &Spec, row: usize, stage: usize) -> Option<f64> {
        let Stage { lag_of, falls_back, .. } = spec.stages[stage];
        match lag_of {
            Some(later) => {
                let earlier = self.shifted(row, -1).and_then(|row| self.count(spec, row, later));
                earlier.or_else(|| self.count(spec, row, later).filter(|_| falls_back))
            }
            None => self.dataset.numbers[stage].values[row],
        }
    }

    /// The whole state there, if none of it is missing.
    pub fn state(&self, spec: &Spec, row: usize) -> Option<Vec<f64>> {
        (0..spec.stages.len()).map(|stage| self.count(spec, row, stage)).collect()
    }
}
