//! A check that could not run says so, and never counts as passed.

use nalgebra::{DMatrix, DVector};

use super::faults::ricker;
use crate::inference::analysis::Analysis;
use crate::inference::search::levenberg_marquardt::{Objective, Optimum, Quadratic, Stop};
use crate::inference::testing::diagnostics::diagnose;
use crate::inference::uncertainty::profile::{Interval, Profiler, covariance};
use crate::inference::verdict::finding::{Check, Finding, Obstacle};
use crate::inference::verdict::part::Part;
use crate::inference::verdict::reason::{Level, Reason};
use crate::inference::verdict::{Verdict, examine};
use crate::jobs::Job;
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::report::fit::diagnostics::tally;
use crate::report::fit::tables::interval_cells;
use crate::report::verdict::headline::headline;
use crate::sheet::Cell;
use crate::tests::inference::fits::{judged, request, simulated};
use crate::tests::support::{assert_near, assert_says, lpa, read};

#[track_caller]
fn not_run(verdict: &Verdict, wanted: Check) -> (&Reason, &Obstacle) {
    let found = verdict.reasons.iter().find_map(|reason| match &reason.finding {
        Finding::NotRun { check, obstacle } if *check == wanted => Some((reason, obstacle)),
        _ => None,
    });
    found.unwrap_or_else(|| panic!("{wanted:?} ran: {:#?}", verdict.reasons))
}

#[test]
fn a_series_too_short_to_halve_says_so_and_a_longer_one_does_not() {
    let verdict_on =
        |steps| judged(&simulated(ricker(9.0, 0.01), 1, steps), &ModelKind::Ricker, "").1;
    let short = verdict_on(14);
    let (reason, obstacle) = not_run(&short, Check::Periods);
    assert_eq!((reason.level, obstacle), (Level::Sound, &Obstacle::TooFewCounts));
    assert_says(reason.message(), &["Not checked", "early and late", "too few counts"]);

    assert!(!verdict_on(40).reasons.iter().any(Reason::is_not_run));
}

#[test]
fn residuals_of_short_cultures_are_not_said_to_pass_their_tests() {
    let dataset = simulated(ricker(9.0, 0.01), 20, 2);
    let (fit, verdict) = judged(&dataset, &ModelKind::Ricker, "");
    for check in [Check::Bias, Check::Autocorrelation] {
        let (reason, obstacle) = not_run(&verdict, check);
        assert_eq!((reason.level, obstacle), (Level::Sound, &Obstacle::ShortSeries { needed: 8 }));
    }
    // Two residuals hold no pair at lag 2.
    let words = tally(&diagnose(&fit, &dataset, false));
    let (made, not_made) = words.split_once("Could not be tested").unwrap();
    assert!(not_made.contains("second-order") && !made.contains("second-order"), "{words}");
}

/// Each culture lies exactly on a curve of its own, so a fit to each leaves no noise.
#[test]
fn cultures_whose_separate_fits_break_down_are_not_said_to_agree() {
    let rows = [("a", 9.0), ("b", 11.0)].map(|(culture, b)| {
        let row = |step: i32| {
            let count = f64::from(20 * (1 + step % 10));
            format!("{culture},{count},{}\n", b * count * (-0.01 * count).exp())
        };
        (0..20).map(row).collect::<String>()
    });
    let dataset = read(format!("culture,N,N_next\n{}", rows.concat()));
    let (_, verdict) = judged(&dataset, &ModelKind::Ricker, "");
    let (reason, _) = not_run(&verdict, Check::Cultures);
    assert_eq!(reason.level, Level::Caution);
    assert_says(reason.message(), &["Not checked: whether the cultures follow"]);
}

/// Least squares is checked by a likelihood, which has no maximum if the adults have no noise.
#[test]
fn least_squares_with_a_stage_that_is_forecast_exactly_is_not_said_to_pass() {
    let dataset = simulated(Setup { noise: Noise::Sqrt, ..lpa("Sensitive", &[]) }, 4, 40);
    let (_, verdict) = judged(&dataset, &ModelKind::Lpa, "method=cls&scale=sqrt");
    for check in [Check::Cultures, Check::Periods] {
        assert_eq!(not_run(&verdict, check).1, &Obstacle::SingularNoise);
    }
    assert_eq!(verdict.level, Level::Caution);
}

