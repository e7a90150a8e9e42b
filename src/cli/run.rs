//! `beetlelab run`.

use clap::Args;
use serde_json::{Value, json};

use super::note;
use crate::choice::Choice;
use crate::dynamics::attractor::Attractor;
use crate::jobs::Job;
use crate::jobs::behaviour::Classify;
use crate::jobs::diagram::{self, Survey};
use crate::jobs::simulate::Simulate;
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
        let result = match scenario.view {
            View::Simulate => simulate(&scenario),
            View::Bifurcation => bifurcation(&scenario),
            view @ (View::Data | View::Fit) => {
                return Err(format!(
                    "A link to {} shows data that are kept in the browser. Use `beetlelab {} FILE`.",
                    view.label(),
                    view.word()
                ));
            }
        };
        Ok(format!("{result}\n"))
    }
}

pub fn attractor(attractor: &Attractor) -> Value {
    json!({ "kind": attractor.kind, "period": attractor.period, "lyapunov": attractor.lyapunov })
}

fn simulate(scenario: &Scenario) -> Value {
    let run = Simulate::whole(&scenario.setup, scenario.simulate.steps).run().run;
    let behaviour = Classify(scenario.setup.clone()).run();
    note(&format!("{}. {}", behaviour.headline(), behaviour.explanation(&scenario.setup)));
    if let Some(step) = run.diverged_at {
        note(&format!("The series ends before step {step}, where it leaves the range of numbers."));
    }
    json!({
        "stages": scenario.spec().stages.iter().map(|stage| &stage.symbol).collect::<Vec<_>>(),
        "series": run.states().collect::<Vec<_>>(),
        "attractor": attractor(behaviour.attractor()),
        "skeleton": attractor(&behaviour.skeleton),
        "r0": behaviour.reproductive_number,
    })
}

fn bifurcation(scenario: &Scenario) -> Value {
    let sweep = diagram::sweep(scenario);
    let extents = Survey(sweep.clone()).run();
    let columns = extents.iter().enumerate().map(|(column, extent)| {
        let (least, greatest) = extent.unzip();
        json!({ "at": sweep.value(column), "min": least, "max": greatest })
    });
    json!({
        "sweep": scenario.spec().parameters[sweep.parameter].key,
        "envelope": columns.collect::<Value>(),
    })
}
