//! One line of a model as a statement, by recursive descent.
//!
//! `^` binds tightest and to the right, so -x^2 is -(x^2) and 2^-x is allowed.

use super::lexer::{Token, tokens};
use super::syntax::{
    DEEPEST, Expression, FUNCTIONS, Operator, Place, SyntaxError, function_names, nearest,
};

pub enum Body {
    /// `x' = …`
    Equation(Expression),
    /// `a = 1.4 [0, 2]`: a parameter, or a state's start.
    Value(f64, Option<(f64, f64)>),
    Intermediate(Expression),
}

pub struct Statement {
    pub name: String,
    pub place: Place,
    pub body: Body,
    pub comment: String,
    /// Each name used.
    pub uses: Vec<(String, Place)>,
}

/// `None` for a line with nothing but a comment.
pub fn statement(line: &str, number: usize) -> Result<Option<Statement>, SyntaxError> {
    let (code, comment) = line.split_once('#').unwrap_or((line, ""));
    let mut parser = Parser { tokens: tokens(code, number)?, at: 0, nesting: 0, uses: Vec::new() };
    let (name, place) = match parser.next() {
        (Token::End, _) => return Ok(None),
        (Token::Name(name), place) => (name, place),
        (_, place) => return place.error("a line starts with a name, as in x' = r*x or r = 2."),
    };
    let primed = parser.take('\'');
    parser.expect(
        '=',
        &format!("write {name}' = … for its next value, or {name} = … to define it."),
    )?;
    let expression = parser.sum()?;
    let body = match (&expression, primed) {
        (_, true) => Body::Equation(expression),
        (Expression::Number(value), _) => Body::Value(*value, parser.range()?),
        (Expression::Negate(inner), _) if let Expression::Number(value) = **inner => {
            Body::Value(-value + 0.0, parser.range()?)
        }
        _ => Body::Intermediate(expression),
    };
    match parser.next() {
        (Token::End, _) => Ok(Some(Statement {
            name,
            place,
            body,
            comment: comment.trim().into(),
            uses: parser.uses,
        })),
        (Token::Sign(')'), place) => place.error("this “)” has no “(”."),
        (Token::Sign('['), place) => {
            place.error("only a plain number can have a range. Group with ( ).")
        }
        (Token::Sign(','), place) => {
            place.error("a comma does not belong here. Decimals take a point.")
        }
        (Token::Sign('\''), place) => {
            place.error("a prime belongs only on the left. Name that expression, and use the name.")
        }
        (_, place) => place.error("the line should end here. Each equation has a line of its own."),
    }
}

struct Parser {
    tokens: Vec<(Token, Place)>,
    at: usize,
    nesting: usize,
    uses: Vec<(String, Place)>,
}

impl Parser {
    fn peek(&self) -> &(Token, Place) {
        &self.tokens[self.at.min(self.tokens.len() - 1)]
    }

    fn next(&mut self) -> (Token, Place) {
        let token = self.peek().clone();
        self.at += 1;
        token
    }

    fn take(&mut self, sign: char) -> bool {
        let found = self.peek().0 == Token::Sign(sign);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, sign: char, advice: &str) -> Result<(), SyntaxError> {
        if self.take(sign) {
            Ok(())
        } else {
            self.peek().1.error(format!("“{sign}” is missing: {advice}"))
        }
    }

    fn range(&mut self) -> Result<Option<(f64, f64)>, SyntaxError> {
        let (place, advice) = (self.peek().1, "a range looks like [0, 4].");
        if !self.take('[') {
            return Ok(None);
        }
        let mut end = |closing: char| {
            let sign = if self.take('-') { -1.0 } else { 1.0 };
            let (Token::Number(value), _) = self.next() else { return place.error(advice) };
            self.expect(closing, advice).map(|()| sign * value + 0.0)
        };
        let (low, high) = (end(',')?, end(']')?);
        if low < high {
            Ok(Some((low, high)))
        } else {
            place.error("a range goes from low to high.")
        }
    }

