//! A model that the user has typed. `docs/your-own-model.md` describes the language.

mod advice;
mod array_entries;
mod array_literal;
mod arrays;
mod compiler;
mod head;
mod layout;
mod lexer;
mod parser;
mod population;
mod print;
mod program;
mod scope;
mod shorthand;
pub mod source;
mod statements;
pub mod syntax;
pub mod templates;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fate::{Expected, Fate};
use super::number::Real;
use super::species::Community;
use super::symbols::bare;
use super::{CLOCK, MAX_STATES, Model, Parameter, ParameterRole, Spec, Stage};
use layout::Layout;
use program::{Program, TermKind};
use source::ModelText;
use syntax::SyntaxError;

pub const UNTITLED: &str = "Untitled model";
/// Registers that are kept on the stack, which is enough for models of LPA's size.
const FEW_REGISTERS: usize = 44;

#[derive(Debug)]
pub struct Custom {
    pub text: String,
    /// As typed.
    pub values: Vec<f64>,
    pub start: Vec<f64>,
    /// How the text was read, where that could surprise.
    pub notes: Vec<String>,
    /// Whether it was taken as a population, and why.
    pub reading: String,
    pub community: Community,
    spec: Spec,
    program: Program,
    counts: bool,
}

impl Custom {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let source = ModelText::parse(text)?;
        let layout = Layout::new(&source)?;
        let program = compiler::compile(&source, &layout)?;
        let Layout { stages, start, parameters, values, .. } = layout;
        let typeset = source.statements.iter().filter_map(print::equation).collect();
        let mut model = Self {
            text: text.into(),
            values,
            start,
            notes: source.notes.clone(),
            reading: String::new(),
            community: Community::default(),
            spec: typed_spec(stages, parameters, typeset),
            program,
            counts: false,
        };
        let guess = population::guess(&source, &model, &model.values, &model.start);
        model.counts = guess.is_population;
        model.reading = guess.in_words(&source);
        if model.counts {
            model.give_roles();
            model.program.floor_new_values();
        } else {
            model.program.subtracting.clear();
        }
        model.notes.extend(model.shared_survivors());
        model.community = Community::of(&model, &model.values, &model.start);
        model.lift_slider_ranges();
        Ok(model)
    }

    fn give_roles(&mut self) {
        let all = self.spec.parameters.iter_mut().zip(&self.values);
        for (parameter, &value) in
            all.filter(|(candidate, _)| !candidate.is_held && candidate.covariate.is_none())
        {
            let role = conventional_role(&parameter.key);
            let (low, high) = role.bounds();
            if [value, parameter.span.0, parameter.span.1].iter().all(|x| (low..=high).contains(x))
                || parameter.limits.is_none() && (low..=high).contains(&value)
            {
                parameter.role = role;
                parameter.span = (parameter.span.0.max(low), parameter.span.1.min(high));
            }
        }
    }

    fn shared_survivors(&self) -> Option<String> {
        let mut sources = Vec::new();
        let twice = self.program.terms.iter().flatten().find_map(|term| {
            let TermKind::Survivors { animals, .. } = term.kind else { return None };
            let is_known = sources.contains(&animals);
            sources.push(animals);
            self.spec.stages.get(animals).filter(|_| is_known)
        })?;
        Some(format!(
            "{} survives in two terms. Poisson-binomial noise draws each by itself, so together \
             they can hold more animals than there were.",
            twice.symbol
        ))
    }

    /// Calls `read` with every register of one step from `now`.
    #[inline(always)]
    fn evaluated<T: Real, R>(
        &self,
        parameters: &[T],
        now: &[T],
        read: impl FnOnce(&[T]) -> R,
    ) -> R {
        let zero = T::constant(0.0);
        let (mut few, mut many);
        let registers = if self.program.registers <= FEW_REGISTERS {
            few = [zero; FEW_REGISTERS];
            &mut few[..]
        } else {
            many = vec![zero; self.program.registers];
            &mut many[..]
        };
        registers[..now.len()].copy_from_slice(now);
        self.program.prepare(parameters, registers);
        self.program.evaluate(registers);
        read(registers)
    }

    /// A population that passes through zero has died out.
    #[inline(always)]
    fn stop_at_zero<T: Real>(&self, state: &mut [T]) {
        for &slot in &self.program.subtracting {
            state[slot] = state[slot].floored();
        }
    }

    /// A range that came with a template suits its own values, not the user's data. All
    /// that a fit keeps of it is that the parameter is not negative, or is a proportion.
    fn lift_slider_ranges(&mut self) {
        let title = self.title().to_owned();
        for (parameter, &value) in self.spec.parameters.iter_mut().zip(&self.values) {
            let Some((low, high)) = parameter.limits else { continue };
            if (low, high) != (0.0, 1.0) && templates::is_slider_range(&title, parameter, value) {
                parameter.limits = (low >= 0.0).then_some((0.0, ParameterRole::Free.bounds().1));
            }
        }
    }

    /// The first comment, if the text starts with one.
    pub fn title(&self) -> &str {
        let first = self.text.trim_start().lines().next().and_then(|line| line.strip_prefix('#'));
        first.map(str::trim).filter(|title| !title.is_empty()).unwrap_or(UNTITLED)
    }
}

