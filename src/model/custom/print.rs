//! Expressions as text that parses back to them, and as MathML.

use std::fmt;

use super::layout::at_step;
use super::source::{Body, Statement};
use super::syntax::{ArrayOperation, Expression, FUNCTIONS, Operator};
use crate::model::number::Function;
use crate::model::symbols::parts;
use crate::text::{escaped, exact};

const COMPARISON: u8 = 0;
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const SIGNED: u8 = 3;
const POWER: u8 = 4;
const ATOM: u8 = 5;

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
        Operator::Mod => ("mod", ATOM, [SUM, SUM]),
        Operator::Less => (" < ", COMPARISON, [SUM, SUM]),
        Operator::AtMost => (" ≤ ", COMPARISON, [SUM, SUM]),
        Operator::Greater => (" > ", COMPARISON, [SUM, SUM]),
        Operator::AtLeast => (" ≥ ", COMPARISON, [SUM, SUM]),
        Operator::Equal => (" == ", COMPARISON, [SUM, SUM]),
        Operator::Unequal => (" ≠ ", COMPARISON, [SUM, SUM]),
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
            Self::Pi => out.write_str("π"),
            Self::Name(name) => out.write_str(name),
            Self::At(name, step) => out.write_str(&at_step(name, *step)),
            Self::If(arguments) => {
                write!(out, "if({}, {}, {})", arguments[0], arguments[1], arguments[2])
            }
            Self::OfArrays(ArrayOperation::Sum, parts) => write!(out, "sum({})", parts[0]),
            Self::OfArrays(ArrayOperation::Each, parts) => {
                write!(out, "(({}) .* ({}))", parts[0], parts[1])
            }
            Self::Births(mean) => write!(out, "births({mean})"),
            Self::Survivors(arguments) => {
                write!(out, "survivors({}, {})", arguments[0], arguments[1])
            }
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

fn name_markup(name: &str, step: Option<i32>) -> String {
    let (base, label) = parts(name);
    let label = (!label.is_empty()).then(|| format!("<mtext>{}</mtext>", escaped(label)));
    let step = step.map(|step| match step {
        0 => "<mi>t</mi>".into(),
        _ => format!(
            "<mi>t</mi><mo>{}</mo><mn>{}</mn>",
            if step < 0 { '−' } else { '+' },
            step.abs()
        ),
    });
    let below: Vec<_> = label.into_iter().chain(step).collect();
    match format!("<mi>{}</mi>", escaped(base)) {
        base if below.is_empty() => base,
        base => format!("<msub>{base}<mrow>{}</mrow></msub>", below.join("<mo>,</mo>")),
    }
}

fn labelled(term: &str, label: &str) -> String {
    format!("<munder>{term}<mtext class='mark'>{label}</mtext></munder>")
}

fn fenced(open: char, inside: &str, close: char) -> String {
    let stretchy = inside.contains("<mfrac>") || inside.contains("<mtable>");
    format!(
        "<mrow><mo stretchy='{stretchy}'>{open}</mo>{inside}<mo stretchy='{stretchy}'>\
         {close}</mo></mrow>"
    )
}

fn markup(expression: &Expression) -> String {
    let side = |inner: &Expression, least: u8| {
        let is_loose = binding(inner) < least || matches!(inner, Expression::If(_));
        if is_loose { fenced('(', &markup(inner), ')') } else { markup(inner) }
    };
    let applied =
        |name: &str, inside: String| format!("<mi>{name}</mi>{}", fenced('(', &inside, ')'));
    let row = match expression {
        Expression::Number(value) => format!("<mn>{}</mn>", exact(*value)),
        Expression::Pi => "<mi>π</mi>".into(),
        Expression::Name(name) => name_markup(name, None),
        Expression::At(name, step) => name_markup(name, Some(*step)),
        Expression::If(arguments) => {
            let [condition, then, otherwise] = arguments.each_ref().map(markup);
            format!(
                "<mo>{{</mo><mtable><mtr><mtd>{then}</mtd><mtd><mtext>if&nbsp;</mtext>{condition}\
                 </mtd></mtr><mtr><mtd>{otherwise}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr>\
                 </mtable>"
            )
        }
        Expression::OfArrays(..) => format!("<mtext>{}</mtext>", escaped(&expression.to_string())),
        Expression::Births(mean) => labelled(&markup(mean), "births"),
        Expression::Survivors(arguments) => labelled(
            &markup(&Expression::Binary(Operator::Multiply, arguments.clone())),
            "survivors",
        ),
        Expression::Negate(inner) => format!("<mo form='prefix'>−</mo>{}", side(inner, POWER)),
        Expression::Exp(inner) => applied("exp", markup(inner)),
        Expression::Call(Function::Sqrt, inner) => format!("<msqrt>{}</msqrt>", markup(inner)),
        Expression::Call(Function::Abs, inner) => fenced('|', &markup(inner), '|'),
        Expression::Call(function, inner) => applied(function_name(*function), markup(inner)),
        Expression::Binary(operator, sides) => {
            let [left, right] = &**sides;
            let (sign, _, least) = grammar(*operator);
            // A minus sign straight after another sign, or after a factor, needs brackets to be
            // read.
            let after = || match right.to_string().starts_with('-') {
                true => fenced('(', &markup(right), ')'),
                false => side(right, least[1]),
            };
            match operator {
                Operator::Divide => format!("<mfrac>{}{}</mfrac>", markup(left), markup(right)),
                Operator::Power => format!("<msup>{}{}</msup>", side(left, ATOM), markup(right)),
                Operator::Min | Operator::Max | Operator::Mod => {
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
                    let sign = escaped(&sign.trim().replace('-', "−").replace("==", "="));
                    format!("{}<mo>{sign}</mo>{}", side(left, least[0]), after())
                }
            }
        }
    };
    format!("<mrow>{row}</mrow>")
}

/// `None` for a statement that gives a number.
pub fn equation(statement: &Statement) -> Option<String> {
    let is_primed = matches!(statement.body, Body::Equation(_)) && statement.step.is_none();
    let prime = if is_primed { "<mo lspace='0.1em'>′</mo>" } else { "" };
    Some(format!(
        "{}{prime}<mo>=</mo>{}",
        name_markup(&statement.name, statement.step),
        markup(statement.expression()?)
    ))
}
