//! `beetlelab run`.

use clap::Args;
use serde_json::{Value, json};

use super::note;
use crate::choice::Choice;
use crate::dynamics::attractor::Attractor;
use crate::dynamics::branch::Bifurcation;
use crate::dynamics::equilibria::{THOROUGH, equilibria, type_in_words};
use crate::dynamics::lattice::LatticeCycle;
use crate::dynamics::periodic::Cycle;
use crate::jobs::Job;
use crate::jobs::behaviour::Classify;
use crate::jobs::coexist;
use crate::jobs::cycles::{LatticeSearch, OfPeriod, Rank};
use crate::jobs::diagram::{self, Continue};
use crate::jobs::simulate::Simulate;
use crate::jobs::windows::windows;
use crate::model::Model;
use crate::scenario::{Scenario, View};

#[derive(Args)]
pub struct RunArgs {
    /// A whole URL or its fragment, in quotes: '#/simulate?v=1&c_pa=0.5'
    link: String,
}

impl RunArgs {
    /// The page carries on with a default in place of a bad value. A script could miss that, so
    /// here it is a refusal.
    pub fn run(&self) -> Result<String, String> {
        let (scenario, problems) = Scenario::from_link(&self.link);
        let messages: Vec<_> = problems.iter().map(|problem| problem.message.as_str()).collect();
        if problems.iter().any(|problem| problem.refused) {
            return Err(messages.join("\n"));
        }
        messages.into_iter().for_each(note);
        if let Some(reason) = scenario.obstacle() {
            return Err(format!(
                "{} does not apply to this model. {reason}",
                scenario.view.label()
            ));
        }
        let result = match scenario.view {
            View::Simulate => simulate(&scenario),
            View::Stability => stability(&scenario),
            View::Bifurcation => bifurcation(&scenario),
            View::Cycles => cycles(&scenario),
            View::Lattice => lattice(&scenario),
            view @ (View::Data | View::Fit) => {
                return Err(format!(
                    "A link to {} shows data that are kept in the browser. Use `beetlelab {} \
                     FILE`.",
                    view.label(),
                    view.word()
                ));
            }
            view => {
                return Err(format!("The {} view opens only in the browser.", view.label()));
            }
        };
        Ok(format!("{result}\n"))
    }
}

pub fn attractor(attractor: &Attractor) -> Value {
    json!({
        "kind": attractor.kind,
        "period": attractor.period,
        "lyapunov": attractor.exponent(),
        "unstable": attractor.is_unstable() || attractor.is_stranded(),
    })
}

fn simulate(scenario: &Scenario) -> Value {
    let run = Simulate::whole(&scenario.setup, scenario.simulate.steps).run().run;
    let (setup, behaviour) = (&scenario.setup, Classify(scenario.setup.clone()).run());
    note(&format!("{}. {}", behaviour.headline_beside(setup), behaviour.explanation(setup)));
    if let Some(step) = run.diverged_at {
        note(&format!("The series ends before step {step}, where it leaves the range of numbers."));
    }
    json!({
        "stages": scenario.spec().stages.iter().map(|stage| &stage.symbol).collect::<Vec<_>>(),
        "series": run.states().collect::<Vec<_>>(),
        "attractor": attractor(behaviour.attractor()),
        "skeleton": attractor(&behaviour.skeleton),
        "stochastic_lyapunov": behaviour.stochastic,
        "r0": behaviour.reproductive_number,
    })
}

fn stability(scenario: &Scenario) -> Value {
    let found = equilibria(&scenario.setup.model, &scenario.setup.parameters, THOROUGH);
    let entry = |equilibrium: &Cycle| {
        json!({
            "state": equilibrium.points[0],
            "eigenvalues": equilibrium.multipliers,
            "stable": equilibrium.is_stable(),
            "type": type_in_words(equilibrium),
        })
    };
    json!({ "equilibria": found.iter().map(entry).collect::<Value>() })
}

fn bifurcation(scenario: &Scenario) -> Value {
    let (sweep, settings) = (diagram::skeleton_sweep(scenario), &scenario.bifurcation);
    let found = Continue { sweep: sweep.clone(), longest_period: settings.periods.max(1) }
        .run()
        .bifurcations;
    let entry = |b: &Bifurcation| {
        json!({
            "kind": b.kind,
            "at": b.at,
            "period": b.points.len(),
            "changes_stability": b.changes_stability,
        })
    };
    let searched = settings.coexist && !sweep.setup.model.uses_time();
    json!({
        "sweep": scenario.spec().parameters[sweep.parameter].key,
        "bifurcations": found.iter().map(entry).collect::<Value>(),
        "coexistence": searched.then(|| windows(&coexist::survey_all(&sweep))),
    })
}

fn cycles(scenario: &Scenario) -> Value {
    let (setup, settings) = (scenario.setup.skeleton(), &scenario.anatomy);
    let threshold = settings.threshold.at(&setup);
    let found = OfPeriod::all(&setup, settings.longest_period).into_iter().flat_map(Job::run);
    let ranked = Rank { setup, cycles: found.collect(), threshold }.run();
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
    let (extinct, living): (Vec<_>, Vec<_>) =
        census.cycles.iter().partition(|c| c.cycle.is_origin());
    let entry = |own: &&LatticeCycle| {
        json!({
            "period": own.cycle.period(),
            "points": own.cycle.points,
            "basin": own.basin,
            "group": own.group,
        })
    };
    json!({
        "cycles": living.iter().map(entry).collect::<Value>(),
        "extinction_basin": extinct.first().map_or(0, |own| own.basin),
        "states": census.states,
        "complete": census.exhausted.is_some(),
        "box": census.exhausted,
    })
}