    fn join(
        &self,
        operator: Operator,
        left: Expression,
        right: Expression,
    ) -> Result<Expression, SyntaxError> {
        let joined = Expression::Binary(operator, Box::new([left, right]));
        if joined.depth() > DEEPEST { self.too_deep() } else { Ok(joined) }
    }

    fn too_deep<T>(&self) -> Result<T, SyntaxError> {
        self.peek()
            .1
            .error(format!("this is nested more than {DEEPEST} deep. Give a part of it a name."))
    }

    fn chain(
        &mut self,
        signs: [(char, Operator); 2],
        operand: fn(&mut Self) -> Result<Expression, SyntaxError>,
    ) -> Result<Expression, SyntaxError> {
        let mut left = operand(self)?;
        while let Some((_, operator)) = signs.into_iter().find(|sign| self.take(sign.0)) {
            let right = operand(self)?;
            left = self.join(operator, left, right)?;
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<Expression, SyntaxError> {
        let product = |parser: &mut Self| {
            parser.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::signed)
        };
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], product)
    }

    fn signed(&mut self) -> Result<Expression, SyntaxError> {
        self.nesting += 1;
        let parsed = match () {
            () if self.nesting > DEEPEST => return self.too_deep(),
            () if self.take('-') => Expression::Negate(self.signed()?.into()),
            () if self.take('+') => self.signed()?,
            () => self.power()?,
        };
        self.nesting -= 1;
        Ok(parsed)
    }

    fn power(&mut self) -> Result<Expression, SyntaxError> {
        let base = self.atom()?;
        match self.peek().clone() {
            (Token::Sign('^'), _) => {
                self.at += 1;
                let exponent = self.signed()?;
                self.join(Operator::Power, base, exponent)
            }
            (Token::Sign('('), place) if let Expression::Name(name) = &base => {
                let advice = nearest(name, function_names())
                    .map(|known| format!(", or did you mean {known}?"));
                place.error(format!(
                    "a “*” is missing: write {name}*(…){}",
                    advice.unwrap_or(".".into())
                ))
            }
            (Token::Name(_) | Token::Number(_) | Token::Sign('('), place) => {
                place.error("a “*” is missing here.")
            }
            _ => Ok(base),
        }
    }

    fn atom(&mut self) -> Result<Expression, SyntaxError> {
        match self.next() {
            (Token::Number(value), _) => Ok(Expression::Number(value)),
            (Token::Name(name), _) if function_names().any(|known| known == name) => {
                self.call(&name)
            }
            (Token::Name(name), place) => {
                self.uses.push((name.clone(), place));
                Ok(Expression::Name(name))
            }
            (Token::Sign('('), place) => {
                let inner = self.sum()?;
                self.expect(')', &format!("the “(” at column {} is not closed.", place.column))
                    .map(|()| inner)
            }
            (Token::Sign('['), place) => place.error("group with ( ), not [ ]."),
            (_, place) => place.error("a number, a name or “(” is missing here."),
        }
    }

    fn call(&mut self, name: &str) -> Result<Expression, SyntaxError> {
        let pair = [("min", Operator::Min), ("max", Operator::Max)]
            .into_iter()
            .find(|pair| pair.0 == name);
        let advice = format!("write {name}({}).", if pair.is_some() { "a, b" } else { "x" });
        self.expect('(', &advice)?;
        let mut argument = self.sum()?;
        if let Some((_, operator)) = pair {
            self.expect(',', &advice)?;
            let second = self.sum()?;
            argument = self.join(operator, argument, second)?;
        }
        self.expect(')', &advice)?;
        Ok(match FUNCTIONS.iter().find(|function| function.0 == name) {
            Some(&(_, function)) => Expression::Call(function, argument.into()),
            None if pair.is_some() => argument,
            None => Expression::Exp(argument.into()),
        })
    }
}
