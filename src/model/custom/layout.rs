//! The slots that a model needs: its variables, the earlier values that it looks back at, and its
//! parameters.

use std::collections::{BTreeMap, BTreeSet};

use super::source::{Body, ModelText, Statement};
use super::syntax::{Expression, MOST_OPERATIONS, Place, SyntaxError, TIME};
use crate::model::{Covariate, MOST_VARIABLES, Parameter, ParameterRole, Stage};

pub struct Layout {
    /// Each variable, and then each earlier value, as a name and the steps back.
    pub slots: Vec<(String, usize)>,
    pub stages: Vec<Stage>,
    pub start: Vec<f64>,
    pub parameters: Vec<Parameter>,
    pub values: Vec<f64>,
}

/// The steps from now to the t of an equation's right side.
pub fn time_of(equation: &Statement) -> i32 {
    1 - equation.step.unwrap_or(1)
}

/// The steps from now at which the equations use each name.
struct Needs<'a> {
    source: &'a ModelText,
    steps: BTreeMap<&'a str, BTreeSet<i32>>,
    /// Those that are written with a step somewhere.
    indexed: BTreeSet<&'a str>,
}

impl<'a> Needs<'a> {
    fn gather(source: &'a ModelText) -> Result<Self, SyntaxError> {
        let mut needs = Self { source, steps: BTreeMap::new(), indexed: BTreeSet::new() };
        let mut due: Vec<_> = source
            .equations()
            .map(|(statement, body)| (body, time_of(statement), statement.place))
            .collect();
        while let Some((expression, time, place)) = due.pop() {
            due.extend(expression.parts().iter().map(|part| (part, time, place)));
            let Some(name) = expression.name() else { continue };
            let step = needs.step_of(expression, time, place)?;
            if needs.steps.entry(name).or_default().insert(step)
                && let Some((statement, body)) = source.intermediate(name)
            {
                due.push((body, step - statement.step.unwrap_or(0), statement.place));
            }
        }
        Ok(needs)
    }

    fn step_of(
        &mut self,
        used: &'a Expression,
        time: i32,
        place: Place,
    ) -> Result<i32, SyntaxError> {
        let name = used.name().unwrap_or(TIME);
        let mut step = time;
        if let Expression::At(_, offset) = used {
            self.indexed.insert(name);
            step += offset;
        }
        if step > 1 && self.source.equations().any(|(statement, _)| statement.name == name) {
            return place
                .error(format!("the right side uses {name} after the step being computed."));
        }
        if step.unsigned_abs() as usize > MOST_OPERATIONS {
            return place.error(format!("{name} is too many steps away."));
        }
        Ok(step)
    }
}

fn short(comment: &str) -> String {
    comment.chars().take(40).collect()
}

/// "N[t-2]".
pub fn at_step(name: &str, step: i32) -> String {
    if step == 0 { format!("{name}[t]") } else { format!("{name}[t{step:+}]") }
}

impl Layout {
    pub fn new(source: &ModelText) -> Result<Self, SyntaxError> {
        let needs = Needs::gather(source)?;
        let mut layout = Self {
            slots: Vec::new(),
            stages: Vec::new(),
            start: Vec::new(),
            parameters: Vec::new(),
            values: Vec::new(),
        };
        for (statement, _) in source.equations() {
            layout.add_slot(source, statement, 0)?;
        }
        for (statement, _) in source.equations() {
            let earliest = needs.steps.get(statement.name.as_str()).and_then(BTreeSet::first);
            for back in 1..=earliest.map_or(0, |&step| step.min(0).unsigned_abs() as usize) {
                layout.add_slot(source, statement, back)?;
            }
        }
        let mut others = Vec::new();
        for (statement, value, limits) in source.parameters() {
            let twice = (2.0 * value).clamp(-1e9, 1e9);
            let span = if value == 0.0 { (0.0, 1.0) } else { (twice.min(0.0), twice.max(0.0)) };
            let parameter = |key: &str, meaning: &str, step: Option<&i32>| Parameter {
                limits,
                is_held: matches!(statement.body, Body::Formula(_)) && step.is_none(),
                covariate: step.map(|&step| Covariate { column: statement.name.clone(), step }),
                ..Parameter::new(key, meaning, ParameterRole::Free, limits.unwrap_or(span))
            };
            let name = statement.name.as_str();
            let steps = needs.steps.get(name).filter(|_| needs.indexed.contains(name));
            let mut steps = steps.into_iter().flatten().rev();
            layout.parameters.push(parameter(name, &short(&statement.comment), steps.next()));
            layout.values.push(value);
            for step in steps {
                let key = format!("{name}_{}{}", if *step < 0 { "lag" } else { "at" }, step.abs());
                others.push((parameter(&key, &at_step(name, *step), Some(step)), value));
            }
        }
        for (parameter, value) in others {
            layout.parameters.push(parameter);
            layout.values.push(value);
        }
        Ok(layout)
    }

    fn add_slot(
        &mut self,
        source: &ModelText,
        equation: &Statement,
        back: usize,
    ) -> Result<(), SyntaxError> {
        if self.slots.len() == MOST_VARIABLES {
            return equation.place.error(format!(
                "a model can have at most {MOST_VARIABLES} variables, and each step of a lag is \
                 one."
            ));
        }
        let name = &equation.name;
        let (comment, start) = source
            .start(name, back)
            .map_or(("", 0.0), |(statement, value)| (&statement.comment, value));
        let label = [comment, &equation.comment, name].into_iter().find(|text| !text.is_empty());
        self.stages.push(match back.checked_sub(1) {
            None => Stage::new(name, &short(label.unwrap_or(""))),
            Some(later) => {
                let symbol = at_step(name, -(back as i32));
                Stage { lag_of: self.slot(name, later), ..Stage::new(&symbol, &symbol) }
            }
        });
        self.slots.push((name.clone(), back));
        self.start.push(start);
        Ok(())
    }

    pub fn slot(&self, name: &str, back: usize) -> Option<usize> {
        self.slots.iter().position(|slot| slot.0 == name && slot.1 == back)
    }

    /// The index of a parameter, as it is used so many steps from now.
    pub fn parameter(&self, name: &str, step: i32) -> Option<usize> {
        self.parameters.iter().position(|parameter| match &parameter.covariate {
            Some(covariate) => covariate.column == name && covariate.step == step,
            None => parameter.key == name,
        })
    }
}
