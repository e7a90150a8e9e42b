//! `beetlelab run`.

use clap::Args;
use serde_json::{Map, Value, json};

use super::fit::decisions_json;
use super::note;
use super::refusal::Refusal;
use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::bifurcation::kinds::Bifurcation;
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::dynamics::diagrams::coexistence::survey_all;
use crate::dynamics::diagrams::stretches::{Stretch, stretches};
use crate::dynamics::lattice::cycle_search::LatticeCycle;
use crate::dynamics::persistence::invasion::{Invasion, invasions};
use crate::dynamics::stability::autonomous::least_cycle;
use crate::dynamics::stability::demography::{elasticities, low_density};
use crate::dynamics::stability::equilibria::{THOROUGH, equilibria, with_every_eigenvalue};
use crate::dynamics::stability::isoclines::isoclines_around;
use crate::experiments::series::{LONGEST, SeriesSource};
use crate::jobs::Job;
use crate::jobs::decisions::inquiry::{Findings, Inquiry};
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::cycles::{LatticeSearch, OfPeriod, Rank};
use crate::jobs::dynamics::diagram::{self, Continue};
use crate::jobs::dynamics::dimension::Dimension;
use crate::jobs::dynamics::simulate::Simulate;
use crate::model::Model;
use crate::model::derived::Total;
use crate::model::species::Subset;
use crate::report::dynamics::bifurcation::prospect_label;
use crate::report::dynamics::coexistence::windows;
use crate::report::dynamics::cycles::{lattice_limit, shortfall};
use crate::report::dynamics::stability::{notes, type_in_words};
use crate::scenario::views::experiments::Protocol;
use crate::scenario::views::simulate::RunSettings;
use crate::scenario::{Scenario, View};

#[derive(Args)]
pub struct RunArgs {
    /// A whole URL or its fragment, in quotes: '#/simulate?v=1&c_pa=0.5'
    link: String,
}

impl RunArgs {
    /// The page carries on with a default in place of a bad value. A script could miss that, so
    /// here it is a refusal.
    pub fn run(&self) -> Result<String, Refusal> {
        let (scenario, problems) = Scenario::from_link(&self.link);
        if problems.iter().any(|problem| problem.refused) {
            return Err(Refusal::Link(problems));
        }
        problems.iter().for_each(|problem| note(&problem.message));
        if let Some(reason) = scenario.obstacle() {
            return Err(Refusal::ViewDoesNotApply { view: scenario.view, reason });
        }
        let result = match scenario.view {
            View::Simulate => simulate(&scenario),
            View::Stability => stability(&scenario),
            View::Bifurcation => bifurcation(&scenario),
            View::Cycles => cycles(&scenario),
            View::Lattice => lattice(&scenario),
            View::Experiments if scenario.experiments.protocol == Protocol::Plan => {
                planned(&scenario)?
            }
            view @ (View::Data | View::Fit) => {
                return Err(Refusal::ViewOfData(view));
            }
            view => {
                return Err(Refusal::BrowserOnly(view));
            }
        };
        Ok(format!("{result}\n"))
    }
}

fn planned(scenario: &Scenario) -> Result<Value, Refusal> {
    let inquiry = Inquiry::OfSliders(Box::new(scenario.setup.clone()), scenario.plan.clone());
    let findings = inquiry.settle()?;
    let answer = inquiry.answer(&findings);
    note(&answer.sentence);
    let Findings::Prospects(plan, all) = &findings else { return Ok(Value::Null) };
    Ok(json!({ "plan": decisions_json::plan(plan, all, &answer) }))
}

pub fn attractor(attractor: &Attractor) -> Value {
    json!({
        "kind": attractor.kind,
        "period": attractor.period,
        "lyapunov": attractor.exponent(),
        "uncertain": attractor.is_uncertain(),
        "unstable": attractor.is_unstable() || attractor.is_stranded(),
    })
}

fn only_r0(invasions: &[Invasion]) -> Option<f64> {
    if let [only] = invasions { Some(only.r0) } else { None }
}

fn simulate(scenario: &Scenario) -> Value {
    let run = Simulate::whole(&scenario.setup, scenario.simulate.steps).run().run;
    let setup = &scenario.setup;
    let behaviour = Classify(scenario.setup.clone()).run();
    note(&format!(
        "{}. {}",
        behaviour.headline(setup, Some(scenario.simulate.steps)),
        behaviour.explanation(setup)
    ));
    if let Some(step) = run.diverged_at {
        note(&format!("The series ends before step {step}, where it leaves the range of numbers."));
    }
    let species = setup.model.species();
    let names = |left: Subset| left.members().map(|i| &species[i].name).collect::<Vec<_>>();
    let tally = |(left, runs)| json!({ "persists": names(left), "runs": runs });
    let RunSettings { steps, replicates, .. } = scenario.simulate;
    let ensemble =
        || Simulate { setup: setup.clone(), steps, window: 0, replicates }.run().ensemble;
    let wins = (!species.is_empty()).then(ensemble).flatten();
    let is_chaos = behaviour.skeleton.kind == AttractorKind::Chaos;
    let fractal = is_chaos.then(|| Dimension(setup.clone()).run()).flatten();
    json!({
        "stages": scenario.spec().stages.iter().map(|stage| &stage.symbol).collect::<Vec<_>>(),
        "series": run.states().collect::<Vec<_>>(),
        "attractor": attractor(behaviour.attractor()),
        "skeleton": attractor(&behaviour.skeleton),
        "stochastic_lyapunov": behaviour.stochastic,
        "r0": behaviour.reproductive_number.or(only_r0(&behaviour.invasions)),
        "invasions": behaviour.invasions,
        "species": species.iter().map(|species| &species.name).collect::<Vec<_>>(),
        "persists": behaviour.attractor().survivors.map(names),
        "persists_from_another_start": behaviour.other_survivors.map(names),
        "wins": wins.map(|ensemble| ensemble.survivors.into_iter().map(tally).collect::<Value>()),
        "population": setup.model.counts_animals(),
        "settles_at": behaviour.settles_at,
        "rotation_number": behaviour.rotation,
        "loop_period": behaviour.rotation.map(|turns| 1.0 / turns),
        "lyapunov_spectrum": fractal.as_ref().map(|fractal| &fractal.exponents),
        "dimension": fractal.as_ref().map(|fractal| fractal.dimension),
    })
}

