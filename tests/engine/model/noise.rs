//! The one-step distribution of each form of the model, against theory.

use crate::dynamics::runs::ensemble::{Replicates, quantile};
use crate::jobs::Job;
use crate::jobs::dynamics::simulate::Simulate;
use crate::model::covariance::Covariance;
use crate::model::noise::{NOISE_PRESETS, Noise};
use crate::model::process::Process;
use crate::model::setup::Setup;
use crate::tests::support::*;
use crate::value_error::CovarianceError;

const DRAWS: usize = 100_000;

fn sensitive(noise: Noise, lattice: bool) -> Setup {
    Setup { noise, lattice, ..lpa("Sensitive", &[]) }
}

/// The births, the larvae that survive, and the chances that a pupa and an adult do.
fn terms() -> (f64, f64, f64, f64) {
    let births = 11.6772 * 64.0 * (-0.009264 * 70.0 - 0.01097 * 64.0_f64).exp();
    (births, 70.0 * (1.0 - 0.5129), (-0.01779 * 64.0_f64).exp(), 1.0 - 0.1108)
}

fn means() -> [f64; 3] {
    let (larvae, pupae, emerge, survive) = terms();
    [larvae, pupae, 35.0 * emerge + 64.0 * survive]
}

fn one_step(setup: &Setup, draws: usize) -> [Vec<f64>; 3] {
    let mut stages: [Vec<f64>; 3] = Default::default();
    for replicate in 0..draws {
        let mut process = Process::new(setup, replicate as u64);
        process.advance();
        stages.iter_mut().zip(process.state()).for_each(|(stage, &count)| stage.push(count));
    }
    stages
}

/// Within four standard errors, those of the variance taken from the sample's fourth moment.
#[track_caller]
fn assert_moments(sample: &[f64], mean: f64, variance: f64) {
    let (found_mean, found_variance) = mean_and_variance(sample);
    assert_near(found_mean, mean, 4.0 * (variance / DRAWS as f64).sqrt());
    let squares: Vec<_> = sample.iter().map(|x| (x - mean).powi(2)).collect();
    assert_near(
        found_variance,
        variance,
        4.0 * (mean_and_variance(&squares).1 / DRAWS as f64).sqrt(),
    );
}

#[test]
fn environmental_noise_is_lognormal_with_covariance_sigma() {
    let setup = sensitive(Noise::Log, false);
    let stages = one_step(&setup, DRAWS);
    let sigma = |i, j| setup.sigma_log.get(i, j);
    for (i, m) in means().into_iter().enumerate() {
        let s = sigma(i, i);
        assert_moments(&stages[i], m * (s / 2.0).exp(), m * m * s.exp() * s.exp_m1());
        for j in 0..i {
            let shocks = stages[i].iter().zip(&stages[j]);
            let products: f64 = shocks.map(|(a, b)| (a / m).ln() * (b / means()[j]).ln()).sum();
            let error = ((s * sigma(j, j) + sigma(i, j).powi(2)) / DRAWS as f64).sqrt();
            assert_near(products / DRAWS as f64, sigma(i, j), 4.0 * error);
        }
    }
}

#[test]
fn demographic_noise_is_a_squared_normal_and_spares_a_stage_with_no_variance() {
    let stages = one_step(&sensitive(Noise::Sqrt, false), DRAWS);
    for (i, s) in [(0, 2.332), (1, 0.2374)] {
        let m = means()[i];
        assert_moments(&stages[i], m + s, 4.0 * m * s + 2.0 * s * s);
    }
    stages[2].iter().for_each(|&adults| assert_near(adults, means()[2], 1e-12));
}

#[test]
fn demographic_noise_is_cut_off_at_zero() {
    let setup = Setup { start: vec![0.0; 3], ..sensitive(Noise::Sqrt, false) };
    // Half of a normal's square: mean σ²/2 and second moment 3σ⁴/2.
    assert_moments(&one_step(&setup, DRAWS)[0], 2.332 / 2.0, 1.25 * 2.332 * 2.332);
}

#[test]
fn the_lattice_rounds_each_term_by_itself_and_halves_up() {
    let changes = [("c_pa", 2_f64.ln() / 5.0), ("mu_l", 0.9), ("mu_a", 0.5)];
    let setup = Setup { lattice: true, start: vec![5.0, 3.0, 5.0], ..lpa("Chaos", &changes) };
    let [larvae, pupae, adults] = one_step(&setup, 1);
    // 44.88 larvae, 0.5 pupae, and 1.5 + 2.5 adults, which would be 4 if rounded together.
    assert_eq!([larvae[0], pupae[0], adults[0]], [45.0, 1.0, 5.0]);
}

