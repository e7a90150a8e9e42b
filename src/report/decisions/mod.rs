//! What next? Each answer as a sentence, a picture and tables.

mod bands;
mod future;
mod harvest;
pub mod plan;
mod risk;
mod skill;

use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::scenario::views::next::Topic;
use crate::sheet::Sheet;
use crate::text::{exact, grouped, round_significant};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub topic: Topic,
    pub sentence: String,
    /// What is doubtful in this case.
    pub cautions: Vec<String>,
    /// Whether a state-space fit would meet one of them.
    pub skips_gaps: bool,
    /// What every such answer rests on.
    pub assumptions: Vec<String>,
    pub drawing: Drawing,
    pub sheets: Vec<Sheet>,
}

/// The fit that an answer is about.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub fit: &'a Fit,
    pub verdict: &'a Verdict,
    pub dataset: &'a Dataset,
}

impl Basis<'_> {
    /// An unreliable verdict leads every answer.
    pub fn led(self, sentence: &str) -> String {
        match self.verdict.level {
            Level::Unreliable => format!("The fit is unreliable, and so is this. {sentence}"),
            _ => sentence.into(),
        }
    }
}

/// To three significant digits: "26.5", "29,900".
fn about(count: f64) -> String {
    match round_significant(count, 3) {
        large @ 1e3..1e15 => grouped(large as u64),
        other => exact(other),
    }
}

fn present(lines: impl IntoIterator<Item = Option<String>>) -> Vec<String> {
    lines.into_iter().flatten().collect()
}
