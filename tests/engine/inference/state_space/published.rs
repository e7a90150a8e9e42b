//! Fits of counts with error, against published values and independent programs.

use crate::data::dataset::Dataset;
use crate::inference::problem::design::design;
use crate::inference::result::Fit;
use crate::inference::search::levenberg_marquardt::{Objective, Stop};
use crate::inference::verdict::finding::Check;
use crate::inference::verdict::reason::Level;
use crate::jobs::Job;
use crate::jobs::fit::estimate::FindEstimates;
use crate::model::ModelKind;
use crate::tests::inference::fits::{judged, request, values};
use crate::tests::support::*;

pub const ERROR: &str = "method=state-space";
const CONTROLS: &str = "cultures=4,11,24&last=80&ignore_dead=1&fit.first_state=known&fit.tau=0.003";

pub fn gompertz() -> ModelKind {
    ModelKind::parse("gompertz").unwrap()
}

#[track_caller]
pub fn with_error(dataset: &Dataset, model: &ModelKind, keys: &str) -> Fit {
    let fit = request(dataset, model, &format!("{ERROR}&{keys}")).run().unwrap().fit;
    assert_eq!(fit.optimum.stop, Stop::Converged, "{:?}", fit.optimum);
    fit
}

/// Each σ, and then τ if it is estimated.
pub fn deviations(fit: &Fit) -> Vec<f64> {
    fit.latent.as_ref().unwrap().noise.iter().map(|noise| noise.sd(&fit.optimum.values)).collect()
}

fn ends(fit: &Fit, name: &str) -> [f64; 2] {
    let noise = || fit.latent.as_ref()?.noise.iter().find(|noise| noise.name == name)?.interval;
    let interval =
        fit.estimate(name).and_then(|estimate| estimate.interval).or_else(noise).unwrap();
    [interval.low.unwrap(), interval.high.unwrap()]
}

#[test]
fn the_redstart_as_dennis_et_al_2006_with_its_second_mode() {
    let keys = format!("{ERROR}&fit.first_state=stationary");
    let (fit, verdict) = judged(&read(real_file!("redstart.csv")), &gompertz(), &keys);
    assert_all_digits(&fit.optimum.values, "0.3929 0.7934 0.09726 0.2315");
    assert_digits(fit.log_likelihood.unwrap(), "-28.4959");
    let second = &fit.latent.as_ref().unwrap().rivals[0];
    assert_all_digits(&second.values, "1.012 0.4537 0.3900 0.00000000");
    assert_digits(-second.cost, "-28.5587");
    assert!(verdict.reasons.iter().any(|reason| reason.check() == Check::Modes));
    assert_eq!(verdict.level, Level::Caution);
}

#[test]
fn great_tits_with_poisson_error() {
    let dataset = read(real_file!("parus.csv"));
    let fit = with_error(&dataset, &ModelKind::Ricker, "fit.counting_error=poisson");
    assert_all_digits(&[values(&fit, "b c"), deviations(&fit)].concat(), "2.316 0.004227 0.2499");
    assert_all_digits(
        &["b", "c", "σ"].map(|name| ends(&fit, name)).concat(),
        "1.528 3.549 0.002164 0.006352 0.1885 0.3446",
    );
    assert_digits(fit.log_likelihood.unwrap(), "-138.766");
}

#[test]
fn great_tits_with_a_known_error_an_unknown_one_and_none() {
    let dataset = read(real_file!("parus.csv"));
    let known = with_error(&dataset, &ModelKind::Ricker, "fit.tau=0.1");
    assert_all_digits(
        &[values(&known, "b c"), deviations(&known)].concat(),
        "2.314 0.004249 0.2372",
    );
    assert_all_digits(&ends(&known, "b"), "1.478 3.716");
    assert_digits(known.log_likelihood.unwrap(), "-1.967");
    let free = with_error(&dataset, &ModelKind::Ricker, "");
    assert_all_digits(&[values(&free, "b"), deviations(&free)].concat(), "4.61 0.03 0.249");
    assert_digits(free.log_likelihood.unwrap(), "-1.109");
    assert_eq!(free.latent.unwrap().counting().unwrap().interval.unwrap().low, None);
    let none = with_error(&dataset, &ModelKind::Ricker, "fit.tau=0");
    assert_digits(none.log_likelihood.unwrap(), "-2.229");
    let exact = request(&dataset, &ModelKind::Ricker, "").run().unwrap().fit;
    assert_eq!(none.observations, exact.observations);
    assert_near(none.aic.unwrap(), exact.aic.unwrap(), 1e-6);
}

