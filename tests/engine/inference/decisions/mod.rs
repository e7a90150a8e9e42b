//! From a fit to a decision. The values for real data are those of independent NumPy programs.

mod bands;
mod harvest;
mod plan;
mod risk;
mod skill;
mod true_numbers;

use crate::data::dataset::Dataset;
use crate::inference::analysis::{Analysis, FitModel};
use crate::inference::decisions::error::DecisionError;
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::jobs::decisions::inquiry::{Findings, Inquiry, Question, Subject};
use crate::model::ModelKind;
use crate::model::number::{exp, ln};
use crate::model::process::{generator, standard_normal};
use crate::report::decisions::Answer;
use crate::tests::inference::fits::try_fit;

fn solved(dataset: &Dataset, model: &str, keys: &str) -> (Problem, Fit) {
    let model = ModelKind::parse(model).or_else(|_| ModelKind::custom(model)).unwrap();
    let fit = try_fit(dataset, &model, keys).unwrap();
    (design(dataset, &model, &fit.settings).unwrap().problem, fit)
}

/// The fit is taken as sound, since its checks are slow.
fn inquiry(dataset: &Dataset, model: &str, keys: &str, question: Question) -> Inquiry {
    let (_, fit) = solved(dataset, model, keys);
    let verdict = Verdict::new(&fit, &[], Vec::new());
    let (model, settings) = (fit.model.clone(), fit.settings.clone());
    let request = FitModel { dataset: dataset.clone().into(), model, settings };
    Inquiry::OfFit(Box::new(Subject { request, fit, verdict, seed: 1 }), question)
}

fn ask(
    dataset: &Dataset,
    model: &str,
    keys: &str,
    question: Question,
) -> Result<Findings, DecisionError> {
    inquiry(dataset, model, keys, question).settle()
}

/// In words, after the whole verdict.
fn answer(dataset: &Dataset, model: &str, keys: &str, question: Question) -> Answer {
    let mut inquiry = inquiry(dataset, model, keys, question);
    if let Inquiry::OfFit(subject, _) = &mut inquiry {
        subject.verdict = Analysis::of(subject.fit.clone(), dataset).judge(dataset);
    }
    inquiry.answer(&inquiry.settle().unwrap())
}

fn yearly(counts: impl IntoIterator<Item = f64>) -> Dataset {
    let cell = |count: f64| if count.is_nan() { "NA".into() } else { count.to_string() };
    let rows = (2000..).zip(counts).map(|(year, count)| format!("{year},{}\n", cell(count)));
    crate::tests::support::read(format!("year,count\n{}", rows.collect::<String>()))
}

/// Simulated: it rises to a level near 110.
const LEVELLING: [f64; 16] = [
    42.0, 55.0, 61.0, 78.0, 70.0, 92.0, 88.0, 104.0, 97.0, 99.0, 110.0, 93.0, 118.0, 125.0, 101.0,
    96.0,
];

/// Made up: it levels off, and the census of 2009 was missed.
const WITH_A_GAP: [f64; 25] = [
    42.0,
    55.0,
    61.0,
    78.0,
    70.0,
    92.0,
    88.0,
    104.0,
    97.0,
    f64::NAN,
    99.0,
    110.0,
    93.0,
    118.0,
    125.0,
    101.0,
    96.0,
    113.0,
    130.0,
    108.0,
    99.0,
    117.0,
    122.0,
    105.0,
    111.0,
];

/// The change in the log of a number.
type Growth = fn(f64) -> f64;

/// A simulated series of `length` years from 100: each true number, and its count.
/// The noise of the log is 0.2.
fn simulated(seed: u64, length: usize, tau: f64, growth: Growth) -> (Vec<f64>, Vec<f64>) {
    let mut generator = generator(seed, 0);
    let mut log = ln(100.0);
    let year = |_| {
        let now = (exp(log), exp(log + tau * standard_normal(&mut generator)));
        log += growth(exp(log)) + 0.2 * standard_normal(&mut generator);
        now
    };
    (0..length).map(year).unzip()
}
