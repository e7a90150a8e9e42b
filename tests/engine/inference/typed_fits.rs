//! Fits of typed models with lags, covariates and marked terms, against regression by hand.

use std::fmt::Write;

use super::fits::{judged, request, simulated, try_fit, values};
use crate::data::dataset::Dataset;
use crate::inference::result::Fit;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::model::custom::templates::{TEMPLATES, as_text};
use crate::model::noise::Noise;
use crate::model::process::{generator, standard_normal};
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::tests::support::*;

fn fit(dataset: &Dataset, text: &str, keys: &str) -> Fit {
    request(dataset, &typed(text).model, keys).run().unwrap().fit
}

/// The intercept and the slopes of the first entry of each row on the others.
fn regression(rows: &[Vec<f64>]) -> Vec<f64> {
    let design = nalgebra::DMatrix::from_fn(rows.len(), rows[0].len(), |i, j| {
        if j == 0 { 1.0 } else { rows[i][j] }
    });
    let response = nalgebra::DVector::from_fn(rows.len(), |i, _| rows[i][0]);
    design.tr_mul(&design).lu().solve(&design.tr_mul(&response)).unwrap().as_slice().to_vec()
}

/// Simulated counts that answer to the count and the rain of the year before last.
fn weather(missing: usize) -> (Dataset, Vec<f64>, Vec<f64>) {
    let mut generator = generator(5, 0);
    let rain: Vec<_> =
        (0..120).map(|_| (100.0 * standard_normal(&mut generator)).round() / 100.0).collect();
    let mut counts = vec![40.0_f64, 50.0];
    for t in 1..119 {
        let growth =
            0.6 - 0.01 * counts[t - 1] + 0.2 * rain[t - 1] + 0.1 * standard_normal(&mut generator);
        counts.push(counts[t] * growth.exp());
    }
    let mut file = "year,N,rain\n".to_owned();
    for t in (0..120).filter(|&t| t != missing) {
        writeln!(file, "{},{},{}", 1900 + t, counts[t], rain[t]).unwrap();
    }
    (read(file), counts, rain)
}

const LAGGED: &str =
    "N[t+1] = N[t] exp(r - a N[t-1] + w rain[t-1]); r = 1; a = 0.1; w = 1; rain = 0; N = 9";

#[test]
fn lags_and_covariates_need_no_column_of_their_own_and_skip_a_gap() {
    let (dataset, counts, rain) = weather(60);
    let row = |t: usize| vec![(counts[t + 1] / counts[t]).ln(), -counts[t - 1], rain[t - 1]];
    let rows: Vec<_> = (1..119).filter(|t| !(59..=61).contains(t)).map(row).collect();
    let found = fit(&dataset, LAGGED, "method=ml&scale=log");
    assert_eq!((found.transitions, found.treatments.len()), (rows.len(), 1));
    assert_says(found.treatments[0].label(), &["rain at its mean"]);
    values(&found, "r a w")
        .iter()
        .zip(regression(&rows))
        .for_each(|(&a, b)| assert_near(a, b, 1e-6));
    let absent = typed(&LAGGED.replace("rain", "snow")).model;
    assert_says(request(&dataset, &absent, "").run().unwrap_err(), &["read snow from the data"]);
}

#[test]
fn a_column_that_varies_by_census_is_one_treatment() {
    let (dataset, counts, rain) = weather(usize::MAX);
    let text = "N' = N*exp(r - a*N + w*rain); r = 1; a = 0.1; w = 1; rain = 0; N = 9";
    let found = fit(&dataset, text, "method=ml&scale=log");
    let row = |t: usize| vec![(counts[t + 1] / counts[t]).ln(), -counts[t], rain[t]];
    let expected = regression(&(0..119).map(row).collect::<Vec<_>>());
    values(&found, "r a w").iter().zip(expected).for_each(|(&a, b)| assert_near(a, b, 1e-6));
    assert_eq!(found.treatments.len(), 1);
    assert_near(found.treatments[0].parameters[3], rain[..119].iter().sum::<f64>() / 119.0, 1e-6);
}

#[test]
fn a_lagged_fit_is_judged_and_takes_counting_error() {
    let dataset = weather(usize::MAX).0;
    let model = typed(LAGGED).model;
    let (exact, verdict) = judged(&dataset, &model, "");
    assert!(
        verdict.reasons.iter().all(|reason| reason.level != Level::Unreliable),
        "{:?}",
        verdict.reasons
    );
    let (noisy, _) = judged(&dataset, &model, "method=state-space");
    assert_eq!(noisy.latent.as_ref().unwrap().noise.len(), 2);
    for fit in [exact, noisy] {
        let found = values(&fit, "r a w");
        found.iter().zip([0.6, 0.01, 0.2]).for_each(|(&a, b)| assert_near(a, b, 0.15 * b));
    }
}

#[test]
fn marked_terms_give_the_poisson_binomial_fit_of_the_built_in_model() {
    let setup =
        Setup { noise: Noise::PoissonBinomial, ..lpa("Chaos", &[("c_pa", 0.02), ("mu_a", 0.3)]) };
    let dataset = simulated(setup.clone(), 3, 40);
    let built_in = try_fit(&dataset, &ModelKind::Lpa, "method=poisson-binomial").unwrap();
    let marked = fit(&dataset, &as_text(&setup), "method=poisson-binomial");
    assert_near(marked.log_likelihood.unwrap(), built_in.log_likelihood.unwrap(), 1e-5);
    let unmarked = typed(&as_text(&setup.without_noise())).model;
    assert_says(
        request(&dataset, &unmarked, "method=poisson-binomial").run().unwrap_err(),
        &["survivors(animals, chance)"],
    );
}

#[test]
fn twelve_variables_are_fitted() {
    let line = |i: usize| {
        format!("n{i}' = n{i}*exp(r - n{i}/K - 0.002*n{}); n{i} = {}; ", (i + 1) % 12, 20 + i)
    };
    let text = (0..12).map(line).collect::<String>() + "r = 1.2; K = 80";
    let setup = Setup { noise: Noise::Log, ..typed(&text) };
    assert_eq!(setup.model.dimension(), 12);
    let found = values(&fit(&simulated(setup, 2, 60), &text, "method=ml&scale=log"), "r K");
    assert_near(found[0], 1.2, 0.05);
    assert_near(found[1], 80.0, 4.0);
}

#[test]
fn a_value_written_as_arithmetic_is_still_a_constant_in_a_fit() {
    let dataset = simulated(Setup { noise: Noise::Log, ..typed(TEMPLATES[8]) }, 1, 40);
    let found = fit(&dataset, "N' = N*exp(r*(1 - N[t-1]/K)); r = 1; K = 10^2; N = 3", "");
    assert_eq!((found.estimates.len(), found.treatments[0].parameters[1]), (1, 100.0));
    assert_says(found.notes_in_words().concat(), &["written as arithmetic: K"]);
}
