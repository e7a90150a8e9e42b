//! Forecasts, risk, harvest and skill, in words and as tables.

mod forecast;
mod harvest;
mod skill;

pub use forecast::{Future, bands_sheet};

use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::text::{exact, grouped, round_significant};

/// An answer, and what it rests on.
pub struct Advice {
    pub sentence: String,
    pub cautions: Vec<String>,
}

impl Advice {
    fn new(
        verdict: &Verdict,
        answer: String,
        cautions: impl IntoIterator<Item = Option<String>>,
    ) -> Self {
        let lead = match verdict.level {
            Level::Unreliable => "The fit is unreliable, and so is this. ",
            _ => "",
        };
        Self {
            sentence: format!("{lead}{answer}"),
            cautions: cautions.into_iter().flatten().collect(),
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
