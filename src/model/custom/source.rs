//! The whole text of a model: its statements, checked against each other.

use super::parser::{Body, Statement, statement};
use super::syntax::*;

/// The name of the step number.
pub const TIME: &str = "t";

pub struct ModelText {
    pub statements: Vec<Statement>,
}

impl ModelText {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        if text.chars().nth(LONGEST_TEXT).is_some() {
            return Place { line: 1, column: 1 }
                .error(format!("a model can have at most {LONGEST_TEXT} characters."));
        }
        let lines = text.trim_start_matches('\u{feff}').lines().enumerate();
        let statements = lines.filter_map(|(index, line)| statement(line, index + 1).transpose());
        let source = Self { statements: statements.collect::<Result<_, _>>()? };
        source.check_definitions()?;
        source.check_uses()?;
        Ok(source)
    }

    pub fn equations(&self) -> impl Iterator<Item = (&Statement, &Expression)> {
        self.statements.iter().filter_map(|own| {
            if let Body::Equation(body) = &own.body { Some((own, body)) } else { None }
        })
    }

    fn is_state(&self, name: &str) -> bool {
        self.equations().any(|(own, _)| own.name == name)
    }

    /// The unprimed statement about a name.
    pub fn definition(&self, name: &str) -> Option<&Statement> {
        self.statements
            .iter()
            .find(|own| own.name == name && !matches!(own.body, Body::Equation(_)))
    }

    pub fn parameters(&self) -> impl Iterator<Item = (&Statement, f64, Option<(f64, f64)>)> {
        self.statements.iter().filter_map(|own| match own.body {
            Body::Value(value, range) if !self.is_state(&own.name) => Some((own, value, range)),
            _ => None,
        })
    }

    pub fn start(&self, state: &str) -> Option<f64> {
        self.definition(state)
            .and_then(|own| if let Body::Value(value, _) = own.body { Some(value) } else { None })
    }

    fn check_definitions(&self) -> Result<(), SyntaxError> {
        for (index, own) in self.statements.iter().enumerate() {
            let (name, is_equation) = (&own.name, matches!(own.body, Body::Equation(_)));
            let same = |other: &&Statement| {
                other.name == *name && matches!(other.body, Body::Equation(_)) == is_equation
            };
            if name == TIME || function_names().any(|known| known == name) {
                let meaning = if name == TIME { "the step number" } else { "a function" };
                return own.place.error(format!("{name} is {meaning}. Choose another name."));
            }
            if let Some(first) = self.statements[..index].iter().find(same) {
                return own
                    .place
                    .error(format!("{name} is already defined on line {}.", first.place.line));
            }
            match own.body {
                Body::Intermediate(_) if self.is_state(name) => {
                    return own.place.error(format!("the start of {name} must be a plain number."));
                }
                Body::Value(value, Some((low, high))) if !(low..=high).contains(&value) => {
                    return own.place.error(format!("{name} is outside its own range."));
                }
                Body::Value(value, range)
                    if range.map_or(value.abs(), |r| r.0.abs().max(r.1.abs())) > 1e9 =>
                {
                    return own.place.error(format!("{name} must lie within a billion of zero."));
                }
                _ => {}
            }
        }
        if let Some((extra, _)) = self.equations().nth(MOST_VARIABLES) {
            return extra
                .place
                .error(format!("a model can have at most {MOST_VARIABLES} state variables."));
        }
        if let Some((extra, ..)) = self.parameters().nth(MOST_PARAMETERS) {
            return extra
                .place
                .error(format!("a model can have at most {MOST_PARAMETERS} parameters."));
        }
        match self.equations().next() {
            Some(_) => Ok(()),
            None => Place { line: 1, column: 1 }
                .error("there is no equation. Write one with a prime, such as x' = r*x."),
        }
    }

    fn check_uses(&self) -> Result<(), SyntaxError> {
        let names = || self.statements.iter().map(|own| own.name.as_str());
        let is_known = |name: &str| name == TIME || names().any(|known| known == name);
        if let Some((name, place)) =
            self.statements.iter().flat_map(|own| &own.uses).find(|used| !is_known(&used.0))
        {
            let mut splits = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
            let advice =
                match (splits.find(|(a, b)| is_known(a) && is_known(b)), nearest(name, names())) {
                    (Some((a, b)), _) => format!("Is a “*” missing, as in {a}*{b}?"),
                    _ if name == "e" => "For powers of e, write exp(…).".into(),
                    _ if ["pi", "π"].contains(&name.as_str()) => {
                        format!("Add a line: {name} = 3.14159265358979")
                    }
                    (_, Some(known)) => format!("Did you mean {known}?"),
                    _ => format!("Add a line such as {name} = 1."),
                };
            return place.error(format!("{name} is not defined. {advice}"));
        }
        match self.equations().find(|(own, _)| self.start(&own.name).is_none()) {
            Some((own, _)) => {
                own.place.error(format!("{0} has no start. Add a line such as {0} = 1.", own.name))
            }
            None => Ok(()),
        }
    }
}
