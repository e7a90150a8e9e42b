//! How much can be taken.

use super::{Advice, about};
use crate::inference::decisions::harvest::{Harvest, Yield};
use crate::inference::verdict::Verdict;
use crate::inference::verdict::finding::Check;
use crate::sheet::{Cell, Sheet};
use crate::text::percent;

impl Harvest {
    pub fn advice(&self, verdict: &Verdict) -> Advice {
        let Yield { spawners, catch, rate } = self.best;
        let low = about(self.low);
        let interval = match self.high {
            Some(high) => format!("{low} to {}", about(high)),
            None => format!("at least {low}; the data set no upper limit"),
        };
        let answer = format!(
            "The largest catch that can be kept up comes from leaving about {} parents (95% \
             interval: {interval}). It is about {}, or {} of the offspring.",
            about(spawners),
            about(catch),
            percent(rate)
        );
        let [least, most] = self.observed;
        let is_correlated =
            verdict.reasons.iter().any(|reason| reason.finding.check() == Check::Autocorrelation);
        let cautions = [
            self.of_mean_curve.map(|mean| {
                format!(
                    "This is for the median curve. Agencies often use the mean curve, which leaves \
                     {} parents and takes {}.",
                    about(mean.spawners),
                    percent(mean.rate)
                )
            }),
            (!(least..=most).contains(&spawners)).then(|| {
                format!(
                    "That is outside the numbers of parents ever seen, {} to {}.",
                    about(least),
                    about(most)
                )
            }),
            Some(
                "Offspring must have been counted before any harvest, in the parents' unit.".into(),
            ),
            Some(
                "Error in the counts of parents, and parents that are themselves earlier \
                 offspring, both tilt this advice towards taking too many."
                    .into(),
            ),
            is_correlated.then(|| {
                "Good and bad years come in runs here, so the interval is too narrow.".into()
            }),
        ];
        Advice::new(verdict, answer, cautions)
    }

    pub fn sheet(&self) -> Sheet {
        let name = if self.of_mean_curve.is_some() { "Median" } else { "Fitted" };
        let curves = [
            (name, Some(self.best), [Some(self.low), self.high]),
            ("Mean", self.of_mean_curve, [None; 2]),
        ];
        let rows = curves.into_iter().filter_map(|(name, best, [low, high])| {
            let Yield { spawners, catch, rate } = best?;
            let numbers = [Some(spawners), low, high, Some(rate), Some(catch)];
            Some(
                [Cell::text(name)]
                    .into_iter()
                    .chain(numbers.map(|n| Cell::significant(n, 4)))
                    .collect(),
            )
        });
        Sheet::new("Harvest", ["Curve", "S_MSY", "Low", "High", "U_MSY", "MSY"], rows)
    }
}
