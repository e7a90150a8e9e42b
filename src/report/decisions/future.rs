//! What bands and risks share: their times, their doubts and their assumptions.

use super::{Basis, present};
use crate::data::timing::TimeUnit;
use crate::inference::decisions::draws::Tally;
use crate::inference::decisions::origin::Origin;
use crate::inference::decisions::sources::weighed;
use crate::inference::reading::Loss;
use crate::model::Model;
use crate::report::drawing::{Ink, Mark, Shape};
use crate::sheet::Cell;
use crate::text::{counted, exact, grouped, listed, percent, quoted, round_significant};

/// Of the models that share the draws.
const MOST_NAMED: usize = 3;
/// Of the past, in a picture.
const MOST_CENSUSES: usize = 500;

pub const NO_LIMIT_SHOWN: &str = " But the counts do not establish that anything limits this \
    population. If nothing does (the density-independent model),";

impl Basis<'_> {
    /// "20 years", "5 steps".
    pub(super) fn span(self, steps: usize) -> String {
        let timing = self.dataset.timing;
        match (timing.unit, round_significant(steps as f64 * timing.mean_step(), 4)) {
            (TimeUnit::Steps, _) => counted(steps, "step"),
            (unit, 1.0) => format!("1 {}", unit.noun()),
            (unit, length) => format!("{} {}s", exact(length), unit.noun()),
        }
    }

    /// " in culture “4”", if there are others.
    pub(super) fn in_culture(self, culture: usize) -> String {
        match self.dataset.cultures.len() {
            1 => String::new(),
            _ => format!(" in culture {}", quoted(&self.dataset.cultures[culture])),
        }
    }

    pub(super) fn time_after(self, origin: &Origin, steps: usize) -> f64 {
        self.dataset.times[origin.row] + steps as f64 * self.dataset.timing.mean_step()
    }

    pub(super) fn time_cell(self, origin: &Origin, steps: usize) -> Cell {
        Cell::text(self.dataset.timing.unit.text(self.time_after(origin, steps)))
    }

    /// The counts of one stage of a culture, as a line with dots.
    pub(super) fn counted(self, culture: usize, stage: usize) -> Vec<Mark> {
        let rows = self.dataset.rows_of(culture);
        let line =
            self.dataset.line_through(rows.clone().skip(rows.len().saturating_sub(MOST_CENSUSES)));
        let is_hidden = self.fit.latent.as_ref().is_some_and(|all| all.hidden.contains(&stage));
        let marks = [("", Shape::Line), ("Counted", Shape::Dots)].map(|(name, shape)| {
            Mark::along(name, shape, Ink::Stage(stage), &line.times, &line.stages[stage])
        });
        if is_hidden { Vec::new() } else { marks.into() }
    }

    pub(super) fn skipped_steps(self) -> usize {
        let is_gap =
            |(loss, _): &&(Loss, usize)| matches!(loss, Loss::MissingCount | Loss::NotOneStep);
        let skipped = self.fit.reading.left_out.iter().filter(is_gap).map(|(_, count)| count).sum();
        if self.fit.latent.is_some() { 0 } else { skipped }
    }

    pub(super) fn doubts(self, origin: &Origin, steps: usize, tally: Tally) -> [Option<String>; 3] {
        let seen = self.dataset.steps_into_culture(origin.row).round() as usize;
        let gaps = self.skipped_steps();
        [
            (steps > seen).then(|| {
                format!("This looks further ahead than the {} of counts.", self.span(seen))
            }),
            (gaps > 0).then(|| {
                format!(
                    "The fit skips {} at gaps in the counts, and so misses what happened there. A \
                     fit with counting error bridges gaps.",
                    counted(gaps, "step")
                )
            }),
            (tally.failed > 0).then(|| {
                format!(
                    "{} of the {} refits that measure the error of the estimates failed, so that \
                     error may be understated.",
                    grouped(tally.failed),
                    grouped(tally.tried)
                )
            }),
        ]
    }

    pub(super) fn assumptions(self) -> Vec<String> {
        let candidates = weighed(self.fit);
        let mut weights = Vec::<(&str, f64)>::new();
        for (ranked, weight) in &candidates {
            let name = ranked.model.spec().name;
            match weights.iter_mut().find(|(known, _)| *known == name) {
                Some((_, sum)) => *sum += weight,
                None => weights.push((name, *weight)),
            }
        }
        weights.sort_by(|a, b| b.1.total_cmp(&a.1));
        let named = weights.iter().take(MOST_NAMED);
        let named = listed(named.map(|(name, weight)| format!("{name} ({})", percent(*weight))));
        let (holds, model) = match weights.len() {
            ..2 => (String::new(), "the model is"),
            count => (
                format!(
                    ", and doubt about the model. It mixes {count} models by their weights, with \
                     and without counting error, led by {named}"
                ),
                "one of these models is",
            ),
        };
        let is_exact =
            self.fit.latent.is_none() && candidates.iter().all(|(of, _)| of.tau.is_none());
        present([
            Some(format!("This includes chance events and the error of the estimates{holds}.")),
            Some(format!(
                "It assumes that {model} right, that conditions stay the same, and that one step's \
                 luck is independent of the last. Catastrophes and runs of bad years are left out."
            )),
            is_exact.then(|| {
                "The counts are taken as exact. If they have error, the future looks less steady \
                 here than it is."
                    .into()
            }),
        ])
    }
}
