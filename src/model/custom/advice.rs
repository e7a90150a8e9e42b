//! What to say of a name that is not defined. Where the name could mean two things, both are
//! given, since advice that guessed would lead to a different model.

use super::lexer::{Lexeme, Token};
use super::scope::{Scope, with_step};
use super::syntax::{NOISE_ADVICE, Place, SyntaxError, function_names, nearest};
use crate::model::symbols::parts;

const RANDOM: &str = "rnorm rlnorm runif rpois rbinom rnbinom rgamma rand randn random normal \
    Normal poisson Poisson binomial Binomial";
/// Each would otherwise pass for a product.
const NOT_PRODUCTS: [&str; 4] = ["dt", "asin", "acos", "atanh"];

/// The use of a name that has no meaning by itself.
pub struct UnknownName<'a> {
    pub name: &'a str,
    pub place: Place,
    pub next: &'a Lexeme,
    /// Whether a step follows, as in `rain[t]`.
    pub has_step: bool,
}

/// A letter, with or without a subscript.
fn is_symbol(name: &str) -> bool {
    parts(name).0.trim_end_matches(|letter: char| letter.is_ascii_digit()).chars().count() == 1
}

impl<'a> UnknownName<'a> {
    /// Its factors, if it can only be a product.
    pub fn factors(&self, scope: &Scope) -> Result<Vec<&'a str>, SyntaxError> {
        let Self { name, place, .. } = *self;
        if RANDOM.split_whitespace().any(|random| random == name) && self.is_called() {
            return place.error(format!("{name} draws at random. {NOISE_ADVICE}"));
        }
        let mut ways = scope.products(name, &self.next.token);
        ways.retain(|_| !NOT_PRODUCTS.contains(&name));
        match &ways[..] {
            [] => Err(self.undefined(scope)),
            [only] => match only[..] {
                [.., state, step]
                    if scope.is_state(state)
                        && !scope.is_defined(step)
                        && scope.counts_steps(step) =>
                {
                    place.error(format!(
                        "{name} could mean {state} at step {step}, or {state} times {step}. Write \
                     {state}[{step}] or {state}*{step}."
                    ))
                }
                _ => Ok(only.clone()),
            },
            [one, other, ..] => place.error(format!(
                "{name} could be {} or {}. Write the “*”.",
                one.join("*"),
                other.join("*")
            )),
        }
    }

    fn is_called(&self) -> bool {
        self.next.token == Token::Sign('(') && !self.next.follows_space && !self.has_step
    }

    /// The unknown factor, and the whole product, if the rest of the name has a state variable.
    fn partly_known(&self, scope: &Scope) -> Option<(&'a str, String)> {
        let name = self.name;
        let mut splits = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
        splits.find_map(|(left, right)| {
            let is_short = left.chars().count() <= 3 && right.starts_with(char::is_uppercase);
            let rest = scope.products(right, &self.next.token).into_iter().next();
            match rest.filter(|pieces| pieces.iter().any(|piece| scope.names_state(piece))) {
                _ if parts(name).0.chars().count() == 1 || left.ends_with('_') => None,
                Some(rest) if is_symbol(left) || is_short => {
                    Some((left, format!("{left}*{}", rest.join("*"))))
                }
                _ => (scope.names_state(left)
                    && is_symbol(right)
                    && right.starts_with(char::is_alphabetic))
                .then(|| (right, format!("{left}*{right}"))),
            }
        })
    }

    fn undefined(&self, scope: &Scope) -> SyntaxError {
        let name = self.name;
        let mut line = None;
        let functions = function_names().collect::<Vec<_>>().join(", ");
        let series = with_step(name).filter(|(_, letter)| scope.letters.contains(letter));
        let series = series.map(|(base, _)| base).or(self.has_step.then_some(name));
        let add = format!("add a line such as {name} = 1");
        let advice = if name == "e" {
            format!("If it is a parameter, {add}. For Euler's number, write e^1.")
        } else if let Some((factor, product)) = self.partly_known(scope) {
            format!(
                "If it means {product}, add a line such as {factor} = 1. If it is one name, \
                 define {name} instead."
            )
        } else if let Some(base) = series {
            format!(
                "If it is a variable, give it an equation. If it is a column of your data, add \
                 its usual value, such as {base} = 1. If it is random: {}",
                NOISE_ADVICE.replacen('L', "l", 1)
            )
        } else if self.is_called() && !is_symbol(name) {
            let near = nearest(name, function_names())
                .map(|function| format!(" Did you mean {function}?"));
            format!(
                "The known functions are {functions}.{} If it is a number that multiplies the \
                 bracket, write {name}*(…).",
                near.unwrap_or_default()
            )
        } else if let Some(near) = nearest(name, scope.defined.iter().map(String::as_str)) {
            format!("Did you mean {near}? If not, {add}.")
        } else if self.is_called() {
            format!("If it multiplies the bracket, {add}. The known functions are {functions}.")
        } else {
            line = Some(format!("{name} = 1"));
            format!("Add a line such as {name} = 1.")
        };
        SyntaxError { place: self.place, message: format!("{name} is not defined. {advice}"), line }
    }
}
