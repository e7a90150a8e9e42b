//! Expressions as text that parses back to them, and as MathML.

use std::fmt;

use super::syntax::{Expression, FUNCTIONS, Operator};
use crate::model::number::Function;
use crate::model::symbols::parts;
use crate::text::{escaped, exact};

const SUM: u8 = 0;
const PRODUCT: u8 = 1;
const SIGNED: u8 = 2;
const POWER: u8 = 3;
const ATOM: u8 = 4;

/// An operator's sign, its own binding, and the least binding of each side that needs no brackets.
fn grammar(operator: Operator) -> (&'static str, u8, [u8; 2]) {
    match operator {
        Operator::Add => (" + ", SUM, [SUM, PRODUCT]),
        Operator::Subtract => (" - ", SUM, [SUM, PRODUCT]),
        Operator::Multiply => ("*", PRODUCT, [PRODUCT, SIGNED]),
        Operator::Divide => ("/", PRODUCT, [PRODUCT, SIGNED]),
        Operator::Power => ("^", POWER, [ATOM, SIGNED]),
        Operator::Min => ("min", ATOM, [SUM, SUM]),
        Operator::Max => ("max", ATOM, [SUM, SUM]),
    }
}

fn binding(expression: &Expression) -> u8 {
    match expression {
        Expression::Negate(_) => SIGNED,
        Expression::Binary(operator, _) => grammar(*operator).1,
        _ => ATOM,
    }
}

fn function_name(function: Function) -> &'static str {
    FUNCTIONS.iter().find(|known| known.1 == function).map_or("", |known| known.0)
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let side = |inner: &Self, least: u8| {
            if binding(inner) < least { format!("({inner})") } else { inner.to_string() }
        };
        match self {
            Self::Number(value) => out.write_str(&exact(*value)),
            Self::Name(name) => out.write_str(name),
            Self::Negate(inner) => write!(out, "-{}", side(inner, SIGNED)),
            Self::Exp(inner) => write!(out, "exp({inner})"),
            Self::Call(function, inner) => write!(out, "{}({inner})", function_name(*function)),
            Self::Binary(operator, sides) => match grammar(*operator) {
                (name, ATOM, _) => write!(out, "{name}({}, {})", sides[0], sides[1]),
                (sign, _, least) => {
                    write!(out, "{}{sign}{}", side(&sides[0], least[0]), side(&sides[1], least[1]))
                }
            },
        }
    }
}

fn name_markup(name: &str) -> String {
    match parts(name) {
        (base, "") => format!("<mi>{}</mi>", escaped(base)),
        (base, subscript) => {
            format!("<msub><mi>{}</mi><mtext>{}</mtext></msub>", escaped(base), escaped(subscript))
        }
    }
}

fn fenced(open: char, inside: &str, close: char) -> String {
    let stretchy = inside.contains("<mfrac>");
    format!(
        "<mrow><mo stretchy='{stretchy}'>{open}</mo>{inside}<mo stretchy='{stretchy}'>\
         {close}</mo></mrow>"
    )
}

fn markup(expression: &Expression) -> String {
    let side = |inner: &Expression, least: u8| {
        if binding(inner) < least { fenced('(', &markup(inner), ')') } else { markup(inner) }
    };
    let applied =
        |name: &str, inside: String| format!("<mi>{name}</mi>{}", fenced('(', &inside, ')'));
    let row = match expression {
        Expression::Number(value) => format!("<mn>{}</mn>", exact(*value)),
        Expression::Name(name) => name_markup(name),
        Expression::Negate(inner) => format!("<mo form='prefix'>−</mo>{}", side(inner, POWER)),
        Expression::Exp(inner) => applied("exp", markup(inner)),
        Expression::Call(Function::Sqrt, inner) => format!("<msqrt>{}</msqrt>", markup(inner)),
        Expression::Call(Function::Abs, inner) => fenced('|', &markup(inner), '|'),
        Expression::Call(function, inner) => applied(function_name(*function), markup(inner)),
        Expression::Binary(operator, sides) => {
            let ([left, right], (sign, _, least)) = (&**sides, grammar(*operator));
            // A minus sign straight after another sign, or after a factor, needs brackets to be
            // read.
            let after = || match right.to_string().starts_with('-') {
                true => fenced('(', &markup(right), ')'),
                false => side(right, least[1]),
            };
            match operator {
                Operator::Divide => format!("<mfrac>{}{}</mfrac>", markup(left), markup(right)),
                Operator::Power => format!("<msup>{}{}</msup>", side(left, ATOM), markup(right)),
                Operator::Min | Operator::Max => {
                    applied(sign, format!("{}<mo>,</mo>{}", markup(left), markup(right)))
                }
                Operator::Multiply => {
                    let numeric = right.to_string().starts_with(|c: char| c.is_ascii_digit());
                    [
                        side(left, least[0]).as_str(),
                        if numeric { "<mo>⋅</mo>" } else { "<mspace width='0.18em'/>" },
                        &after(),
                    ]
                    .concat()
                }
                _ => {
                    format!("{}<mo>{}</mo>{}", markup(left), sign.trim().replace('-', "−"), after())
                }
            }
        }
    };
    format!("<mrow>{row}</mrow>")
}

pub fn equation(name: &str, primed: bool, expression: &Expression) -> String {
    let prime = if primed { "<mo lspace='0.1em'>′</mo>" } else { "" };
    format!("{}{prime}<mo>=</mo>{}", name_markup(name), markup(expression))
}
