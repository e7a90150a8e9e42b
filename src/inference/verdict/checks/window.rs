//! Does the fit pass only because of the times that it leaves out?
//!
//! Nearly any model passes on some stretch of the data, so a pass there is no evidence for it. The
//! same cultures are therefore judged at all their times.

use crate::inference::analysis::Analysis;
use crate::inference::fit::fit;
use crate::inference::settings::{Holdout, Settings};
use crate::inference::verdict::finding::Finding;
use crate::inference::verdict::reason::{Level, Reason, Remedy};
use crate::inference::verdict::{Case, Checked, examine, nothing_found};

pub fn check(case: &Case) -> Checked {
    let Case { dataset, fit: narrow, .. } = *case;
    let coverage = narrow.coverage;
    let holds_out_times = matches!(narrow.settings.holdout, Holdout::Times(..));
    let left_out = coverage.at_other_times + if holds_out_times { coverage.held_out } else { 0 };
    if left_out == 0 {
        return nothing_found();
    }
    let mut settings = Settings { from: None, to: None, ..narrow.settings.clone() };
    if holds_out_times {
        settings.holdout = Holdout::None;
    }
    let wide = Analysis::of(fit(dataset, &narrow.model, &settings, false)?, dataset);
    let slow = wide.fit.method.traits.checks.iter().flat_map(|&part| {
        examine(dataset, &wide.fit, &[part]).into_iter().flat_map(|result| result.reasons)
    });
    let mut reasons = wide.reasons.iter().cloned().chain(slow);
    let Some(failed) = reasons.find(|reason| reason.level > Level::Sound && !reason.is_not_run())
    else {
        return nothing_found();
    };
    let share = left_out as f64 / (coverage.in_dataset - coverage.in_other_cultures) as f64;
    let finding = Finding::Window { share: share.min(1.0), failed: Box::new(failed.finding) };
    Ok(Reason { finding, level: Level::Caution, remedy: Remedy::AllData }.into())
}
