//! What does a series of one count do? `docs/one-count.md` states each rule.
//!
//! No single model is believed. Each of the [`candidates`] gets a weight, which [`draws`] from its
//! estimates share out among behaviours. A few [`patterns`] are read from the counts alone, and
//! override the models.

pub mod candidates;
mod draws;
mod kalman;
mod patterns;
pub mod series;
mod shares;

use serde::{Deserialize, Serialize};

use super::inputs::parameter_columns::parameter_columns;
use super::settings::Settings;
use super::testing::ranked_model::RankedModel;
use crate::data::culture_list::ALL;
use crate::data::dataset::{Dataset, Shape};
use crate::model::{Model, ModelKind};
use candidates::{Candidate, Contest};
use draws::CountRange;
use series::CountSeries;
use shares::shares;

/// Counts that can be scored.
pub const FEWEST_COUNTS: usize = 10;
/// A behaviour is named if it has this share of the weight.
const NAMED: f64 = 0.05;
const MOST_NAMED: usize = 3;

/// The names are a public interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Growing,
    Declining,
    Drifting,
    Equilibrium,
    Cycle,
    Chaos,
    Seasonal,
    Extinct,
}

impl Kind {
    pub fn is_unregulated(self) -> bool {
        matches!(self, Self::Growing | Self::Declining | Self::Drifting)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Name {
    pub kind: Kind,
    pub share: f64,
    /// Of a cycle, in censuses.
    pub period: Option<f64>,
}

/// What the names rest on, or why there are none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Basis {
    Models,
    /// The counts end in zeros from this time on.
    LastFall {
        time: f64,
    },
    /// With the month of the peak, from 0, if the times say.
    Seasons {
        peak: Option<usize>,
    },
    /// `is_explained` if the models find about the same cycle.
    PlainCycle {
        is_explained: bool,
    },
    ExactRepeat,
    Unanswered(Unanswered),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unanswered {
    TooFew {
        scored: usize,
    },
    /// The steps start from only so many different counts.
    FewStarts {
        distinct: usize,
    },
    /// The residuals of even the best model have this autocorrelation.
    NoModelFits {
        autocorrelation: f64,
    },
    TooManyNames,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Behaviour {
    /// The largest share first.
    pub names: Vec<Name>,
    pub basis: Basis,
    /// The heaviest first.
    pub models: Vec<RankedModel>,
    /// The equilibrium, as the regulated models have it.
    pub level: Option<f64>,
    /// A level just beyond growing or declining counts, if most of the weight has them near one.
    pub nearing: Option<f64>,
    /// The trend's factor for each step.
    pub growth: Option<f64>,
    /// Whether the models that take the counts as exact would agree on an equilibrium.
    pub settles_if_exact: bool,
    pub is_of_pairs: bool,
    pub cultures: usize,
}

impl Behaviour {
    /// Whether it describes the counts themselves, and so needs no model to be right.
    pub fn is_of_counts(&self) -> bool {
        !matches!(self.basis, Basis::Models | Basis::Unanswered(_))
    }
}

/// Whether the data are counts of one variable, and `model` needs nothing else of them.
pub fn is_one_count(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> bool {
    dataset.shape.dimension() == 1
        && dataset.first_negative_count().is_none()
        && model.variables() == 1
        && model.dimension() <= 2
        && model.counts_animals()
        && !model.uses_time()
        && model.spec().parameters.iter().all(|parameter| parameter.covariate.is_none())
        && parameter_columns(dataset, model.spec(), settings).iter().all(Option::is_none)
}

/// Whether, besides, all cultures share their parameters, and so have one behaviour.
pub fn applies(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> bool {
    let is_shared = !settings.effects
        && settings.separate.is_empty()
        && settings.fixes.iter().all(|fix| fix.cultures == ALL);
    is_shared && is_one_count(dataset, model, settings)
}

/// A typed `model` joins the candidates. A built-in one is among them already.
pub fn weigh(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> Behaviour {
    let series = CountSeries::chosen(dataset, model, settings);
    let contest = Contest::new(dataset, settings);
    let scored = contest.as_ref().map_or(0, Contest::scored);
    let mut behaviour = Behaviour {
        names: Vec::new(),
        basis: Basis::Unanswered(Unanswered::TooFew { scored }),
        models: Vec::new(),
        level: None,
        nearing: None,
        growth: None,
        settles_if_exact: false,
        is_of_pairs: dataset.shape == Shape::Pairs,
        cultures: series.len(),
    };
    let contest = contest.filter(|_| scored >= FEWEST_COUNTS);
    if let Some(contest) = &contest {
        match contest.distinct_starts() {
            distinct @ ..=2 => {
                behaviour.basis = Basis::Unanswered(Unanswered::FewStarts { distinct })
            }
            _ => behaviour.name_by_weight(contest, model, &series),
        }
    }
    let seasons = || patterns::seasons(contest.as_ref()?, dataset);
    if let Some(time) = patterns::last_fall(&series) {
        behaviour.name_by_counts(Kind::Extinct, None, Basis::LastFall { time });
    } else if let Some(peak) = seasons() {
        behaviour.name_by_counts(Kind::Seasonal, None, peak);
    } else if let Some(period) = patterns::exact_repeat(&series).filter(|_| contest.is_some()) {
        behaviour.name_by_counts(Kind::Cycle, Some(period as f64), Basis::ExactRepeat);
    } else if contest.is_some() && behaviour.names.iter().all(|name| name.kind != Kind::Chaos) {
        behaviour.name_plain_cycle(&series);
    }
    behaviour
}

impl Behaviour {
    fn name_by_counts(&mut self, kind: Kind, period: Option<f64>, basis: Basis) {
        self.names = vec![Name { kind, share: 1.0, period }];
        self.basis = basis;
    }

    fn name_plain_cycle(&mut self, series: &[CountSeries]) {
        /// The factor within which two periods are the same.
        const ALIKE: f64 = 1.2;
        let Some(period) = patterns::plain_cycle(series) else { return };
        let modelled = self.names.first().and_then(|name| name.period);
        let is_explained =
            modelled.is_some_and(|other| other.max(period) < ALIKE * other.min(period));
        self.name_by_counts(Kind::Cycle, Some(period), Basis::PlainCycle { is_explained });
    }

    fn name_by_weight(&mut self, contest: &Contest, model: &ModelKind, series: &[CountSeries]) {
        let range = CountRange::of(contest, series);
        let mut candidates = contest.fit_all(model);
        candidates.retain(|candidate| {
            candidate.growth().is_none_or(|growth| patterns::allows_trend(series, growth, &range))
        });
        self.models = candidates.iter().map(|candidate| candidate.ranked.clone()).collect();
        self.growth = candidates.iter().find_map(Candidate::growth);
        let Some(heaviest) = candidates.first() else { return };
        let all = shares(&candidates.iter().collect::<Vec<_>>(), &range);
        let exact: Vec<_> = candidates.iter().filter(|other| other.ranked.tau.is_none()).collect();
        self.settles_if_exact = heaviest.ranked.tau.is_some()
            && all.names.first().is_some_and(|first| first.kind == Kind::Drifting)
            && shares(&exact, &range).settles();
        self.level = all.level;
        self.nearing = all.nearing;
        self.names = all.names.into_iter().filter(|name| name.share >= NAMED).collect();
        self.basis = match heaviest.strong_autocorrelation() {
            Some(autocorrelation) => Basis::Unanswered(Unanswered::NoModelFits { autocorrelation }),
            None if self.names.len() > MOST_NAMED => Basis::Unanswered(Unanswered::TooManyNames),
            None => Basis::Models,
        };
        self.names.retain(|_| self.basis == Basis::Models);
    }
}
