//! Makes a parameter of each plain number in a matrix, and a variable of each entry of a vector
//! that has an equation.

use super::array_literal::{Literal, Shape, name_inner_matrices};
use super::arrays::Array;
use super::head::{Head, Left};
use super::lexer::{Lexeme, Token};
use super::parser::{Findings, Parser};
use super::scope::Scope;
use super::syntax::{Expression, Place, SyntaxError};

/// An array whose entries are not parsed yet, since not all names are known.
pub struct Written {
    pub name: String,
    place: Place,
    literal: Literal,
    is_state: bool,
}

fn is_parameter(entry: &[Lexeme]) -> bool {
    let number = entry.iter().skip_while(|lexeme| lexeme.is('-'));
    let tokens: Vec<_> = number.map(|lexeme| &lexeme.token).collect();
    matches!(tokens[..], [Token::Number(value), Token::End] if *value != 0.0)
}

/// Puts statements for its entries in the place of each array. `states` have equations, and gain
/// the entries of those that are vectors.
pub fn take(heads: &mut Vec<Head>, states: &mut Vec<String>) -> Result<Vec<Written>, SyntaxError> {
    name_inner_matrices(heads);
    let mut all = Vec::<Written>::new();
    let mut kept = Vec::new();
    for mut head in heads.drain(..) {
        let literal = if head.is_equation { None } else { Literal::of(&head)? };
        let Some(mut literal) = literal else {
            kept.push(head);
            continue;
        };
        let is_start_of =
            |state: &&String| [format!("{state}0"), format!("{state}_0")].contains(&head.name);
        if let Some(state) = states.iter().find(is_start_of) {
            head.name.clone_from(state);
        }
        let Head { name, place, .. } = &head;
        let is_state = states.contains(name);
        let shape = literal.shape;
        if is_state && !matches!(shape, Shape::Vector(_)) {
            return place.error(format!("{name} has an equation, so its start must be a vector."));
        }
        if let Some(first) = all.iter().find(|other| other.name == *name)
            && !(is_state && first.literal.shape == shape)
        {
            return place.error(format!("{name} is already defined on line {}.", first.place.line));
        }
        for (index, entry) in literal.entries.iter_mut().enumerate() {
            if is_state || is_parameter(entry) {
                let own = shape.entry_name(name, index);
                let by_name =
                    vec![entry[0].with(Token::Name(own.clone())), entry[0].with(Token::End)];
                states.extend(is_state.then(|| own.clone()));
                kept.push(Head {
                    name: own,
                    place: entry[0].place,
                    left: if is_state { head.left.clone() } else { Left::Plain },
                    right: std::mem::replace(entry, by_name),
                    comment: if is_state { String::new() } else { shape.entry_label(name, index) },
                    is_equation: false,
                });
            }
        }
        all.push(Written { name: name.clone(), place: *place, literal, is_state });
    }
    let is_twin =
        |head: &&Head| !head.is_equation && all.iter().any(|array| array.name == head.name);
    if let Some(Head { name, place, .. }) = kept.iter().find(is_twin) {
        return place.error(format!("{name} is also defined as a matrix or a vector."));
    }
    *heads = kept;
    Ok(all)
}

impl Written {
    pub fn parse(self, scope: &Scope, findings: &mut Findings) -> Result<Array, SyntaxError> {
        let Self { name, place, literal: Literal { shape, entries }, is_state } = self;
        let entries: Result<Vec<Expression>, _> =
            entries.into_iter().map(|entry| Parser::parse(entry, scope, findings)).collect();
        Ok(Array { name, place, shape, entries: entries?, is_state })
    }
}
