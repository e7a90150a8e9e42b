//! An entry of the Papers view, opened as the page opens it, and what its view then computes.

use std::ops::Range;
use std::sync::Arc;

use crate::data::dataset::Dataset;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::bifurcation::kinds::BifurcationKind;
use crate::dynamics::cycles::reference_cycles::{ReferenceCycle, from_another_habitat, references};
use crate::experiments::basin_history::BasinHistory;
use crate::experiments::examples::example;
use crate::experiments::published::recognise;
use crate::experiments::series::SeriesSource;
use crate::inference::analysis::FitModel;
use crate::inference::fit::fit;
use crate::inference::result::Fit;
use crate::inference::verdict::regime::attractor_of;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Switches};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::{Compare, LatticeSearch, OfPeriod, Rank};
use crate::jobs::dynamics::diagram::{Continue, skeleton_sweep};
use crate::jobs::dynamics::stability::{SaddleStudy, Stability};
use crate::model::Model;
use crate::model::setup::Setup;
use crate::scenario::{Scenario, keys};
use crate::tests::support::*;

/// The text of each entry, from its title on, with the heading of its paper.
pub fn entries() -> Vec<(&'static str, &'static str)> {
    let papers = include_str!("../../../content/papers.md").split("\n## ").skip(1);
    let figures = |paper: &'static str| {
        paper.split("\n### ").skip(1).map(move |entry| (paper.lines().next().unwrap(), entry))
    };
    papers.flat_map(figures).collect()
}

pub fn field<'a>(entry: &'a str, name: &str) -> Option<&'a str> {
    entry.lines().find_map(|line| line.strip_prefix(name))
}

pub struct Entry {
    pub scenario: Scenario,
    pub dataset: Option<Arc<Dataset>>,
}

impl Entry {
    /// On its simulated stand-in, unless other counts are given.
    pub fn open(text: &str, counts: Option<Dataset>) -> Self {
        let stand_in = || field(text, "Simulated: ").map(|id| (example(id).unwrap().dataset)());
        let dataset = counts.or_else(stand_in);
        let (route, query) = field(text, "Link: ").unwrap().split_once('?').unwrap();
        let mut pairs = keys::split(query);
        for (_, value) in pairs.iter_mut().filter(|(_, value)| value.starts_with('{')) {
            let casts = recognise(dataset.as_ref().unwrap());
            *value =
                casts[field(text, "Counts: ").unwrap()][value.trim_matches(['{', '}'])].clone();
        }
        let (scenario, _) = Scenario::from_link(&format!("{route}?{}", keys::join(&pairs)));
        Self { scenario, dataset: dataset.map(Arc::new) }
    }

    pub fn request(&self) -> FitModel {
        let Scenario { setup, fit, .. } = self.scenario.clone();
        FitModel { dataset: self.dataset.clone().unwrap(), model: setup.model, settings: fit }
    }

    pub fn fit(&self) -> Fit {
        let FitModel { dataset, model, settings } = self.request();
        fit(&dataset, &model, &settings, false).unwrap()
    }

    /// What the fit predicts where the experimenter set a parameter to each of these values.
    pub fn fitted_regimes(&self, key: &str, values: &[f64]) -> Vec<Regime> {
        let fit = self.fit();
        let index = fit.model.spec().parameter_index(key).unwrap();
        let at = |value: &f64| {
            let treated = fit.treatments.iter().find(|t| t.parameters[index] == *value).unwrap();
            attractor_of(&fit.model, &treated.parameters, &treated.start).regime()
        };
        values.iter().map(at).collect()
    }

    /// The skeleton's regime at each of these values of a parameter.
    pub fn regimes(&self, key: &str, values: &[f64]) -> Vec<Regime> {
        let at = |&value| Classify(with(self.scenario.setup.skeleton(), &[(key, value)])).run();
        values.iter().map(|value| at(value).skeleton.regime()).collect()
    }

    /// Whether the diagram has these bifurcations, to the digits given.
    pub fn bifurcates(&self, expected: &[(BifurcationKind, f64)]) -> bool {
        let found = Continue { sweep: skeleton_sweep(&self.scenario), longest_period: 2 }.run();
        expected.iter().all(|&(kind, at)| {
            found.bifurcations.iter().any(|b| b.kind == kind && (b.at - at).abs() < 0.001)
        })
    }

    pub fn culture(&self, index: usize) -> SeriesSource {
        SeriesSource::culture(self.dataset.as_ref().unwrap(), index).unwrap()
    }

    pub fn run_of(&self, setup: &Setup) -> SeriesSource {
        SeriesSource::Run(setup.clone().into(), self.scenario.simulate.steps)
    }

    /// The series that the link names.
    pub fn series(&self) -> SeriesSource {
        let Some(dataset) = &self.dataset else { return self.run_of(&self.scenario.setup) };
        let is_named = |name: &String| Some(name) == self.scenario.culture.as_ref();
        self.culture(dataset.cultures.iter().position(is_named).unwrap())
    }

    pub fn stability(&self, source: SeriesSource) -> SaddleStudy {
        let setup = self.scenario.setup.skeleton();
        let near = self.scenario.geometry.near.at(&setup);
        Stability { setup, chosen: None, source, near, wants_isoclines: false }.run().unwrap()
    }

    pub fn flybys(&self, source: SeriesSource) -> Vec<Range<usize>> {
        self.stability(source).flybys
    }

    pub fn history(&self, source: SeriesSource) -> BasinHistory {
        let job = Attractors::of(&self.scenario);
        Switches { setup: job.0.clone(), members: job.run().members, source }.run()
    }

    /// The cycles that the Cycles view follows.
    pub fn followed(&self) -> Vec<ReferenceCycle> {
        let Scenario { setup, geometry, .. } = &self.scenario;
        let setup = setup.skeleton();
        let lattice = |setup: &Setup| {
            LatticeSearch { most_classes: 12_000_000, ..LatticeSearch::new(setup) }.run()
        };
        let cycles = OfPeriod::all(&setup, 12).into_iter().flat_map(Job::run).collect();
        let threshold = geometry.threshold.at(&setup);
        let ranked = Rank { setup: setup.clone(), cycles, threshold }.run();
        let mut all = references(&ranked, Some(&lattice(&setup)));
        if let Some(size) = geometry.other_habitat {
            let other = lattice(&with(setup.clone(), &[("V", size)]));
            all.extend(from_another_habitat(&other, size, setup.habitat()));
        }
        all.retain(|reference| match &geometry.followed {
            Some(ids) => ids.split(',').any(|id| id == reference.id()),
            None => reference.leading,
        });
        all
    }

    /// How many episodes the series has of the followed cycles whose ids start so.
    pub fn episodes<const N: usize>(&self, ids: [&str; N]) -> [usize; N] {
        let Scenario { setup, geometry, .. } = &self.scenario;
        let references = self.followed();
        let job = Compare {
            source: self.series(),
            references: references.clone(),
            threshold: geometry.threshold.at(setup),
            duration: geometry.duration,
        };
        let (_, metrics) = job.run();
        ids.map(|id| {
            let named = references.iter().zip(&metrics).filter(|(r, _)| r.id().starts_with(id));
            named.map(|(_, metric)| metric.episodes.len()).sum()
        })
    }
}