#[test]
fn the_stochastic_lattice_rounds_after_the_noise() {
    let stages = one_step(&sensitive(Noise::Sqrt, true), DRAWS);
    for (i, s) in [(0, 2.332), (1, 0.2374)] {
        let m = means()[i];
        assert_moments(&stages[i], m + s, 4.0 * m * s + 2.0 * s * s + 1.0 / 12.0);
        assert!(stages[i].iter().all(|count| count.fract() == 0.0));
    }
    // 11.21 + 56.91.
    assert!(stages[2].iter().all(|&adults| adults == 11.0 + 57.0));
}

#[test]
fn the_poisson_binomial_form_has_its_textbook_moments() {
    let stages = one_step(&sensitive(Noise::PoissonBinomial, false), DRAWS);
    let (larvae, pupae, emerge, survive) = terms();
    assert_moments(&stages[0], larvae, larvae);
    assert_moments(&stages[1], pupae, pupae * 0.5129);
    assert_moments(
        &stages[2],
        means()[2],
        35.0 * emerge * (1.0 - emerge) + 64.0 * survive * 0.1108,
    );
}

#[test]
fn a_singular_sigma_gives_perfectly_correlated_shocks() {
    let sigma_log = Covariance::new(3, vec![0.04, 0.06, 0.0, 0.09, 0.0, 0.0]).unwrap();
    let [larvae, pupae, _] = one_step(&Setup { sigma_log, ..sensitive(Noise::Log, false) }, 100);
    for (larvae, pupae) in larvae.into_iter().zip(pupae) {
        assert_near((pupae / means()[1]).ln(), 1.5 * (larvae / means()[0]).ln(), 1e-9);
    }
}

#[test]
fn what_is_no_covariance_is_refused() {
    let refusal = |upper: &[f64]| Covariance::new(2, upper.to_vec()).unwrap_err();
    assert_eq!(refusal(&[1.0, 0.0]), CovarianceError::Length { expected: 3, found: 2 });
    assert_eq!(refusal(&[1.0, 0.0, -1.0]), CovarianceError::Variance { row: 2 });
    assert_eq!(refusal(&[1.0, 1.1, 1.0]), CovarianceError::Indefinite { row: 2 });
    assert_eq!(refusal(&[0.0, 0.1, 1.0]), CovarianceError::Indefinite { row: 2 });
    assert!(NOISE_PRESETS.iter().all(|preset| preset.sigma().factor().is_ok()));
}

#[test]
fn bands_are_the_quantiles_of_the_lognormal() {
    assert_eq!(quantile(&[1.0, 2.0, 4.0, 8.0], 0.5), 3.0);
    let bands = Replicates::new(&sensitive(Noise::Log, false), 20_000, 0, 1).finish().bands;
    for (band, z) in bands[0].iter().zip([-1.6449, -0.6745, 0.0, 0.6745, 1.6449]) {
        assert_eq!(band[0], 70.0);
        assert_near((band[1] / means()[0]).ln() / 0.2771_f64.sqrt(), z, 0.06);
    }
}

#[test]
fn bands_run_in_stretches_are_those_run_at_once() {
    let with = |noise, changes| Setup { noise, ..lpa("Sensitive", changes) };
    let unchecked = [("c_el", 0.0), ("c_ea", 0.0), ("c_pa", 0.0), ("b", 1e9)];
    let dying = with(Noise::PoissonBinomial, &[("b", 0.1)]);
    let diverging = with(Noise::Log, &unchecked);
    let whole = |setup, first| Replicates::new(setup, 20, first, 100).finish();
    assert!((1..20).contains(&whole(&dying, 0).extinct));
    assert!((10..100).contains(&whole(&diverging, 0).bands[0][0].len()));
    for setup in [&sensitive(Noise::Sqrt, false), &sensitive(Noise::Log, true), &dying, &diverging]
    {
        for (first, work) in [(0, 1), (0, 140), (9, 60), (100, 2_000), (0, 2_020)] {
            let (mut bands, mut left) = Replicates::new(setup, 20, first, 100).advance(work);
            while let Some(replicates) = left {
                let sent = postcard::to_stdvec(&replicates).unwrap();
                let stretch;
                (stretch, left) = postcard::from_bytes::<Replicates>(&sent).unwrap().advance(work);
                bands.append(stretch);
            }
            assert_eq!(bands, whole(setup, first));
        }
    }
}

#[test]
fn a_sketch_of_a_heavy_run_is_the_start_of_its_first_replicate() {
    let job = |noise, steps, replicates| Simulate {
        replicates,
        ..Simulate::whole(&sensitive(noise, false), steps)
    };
    for quick in [job(Noise::Sqrt, 200, 50), job(Noise::None, 5_000, 1_000)] {
        assert_eq!(quick.clone().sketch(), quick);
    }
    let heavy = job(Noise::Sqrt, 5_000, 20);
    let sketch = heavy.clone().sketch().run();
    let full = heavy.run();
    assert_eq!(sketch.run, full.run);
    assert!(sketch.ensemble.is_none() && full.ensemble.is_some());
    assert_eq!(job(Noise::None, 1_000_000, 1).sketch().steps, 40_000);
}