#[test]
fn a_fit_whose_checks_cannot_be_set_up_is_not_sound() {
    let dataset = simulated(ricker(9.0, 0.01), 4, 40);
    let analysis = request(&dataset, &ModelKind::Ricker, "").run().unwrap();
    assert_eq!(analysis.judge(&dataset).level, Level::Sound);
    let parts = &analysis.fit.method.traits.checks;
    let verdict = analysis.verdict(examine(&read("N\n5\n9"), &analysis.fit, parts));
    for part in parts {
        assert!(matches!(not_run(&verdict, part.check()).1, Obstacle::Refused(_)));
    }
    assert_says(headline(&analysis.fit, &verdict), &["Caution: 9 checks could not be made"]);
}

/// Every count falls to zero, so with zeros left out there is nothing to fit.
#[test]
fn a_rule_for_zeros_that_cannot_be_tried_is_not_said_to_agree() {
    let rows = (0..30).map(|pair| format!("{},0\n", 40 + 7 * pair % 11));
    let dataset = read(format!("N,N_next\n{}", rows.collect::<String>()));
    let mut fit = judged(&dataset, &ModelKind::Ricker, "fix=c:0").0;
    // With no estimate to move, the other rule finds no difference.
    fit.estimates.clear();
    let verdict = Verdict::new(&fit, &[], examine(&dataset, &fit, &[Part::Zeros]));
    assert!(matches!(not_run(&verdict, Check::Zeros).1, Obstacle::Refused(_)));
}

/// (x² + y²)/2, which reports the slope in y and the information that it is given.
struct Bowl {
    slope_error: f64,
    information: [f64; 4],
}

impl Objective for Bowl {
    fn bounds(&self) -> Vec<(f64, f64)> {
        vec![(-1e6, 1e6); 2]
    }

    fn cost(&self, values: &[f64]) -> f64 {
        (values[0] * values[0] + values[1] * values[1]) / 2.0
    }

    fn quadratic(&self, values: &[f64]) -> Quadratic {
        Quadratic {
            cost: self.cost(values),
            gradient: DVector::from_vec(vec![values[0], values[1] + self.slope_error]),
            information: DMatrix::from_row_slice(2, 2, &self.information),
        }
    }
}

fn interval_in(bowl: &Bowl) -> Interval {
    let best = Optimum { values: vec![0.0; 2], cost: 0.0, stop: Stop::Converged, iterations: 0 };
    Profiler::new(bowl, &best).interval(0)
}

#[test]
fn information_with_no_inverse_gives_no_covariance_but_still_an_interval() {
    let bowl = Bowl { slope_error: 0.0, information: [1.0, f64::NAN, f64::NAN, 1.0] };
    assert_eq!(covariance(&bowl, &[0.0; 2]), None);
    let interval = interval_in(&bowl);
    assert_eq!(interval.is_found, [true; 2]);
    assert_near(interval.high.unwrap(), 1.96, 0.001);
}

#[test]
fn an_interval_whose_refits_stall_is_marked_and_keeps_the_fit_from_being_sound() {
    let interval = interval_in(&Bowl { slope_error: 1.0, information: [1.0, 0.0, 0.0, 1.0] });
    assert_eq!(interval.is_found, [false; 2]);

    let dataset = simulated(ricker(9.0, 0.01), 4, 40);
    let mut fit = request(&dataset, &ModelKind::Ricker, "").run().unwrap().fit;
    fit.estimates[0].interval = Some(Default::default());
    assert_eq!(interval_cells(fit.estimates[0].interval)[1], Cell::text("not found"));
    let verdict = Analysis::of(fit, &dataset).judge(&dataset);
    assert_says(not_run(&verdict, Check::Interval).0.message(), &["interval of b did not finish"]);
    assert_eq!((verdict.level, verdict.reasons.len()), (Level::Caution, 1));
}
