//! The whole text of a model: its statements, checked against each other.

use super::array_entries;
use super::arrays::expand;
use super::head::{Head, Left};
use super::lexer::{Lexeme, Token};
use super::parser::{Findings, Parser};
use super::program::constant;
use super::scope::{Scope, with_step};
use super::shorthand;
use super::statements::lines;
use super::syntax::*;
use crate::sorting::SharedSort;
use crate::text::listed;

const LARGEST: f64 = 1e9;
const TOP: Place = Place { line: 1, column: 1 };

pub type Range = Option<(f64, f64)>;

pub enum Body {
    /// `x' = …`
    Equation(Expression),
    /// `a = 1.4 [0, 2]`: a parameter.
    Value(f64, Range),
    /// `r = 8/3`: a parameter that a fit does not estimate.
    Formula(f64),
    /// `x = 0.1`
    Start(f64),
    Intermediate(Expression),
}

pub struct Statement {
    pub name: String,
    pub place: Place,
    pub body: Body,
    /// The step on its left side, if it has one: from t, or for a start from 0.
    pub step: Option<i32>,
    pub comment: String,
}

impl Statement {
    pub fn expression(&self) -> Option<&Expression> {
        if let Body::Equation(expression) | Body::Intermediate(expression) = &self.body {
            Some(expression)
        } else {
            None
        }
    }
}

pub struct ModelText {
    pub statements: Vec<Statement>,
    /// What the text says of itself.
    pub is_population: Option<bool>,
    /// How it was read, where that could surprise.
    pub notes: Vec<String>,
}

