//! The right side of a statement, by recursive descent.
//!
//! `^` binds tightest and to the right, so -x^2 is -(x^2) and 2^-x is allowed. Factors side by side
//! are a product, except where books differ on what that means, as in 1/2N.

use super::advice::UnknownName;
use super::head::{Head, Left};
use super::lexer::{EACH, FRACTION, Lexeme, Token};
use super::scope::Scope;
use super::syntax::{
    ArrayOperation, COMPARISONS, DEEPEST, Expression, Operator, Place, SyntaxError, WrongArguments,
};
use crate::model::number::Function;

/// What the right sides have shown, beyond their expressions.
#[derive(Default)]
pub struct Findings {
    /// Each name that was read as a product, with its factors.
    pub products: Vec<(String, String)>,
    /// The names that give the length of a lag.
    pub lengths: Vec<String>,
    /// Whether the text raises an e of its own to a power.
    pub raises_own_e: bool,
    /// How many calls of the text's own functions have been written out.
    calls: usize,
}

/// Limits on those calls, each of which can double what there is to read.
const MOST_CALLS: usize = 500;
const LARGEST_CALL: usize = 5_000;

pub struct Parser<'a> {
    lexemes: Vec<Lexeme>,
    at: usize,
    nesting: usize,
    /// Whether the next “|” after a factor closes an absolute value.
    is_in_bars: bool,
    /// In the body of a function, its arguments, and the functions that have led there.
    arguments: Vec<(String, Expression)>,
    callers: Vec<String>,
    scope: &'a Scope,
    findings: &'a mut Findings,
}

type Parsed = Result<Expression, SyntaxError>;

impl<'a> Parser<'a> {
    /// `lexemes` end with `End`.
    pub fn parse(lexemes: Vec<Lexeme>, scope: &'a Scope, findings: &'a mut Findings) -> Parsed {
        Self::new(lexemes, scope, findings).whole()
    }

    fn new(lexemes: Vec<Lexeme>, scope: &'a Scope, findings: &'a mut Findings) -> Self {
        let (at, nesting, is_in_bars, arguments, callers) = Default::default();
        Self { lexemes, at, nesting, is_in_bars, arguments, callers, scope, findings }
    }

    fn whole(&mut self) -> Parsed {
        let expression = self.comparison()?;
        self.refuse(match self.peek(0).token {
            Token::End => return Ok(expression),
            Token::Sign(')' | ']' | '}') => "this bracket closes nothing.",
            Token::Sign(',') => "a comma does not belong here. Decimals take a point.",
            Token::Sign('\'') => "a prime marks the new value of a variable that has an equation.",
            _ => "the line should end here. Give each equation a line of its own, or a “;”.",
        })
    }

    fn peek(&self, ahead: usize) -> &Lexeme {
        &self.lexemes[(self.at + ahead).min(self.lexemes.len() - 1)]
    }

