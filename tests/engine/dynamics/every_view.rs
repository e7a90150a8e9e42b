//! Every preset and template through the job of every view, and what must always hold of them.

use crate::dynamics::attractors::classification::Attractor;
use crate::dynamics::attractors::classification::AttractorKind::{self, *};
use crate::dynamics::cycles::periodic_orbit::size_of;
use crate::dynamics::diagrams::coexistence::survey_all;
use crate::dynamics::diagrams::parameter_map::{CellOutcome, ParameterGrid};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::stability::demography::is_linear;
use crate::experiments::series::SeriesSource;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Slice, Switches};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::{LatticeSearch, OfPeriod, Rank};
use crate::jobs::dynamics::diagram::{self, Sketch};
use crate::jobs::dynamics::interventions::{HotSpots, Schedule, Steer, TryRule};
use crate::jobs::dynamics::map::parameter_grid;
use crate::jobs::dynamics::simulate::Simulate;
use crate::jobs::dynamics::stability::Stability;
use crate::model::Model;
use crate::model::custom::templates::TEMPLATES;
use crate::model::setup::Setup;
use crate::report::dynamics::basins::Labels;
use crate::report::dynamics::{bifurcation, experiments};
use crate::scenario::Scenario;
use crate::tests::support::*;

/// One model, with what Simulate says of it.
struct Case {
    scenario: Scenario,
    attractor: Attractor,
    /// The greatest size of its first 200 steps.
    scale: f64,
    faults: Vec<String>,
}

impl Case {
    fn new(setup: Setup) -> Self {
        let behaviour = Classify(setup.clone()).run();
        let run = Simulate::whole(&setup, 200).run().run;
        let mut case = Self {
            scale: run.states().map(|state| size_of(&state)).fold(0.0, f64::max),
            attractor: behaviour.skeleton.clone(),
            scenario: Scenario::new(setup.clone()),
            faults: Vec::new(),
        };
        case.says(behaviour.headline(&setup, Some(200)));
        case.says(behaviour.explanation(&setup));
        let is_straight = is_linear(&setup.model, &setup.parameters);
        case.holds("linear", !is_straight || ![Chaos, Loop].contains(&case.attractor.kind));
        case
    }

    fn setup(&self) -> Setup {
        self.scenario.setup.clone()
    }

    fn holds(&mut self, what: &str, is_true: bool) {
        let Setup { model, parameters, .. } = &self.scenario.setup;
        self.faults.extend((!is_true).then(|| format!("{} {parameters:?}: {what}", model.title())));
    }

