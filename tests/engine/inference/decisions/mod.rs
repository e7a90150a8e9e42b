//! From a fit to a decision. The values for real data are those of independent NumPy programs.

mod bands;
mod harvest;
mod risk;
mod skill;

use crate::data::dataset::Dataset;
use crate::inference::problem::Problem;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::model::ModelKind;
use crate::tests::inference::fits::try_fit;

fn solved(dataset: &Dataset, model: &str, keys: &str) -> (Problem, Fit) {
    let model = ModelKind::parse(model).or_else(|_| ModelKind::custom(model)).unwrap();
    let fit = try_fit(dataset, &model, keys).unwrap();
    (design(dataset, &model, &fit.settings).unwrap().problem, fit)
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