    fn is(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead).token == Token::Sign(sign)
    }

    fn take(&mut self, sign: char) -> bool {
        let found = self.is(0, sign);
        self.at += usize::from(found);
        found
    }

    fn refuse<T>(&self, message: impl Into<String>) -> Result<T, SyntaxError> {
        self.peek(0).place.error(message)
    }

    fn opens(&self) -> bool {
        matches!(self.peek(0).token, Token::Sign('(' | '[' | '{'))
    }

    fn starts_factor(&self) -> bool {
        self.opens()
            || self.is(0, '|') && !self.is_in_bars
            || matches!(self.peek(0).token, Token::Name(_) | Token::Number(_) | Token::Sign('√'))
    }

    fn within_depth(&self, expression: Expression) -> Parsed {
        if expression.depth() > DEEPEST { self.too_deep() } else { Ok(expression) }
    }

    fn join(&self, operator: Operator, left: Expression, right: Expression) -> Parsed {
        self.within_depth(Expression::Binary(operator, Box::new([left, right])))
    }

    /// Each link of a chain is one level deeper, but to its author a long chain is not nested.
    fn in_chain(&self, joined: Parsed, links: usize, chain: &str, noun: &str) -> Parsed {
        match joined {
            Err(_) if 2 * links > DEEPEST => self.refuse(format!(
                "this {chain} is too long, at {links} {noun}. Give a part of it a name."
            )),
            joined => joined,
        }
    }

    fn too_deep<T>(&self) -> Result<T, SyntaxError> {
        self.refuse(format!("this is nested more than {DEEPEST} deep. Give a part of it a name."))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.nesting += 1;
        let parsed = if self.nesting > DEEPEST { self.too_deep() } else { read(self) };
        self.nesting -= 1;
        parsed
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        let Some((_, operator)) = COMPARISONS.into_iter().find(|sign| self.take(sign.0)) else {
            return Ok(left);
        };
        let right = self.sum()?;
        if COMPARISONS.iter().any(|sign| self.is(0, sign.0)) {
            return self.refuse("for two comparisons at once, multiply them: (a < x)*(x < b).");
        }
        self.join(operator, left, right)
    }

    fn sum(&mut self) -> Parsed {
        let signs = [('+', Operator::Add), ('-', Operator::Subtract)];
        let mut left = self.product()?;
        let mut terms = 1;
        while let Some((_, operator)) = signs.into_iter().find(|sign| self.take(sign.0)) {
            let right = self.product()?;
            terms += 1;
            left = self.in_chain(self.join(operator, left, right), terms, "sum", "terms")?;
        }
        Ok(left)
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        let mut last = Operator::Multiply;
        let mut factors = 1;
        loop {
            if self.take(EACH) {
                let sides = vec![left, self.signed()?];
                left = self.within_depth(Expression::OfArrays(ArrayOperation::Each, sides))?;
                continue;
            }
            last = match self.peek(0).token {
                _ if self.is(0, '*') || self.is(0, '/') => {
                    let divides = self.is(0, '/');
                    self.at += 1;
                    if divides { Operator::Divide } else { Operator::Multiply }
                }
                _ if !self.starts_factor() => return Ok(left),
                Token::Number(_) => return self.refuse("a sign is missing before this number."),
                _ if last == Operator::Divide => {
                    return self.refuse(
                        "is this factor above the line or below it? Write (a/b)*c or a/(b*c).",
                    );
                }
                _ => Operator::Multiply,
            };
            let right = self.signed()?;
            factors += 1;
            left = self.in_chain(self.join(last, left, right), factors, "product", "factors")?;
        }
    }

    fn signed(&mut self) -> Parsed {
        self.nested(|parser| match () {
            () if parser.take('-') => Ok(Expression::Negate(parser.signed()?.into())),
            () if parser.take('+') => parser.signed(),
            () => parser.power(),
        })
    }

    fn power(&mut self) -> Parsed {
        self.split_product()?;
        let is_e = self.peek(0).token == Token::Name("e".into()) && self.is(1, '^');
        let is_euler = is_e && !self.scope.is_defined("e");
        self.findings.raises_own_e |= is_e && !is_euler;
        self.at += usize::from(is_euler);
        let base = if is_euler { None } else { Some(self.atom()?) };
        if let Some(base) = base.as_ref().filter(|_| !self.is(0, '^')) {
            return Ok(base.clone());
        }
        self.at += 1;
        let is_bracketed = self.opens();
        let exponent = self.signed()?;
        let is_plain = match exponent {
            Expression::Number(_) => !is_euler,
            Expression::Negate(_) => false,
            _ => !is_euler && self.peek(0).follows_space,
        };
        if self.starts_factor() && !is_bracketed && !is_plain {
            return self.refuse("is this factor in the exponent? Write a^(b*c) or (a^b)*c.");
        }
        match base {
            Some(base) => self.join(Operator::Power, base, exponent),
            None => Ok(Expression::Exp(exponent.into())),
        }
    }

    /// Puts its factors in the place of a name such as `aP`, or refuses a name that means nothing.
    fn split_product(&mut self) -> Result<(), SyntaxError> {
        let first = self.peek(0).clone();
        let scope = self.scope;
        let Token::Name(name) = &first.token else { return Ok(()) };
        let is_euler = name == "e" && self.is(1, '^');
        if is_euler || name == FRACTION || scope.is_function(name) || scope.meaning(name).is_some()
        {
            return Ok(());
        }
        let has_step = self.step_at(1).is_some();
        let next = self.peek(1).clone();
        let stranger = UnknownName { name, place: first.place, next: &next, has_step };
        let factors = stranger.factors(scope)?;
        self.findings.products.push((name.clone(), factors.join("·")));
        let lexeme = |(index, factor): (usize, &str)| Lexeme {
            token: Token::Name(factor.into()),
            follows_space: first.follows_space && index == 0,
            place: first.place,
        };
        self.lexemes.splice(self.at..=self.at, factors.into_iter().enumerate().map(lexeme));
        Ok(())
    }

    fn atom(&mut self) -> Parsed {
        if self.opens() {
            return self.group();
        }
        let Lexeme { token, place, .. } = self.peek(0).clone();
        self.at += 1;
        match token {
            Token::Number(value) => Ok(Expression::Number(value)),
            Token::Sign('√') => self.call("sqrt", place),
            Token::Sign('|') => self.absolute_value(place),
            Token::Name(name) if name == FRACTION => {
                let (above, below) = (self.group()?, self.group()?);
                self.join(Operator::Divide, above, below)
            }
            Token::Name(name) if self.scope.is_function(&name) => self.call(&name, place),
            Token::Name(name) => match self.scope.meaning(&name) {
                Some(Expression::Name(name) | Expression::At(name, 0))
                    if let Some((_, given)) =
                        self.arguments.iter().find(|(own, _)| *own == name) =>
                {
                    Ok(given.clone())
                }
                Some(Expression::Name(name)) if self.scope.is_state(&name) && self.take('\'') => {
                    Ok(Expression::At(name, 1))
                }
                Some(Expression::Name(name)) if self.scope.is_defined(&name) => self.timed(name),
                Some(Expression::At(base, _)) if self.runs_on(&name) => place.error(format!(
                    "is the number part of the subscript? Write {base}[t-1] or {base}[t] - 1."
                )),
                meaning => meaning.map_or_else(|| place.error("this needs brackets."), Ok),
            },
            _ => place.error("a number, a name or “(” is missing here."),
        }
    }

    /// After its first “|”.
    fn absolute_value(&mut self, place: Place) -> Parsed {
        let outer = std::mem::replace(&mut self.is_in_bars, true);
        let inner = self.sum()?;
        self.is_in_bars = outer;
        match self.take('|') {
            true => self.within_depth(Expression::Call(Function::Abs, inner.into())),
            false => place.error("this “|” is not closed."),
        }
    }

    /// Whether `N_t-1` is being read.
    fn runs_on(&self, name: &str) -> bool {
        let sign = self.peek(0);
        let number = self.peek(1);
        let is_whole = matches!(number.token, Token::Number(value) if value.fract() == 0.0);
        // A name that had braces ends two columns later.
        let end = self.lexemes[self.at - 1].place.column + name.chars().count();
        name.is_ascii() && self.is(0, '-') && is_whole && sign.place.column == end
    }

    fn group(&mut self) -> Parsed {
        let place = self.peek(0).place;
        match <[_; 1]>::try_from(self.bracketed()?) {
            Ok([inner]) => Ok(inner),
            Err(_) => place.error(
                "these brackets hold a comma. Decimals take a point, and only a number can have a \
                 range.",
            ),
        }
    }

    fn bracketed(&mut self) -> Result<Vec<Expression>, SyntaxError> {
        let column = self.peek(0).place.column;
        let pairs = [['(', ')'], ['[', ']'], ['{', '}']];
        let Some([open, close]) = pairs.into_iter().find(|pair| self.take(pair[0])) else {
            return self.refuse("a bracket is missing here.");
        };
        let outer = std::mem::take(&mut self.is_in_bars);
        let mut inside = vec![self.comparison()?];
        while self.take(',') {
            inside.push(self.comparison()?);
        }
        self.is_in_bars = outer;
        match self.take(close) {
            true => Ok(inside),
            false if self.is(0, '=') => self.refuse("to compare two values, write “==”."),
            false => self.refuse(format!(
                "“{close}” is missing: the “{open}” at column {column} is not closed."
            )),
        }
    }

    /// The offset of `[t-2]` or `(t)` if that is `ahead`, and how many tokens it has.
    fn step_at(&self, ahead: usize) -> Option<(i32, usize)> {
        use Token::{Name, Number, Sign};
        let length = |token: &Token| match token {
            Number(by) if by.fract() == 0.0 && *by < 1e3 => Some(*by as i32),
            Name(name) => Some(self.scope.whole.iter().find(|constant| constant.0 == *name)?.1),
            _ => None,
        };
        match [0, 1, 2, 3, 4].map(|i| &self.peek(ahead + i).token) {
            [_, Name(letter), ..] if !self.scope.counts_steps(letter) => None,
            [Sign('[' | '('), Name(_), Sign(']' | ')'), ..] => Some((0, 3)),
            [Sign('[' | '('), Name(_), Sign(sign @ ('+' | '-')), by, Sign(']' | ')')] => {
                Some((if *sign == '-' { -length(by)? } else { length(by)? }, 5))
            }
            _ => None,
        }
    }

    /// A defined name, with its step if one follows.
    fn timed(&mut self, name: String) -> Parsed {
        let varies = self.scope.is_state(&name) || self.scope.indexed.contains(&name);
        let Some((offset, length)) = self.step_at(0) else {
            let is_like_step = match &self.peek(1).token {
                Token::Name(letter) => self.scope.letters.contains(letter),
                Token::Number(_) => self.is(2, ']') || self.is(2, ')'),
                _ => false,
            };
            if self.scope.arrays.contains(&name) && self.is(0, '[') && is_like_step {
                return self.refuse(format!(
                    "is this an entry of {name}, or {name} at a step? Write {name}1 or {name}[t-1]."
                ));
            }
            if varies && self.opens() && is_like_step {
                return self.refuse(format!(
                    "a step is t less a whole number, as in {name}[t-2], or less a name that is \
                     given one. For a product, write {name}*(…)."
                ));
            }
            return Ok(Expression::Name(name));
        };
        if !varies && self.is(0, '(') && !self.scope.arrays.contains(&name) {
            return self.refuse(format!(
                "this could be a product, or {name} at that step. Write {name}*(…), or {name}[…] \
                 for a column of your data."
            ));
        }
        if let (5, Token::Name(letter)) = (length, self.peek(3).token.clone()) {
            self.findings.lengths.push(letter);
        }
        self.at += length;
        Ok(Expression::At(name, offset))
    }

    /// A function needs no brackets round one name or number, or a few with no space between them.
    fn call(&mut self, name: &str, place: Place) -> Parsed {
        let arguments = if self.opens() { self.bracketed()? } else { vec![self.bare(name)?] };
        if let Some(function) = self.scope.function(name) {
            return self.own_function(function, arguments, place);
        }
        match Expression::applied(name, arguments) {
            Ok(applied) => self.within_depth(applied),
            Err(WrongArguments { form }) => place.error(format!("write {name}({form}).")),
        }
    }

    /// The `2πx` of `sin 2πx`. A root has a bar in print, so √2x could be either.
    fn bare(&mut self, function: &str) -> Parsed {
        self.split_product()?;
        let mut argument = self.nested(Self::atom)?;
        while function != "sqrt" && !self.peek(0).follows_space && self.peek(0).name().is_some() {
            self.split_product()?;
            if self.peek(0).name().is_some_and(|name| self.scope.is_function(name)) {
                break;
            }
            let factor = self.nested(Self::atom)?;
            argument = self.join(Operator::Multiply, argument, factor)?;
        }
        if self.starts_factor() || self.is(0, '^') || self.is(0, '/') {
            return self.refuse(format!(
                "where does {function} end? Write {function}(a*b) or {function}(a)*b."
            ));
        }
        Ok(argument)
    }

    /// The body of a function that the text defines, with these arguments in it.
    fn own_function(&mut self, function: &Head, given: Vec<Expression>, place: Place) -> Parsed {
        let name = &function.name;
        let names = if let Left::Function(names) = &function.left { &names[..] } else { &[] };
        if given.len() != names.len() {
            return place.error(format!("write {name}({}).", names.join(", ")));
        }
        if self.callers.contains(name) {
            return place.error(format!("{name} is defined in terms of itself."));
        }
        self.findings.calls += 1;
        let too_long = || place.error("with its functions written out, this is too long.");
        if self.findings.calls > MOST_CALLS {
            return too_long();
        }
        let scope = self.scope.within_function(names);
        let mut body = Parser::new(function.right.clone(), &scope, self.findings);
        body.nesting = self.nesting;
        body.arguments = names.iter().cloned().zip(given).collect();
        body.callers = [&self.callers[..], std::slice::from_ref(name)].concat();
        let expression = body.whole()?;
        if expression.size() > LARGEST_CALL { too_long() } else { self.within_depth(expression) }
    }
}