    fn says(&mut self, sentence: impl ToString) {
        let sentence = sentence.to_string();
        let letters: Vec<_> = sentence.chars().collect();
        let has_power = letters.windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == 'e');
        let is_broken = ["∞", "NaN", "inf ", " – "].iter().any(|sign| sentence.contains(sign));
        self.holds(&sentence, !has_power && !is_broken);
    }

    /// A walk rests wherever it starts, so nothing attracts it.
    fn has_attractor(&self) -> bool {
        self.attractor.kind != Diverged && self.scenario.spec().key != "walk"
    }

    fn is_among(&self, found: &[Attractor]) -> bool {
        let name = |found: &Attractor| (found.kind, found.period, found.survivors);
        found.iter().any(|other| name(other) == name(&self.attractor))
    }

    fn source(&self) -> SeriesSource {
        SeriesSource::Run(self.setup().into(), 200)
    }

    fn stability(&mut self) {
        let setup = self.setup();
        let near = self.scenario.geometry.near.at(&setup);
        self.holds("δ is off the scale", (0.005..0.5).contains(&(near / self.scale)));
        let job =
            Stability { setup, chosen: None, source: self.source(), near, wants_isoclines: false };
        let Some(study) = job.run() else { return self.holds("no equilibrium", false) };
        let chosen = &study.equilibria[study.chosen];
        let drawn = study.manifold.iter().flatten().map(|state| size_of(state)).fold(0.0, f64::max);
        self.holds("the manifold is off the scale", drawn <= 5.0 * self.scale.max(chosen.size()));
        let settles = self.attractor.kind == Equilibrium && self.has_attractor();
        self.holds("Stability disagrees", !settles || chosen.is_stable());
        study.notes.iter().for_each(|note| self.says(note));
    }

    fn bifurcation(&mut self) {
        if self.scenario.spec().parameters.is_empty() {
            return;
        }
        let whole = Sweep { columns: 16, ..diagram::sweep(&self.scenario) };
        let said = bifurcation::headline(&self.scenario, None, Some(&survey_all(&whole)));
        self.says(said);
        let here = self.setup().parameters[whole.parameter];
        let narrow = Sweep { from: here, to: here * (1.0 + 1e-12), columns: 2, ..whole };
        let column = survey_all(&narrow).swap_remove(0);
        let agrees =
            if self.has_attractor() { self.is_among(&column.attractors) } else { column.diverges };
        self.holds("Bifurcation disagrees", agrees);
        let (_, (bottom, top)) = Sketch { sweep: narrow, span: None }.run();
        self.holds("the diagram is off the scale", top - bottom < 3.0 * self.scale);
    }

    fn map(&mut self) {
        if self.scenario.spec().parameters.len() < 2 {
            return;
        }
        let grid = parameter_grid(&self.scenario);
        let spans = grid.parameters.map(|index| self.setup().parameters[index]).map(|at| (at, at));
        let (cell, _) = ParameterGrid { spans, size: 1, ..grid }.cells(0..1, false)[0];
        let kind: Option<AttractorKind> = match cell {
            CellOutcome::Extinct => Some(Extinct),
            CellOutcome::Period(1) => Some(Equilibrium),
            CellOutcome::Period(_) | CellOutcome::LongCycle => Some(Cycle),
            CellOutcome::Loop => Some(Loop),
            CellOutcome::Chaos => Some(Chaos),
            CellOutcome::Diverged => Some(Diverged),
            CellOutcome::Undetermined | CellOutcome::Species(_) => None,
        };
        self.holds(&format!("the map has {cell:?}"), kind == Some(self.attractor.kind));
    }

    fn basins(&mut self) {
        let job = Attractors::of(&self.scenario);
        let setup = job.0.clone();
        let targets = job.run();
        let members = targets.members;
        let found: Vec<_> = members.iter().map(|member| member.attractor.clone()).collect();
        self.holds("Basins disagrees", !self.has_attractor() || self.is_among(&found));
        let stages = self.scenario.geometry.slice;
        let spans = stages.map(|stage| targets.spans[stage]);
        let width = spans.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
        self.holds("the slice is off the scale", width < 10.0 * self.scale);
        let labels = Labels::new(&setup, &members, None);
        let mut counts = vec![0; labels.names.len()];
        let slice = Slice { setup, members, stages, spans, size: (4, 4), rows: 0..4 };
        slice.clone().run().into_iter().for_each(|basin| counts[labels.of(basin)] += 1);
        self.holds(
            "starts have no basin",
            self.scenario.spec().key == "walk" || counts[labels.undetermined()] < 2,
        );
        self.says(labels.headline(&counts));
        let Slice { setup, members, .. } = slice;
        self.says(Switches { setup, members, source: self.source() }.run().in_words());
    }

    fn cycles(&mut self) {
        let setup = self.setup();
        let threshold = self.scenario.geometry.threshold.at(&setup);
        let cycles = OfPeriod::all(&setup, 4).into_iter().flat_map(Job::run).collect();
        let ranked = Rank { setup, cycles, threshold }.run();
        let always =
            ranked.iter().filter(|(_, share)| *share > 0.999).map(|(cycle, _)| cycle.period());
        let always: Vec<_> = always.collect();
        let agrees = match (self.attractor.kind, self.attractor.period) {
            (Extinct | Chaos, _) => always.is_empty(),
            (_, Some(period @ ..=4)) if self.has_attractor() => always.contains(&period),
            _ => true,
        };
        self.holds("Cycles disagrees", agrees);
    }

    fn lattice(&mut self) {
        let setup = self.setup();
        if setup.model.counts_animals() {
            let census =
                LatticeSearch { most_classes: 0, samples: 4, ..LatticeSearch::new(&setup) };
            let cycles = census.run().cycles;
            let mut counts = cycles.iter().flat_map(|found| &found.cycle.points).flatten();
            self.holds("a part of an animal", counts.all(|n| *n >= 0.0 && n.fract() == 0.0));
        }
    }

    fn experiments(&mut self) {
        let setup = self.setup();
        let model = &setup.model;
        let design = self.scenario.experiments.clone();
        self.says(experiments::hot_spots(&HotSpots(setup.clone()).run()));
        let rule =
            TryRule { setup: setup.clone(), rule: design.rule.clone(), replicates: 1, after: 0 };
        self.says(experiments::rule(model, &rule.run().during));
        let tolerance = design.tolerance_at(&setup);
        let steered = Steer { setup: setup.clone(), tolerance, replicates: 1 }.run();
        self.says(experiments::steering(model, steered.as_ref(), tolerance).join(" "));
        if !setup.parameters.is_empty() {
            let (parameter, values) = (design.schedule.parameter, design.schedule.values);
            let forcing = Schedule { setup: setup.clone(), parameter, values }.run();
            self.says(experiments::schedule(model, &forcing.outcomes));
        }
    }
}

fn faults(setup: Setup) -> Vec<String> {
    let mut case = Case::new(setup);
    case.stability();
    case.bifurcation();
    case.map();
    case.basins();
    case.cycles();
    case.lattice();
    case.experiments();
    case.faults
}

#[test]
fn the_views_agree_on_every_preset() {
    let found: Vec<_> = presets().into_iter().map(Setup::from).flat_map(faults).collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn the_views_agree_on_every_template() {
    let found: Vec<_> = TEMPLATES.map(typed).into_iter().flat_map(faults).collect();
    assert!(found.is_empty(), "{found:#?}");
}