#[test]
fn the_chaotic_series_of_pomp() {
    let mut dataset = read(real_file!("pomp_ricker.csv"));
    let fit = with_error(&dataset, &ModelKind::Ricker, "fit.counting_error=poisson");
    assert_all_digits(&[values(&fit, "b c"), deviations(&fit)].concat(), "44.66 0.09799 0.2005");
    assert_digits(fit.log_likelihood.unwrap(), "-135.049");

    // The reference starts from a true 70, and also scores the count that was made of it.
    let first = dataset.numbers[0].values[0].replace(70.0).unwrap();
    let of_first = first * 70_f64.ln() - 70.0 - libm::lgamma(first + 1.0);
    let keys = format!("{ERROR}&fit.counting_error=poisson&fit.first_state=known");
    let settings = request(&dataset, &ModelKind::Ricker, &keys).settings;
    let problem = design(&dataset, &ModelKind::Ricker, &settings).unwrap().problem;
    assert_digits(of_first - problem.cost(&[3.8_f64.exp(), 0.1, 0.09]), "-139.050");
}

#[test]
fn the_lpa_controls_with_and_without_their_pupae() {
    let dataset = read(real_file!("hunt.csv"));
    for (hidden, others, log_likelihood) in
        [("", "0.00483 0.413 0.00375", 198.32), ("&fit.hidden=P", "0.0044 0.21 0.0091", 266.19)]
    {
        let keys = format!("{ERROR}&{CONTROLS}{hidden}");
        let (fit, verdict) = judged(&dataset, &ModelKind::Lpa, &keys);
        assert_eq!(fit.optimum.stop, Stop::Converged);
        for (found, expected) in
            values(&fit, "b c_el c_ea").into_iter().zip([7.73, 0.0147, 0.01223])
        {
            assert_near(found, expected, 0.01 * expected);
        }
        assert_all_digits(&values(&fit, "c_pa mu_l mu_a"), others);
        assert_near(fit.log_likelihood.unwrap(), log_likelihood, 0.05);
        let is_open_below = fit.estimate("mu_l").unwrap().interval.unwrap().low.is_none();
        assert_eq!(is_open_below, !hidden.is_empty());
        let check = verdict.particles.unwrap();
        assert_near(check.log_likelihood, log_likelihood, 1.0);
        assert!(verdict.reasons.iter().all(|reason| reason.check() != Check::Approximation));
    }
}

#[test]
fn one_stage_or_a_total_is_exploratory_and_names_what_it_cannot_identify() {
    let dataset = read(real_file!("FlourBeetle_LPA.csv"));
    let begun = |hidden: &str| {
        FindEstimates(request(&dataset, &ModelKind::Lpa, &format!("{ERROR}&{hidden}")))
            .run()
            .unwrap()
    };
    let adults = begun("fit.hidden=L&fit.hidden=P");
    assert!(adults.fit.has_failed() && !adults.awaits_intervals());
    assert_says(adults.reasons[0].gist(), &["one stage", "exploratory"]);
    // These three can be scaled together with the larvae, and no count of adults would change.
    assert_says(adults.reasons[0].message(), &["cannot identify b, c_el", "mu_l"]);
    let total = begun("fit.hidden=L&fit.hidden=P&fit.hidden=A");
    assert_says(total.reasons[0].gist(), &["a total", "exploratory"]);
    let first = total.fit.forecasts[0];
    let sum: f64 =
        dataset.counts().iter().map(|column| column.values[first.rows.to].unwrap()).sum();
    assert_eq!((first.observed, total.fit.counted(2).name.as_str()), (sum, "Total"));
}