impl ModelText {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        if text.chars().nth(LONGEST_TEXT).is_some() {
            return TOP.error(format!("a model can have at most {LONGEST_TEXT} characters."));
        }
        let mut lines = lines(text)?;
        let mut remarks = shorthand::write_out(&mut lines)?;
        let mut heads: Vec<_> = lines.into_iter().map(Head::parse).collect::<Result<_, _>>()?;
        let says = |head: Head| head.left == Left::Population(true);
        let is_population = heads.extract_if(.., |head| head.right.is_empty()).map(says).last();
        let functions: Vec<_> =
            heads.extract_if(.., |head| matches!(head.left, Left::Function(_))).collect();
        find_equations(&mut heads)?;
        let equations = heads.iter().filter(|head| head.is_equation);
        let mut states = equations.map(|head| head.name.clone()).collect();
        let arrays = array_entries::take(&mut heads, &mut states)?;
        let mut scope = Scope::new(&heads, states);
        arrays.iter().for_each(|array| scope.add_array(&array.name));
        functions.into_iter().try_for_each(|function| scope.add_function(function))?;
        let mut findings = Findings::default();
        let read = |head| statement(head, &scope, &mut findings);
        let mut statements = heads.into_iter().map(read).collect::<Result<_, _>>()?;
        if !arrays.is_empty() {
            let parsed = arrays.into_iter().map(|array| array.parse(&scope, &mut findings));
            statements = expand(statements, &parsed.collect::<Result<Vec<_>, _>>()?)?;
        }
        remarks.dedup();
        remarks.extend(notes(&findings));
        let mut source = Self { statements, is_population, notes: remarks };
        source.settle_parameters(&findings)?;
        source.settle_starts()?;
        Ok(source)
    }

    pub fn equations(&self) -> impl Iterator<Item = (&Statement, &Expression)> {
        self.statements.iter().filter_map(|statement| {
            if let Body::Equation(body) = &statement.body { Some((statement, body)) } else { None }
        })
    }

    pub fn intermediate(&self, name: &str) -> Option<(&Statement, &Expression)> {
        self.statements.iter().find_map(|statement| match &statement.body {
            Body::Intermediate(body) if statement.name == name => Some((statement, body)),
            _ => None,
        })
    }

    /// Formulas come last, so that the first plain number is what a diagram varies.
    pub fn parameters(&self) -> impl Iterator<Item = (&Statement, f64, Range)> {
        let plain = self.statements.iter().filter_map(|statement| match statement.body {
            Body::Value(value, range) => Some((statement, value, range)),
            _ => None,
        });
        plain.chain(self.statements.iter().filter_map(|statement| match statement.body {
            Body::Formula(value) => Some((statement, value, None)),
            _ => None,
        }))
    }

    /// The value of a variable so many steps before the start, or the nearest later one given.
    pub fn start(&self, state: &str, back: usize) -> Option<(&Statement, f64)> {
        let given = self.statements.iter().filter_map(|statement| match statement.body {
            Body::Start(value) if statement.name == state => Some((statement, value)),
            _ => None,
        });
        let step = |statement: &Statement| statement.step.unwrap_or(0);
        given
            .filter(|(statement, _)| step(statement) >= -(back as i32))
            .min_by_key(|(statement, _)| step(statement))
    }

    fn uses(&self, name: &str) -> bool {
        let mut all = self.statements.iter().filter_map(Statement::expression);
        all.any(|expression| expression.has(&|part| part.name() == Some(name)))
    }

    /// The length of a lag has no slider, and nor has a formula that there is no room for.
    fn settle_parameters(&mut self, findings: &Findings) -> Result<(), SyntaxError> {
        let surplus =
            self.parameters().skip(MOST_PARAMETERS).map(|(statement, ..)| statement.name.clone());
        let surplus: Vec<_> = surplus.collect();
        for statement in &mut self.statements {
            let value = match statement.body {
                Body::Value(value, _) if findings.lengths.contains(&statement.name) => value,
                Body::Formula(value) if surplus.contains(&statement.name) => value,
                Body::Value(..) if surplus.contains(&statement.name) => {
                    let message = format!("a model can have at most {MOST_PARAMETERS} parameters.");
                    return statement.place.error(message);
                }
                _ => continue,
            };
            let size = Expression::Number(value.abs());
            statement.body = Body::Intermediate(if value < 0.0 {
                Expression::Negate(size.into())
            } else {
                size
            });
        }
        Ok(())
    }

    /// `N0` or `N_t` is the start of an N that has no other. The latest step given is then step 0.
    fn settle_starts(&mut self) -> Result<(), SyntaxError> {
        let states: Vec<_> = self
            .equations()
            .map(|(statement, _)| (statement.name.clone(), statement.place))
            .collect();
        let is_start = |statement: &Statement| matches!(statement.body, Body::Start(_));
        for (state, _) in &states {
            let spellings = ["0", "_0"].map(|ending| format!("{state}{ending}"));
            let stand_in =
                self.parameters().find(|(statement, ..)| spellings.contains(&statement.name));
            let Some((statement, value, _)) = stand_in.filter(|_| self.start(state, 0).is_none())
            else {
                continue;
            };
            let spelt = statement.name.clone();
            let place = statement.place;
            let comment = statement.comment.clone();
            if !self.uses(&spelt) {
                self.statements.retain(|statement| statement.name != spelt);
            }
            let name = state.clone();
            let body = Body::Start(value);
            self.statements.push(Statement { name, place, body, step: Some(0), comment });
        }
        let steps = self
            .statements
            .iter()
            .filter(|statement| is_start(statement))
            .filter_map(|statement| statement.step);
        let latest = steps.max().unwrap_or(0).max(0);
        let uses_time = self.uses(TIME);
        for statement in self.statements.iter_mut().filter(|statement| is_start(statement)) {
            if uses_time && statement.step > Some(0) {
                let message =
                    format!("t counts from 0, so give the start as {}[0].", statement.name);
                return statement.place.error(message);
            }
            statement.step = Some(statement.step.map_or(0, |step| step - latest));
        }
        for (index, statement) in self.statements.iter().enumerate() {
            let key = |statement: &Statement| {
                (
                    matches!(statement.body, Body::Equation(_)),
                    statement.step.filter(|_| is_start(statement)),
                )
            };
            let same =
                |other: &&Statement| other.name == statement.name && key(other) == key(statement);
            if let Some(first) = self.statements[..index].iter().find(same) {
                let name = &statement.name;
                let line = first.place.line;
                return statement.place.error(format!("{name} is already defined on line {line}."));
            }
        }
        // Not 1, which with the other values that are advised would often be an equilibrium.
        match states.into_iter().find(|(state, _)| self.start(state, 0).is_none()) {
            Some((state, place)) => Err(SyntaxError {
                place,
                message: format!("{state} has no start. Add a line such as {state} = 0.5."),
                line: Some(format!("{state} = 0.5")),
            }),
            None => Ok(()),
        }
    }
}

/// Which statements give a variable's next value. `N[t] = …` does so if it looks back at itself, or
/// looks back at all in a text where nothing looks forward. Otherwise it names an expression.
fn find_equations(heads: &mut [Head]) -> Result<(), SyntaxError> {
    let is_forward = |head: &Head| matches!(head.left, Left::Primed | Left::At { offset: 1.., .. });
    let primed = heads.iter().filter(|head| head.left == Left::Primed);
    let primed: Vec<_> = primed.map(|head| head.name.clone()).collect();
    let indexed = heads.iter().filter(|head| matches!(head.left, Left::At { .. }));
    let indexed: Vec<_> = indexed.map(|head| head.name.clone()).collect();
    let any_forward = heads.iter().any(is_forward);
    for head in
        heads.iter_mut().filter(|head| head.left == Left::Plain && !primed.contains(&head.name))
    {
        let Some((base, letter)) = with_step(&head.name) else { continue };
        let starts = letter == TIME && indexed.iter().any(|other| other == base);
        if starts || !any_forward && !head.looks_back(&letter).is_empty() {
            head.name = base.into();
            head.left = Left::At { letter, offset: 0 };
        }
    }
    let is_equation = |head: &Head| match &head.left {
        Left::At { letter, offset: 0 } => {
            let earlier = head.looks_back(letter);
            earlier.contains(&head.name.as_str()) || !any_forward && !earlier.is_empty()
        }
        _ => is_forward(head),
    };
    heads.iter_mut().for_each(|head| head.is_equation = is_equation(head));
    match heads.iter().any(|head| head.is_equation) {
        true => Ok(()),
        false => TOP.error(
            "there is no equation for a next value. Write one such as x' = r*x or x[t+1] = r*x[t].",
        ),
    }
}

