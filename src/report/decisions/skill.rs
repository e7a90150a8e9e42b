//! Whether the model forecasts better than a guess.

use super::{Answer, Basis, present};
use crate::inference::decisions::skill::{FORECASTERS, Forecaster, Outcome, Score, Skill};
use crate::inference::settings::Scale;
use crate::model::Model;
use crate::model::number::exp;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::scenario::views::next::Topic;
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, counted, listed};

impl Forecaster {
    fn in_words(self) -> &'static str {
        match self {
            Self::Model => "the model",
            Self::Last => "the last count",
            Self::Mean => "the mean so far",
            Self::SMap => "an S-map",
        }
    }
}

impl Outcome {
    fn verb(self) -> &'static str {
        match self {
            Self::Better => "beats",
            Self::Tie => "ties with",
            Self::Worse => "loses to",
        }
    }
}

impl Basis<'_> {
    /// The picture is of this culture.
    pub fn of_skill(self, skill: &Skill, culture: usize) -> Answer {
        let rivals =
            |outcome| skill.scores.iter().filter(move |score| score.outcome == Some(outcome));
        let clause = |outcome: Outcome| {
            let names = listed(rivals(outcome).map(|score| score.forecaster.in_words()));
            (!names.is_empty()).then(|| format!("{} {names}", outcome.verb()))
        };
        let clauses = present([Outcome::Better, Outcome::Tie, Outcome::Worse].map(clause));
        let sentence = format!(
            "In forecasts of the last {}, each from earlier counts, the model {}.",
            counted(skill.steps, "step"),
            clauses.join(". It ")
        );
        let beats_mean = rivals(Outcome::Better).any(|score| score.forecaster == Forecaster::Mean);
        let assumptions = [
            Some("An S-map is a regression on the present counts that needs no equations.".into()),
            (!beats_mean).then(|| {
                "Failing to beat the mean does not disprove regulation: a population that returns \
                 quickly to its level is well forecast by its mean."
                    .into()
            }),
        ];
        let was_chosen = (!self.fit.variants.is_empty()).then(|| {
            "The model was chosen with all the counts in view, which flatters it a little.".into()
        });
        Answer {
            topic: Topic::Skill,
            sentence: self.led(&sentence),
            cautions: present([was_chosen]),
            skips_gaps: false,
            assumptions: present(assumptions),
            drawing: self.skill_drawing(skill, culture),
            sheets: vec![self.skill_sheet(skill)],
        }
    }

    fn skill_drawing(self, skill: &Skill, culture: usize) -> Drawing {
        let rows = self.dataset.rows_of(culture);
        let as_count = |scaled: f64| match self.fit.method.scale {
            Scale::Log => exp(scaled),
            Scale::Sqrt => scaled * scaled,
            Scale::Raw => scaled,
        };
        let stages = self.fit.model.variables();
        let panel = |stage: usize| {
            let counts =
                || skill.counts.iter().filter(|c| c.stage == stage && rows.contains(&c.row));
            let mark = |(place, forecaster): (usize, &Forecaster)| {
                let points =
                    counts().map(|c| (self.dataset.times[c.row], as_count(c.forecasts[place])));
                let (shape, ink) = match forecaster {
                    Forecaster::Model => (Shape::Rings, Ink::Plain),
                    _ => (Shape::Dots, Ink::Case(place - 1)),
                };
                Mark::new(&capitalised(forecaster.in_words()), shape, ink, points)
            };
            let first = counts().next().map_or(f64::MIN, |count| self.dataset.times[count.row]);
            let mut observed = self.counted(culture, stage);
            observed.iter_mut().for_each(|mark| mark.points.retain(|&(time, _)| time >= first));
            Panel {
                title: if stages > 1 {
                    self.fit.counted(stage).name.clone()
                } else {
                    "Count".into()
                },
                predicted: FORECASTERS.iter().enumerate().map(mark).collect(),
                observed,
            }
        };
        let scored = (0..stages).filter(|&stage| skill.scores[0].by_stage[stage].is_some());
        Drawing {
            across: Across::Times(self.dataset.timing.unit),
            panels: scored.map(panel).collect(),
            caption: format!("Each forecast is for one step ahead{}.", self.in_culture(culture)),
        }
    }

    fn skill_sheet(self, skill: &Skill) -> Sheet {
        let stages = self.fit.model.spec().variables();
        let stages = &stages[..if stages.len() > 1 { stages.len() } else { 0 }];
        let row = |score: &Score| {
            let errors = score.by_stage[..stages.len()].iter().copied();
            let errors = [Some(score.rmse)].into_iter().chain(errors);
            let name = Cell::text(capitalised(score.forecaster.in_words()));
            let outcome = score.outcome.map(|of_model| match of_model {
                Outcome::Better => "worse",
                Outcome::Tie => "a tie",
                Outcome::Worse => "better",
            });
            let cells = [name].into_iter().chain(errors.map(|rmse| Cell::significant(rmse, 4)));
            cells.chain([Cell::text(outcome.unwrap_or_default())]).collect()
        };
        let by_stage = stages.iter().map(|stage| format!("RMSE of {}", stage.symbol));
        let header = ["Forecaster".into(), "RMSE".into()].into_iter().chain(by_stage);
        Sheet::new(
            "Forecast skill",
            header.chain(["Against the model".into()]),
            skill.scores.iter().map(row),
        )
        .caption(format!(
            "RMSE is the typical miss (root mean squared error), on {}. A difference within two \
                 standard errors is a tie.",
            self.fit.method.scale.in_words()
        ))
    }
}
