//! Whether the model forecasts better than a guess.

use super::Advice;
use crate::inference::decisions::skill::{Forecaster, Outcome, Score, Skill};
use crate::inference::result::Fit;
use crate::inference::verdict::Verdict;
use crate::model::Model;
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

impl Skill {
    pub fn advice(&self, verdict: &Verdict) -> Advice {
        let rivals =
            |outcome| self.scores.iter().filter(move |score| score.outcome == Some(outcome));
        let clause = |(outcome, verb)| {
            let names = listed(rivals(outcome).map(|score| score.forecaster.in_words()));
            (!names.is_empty()).then(|| format!("{verb} {names}"))
        };
        let verbs =
            [(Outcome::Better, "beats"), (Outcome::Tie, "ties with"), (Outcome::Worse, "loses to")];
        let clauses: Vec<_> = verbs.into_iter().filter_map(clause).collect();
        let answer = format!(
            "In forecasts of the last {}, each from earlier counts, the model {}.",
            counted(self.steps, "step"),
            clauses.join(". It ")
        );
        let beats_mean = rivals(Outcome::Better).any(|score| score.forecaster == Forecaster::Mean);
        let cautions = [
            Some("An S-map is a regression on the present counts that needs no equations.".into()),
            (!beats_mean).then(|| {
                "Failing to beat the mean does not disprove regulation: a population that returns \
                 quickly to its level is well forecast by its mean."
                    .into()
            }),
        ];
        Advice::new(verdict, answer, cautions)
    }

    pub fn sheet(&self, fit: &Fit) -> Sheet {
        let stages =
            fit.model.spec().variables().iter().map(|stage| format!("RMSE of {}", stage.symbol));
        let row = |score: &Score| {
            let errors = [Some(score.rmse)].into_iter().chain(score.by_stage.iter().copied());
            let name = Cell::text(capitalised(score.forecaster.in_words()));
            [name].into_iter().chain(errors.map(|rmse| Cell::significant(rmse, 4))).collect()
        };
        let header = ["Forecaster".into(), "RMSE".into()].into_iter().chain(stages);
        Sheet::new("Forecast skill", header, self.scores.iter().map(row))
    }
}
