//! A model that the user has typed. `docs/your-own-model.md` describes the language.

mod lexer;
pub mod parser;
mod print;
mod program;
mod source;
pub mod syntax;
pub mod templates;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fate::Fate;
use super::number::Real;
use super::symbols::bare;
use super::{CLOCK, MAX_STATES, Model, Parameter, ParameterRole, Spec, Stage};
use parser::Body;
use program::Program;
use source::ModelText;
use syntax::SyntaxError;

/// Registers that are kept on the stack, which is enough for models of LPA's size.
const FEW_REGISTERS: usize = 40;

#[derive(Debug)]
pub struct Custom {
    pub text: String,
    /// As typed.
    pub values: Vec<f64>,
    pub start: Vec<f64>,
    spec: Spec,
    program: Program,
    counts: bool,
}

impl Custom {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let source = ModelText::parse(text)?;
        let mut model = Self {
            text: text.into(),
            values: source.parameters().map(|(_, value, _)| value).collect(),
            start: source.equations().filter_map(|(own, _)| source.start(&own.name)).collect(),
            spec: spec(&source),
            program: Program::compile(&source)?,
            counts: false,
        };
        model.counts = model.behaves_as_population();
        for (parameter, &value) in
            model.spec.parameters.iter_mut().zip(&model.values).filter(|_| model.counts)
        {
            let role = conventional_role(&parameter.key);
            let (low, high) = role.bounds();
            if [value, parameter.span.0, parameter.span.1].iter().all(|x| (low..=high).contains(x))
                || parameter.limits.is_none() && (low..=high).contains(&value)
            {
                (parameter.role, parameter.span) =
                    (role, (parameter.span.0.max(low), parameter.span.1.min(high)));
            }
        }
        model.lift_slider_ranges();
        Ok(model)
    }

    /// A range that came with a template suits its illustrative values, not the user's data. All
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
        first.map(str::trim).filter(|title| !title.is_empty()).unwrap_or("Untitled model")
    }

    /// Whether nothing comes of nothing, the typed run stays positive, and the map is not its own
    /// mirror image. Then zero is extinction, and negative equilibria are of no interest.
    fn behaves_as_population(&self) -> bool {
        let after = |sign: f64, steps: usize| {
            let (mut state, mut negative) = ([0.0; MAX_STATES], false);
            state.iter_mut().zip(&self.start).for_each(|(slot, count)| *slot = sign * count);
            self.advance(&self.values, &mut state, steps, |now| {
                negative |= now.iter().any(|&x| x < 0.0)
            });
            (state[..self.dimension()].to_vec(), negative)
        };
        let mirrored = after(1.0, 1).0.iter().zip(after(-1.0, 1).0).all(|(a, b)| *a == -b);
        self.start.iter().all(|&count| count >= 0.0)
            && after(0.0, 1).0.iter().all(|&count| count == 0.0 || count.is_nan())
            && !after(1.0, 200).1
            && !mirrored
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

fn spec(source: &ModelText) -> Spec {
    let short = |comment: &str| comment.chars().take(40).collect::<String>();
    let stage = |(own, _): (&parser::Statement, _)| {
        let comments = [
            source.definition(&own.name).map_or("", |start| &start.comment),
            &own.comment,
            &own.name,
        ];
        Stage::new(
            &own.name,
            &short(comments.into_iter().find(|text| !text.is_empty()).unwrap_or("")),
        )
    };
    let parameter = |(own, value, limits): (&parser::Statement, f64, Option<_>)| {
        let twice = (2.0 * value).clamp(-1e9, 1e9);
        let span = limits.unwrap_or(if value == 0.0 {
            (0.0, 1.0)
        } else {
            (twice.min(0.0), twice.max(0.0))
        });
        Parameter {
            limits,
            ..Parameter::new(&own.name, &short(&own.comment), ParameterRole::Free, span)
        }
    };
    let typeset = source.statements.iter().filter_map(|own| match &own.body {
        Body::Equation(expression) => Some(print::equation(&own.name, true, expression)),
        Body::Intermediate(expression) => Some(print::equation(&own.name, false, expression)),
        Body::Value(..) => None,
    });
    let stages = source.equations().map(stage).collect();
    typed_spec(stages, source.parameters().map(parameter).collect(), typeset.collect())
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

    /// Each term of a sum is rounded by itself on the lattice, and is Poisson under that noise.
    fn flows<T: Real>(&self, parameters: &[T], now: &[T], fate: &mut impl Fate<T>, next: &mut [T]) {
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
        for (slot, terms) in next.iter_mut().zip(&self.program.terms) {
            *slot = terms
                .iter()
                .map(|&term| fate.births(registers[term]))
                .reduce(|a, b| a + b)
                .unwrap_or(zero);
        }
        next[CLOCK] = registers[CLOCK] + T::constant(1.0);
    }

    fn advance_while<T: Real>(
        &self,
        parameters: &[T],
        state: &mut [T; MAX_STATES],
        steps: usize,
        mut go_on: impl FnMut(&[T]) -> bool,
    ) {
        let (size, mut registers) =
            (self.dimension(), vec![T::constant(0.0); self.program.registers]);
        self.program.prepare(parameters, &mut registers);
        registers[..MAX_STATES].copy_from_slice(state);
        for _ in 0..steps {
            self.program.evaluate(&mut registers);
            for (slot, terms) in self.program.terms.iter().enumerate() {
                // Negated twice: a plain copy of a block becomes a slow call to the browser.
                let first = -(-registers[terms[0]]);
                registers[slot] = terms[1..].iter().fold(first, |sum, &term| sum + registers[term]);
            }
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
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// It travels to a worker compiled, so the runner loads without the parser.
impl Serialize for Custom {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { text, values, start, spec, program, counts } = self;
        let names = (&spec.stages, &spec.parameters, &spec.equations);
        (text, values, start, names, program, counts).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Custom {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (text, values, start, (stages, parameters, equations), program, counts) =
            Deserialize::deserialize(deserializer)?;
        let spec = typed_spec(stages, parameters, equations);
        Ok(Self { text, values, start, spec, program, counts })
    }
}
