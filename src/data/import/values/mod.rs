//! Are the numbers what they seem? Each test goes by the values, and offers its mend.

mod extreme;
pub mod logarithms;
mod recounts;
pub mod running_total;
mod summaries;

use super::Options;
use super::answer::{Answer, Asked};
use super::rows::culture_index::Listing;
use crate::data::dataset::{Dataset, Shape};

/// A dataset as it was read, with the user's answers so far.
pub struct Review<'a> {
    pub dataset: &'a mut Dataset,
    pub options: &'a Options,
    /// In the order of the file.
    pub cultures: &'a [Listing],
    pub notes: &'a mut Vec<String>,
    /// Other readings, which are not so likely that the import should wait.
    pub offers: &'a mut Vec<Answer>,
}

impl Review<'_> {
    /// Makes the mends that were asked for, and asks about the first doubt that has no answer.
    pub fn settle(mut self) -> Result<(), Asked> {
        self.extreme()?;
        if self.dataset.shape != Shape::Pairs {
            self.summaries()?;
            self.recounts()?;
            self.running_total()?;
        }
        Ok(())
    }
}
