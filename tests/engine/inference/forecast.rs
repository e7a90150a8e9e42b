//! Censuses beside a fit: the whole experiment, the fitted curve, and a culture's own values.

use super::fits::{HUNT, fitted, request, simulated};
use crate::experiments::culture_conditions::{Conditions, Estimates};
use crate::inference::forecast::plug_in::from_last_census;
use crate::inference::forecast::treatments::{Predict, replicates};
use crate::inference::inputs::recorded_parameters::{recorded, treatment_of};
use crate::jobs::Job;
use crate::jobs::dynamics::simulate::Simulate;
use crate::jobs::fit::follow_up::FittedCurves;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::fit::treatments::caveats;
use crate::tests::support::*;

#[test]
fn the_hunt_has_eight_treatments_of_three_replicates_each_with_its_attractor() {
    let dataset = read(real_file!("hunt.csv"));
    let fit = fitted(&dataset, &ModelKind::Lpa, &format!("{HUNT}&method=cls&scale=sqrt"));
    let all = replicates(&fit);
    assert!(
        all.len() == 8
            && all.iter().all(|of_treatment| of_treatment.len() == 3)
            && caveats(&fit).is_empty()
    );
    assert!(all.concat().iter().all(|replicate| replicate.rows.len() == 41));
    let names: Vec<_> =
        all[7].iter().map(|replicate| &dataset.cultures[replicate.culture]).collect();
    assert_eq!(names, ["3", "18", "23"]);
    let predicted: Vec<_> = Predict::all(&fit, &dataset, 1).into_iter().map(Job::run).collect();
    let period = |place: usize| predicted[place].attractor[0].len() - 1;
    assert_eq!([0, 6].map(period), [1, 3]);
    assert!(!predicted[1].is_periodic, "a loop at c_pa = 0");
    let run = &predicted[5].runs[2].stages;
    assert_eq!((run[0].len(), run[0][0], run[2][0]), (41, 250.0, 100.0));
}

#[test]
fn a_culture_that_changes_treatment_is_broken_between_panels_and_said_to_be() {
    let row =
        |t: usize| format!("{t},{},{}\n", 40 + t * 7 % 23, if t % 8 < 4 { 0.01 } else { 0.02 });
    let dataset = read(format!("time,N,c\n{}", (0..24).map(row).collect::<String>()));
    let model = ModelKind::custom("N' = b*N*exp(-c*N)\nb = 2\nc = 0.01\nN = 50").unwrap();
    let request = request(&dataset, &model, "");
    let fit = request.clone().run().unwrap().fit;
    assert_says(caveats(&fit).concat(), &["changes treatment"]);
    let line = request.dataset.line_through(replicates(&fit)[0][0].rows.clone());
    assert_eq!(line.stages[0].iter().filter(|count| count.is_nan()).count(), 2);
}

/// On the log scale a Ricker fit is the regression of ln(N′/N) on N.
#[test]
fn the_band_of_a_ricker_curve_is_that_of_the_regression() {
    let dataset = read(real_file!("SockeyeSR.csv"));
    let request = request(&dataset, &ModelKind::Ricker, "");
    let fit = request.clone().run().unwrap().fit;
    let curve = FittedCurves::new(&request, &fit).unwrap().run().remove(0);
    let spawners: Vec<_> = dataset.numbers[0].values.iter().flatten().copied().collect();
    let (mean, variance) = mean_and_variance(&spawners);
    let n = 28.0;
    let student = 2.0555;
    let sigma_squared = 0.2277_f64;
    let [low, high] = curve.confidence.unwrap();
    let [fewest, most] = curve.scatter.unwrap();
    for point in [5, 40, 80] {
        let count = curve.counts[point];
        let forecast = curve.forecasts[point];
        assert_near(forecast / (3.0143 * count * (-0.000_617 * count).exp()), 1.0, 0.002);
        let leverage = 1.0 / n + (count - mean).powi(2) / (variance * (n - 1.0));
        let reach = student * (sigma_squared * n / (n - 2.0) * leverage).sqrt();
        assert_near((high[point] / forecast).ln(), reach, 0.001);
        assert_near((forecast / low[point]).ln(), reach, 0.001);
        // Three standard errors of the distance between two quantiles of 2,000 draws.
        assert_near((most[point] / fewest[point]).ln(), 2.0 * 1.96 * sigma_squared.sqrt(), 0.12);
    }
}

#[test]
fn a_run_from_a_census_keeps_the_clock_of_a_forced_model() {
    let text = "N' = b*N*exp(-c*N)*(1 + 0.5*cos(3.14159265*t))\nb = 2\nc = 0.01\nN = 50";
    let model = ModelKind::custom(text).unwrap();
    let dataset = simulated(Setup { noise: Noise::Log, ..Setup::new(&model) }, 1, 41);
    let request = request(&dataset, &model, "");
    let fit = request.clone().run().unwrap().fit;
    assert_eq!(FittedCurves::new(&request, &fit), None);
    let (setup, _) = from_last_census(&fit, &request.dataset, 0).unwrap();
    let (&[b, c], now) = (&setup.parameters[..], setup.start[0]) else { panic!() };
    let next = Simulate::whole(&setup.without_noise(), 1).run().run.stages[0][1];
    assert_near(next, 0.5 * b * now * (-c * now).exp(), 1e-6);
}

#[test]
fn any_mismatch_with_a_cultures_own_values_is_said() {
    let dataset = read(real_file!("hunt.csv"));
    let fit = fitted(&dataset, &ModelKind::Lpa, HUNT);
    let spec = ModelKind::Lpa.spec();
    let conditions = |name: &str| {
        let culture = dataset.cultures.iter().position(|other| other == name).unwrap();
        let fitted = treatment_of(&fit, culture).map(|treatment| treatment.parameters.clone());
        let estimates = fitted.map_or(Estimates::Absent, Estimates::Known);
        Conditions { culture: name.into(), recorded: recorded(&dataset, spec, culture), estimates }
    };
    let doubt =
        |name, c_pa| conditions(name).doubt(spec, &lpa("Chaos", &[("c_pa", c_pa)]).parameters);
    assert_says(doubt("7", 0.35).unwrap(), &["Culture 7 had c_pa = 0.05", "c_pa = 0.35"]);
    assert_says(doubt("7", 0.05).unwrap(), &["Not at culture 7’s fitted values"]);
    assert_says(doubt("4", 0.35).unwrap(), &["Not at culture 4’s"]);
    assert_says(doubt("new.7", 0.35).unwrap(), &["has no fit"]);
    // The printed estimates of this very fit.
    let printed = lpa("Chaos 1997", &[("c_pa", 0.05)]).parameters;
    assert_eq!(conditions("7").doubt(spec, &printed), None);
    let mut farthest: Vec<_> =
        conditions("4").unfitted(&printed).iter().map(|entry| entry.0).collect();
    farthest.sort_unstable();
    assert_eq!(farthest, [3, 5]);
}