/// The papers' names keep their meaning, so that LPA typed in is fitted as the built-in one is.
fn conventional_role(name: &str) -> ParameterRole {
    match bare(name).as_str() {
        _ if name == "V" => ParameterRole::Habitat,
        "mua" => ParameterRole::AdultMortality,
        "mul" | "mup" => ParameterRole::Mortality,
        "cel" | "cea" | "cpa" => ParameterRole::Crowding,
        _ => ParameterRole::Free,
    }
}

fn typed_spec(stages: Vec<Stage>, parameters: Vec<Parameter>, equations: Vec<String>) -> Spec {
    Spec {
        key: "custom",
        name: "Your own model",
        stages,
        parameters,
        equations,
        source: "",
        weeks_per_step: None,
        default_sweep: 0,
        default_second: 1,
        presets: &[],
    }
}

impl Model for Custom {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Each term of a sum is rounded by itself on the lattice. One with no mark is taken as births.
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
        self.evaluated(parameters, now, |registers| {
            for (slot, terms) in next.iter_mut().zip(&self.program.terms) {
                let each = terms.iter().map(|term| match term.kind {
                    TermKind::Unmarked | TermKind::Births => fate.births(registers[term.register]),
                    TermKind::Survivors { animals, chance } => {
                        fate.survivors(registers[animals], registers[chance])
                    }
                    TermKind::Lag => registers[term.register],
                });
                *slot = each.reduce(|a, b| a + b).unwrap_or(T::constant(0.0));
            }
            next[CLOCK] = registers[CLOCK] + T::constant(1.0);
        });
    }

    fn step<T: Real>(&self, parameters: &[T], now: &[T], next: &mut [T]) {
        self.flows(parameters, now, &mut Expected, next);
        self.stop_at_zero(next);
    }

    fn advance_while<T: Real>(
        &self,
        parameters: &[T],
        state: &mut [T; MAX_STATES],
        steps: usize,
        mut go_on: impl FnMut(&[T]) -> bool,
    ) {
        let size = self.dimension();
        let mut registers = vec![T::constant(0.0); self.program.registers];
        self.program.prepare(parameters, &mut registers);
        registers[..MAX_STATES].copy_from_slice(state);
        for _ in 0..steps {
            self.program.evaluate(&mut registers);
            for (slot, terms) in self.program.terms.iter().enumerate() {
                // Negated twice: a plain copy of a block becomes a slow call to the browser.
                let first = -(-registers[terms[0].register]);
                registers[slot] =
                    terms[1..].iter().fold(first, |sum, term| sum + registers[term.register]);
            }
            self.stop_at_zero(&mut registers);
            if self.program.uses_time {
                registers[CLOCK] = registers[CLOCK] + T::constant(1.0);
            }
            if !go_on(&registers[..size]) {
                break;
            }
        }
        state.copy_from_slice(&registers[..MAX_STATES]);
    }

    fn counts_animals(&self) -> bool {
        self.counts
    }

    fn uses_time(&self) -> bool {
        self.program.uses_time
    }

    fn can_overshoot(&self) -> bool {
        !self.program.subtracting.is_empty()
    }

    fn tells_births(&self) -> bool {
        self.program.terms.iter().flatten().all(|term| term.kind != TermKind::Unmarked)
    }

    fn sides(&self, parameters: &[f64], now: &[f64]) -> Vec<bool> {
        self.evaluated(parameters, now, |registers| self.program.sides(registers).collect())
    }

    fn usual_start(&self) -> &[f64] {
        &self.start
    }
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// It travels to a worker compiled, so the runner loads without the parser.
impl Serialize for Custom {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { text, values, start, notes, reading, community, spec, program, counts } = self;
        let names = (&spec.stages, &spec.parameters, &spec.equations);
        (text, values, start, notes, reading, community, names, program, counts)
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Custom {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (text, values, start, notes, reading, community, parts, program, counts) =
            Deserialize::deserialize(deserializer)?;
        let (stages, parameters, equations) = parts;
        let spec = typed_spec(stages, parameters, equations);
        Ok(Self { text, values, start, notes, reading, community, spec, program, counts })
    }
}