fn statement(
    Head { name, place, left, mut right, comment, is_equation }: Head,
    scope: &Scope,
    findings: &mut Findings,
) -> Result<Statement, SyntaxError> {
    if name == TIME || RESERVED.contains(&name.as_str()) {
        let meaning = if name == TIME { "the step number" } else { "a function" };
        return place.error(format!("{name} is {meaning}. Choose another name."));
    }
    let range = if is_equation { None } else { take_range(&mut right)? };
    let expression = Parser::parse(right, scope, findings)?;
    let is_plain = match &expression {
        Expression::Negate(inner) => matches!(**inner, Expression::Number(_)),
        other => matches!(other, Expression::Number(_)),
    };
    let reach = |value: f64| range.map_or(value.abs(), |ends| ends.0.abs().max(ends.1.abs()));
    let is_state = scope.is_state(&name);
    let body = match constant(&expression) {
        _ if is_equation => Body::Equation(expression),
        _ if !is_state && matches!(left, Left::Start(_)) => {
            return place.error(format!("{name} has a start but no equation."));
        }
        Some(value) if range.is_some_and(|(low, high)| !(low..=high).contains(&value)) => {
            return place.error(format!("{name} is outside its own range."));
        }
        Some(value) if reach(value) <= LARGEST => match () {
            () if is_state => Body::Start(value),
            () if is_plain || range.is_some() => Body::Value(value, range),
            () => Body::Formula(value),
        },
        Some(_) if is_plain || is_state || range.is_some() => {
            return place.error(format!("{name} must lie within a billion of zero."));
        }
        _ if is_state => return place.error(format!("the start of {name} must be a number.")),
        _ if range.is_some() => return place.error("only a number can have a range."),
        _ => Body::Intermediate(expression),
    };
    let step = match left {
        Left::At { offset, .. } if !matches!(body, Body::Start(_)) => Some(offset),
        Left::Start(step) => Some(step),
        _ => None,
    };
    Ok(Statement { name, place, body, step, comment })
}

/// Takes a closing `[0, 4]` off a right side.
fn take_range(right: &mut Vec<Lexeme>) -> Result<Range, SyntaxError> {
    use Token::{End, Number, Sign};
    let Some(open) = right.iter().rposition(|lexeme| lexeme.token == Sign('[')) else {
        return Ok(None);
    };
    let tokens: Vec<_> = right.iter().map(|lexeme| &lexeme.token).collect();
    let end = |part: &[&Token]| match part {
        [Number(value)] => Some(*value),
        [Sign('-'), Number(value)] => Some(-value + 0.0),
        _ => None,
    };
    let ends: Option<Vec<_>> = match &tokens[open + 1..] {
        [inside @ .., Sign(']'), End] => {
            inside.split(|token| **token == Sign(',')).map(end).collect()
        }
        _ => None,
    };
    let has_name = tokens.iter().any(|token| matches!(token, Token::Name(_)));
    let place = right[open].place;
    match ends.as_deref() {
        Some(&[low, high]) if low < high => {
            right.drain(open..right.len() - 1);
            Ok(Some((low, high)))
        }
        Some([_, _]) => place.error("a range goes from low to high."),
        _ if !has_name && end(&tokens[..open]).is_some() => {
            place.error("a range looks like [0, 4].")
        }
        _ => Ok(None),
    }
}

fn notes(findings: &Findings) -> Vec<String> {
    let mut products = findings.products.clone();
    products.order_by(Ord::cmp);
    products.dedup();
    let products = listed(products.iter().map(|(name, factors)| format!("{name} as {factors}")));
    let notes = [
        findings.raises_own_e.then(|| {
            "Warning: this model defines e, so e^(…) is a power of your e. For the exponential, \
             write exp(…)."
                .into()
        }),
        (!products.is_empty()).then(|| format!("Read {products}.")),
    ];
    notes.into_iter().flatten().collect()
}
