//! The left side of a statement, which is read before any right side so that all names are known.

use super::lexer::{FRACTION, Lexeme, Token};
use super::statements::{Line, closing, split};
use super::syntax::{Place, SyntaxError, TIME};

/// Letters that books count steps with.
pub const STEP_LETTERS: [&str; 5] = [TIME, "n", "k", "i", "j"];

#[derive(Clone, Debug, PartialEq)]
pub enum Left {
    /// `r =`
    Plain,
    /// `N' =`
    Primed,
    /// `N[t+1] =`
    At { letter: String, offset: i32 },
    /// `N[0] =`
    Start(i32),
    /// `f(x, y) =`, with the names of its arguments.
    Function(Vec<String>),
    /// `population: yes`
    Population(bool),
}

#[derive(Clone)]
pub struct Head {
    pub name: String,
    pub place: Place,
    pub left: Left,
    /// What follows the “=”, ending with `End`.
    pub right: Vec<Lexeme>,
    pub comment: String,
    /// Whether it gives a variable's next value, which only the whole text can tell.
    pub is_equation: bool,
}

impl Head {
    pub fn parse(Line { lexemes, comment }: Line) -> Result<Self, SyntaxError> {
        use Token::{End, Name, Number, Sign};
        let tokens: Vec<_> = lexemes.iter().map(|lexeme| lexeme.token.clone()).collect();
        let place = lexemes[0].place;
        let Name(name) = &tokens[0] else {
            return place.error("a line starts with a name, as in x' = r*x or r = 2.");
        };
        if let Some(variable) = differentiated(&tokens) {
            return place.error(format!(
                "this is a differential equation, and Beetle Lab runs maps, which move in steps. \
                 The map {variable}' = {variable} + h*(…), with your right side in the brackets, \
                 follows it if the step h is small. With a large h it can cycle where yours cannot."
            ));
        }
        let whole = |value: f64| (value.fract() == 0.0 && value < 1e3).then_some(value as i32);
        let at = |letter: &String, offset| Left::At { letter: letter.clone(), offset };
        let (left, length) = match &tokens[1..] {
            [Sign(':'), rest @ ..] if name.eq_ignore_ascii_case("population") => match rest {
                [Name(word), End] if word == "yes" || word == "no" => {
                    let left = Left::Population(word == "yes");
                    let (name, right, is_equation) = Default::default();
                    return Ok(Self { name, place, left, right, comment, is_equation });
                }
                _ => return place.error("write “population: yes” or “population: no”."),
            },
            [Sign('\''), ..] => (Some(Left::Primed), 2),
            [Sign('[' | '('), inside @ ..] => match inside {
                [Name(letter), Sign('+'), Number(by), Sign(']' | ')'), ..] => {
                    (whole(*by).map(|by| at(letter, by)), 6)
                }
                [Name(letter), Sign(']' | ')'), ..] if STEP_LETTERS.contains(&letter.as_str()) => {
                    (Some(at(letter, 0)), 4)
                }
                [Number(step), Sign(']' | ')'), ..] => (whole(*step).map(Left::Start), 4),
                [Sign('-'), Number(step), Sign(']' | ')'), ..] => {
                    (whole(*step).map(|step| Left::Start(-step)), 5)
                }
                _ => function(&lexemes[1..]),
            },
            [Sign('+'), Number(1.0), Sign('='), ..] if name.ends_with(['t', 'n']) => {
                let (base, letter) = name.split_at(name.len() - 1);
                let base = base.trim_end_matches('_');
                return place.error(format!(
                    "where the subscript ends is not clear. Write {base}[{letter}+1] here, and \
                     {base}[{letter}] or {base}[{letter}-1] on the right."
                ));
            }
            _ => (Some(Left::Plain), 1),
        };
        let Some(left) = left else {
            return lexemes[1].place.error(format!(
                "the left side takes a step, as in {name}[t+1] or {name}[0], or the arguments of a \
                 function, as in {name}(x)."
            ));
        };
        let right = match &tokens[length..] {
            [Sign('='), ..] => &lexemes[length + 1..],
            [Sign('<'), Sign('-'), ..] | [Sign(':'), Sign('='), ..] => &lexemes[length + 2..],
            _ if left == Left::Plain && !tokens.contains(&Sign('=')) => {
                return lexemes[length].place.error(format!(
                    "“=” is missing: write {name}' = … for its next value, or {name} = … to define \
                     it."
                ));
            }
            _ => {
                return lexemes[length].place.error(
                    "“=” is missing here. Only one name stands on the left, so solve for it first.",
                );
            }
        };
        Ok(Self {
            name: name.clone(),
            place,
            left,
            right: right.to_vec(),
            comment,
            is_equation: false,
        })
    }

    /// The names that its right side takes at an earlier step.
    pub fn looks_back(&self, letter: &str) -> Vec<&str> {
        use Token::{Name, Sign};
        let earlier =
            self.right.windows(4).filter_map(|run| match [0, 1, 2, 3].map(|i| &run[i].token) {
                [Name(name), Sign('[' | '('), Name(index), Sign('-')] if index == letter => {
                    Some(name)
                }
                _ => None,
            });
        earlier.map(String::as_str).collect()
    }
}

/// The left side `f(x, y)`, from its bracket on, and how many tokens it has in all.
fn function(lexemes: &[Lexeme]) -> (Option<Left>, usize) {
    let end = closing(lexemes).filter(|_| lexemes[0].is('('));
    let name = |part: &[Lexeme]| part.first().filter(|_| part.len() == 1)?.name().map(String::from);
    let names = end.and_then(|end| split(&lexemes[1..end], ",").into_iter().map(name).collect());
    (names.map(Left::Function), end.unwrap_or(0) + 2)
}

/// N, if the statement begins with dN/dt.
fn differentiated(tokens: &[Token]) -> Option<&str> {
    use Token::{Name, Sign};
    let (above, below) = match tokens {
        [Name(above), Sign('/'), Name(below), ..] => (above, below),
        [Name(operator), _, Name(above), _, _, Name(below), ..] if operator == FRACTION => {
            (above, below)
        }
        _ => return None,
    };
    above.strip_prefix('d').filter(|_| below == "dt")
}
