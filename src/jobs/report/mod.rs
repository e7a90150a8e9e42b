//! A fit written up: its tables, and one self-contained page to print.

pub mod checks;
mod figures;
mod html;
pub mod latent;
pub mod methods;
pub mod ranking;
mod svg;
pub mod tables;

use serde::{Deserialize, Serialize};

use super::Job;
use super::after_fit::Hypotheses;
use super::fit::{Analysis, FitModel, Solved};
use crate::inference::bootstrap::Bootstrap;
use crate::inference::significance::Test;
use crate::inference::verdict::Verdict;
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
}

impl Study {
    pub fn solved(&self) -> Solved {
        Solved::new(&self.request, &self.analysis.fit)
    }

    pub fn tests(&self) -> Vec<Test> {
        Hypotheses(self.solved()).run()
    }

    /// Every table that has rows, in the order of the report.
    pub fn sheets(&self) -> Vec<Sheet> {
        let Analysis { fit, residuals, validation, .. } = &self.analysis;
        let bootstrap = self.bootstrap.as_ref();
        let mut sheets = vec![
            tables::estimates(fit, bootstrap),
            tables::sigma(fit),
            ranking::forms(fit),
            tables::behaviours(fit, &self.verdict),
        ];
        if let Some(own) = &fit.latent {
            sheets.splice(
                1..2,
                [latent::noise(fit, own, Some(&self.verdict)), latent::peaks(fit, own)],
            );
        }
        sheets.extend(bootstrap.map(|bootstrap| tables::regimes(fit, bootstrap)));
        sheets.push(tables::tests(&self.tests()));
        sheets.extend(self.comparisons.clone());
        for diagnostics in [Some(residuals), validation.as_ref()].into_iter().flatten() {
            sheets.push(checks::accuracy(fit, diagnostics));
            sheets.push(checks::series(fit, &self.request.dataset, diagnostics));
            sheets.push(checks::outliers(fit, &self.request.dataset, diagnostics));
        }
        sheets.retain(|sheet| !sheet.rows.is_empty());
        sheets
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report(pub Study);

impl Job for Report {
    type Output = String;

    fn run(self) -> String {
        html::page(&self.0)
    }
}
