//! What a name on a right side stands for. A name that the text defines always stands for itself.

use super::head::{Head, Left, STEP_LETTERS};
use super::lexer::{Token, raised};
use super::syntax::{Expression, RESERVED, SUM, SyntaxError, TIME, function_names};
use crate::model::symbols::parts;

#[derive(Clone, Default)]
pub struct Scope {
    pub defined: Vec<String>,
    pub states: Vec<String>,
    /// The names that are defined with a step, as in `K[t] = …`.
    pub indexed: Vec<String>,
    /// The letters that the left sides count steps with.
    pub letters: Vec<String>,
    /// The names that are given a small whole number, and so can be the length of a lag.
    pub whole: Vec<(String, i32)>,
    /// The names that are written out as a matrix or a vector.
    pub arrays: Vec<String>,
    /// The functions that the text defines.
    pub functions: Vec<Head>,
    /// How many of the last names that are defined are arguments of a function.
    arguments: usize,
}

/// `N_t` and `Nₜ` as N and t.
pub fn with_step(name: &str) -> Option<(&str, String)> {
    let last = name.chars().last()?;
    let before = &name[..name.len() - last.len_utf8()];
    let (base, letter) = match raised(last) {
        Some(letter) => (before, letter),
        None => (before.strip_suffix('_')?, last),
    };
    (letter.is_alphabetic() && !base.is_empty()).then(|| (base, letter.to_string()))
}

impl Scope {
    pub fn new(heads: &[Head], states: Vec<String>) -> Self {
        let mut scope = Self { states, letters: vec![TIME.into()], ..Self::default() };
        for head in heads.iter().filter(|head| !matches!(head.left, Left::Population(_))) {
            if !scope.is_defined(&head.name) {
                scope.defined.push(head.name.clone());
            }
            if let Left::At { letter, .. } = &head.left {
                scope.indexed.push(head.name.clone());
                scope.letters.push(letter.clone());
            }
            if let [only, _] = &head.right[..]
                && let Token::Number(value @ ..1e3) = only.token
                && value.fract() == 0.0
                && !scope.is_state(&head.name)
            {
                scope.whole.push((head.name.clone(), value as i32));
            }
        }
        scope
    }

    pub fn add_array(&mut self, name: &str) {
        self.defined.extend((!self.is_defined(name)).then(|| name.into()));
        self.arrays.push(name.into());
    }

    pub fn add_function(&mut self, head: Head) -> Result<(), SyntaxError> {
        let name = &head.name;
        if self.is_defined(name) || self.function(name).is_some() || RESERVED.contains(&&**name) {
            return head.place.error(format!("{name} has a meaning already. Choose another name."));
        }
        self.functions.push(head);
        Ok(())
    }

    /// The text's names and these arguments, but not those of the function that calls it.
    pub fn within_function(&self, arguments: &[String]) -> Self {
        let mut scope = self.clone();
        scope.defined.truncate(self.defined.len() - self.arguments);
        let new: Vec<_> = arguments.iter().filter(|own| !scope.is_defined(own)).cloned().collect();
        scope.arguments = new.len();
        scope.defined.extend(new);
        scope
    }

    pub fn function(&self, name: &str) -> Option<&Head> {
        self.functions.iter().find(|function| function.name == name)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.iter().any(|known| known == name)
    }

    pub fn is_state(&self, name: &str) -> bool {
        self.states.iter().any(|known| known == name)
    }

    pub fn is_function(&self, name: &str) -> bool {
        let is_known = function_names().any(|known| known == name)
            || self.function(name).is_some()
            || name == SUM && !self.arrays.is_empty();
        is_known && !self.is_defined(name)
    }

    /// Whether it counts steps when it stands in brackets after a name.
    pub fn counts_steps(&self, letter: &str) -> bool {
        self.letters.iter().any(|known| known == letter)
            || STEP_LETTERS.contains(&letter) && !self.is_defined(letter)
    }

    /// The name as it is defined, which may be spelt otherwise: `R0` for `R₀`, or `μ` for `mu`.
    fn spelt(&self, name: &str) -> Option<String> {
        let mut alike = self.defined.iter().filter(|defined| {
            let [spelt, wanted] =
                [defined, name].map(|each| <[&str; 2]>::from(parts(each)).concat());
            spelt == wanted
        });
        let only = alike.next().filter(|_| alike.next().is_none()).cloned();
        if self.is_defined(name) { Some(name.into()) } else { only }
    }

    pub fn meaning(&self, name: &str) -> Option<Expression> {
        let is_letter = |name: &str| self.letters.iter().any(|letter| letter == name);
        let at_this_step = || {
            let (base, _) = with_step(name).filter(|(_, letter)| is_letter(letter))?;
            Some(Expression::At(self.spelt(base)?, 0))
        };
        self.spelt(name).map(Expression::Name).or_else(at_this_step).or_else(|| match name {
            "pi" | "π" => Some(Expression::Pi),
            _ => is_letter(name).then(|| Expression::Name(TIME.into())),
        })
    }

    pub fn names_state(&self, name: &str) -> bool {
        match self.meaning(name) {
            Some(Expression::Name(state) | Expression::At(state, _)) => self.is_state(&state),
            _ => false,
        }
    }

    /// Up to two ways to read `name` as factors in a row. `next` is the token after it.
    pub fn products<'a>(&self, name: &'a str, next: &Token) -> Vec<Vec<&'a str>> {
        let may_end = |piece: &str| match next {
            Token::Sign('^') if piece == "e" => true,
            Token::Sign('(' | '[' | '{') if self.is_function(piece) => true,
            _ => self.meaning(piece).is_some(),
        };
        // Or most words would be products.
        let may_lead = |piece: &str| {
            self.meaning(piece).is_some_and(|meaning| meaning != Expression::Name(TIME.into()))
        };
        let starts: Vec<_> = name.char_indices().map(|(at, _)| at).collect();
        let mut ways: Vec<Vec<Vec<&str>>> = vec![Vec::new(); starts.len()];
        for (from, &start) in starts.iter().enumerate().rev() {
            let mut splits = Vec::from_iter(may_end(&name[start..]).then(|| vec![&name[start..]]));
            for (to, &end) in starts.iter().enumerate().skip(from + 1) {
                let piece = &name[start..end];
                let rests = ways[to].iter().filter(|_| may_lead(piece));
                splits.extend(rests.map(|rest| [&[piece], &rest[..]].concat()));
            }
            splits.truncate(2);
            ways[from] = splits;
        }
        ways.into_iter().next().unwrap_or_default()
    }
}
