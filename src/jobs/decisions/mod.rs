//! The jobs of "What next?". An answer takes rounds of work, each split into parts for the workers.
//!
//! The page only carries the parts and their results, and so has them [`Packed`]. The split does
//! not depend on the number of workers, and nor does the answer.

pub mod inquiry;
mod work;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Job;
use crate::report::decisions::Answer;
use inquiry::{Inquiry, Stage};
use work::Work;

const GARBLED: &str = "The work could not be passed between the page and its workers.";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Packed(#[serde(with = "serde_bytes")] Vec<u8>);

impl Packed {
    pub fn of(value: &impl Serialize) -> Self {
        Self(postcard::to_stdvec(value).unwrap_or_default())
    }

    fn open<T: DeserializeOwned>(&self) -> Option<T> {
        postcard::from_bytes(&self.0).ok()
    }
}

/// Takes an [`Inquiry`] on from the results of its rounds so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advise {
    pub inquiry: Packed,
    pub results: Vec<Packed>,
}

#[derive(Serialize, Deserialize)]
pub enum Advice {
    /// The next round.
    Parts(Vec<Part>),
    Answer(Answer),
    Refusal(String),
}

impl Job for Advise {
    type Output = Advice;

    fn run(self) -> Advice {
        let results: Option<Vec<_>> = self.results.iter().map(Packed::open).collect();
        let Some((inquiry, results)) = self.inquiry.open::<Inquiry>().zip(results) else {
            return Advice::Refusal(GARBLED.into());
        };
        match inquiry.advance(&results) {
            Ok(Stage::Work(all)) => Advice::Parts(all.iter().map(Packed::of).map(Part).collect()),
            Ok(Stage::Found(findings)) => Advice::Answer(inquiry.answer(&findings)),
            Err(refusal) => Advice::Refusal(refusal.to_string()),
        }
    }

    fn is_slow(&self) -> bool {
        true
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part(Packed);

impl Job for Part {
    type Output = Packed;

    fn run(self) -> Packed {
        self.0.open::<Work>().map(|work| Packed::of(&work.run())).unwrap_or_default()
    }

    fn is_slow(&self) -> bool {
        true
    }
}
