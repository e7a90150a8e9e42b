//! A fit written up: its tables, and one self-contained page to print.

pub mod command;
mod drawings;
mod effect_figures;
mod figures;
pub mod html;
pub mod provenance;
mod svg;

use serde::{Deserialize, Serialize};

use super::decisions::Answer;
use super::fit::{
    diagnostics, effects, hypotheses, ranking, regimes, tables, true_numbers, variants,
};
use crate::inference::analysis::{Analysis, FitModel, SolvedFit};
use crate::inference::testing::significance::Test;
use crate::inference::uncertainty::bootstrap::Bootstrap;
use crate::inference::verdict::Verdict;
use crate::report::verdict::behaviour;
use crate::scenario::views::next::Topic;
use crate::sheet::Sheet;

/// Everything that has been found out about one fit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    /// The dataset's name.
    pub name: String,
    pub request: FitModel,
    pub analysis: Analysis,
    pub verdict: Verdict,
    pub bootstrap: Option<Bootstrap>,
    /// The rankings of saved fits and of models, where they were asked for.
    pub comparisons: Vec<Sheet>,
    /// To those questions of "What next?" that were asked, or why there is none.
    pub answers: Vec<(Topic, Result<Answer, String>)>,
}

impl Study {
    pub fn solved(&self) -> SolvedFit {
        SolvedFit::new(&self.request, &self.analysis.fit)
    }

    pub fn tests(&self) -> Vec<Test> {
        self.solved().tests()
    }

    /// Those that answer the study's question, and then the estimates.
    fn leading_sheets(&self) -> Vec<Sheet> {
        let fit = &self.analysis.fit;
        let verdict = Some(&self.verdict);
        let effects = fit.effects.iter().map(|found| effects::sheet(fit, found, verdict));
        let mut sheets: Vec<_> = effects.chain(regimes::sheets(fit, &self.verdict)).collect();
        sheets.push(tables::estimates(fit, verdict, self.bootstrap.as_ref()));
        sheets.retain(|sheet| !sheet.rows.is_empty());
        sheets
    }

    /// Every table that has rows, in the order of the report.
    pub fn sheets(&self) -> Vec<Sheet> {
        let Analysis { fit, residuals, validation, .. } = &self.analysis;
        let bootstrap = self.bootstrap.as_ref();
        let verdict = Some(&self.verdict);
        let mut sheets = self.leading_sheets();
        match &fit.latent {
            Some(latent) => sheets.extend([
                true_numbers::noise(fit, latent, verdict),
                true_numbers::peaks(fit, latent),
            ]),
            None => sheets.push(tables::sigma(fit)),
        }
        sheets.extend([
            variants::sheet(variants::ranking(fit, verdict)),
            ranking::forms(fit),
            behaviour::sheet(self.verdict.stated_behaviour(fit), fit.timing),
            tables::behaviours(fit, &self.verdict),
        ]);
        sheets.extend(bootstrap.map(|bootstrap| tables::regimes(fit, bootstrap)));
        sheets.push(hypotheses::tests(&self.tests()));
        // A ranking that was asked for takes the place of the automatic one.
        sheets.retain(|sheet| self.comparisons.iter().all(|asked| asked.title != sheet.title));
        sheets.extend(self.comparisons.clone());
        for diagnostics in [Some(residuals), validation.as_ref()].into_iter().flatten() {
            sheets.push(diagnostics::accuracy(fit, diagnostics));
            sheets.push(diagnostics::series(fit, &self.request.dataset, diagnostics));
            sheets.push(diagnostics::outliers(fit, &self.request.dataset, diagnostics));
        }
        sheets.retain(|sheet| !sheet.rows.is_empty());
        sheets
    }
}
