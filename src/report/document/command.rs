//! The command line that makes the same fit as a link.

use std::fmt::Display;

use super::Study;
use crate::choice::Choice;
use crate::inference::counting_error::CountingError;
use crate::inference::settings::{Holdout, Settings, Zeros};
use crate::model::Model;
use crate::scenario::Scenario;
use crate::scenario::keys::Value;
use crate::scenario::views::next::Topic;
use crate::text::{exact, for_shell};

/// Where the command expects the equations of a typed model.
pub const MODEL_FILE: &str = "model.txt";

#[derive(Default)]
struct Flags(Vec<String>);

impl Flags {
    /// One for each value. A value that began with a hyphen would be taken for a flag.
    fn add<T: Display>(&mut self, name: &str, values: impl IntoIterator<Item = T>) {
        self.0.extend(values.into_iter().map(|value| format!("--{name}={value}")));
    }

    fn tick(&mut self, name: &str, is_on: bool) {
        self.0.extend(is_on.then(|| format!("--{name}")));
    }
}

pub fn command_line(scenario: &Scenario, study: &Study, file: &str) -> String {
    let file = if file.starts_with('-') { format!("./{file}") } else { file.into() };
    let words = [file].into_iter().chain(flags(scenario, study)).map(|word| for_shell(&word));
    format!("beetlelab fit {}", words.collect::<Vec<_>>().join(" "))
}

pub fn flags(scenario: &Scenario, study: &Study) -> Vec<String> {
    let mut flags = Flags::default();
    let fit = &study.analysis.fit;
    match fit.variants.is_empty() {
        _ if fit.model.is_custom() => flags.add("model-file", [MODEL_FILE]),
        true => flags.add("model", [fit.model.spec().key]),
        false => flags.add("model", ["auto"]),
    }
    of_method(&mut flags, &study.request.settings);
    of_data(&mut flags, study);
    of_questions(&mut flags, scenario, study);
    flags.0
}

fn of_method(flags: &mut Flags, settings: &Settings) {
    let takes = settings.method.takes();
    let counting = Some(&settings.counting).filter(|_| takes.counting);
    flags.add("method", [settings.method.word()]);
    flags.add("scale", takes.scale.then(|| settings.scale.word()));
    flags.add("form", takes.form.then(|| settings.form.word()));
    flags.add("counting-error", counting.map(|counting| counting.error.word()));
    let lognormal = counting.filter(|counting| counting.error == CountingError::Lognormal);
    flags.add("tau", lognormal.and_then(|counting| counting.tau).map(exact));
    flags.add("first-state", counting.map(|counting| counting.first_state.word()));
    flags.add("hidden", settings.hidden());
    flags.add("zeros", Some(settings.zeros).filter(|zeros| *zeros != Zeros::default()));
    flags.add("fix", &settings.fixes);
    flags.add("separate", &settings.separate);
    flags.add("omit", &settings.omitted);
    for (name, is_on) in [
        ("ignore-columns", settings.ignore_columns),
        ("ignore-dead", settings.ignore_dead),
        ("ignore-ranges", settings.ignore_ranges),
        ("shared-sigma", settings.shared_sigma),
        ("diagonal-sigma", settings.diagonal_sigma),
        ("drop-impossible", settings.drop_impossible),
        ("skip-extinct", settings.skip_extinct),
        ("shared-counts", settings.shared_counts),
    ] {
        flags.tick(name, is_on);
    }
}

fn of_data(flags: &mut Flags, study: &Study) {
    let settings = &study.request.settings;
    let time = |time| study.request.dataset.timing.unit.text(time);
    flags.add("state", settings.columns.iter().map(|of| format!("{}={}", of.name, of.cultures)));
    flags.add("cultures", &settings.cultures);
    flags.add("from", settings.from.map(time));
    flags.add("to", settings.to.map(time));
    flags.add("group-by", &settings.group_by);
    flags.add("group", settings.groups.iter().filter(|_| settings.group_by.is_none()));
    flags.tick("effects", settings.effects);
    flags.add("block", settings.block.iter().filter(|_| settings.effects));
    flags.add("holdout", Some(&settings.holdout).filter(|holdout| **holdout != Holdout::None));
}

fn of_questions(flags: &mut Flags, scenario: &Scenario, study: &Study) {
    let display = &scenario.fit_display;
    let is_answered =
        |topic| study.answers.iter().any(|(of, answer)| *of == topic && answer.is_ok());
    if let Some(bootstrap) = &study.bootstrap {
        flags.add("bootstrap", [display.refits]);
        flags.add("bootstrap-kind", [bootstrap.plan.resampling.word()]);
    }
    flags.add("seed", Some(display.plan.seed).filter(|&seed| seed != 1));
    flags.add("forecast", is_answered(Topic::Forecast).then_some(display.next.ahead));
    if is_answered(Topic::Risk) {
        let risk = &display.next.risk;
        let steps = study.analysis.fit.forecasts.iter();
        let mut fitted = steps.map(|step| &study.request.dataset.cultures[step.culture as usize]);
        let named = fitted.clone().find(|name| Some(*name) == scenario.culture.as_ref());
        flags.add("risk", [risk.threshold]);
        flags.add("horizon", [risk.horizon]);
        flags.add("risk-culture", named.or(fitted.next()));
        flags.add("risk-stages", &risk.stages);
        flags.add("risk-added", risk.added.iter().copied().map(exact));
    }
    flags.tick("harvest", is_answered(Topic::Harvest));
    flags.tick("skill", is_answered(Topic::Skill));
    if is_answered(Topic::Plan) {
        let plan = &scenario.plan;
        let treatment =
            Some(display.treatment).filter(|&i| i < study.analysis.fit.treatments.len());
        flags.add("plan", [format!("{}x{}", plan.cultures.write(), plan.censuses.write())]);
        flags.add("plan-known", &plan.known);
        let difference = plan.changed.iter().map(|key| format!("{key}={}%", exact(plan.percent)));
        flags.add("plan-difference", difference);
        flags.add("plan-treatment", treatment.map(|place| place + 1));
    }
}
