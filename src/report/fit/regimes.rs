//! What each treatment does: a row for each, with the shares of its regimes, its exponents, and the
//! period that its cultures show.

use crate::dynamics::attractors::regime::Regime;
use crate::inference::result::{Fit, Treatment};
use crate::inference::verdict::Verdict;
use crate::inference::verdict::regime::PredictedRegime;
use crate::inference::verdict::regime::periods::{Disagreement, SeenPeriods};
use crate::inference::verdict::regime::shares::BATCH;
use crate::report::verdict::reasons::core_in_words;
use crate::report::verdict::regimes::brief_labels;
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, decimals, listed, percent};

pub const TITLE: &str = "What each treatment does";

#[derive(Clone, Debug, PartialEq)]
pub struct RegimeRow {
    pub treatment: String,
    pub cultures: usize,
    /// "Probably chaos".
    pub regime: String,
    pub shares: Vec<(Regime, f64)>,
    /// Without and with noise.
    pub exponents: [Exponent; 2],
    pub periods: Option<[f64; 2]>,
    /// Where the cultures and the model disagree.
    pub remark: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponent {
    pub value: Option<f64>,
    pub interval: Option<[f64; 2]>,
}

impl RegimeRow {
    /// Without those too small to see.
    pub fn notable_shares(&self) -> impl Iterator<Item = &(Regime, f64)> {
        self.shares.iter().filter(|(_, share)| *share >= 0.02)
    }

    /// "Chaos 84%, long cycle or loop 16%".
    pub fn shares_in_words(&self) -> String {
        let parts = self
            .notable_shares()
            .map(|(regime, share)| format!("{} {}", regime.noun(), percent(*share)));
        capitalised(&parts.collect::<Vec<_>>().join(", "))
    }

    /// "2.9–3.0".
    pub fn periods_in_words(&self) -> String {
        match self.periods.map(|range| range.map(|period| decimals(period, 1))) {
            None => "–".into(),
            Some([low, high]) if low == high => low,
            Some([low, high]) => format!("{low}–{high}"),
        }
    }
}

/// Empty if the verdict names no regime, or the fit is not of an experiment.
pub fn rows(verdict: &Verdict, all: &[(&Treatment, &PredictedRegime)]) -> Vec<RegimeRow> {
    let has_shares = all.iter().any(|(_, regime)| regime.shares.is_some());
    let row = |((treatment, regime), label): (&(&Treatment, &PredictedRegime), String)| {
        let drawn = regime.shares.as_ref();
        RegimeRow {
            treatment: if all.len() == 1 { "all cultures".into() } else { label },
            cultures: treatment.cultures,
            regime: capitalised(&regime.in_brief()),
            shares: drawn.map(|drawn| drawn.shares.clone()).unwrap_or_default(),
            exponents: [
                Exponent {
                    value: regime.attractor.exponent(),
                    interval: drawn.and_then(|drawn| drawn.exponent),
                },
                Exponent {
                    value: regime.stochastic.and_then(|exponent| exponent.value),
                    interval: drawn.and_then(|drawn| drawn.noisy_exponent),
                },
            ],
            periods: regime.periods.map(|periods| periods.range),
            remark: regime.periods.and_then(disagreement),
        }
    };
    let rows = all.iter().zip(brief_labels(all));
    rows.filter(|_| has_shares && verdict.names_regimes()).map(row).collect()
}

pub fn disagreement(periods: SeenPeriods) -> Option<String> {
    Some(match periods.disagreement? {
        Disagreement::WithoutNoise { period: None } => {
            "The cultures keep swinging. The model does so only with its noise.".into()
        }
        Disagreement::WithoutNoise { period: Some(period) } => format!(
            "The model has the cultures’ period only with its noise. Without noise, its period is \
             {}.",
            decimals(period, 1)
        ),
        Disagreement::Always { period } => format!(
            "The cultures and the model disagree: the model’s period is {}.",
            decimals(period, 1)
        ),
    })
}

/// Each disagreement once, with the treatments that it is of.
pub fn remarks(rows: &[RegimeRow]) -> Vec<String> {
    let mut remarks = Vec::<(&String, Vec<&str>)>::new();
    for (remark, row) in rows.iter().filter_map(|row| Some((row.remark.as_ref()?, row))) {
        match remarks.iter_mut().find(|(known, _)| *known == remark) {
            Some((_, treatments)) => treatments.push(&row.treatment),
            None => remarks.push((remark, vec![&row.treatment])),
        }
    }
    let sentence = |(remark, treatments): (&String, Vec<&str>)| match rows.len() {
        1 => remark.clone(),
        _ => format!("{}: {remark}", listed(treatments)),
    };
    remarks.into_iter().map(sentence).collect()
}

/// How the rows were found.
pub fn caption(fit: &Fit, verdict: &Verdict) -> String {
    let has_lone = fit.settings.effects && fit.treatments.iter().any(|other| other.cultures == 1);
    let source = match fit.has_culture_intervals() {
        true if has_lone => {
            "with the culture as the replicate. A group of one culture has no replicate, so its \
             row is of that culture alone, and looks surer than the others"
        }
        true => "with the culture as the replicate",
        false => "for these cultures alone",
    };
    let mut periods = verdict.regimes.iter().filter_map(|regime| regime.periods);
    let stage = periods.next().map(|periods| fit.counted(periods.stage).name_in_sentence());
    let period = stage.map(|stage| {
        format!(" The period seen is the strongest in each culture’s counts of {stage}, in steps.")
    });
    format!(
        "Shares and 95% intervals come from {BATCH} or more sets of parameters that the data \
         allow, {source}. A Lyapunov exponent above 0 means that small differences grow.{}",
        period.unwrap_or_default()
    )
}

/// That of the core comes first, if there is one.
pub fn sheets(fit: &Fit, verdict: &Verdict) -> Vec<Sheet> {
    let sheet = |title: String, all: Vec<_>| {
        let header = [
            "Treatment",
            "Cultures",
            "Regime",
            "Shares",
            "Exponent",
            "Its low",
            "Its high",
            "With noise",
            "Its low with noise",
            "Its high with noise",
            "Period seen",
            "Remark",
        ];
        Sheet::new(&title, header, rows(verdict, &all).iter().map(cells))
            .caption(caption(fit, verdict))
    };
    let whole = fit.treatments.iter().zip(&verdict.regimes).collect();
    match verdict.core() {
        None => vec![sheet(TITLE.into(), whole)],
        Some(core) => vec![
            sheet(format!("{TITLE} in {}", core_in_words(core)), verdict.leading_regimes(fit)),
            sheet(format!("{TITLE} with all the data"), whole),
        ],
    }
}

fn cells(row: &RegimeRow) -> Vec<Cell> {
    let exponents = row.exponents.iter().flat_map(|Exponent { value, interval }| {
        [*value, interval.map(|ends| ends[0]), interval.map(|ends| ends[1])]
    });
    let words = [row.regime.clone(), row.shares_in_words()].map(Cell::Prose);
    [Cell::Prose(row.treatment.clone()), Cell::count(row.cultures)]
        .into_iter()
        .chain(words)
        .chain(exponents.map(|exponent| Cell::decimals(exponent, 3)))
        .chain([
            Cell::Text(row.periods_in_words()),
            Cell::Prose(row.remark.clone().unwrap_or_default()),
        ])
        .collect()
}