fn stability(scenario: &Scenario) -> Value {
    let setup = scenario.setup_in_habitat();
    let setup = setup.isolated().unwrap_or(setup);
    let model = &setup.model;
    let parameters = &setup.parameters;
    let spec = scenario.spec();
    let found = equilibria(model, parameters, THOROUGH);
    notes(&setup, found.len()).iter().for_each(|text| note(text));
    let entry = |equilibrium: &Cycle| {
        let keys = spec.parameters.iter().map(|parameter| parameter.key.clone());
        let elasticities = elasticities(model, parameters, equilibrium)
            .into_iter()
            .map(|by_stage| json!(by_stage));
        json!({
            "state": equilibrium.points[0],
            "points": least_cycle(model, parameters, &equilibrium.points),
            "eigenvalues": with_every_eigenvalue(&setup, equilibrium).multipliers,
            "stable": equilibrium.is_stable(),
            "type": type_in_words(equilibrium),
            "elasticities": keys.zip(elasticities).collect::<Map<_, _>>(),
        })
    };
    let invasions = invasions(&scenario.setup_in_habitat());
    let total = |total: &Total| json!({ "weights": total.weights, "value": total.value });
    let isoclines = (scenario.geometry.isoclines && model.dimension() == 2).then(|| {
        let source = SeriesSource::Run(
            scenario.setup_in_habitat().into(),
            scenario.simulate.steps.min(LONGEST),
        );
        let run = source.track().every(model.lap()).states;
        let shown = found.iter().flat_map(|equilibrium| &equilibrium.points).chain(&run);
        (!found.is_empty()).then(|| isoclines_around(model.without_totals(), parameters, shown))
    });
    json!({
        "equilibria": found.iter().map(entry).collect::<Value>(),
        "habitat_period": model.lap(),
        "conserved": model.totals().iter().map(total).collect::<Value>(),
        "low_density": low_density(model.without_totals(), parameters),
        "isoclines": isoclines,
        "invasions": invasions,
        "r0": only_r0(&invasions),
    })
}

fn bifurcation(scenario: &Scenario) -> Value {
    let sweep = diagram::skeleton_sweep(scenario);
    let settings = &scenario.bifurcation;
    let found = Continue { sweep: sweep.clone(), longest_period: settings.periods.max(1) }
        .run()
        .bifurcations;
    let entry = |b: &Bifurcation| {
        json!({
            "kind": b.kind,
            "at": b.at,
            "period": b.points.len(),
            "changes_stability": b.changes_stability,
            "criticality": b.criticality,
        })
    };
    if !sweep.repeats() {
        note("The equations do not repeat in t, so they have no branches to follow.");
    }
    let columns = (settings.coexist && sweep.repeats()).then(|| survey_all(&sweep));
    let stretch = |Stretch { from, to, prospect }| {
        let outcome = prospect_label(sweep.setup.model.species(), prospect);
        json!({ "from": from, "to": to, "outcome": outcome })
    };
    let outcomes = |columns| stretches(columns).into_iter().map(stretch).collect::<Value>();
    json!({
        "sweep": scenario.spec().parameters[sweep.parameter].key,
        "bifurcations": found.iter().map(entry).collect::<Value>(),
        "coexistence": columns.as_ref().map(|columns| windows(&sweep, columns)),
        "outcomes": columns.as_deref().map(outcomes),
    })
}

fn cycles(scenario: &Scenario) -> Value {
    let setup = scenario.setup.skeleton();
    let settings = &scenario.geometry;
    let threshold = settings.threshold.at(&setup);
    let found: Vec<_> =
        OfPeriod::all(&setup, settings.longest_period).into_iter().flat_map(Job::run).collect();
    shortfall(found.iter()).iter().for_each(|text| note(text));
    let ranked = Rank { setup, cycles: found, threshold }.run();
    let entry = |(cycle, share): &(Cycle, f64)| {
        json!({
            "period": cycle.period(),
            "points": cycle.points,
            "multipliers": cycle.multipliers,
            "share": share,
        })
    };
    json!({ "cycles": ranked.iter().map(entry).collect::<Value>() })
}

/// Extinction is no cycle of animals, and is given apart.
fn lattice(scenario: &Scenario) -> Value {
    let census = LatticeSearch::new(&scenario.setup).run();
    if census.exhausted.is_none() {
        note("The states were sampled, not searched in full, so the list may be incomplete.");
    }
    lattice_limit(&census).iter().for_each(|limit| note(limit));
    let (extinct, living): (Vec<_>, Vec<_>) =
        census.cycles.iter().partition(|c| c.cycle.is_origin());
    let entry = |found: &&LatticeCycle| {
        json!({
            "period": found.cycle.period(),
            "points": found.cycle.points,
            "basin": found.basin,
            "group": found.group,
        })
    };
    json!({
        "cycles": living.iter().map(entry).collect::<Value>(),
        "extinction_basin": extinct.first().map_or(0, |found| found.basin),
        "states": census.states,
        "complete": census.exhausted.is_some(),
        "box": census.exhausted,
    })
}
