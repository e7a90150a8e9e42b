//! Where the count will be, and how likely it is to fall.

use super::{Advice, about};
use crate::data::dataset::Dataset;
use crate::data::timing::TimeUnit;
use crate::dynamics::runs::ensemble::{Band, LEVELS};
use crate::inference::decisions::draws::Draws;
use crate::inference::decisions::origin::Origin;
use crate::inference::decisions::risk::Risk;
use crate::inference::reading::Loss;
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::model::Model;
use crate::model::ModelKind;
use crate::model::built_in::growth::Growth;
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, exact, grouped, percent, round_significant};

/// A fit, and the draws that its future is run with.
pub struct Future<'a> {
    pub fit: &'a Fit,
    pub verdict: &'a Verdict,
    pub dataset: &'a Dataset,
    pub draws: &'a Draws,
}

impl Future<'_> {
    /// "20 years", "5 steps".
    fn span(&self, steps: usize) -> String {
        match self.dataset.timing.unit {
            TimeUnit::Steps => counted(steps, "step"),
            unit => match round_significant(steps as f64 * self.dataset.timing.mean_step(), 4) {
                1.0 => format!("1 {}", unit.noun()),
                length => format!("{} {}s", exact(length), unit.noun()),
            },
        }
    }

    /// What holds for any run into the future.
    fn cautions(&self, origin: &Origin, steps: usize) -> [Option<String>; 6] {
        let Self { fit, verdict, dataset, draws } = *self;
        let is_free =
            matches!(fit.model, ModelKind::Growth(Growth::Walk | Growth::DensityIndependent));
        let mut names = verdict.behaviour.iter().flat_map(|behaviour| &behaviour.names);
        let may_be_free = names.any(|name| name.kind.is_unregulated());
        let is_gap =
            |(loss, _): &&(Loss, usize)| matches!(loss, Loss::MissingCount | Loss::NotOneStep);
        let gaps: usize = fit.reading.left_out.iter().filter(is_gap).map(|(_, count)| count).sum();
        let seen = dataset.steps_into_culture(origin.row).round() as usize;
        [
            Some(
                "This assumes that the model is right, that conditions stay the same, and that one \
                 step's luck is independent of the last. Catastrophes are left out."
                    .into(),
            ),
            (may_be_free && !is_free).then(|| {
                "The model is regulated, but the counts do not establish that. Without regulation \
                 the future is far less certain: compare the density-independent model."
                    .into()
            }),
            (steps > seen)
                .then(|| format!("It looks further ahead than the {} of counts.", self.span(seen))),
            (gaps > 0).then(|| {
                format!(
                    "The fit skips {} at gaps in the counts, and so misses what happened there. A \
                     state-space fit bridges them.",
                    counted(gaps, "step")
                )
            }),
            fit.latent.is_none().then(|| {
                "The counts are taken as exact. If they have error, the future looks less steady \
                 than it is."
                    .into()
            }),
            (draws.failed > 0).then(|| {
                format!(
                    "{} of the {} refits that measure the error of the estimates failed, so it may \
                     be understated.",
                    grouped(draws.failed),
                    grouped(draws.failed + draws.sample.len())
                )
            }),
        ]
    }

    pub fn of_bands(&self, origin: &Origin, bands: &[Band]) -> Advice {
        let steps = bands[0][0].len() - 1;
        let stages = self.fit.model.spec().variables();
        let clause = |(stage, [low, _, middle, _, high]): (usize, &Band)| {
            let name = if stages.len() > 1 { &stages[stage].symbol } else { "the count" };
            match [low, middle, high].map(|level| level[steps]) {
                [low, middle, high] if high.is_finite() => format!(
                    "{name} is between {} and {}, with a median of {}",
                    about(low),
                    about(high),
                    about(middle)
                ),
                [low, ..] if low.is_finite() => {
                    format!("{name} is over {}, and may grow without bound", about(low))
                }
                _ => format!("{name} has grown without bound"),
            }
        };
        let clauses: Vec<_> = bands.iter().enumerate().map(clause).collect();
        let answer = format!(
            "After {}, there is a 90% chance that {}.",
            self.span(steps),
            clauses.join("; that ")
        );
        Advice::new(self.verdict, answer, self.cautions(origin, steps))
    }

    pub fn of_risk(&self, origin: &Origin, risk: &Risk) -> Advice {
        let steps = risk.probability.len();
        let [low, mean, high] =
            [&risk.low, &risk.probability, &risk.high].map(|all| all[steps - 1]);
        let chance = match mean {
            0.0 => format!("under 1 in {}", grouped(risk.runs)),
            // One draw has too few runs to resolve a chance under 1% or over 99%.
            _ if high < 0.01 => "under 1%".into(),
            _ if low > 0.99 => "over 99%".into(),
            _ => {
                let [low, mean, high] = [low, mean, high].map(|share| match share {
                    ..0.01 => "under 1%".into(),
                    0.99.. => "over 99%".into(),
                    _ => percent((100.0 * share).round() / 100.0),
                });
                format!("anywhere from {low} to {high}. Over all that the data allow, it is {mean}")
            }
        };
        let answer = format!(
            "The chance of falling from {}{} to {} or fewer within {} is {chance}.",
            if self.fit.latent.is_some() { "an estimated " } else { "" },
            about(risk.last_count),
            about(risk.threshold),
            self.span(steps)
        );
        let total = |row: usize| -> Option<f64> {
            risk.stages.members().map(|stage| self.dataset.counts().get(stage)?.values[row]).sum()
        };
        let is_unseen = self
            .dataset
            .rows_of(origin.culture)
            .filter_map(total)
            .all(|count| count > risk.threshold);
        let unseen = is_unseen.then(|| {
            "No count was ever this low, and a small population may fare worse than \
             the model says."
                .into()
        });
        Advice::new(self.verdict, answer, self.cautions(origin, steps).into_iter().chain([unseen]))
    }

    /// A row for each step of each risk.
    pub fn risk_sheet(&self, origin: &Origin, risks: &[Risk]) -> Sheet {
        let rows = risks.iter().flat_map(|risk| {
            (0..risk.probability.len()).map(move |step| {
                let shares = [&risk.probability, &risk.low, &risk.high, &risk.plug_in];
                let place = [
                    Cell::significant(risk.added, 4),
                    Cell::count(step + 1),
                    time(self.dataset, origin.row, step + 1),
                ];
                place.into_iter().chain(shares.map(|all| Cell::percent(all[step]))).collect()
            })
        });
        let header = [
            "Added each step",
            "Step",
            "Time",
            "Risk",
            "Low",
            "High",
            "Without the error of the estimates",
        ];
        Sheet::new("Risk", header, rows)
    }
}

fn time(dataset: &Dataset, row: usize, steps: usize) -> Cell {
    let timing = dataset.timing;
    Cell::text(timing.unit.text(dataset.times[row] + steps as f64 * timing.mean_step()))
}

/// A row for each culture, stage and step. A level that has no bound is blank.
pub fn bands_sheet(fit: &Fit, dataset: &Dataset, forecasts: &[(Origin, Vec<Band>)]) -> Sheet {
    let mut rows = Vec::new();
    for (origin, bands) in forecasts {
        for (stage, band) in fit.model.spec().variables().iter().zip(bands) {
            rows.extend((0..band[0].len()).map(|step| {
                let place = [
                    Cell::text(&dataset.cultures[origin.culture]),
                    Cell::text(&stage.symbol),
                    Cell::count(step),
                    time(dataset, origin.row, step),
                ];
                let count = |level: &Vec<f64>| {
                    Cell::significant(Some(level[step]).filter(|n| n.is_finite()), 4)
                };
                place.into_iter().chain(band.iter().map(count)).collect()
            }));
        }
    }
    let header = ["Culture", "Stage", "Step", "Time"]
        .map(String::from)
        .into_iter()
        .chain(LEVELS.map(percent));
    Sheet::new("Future counts", header, rows)
}
