//! A model's text as tokens. What is pasted from a book, from LaTeX or from R is
//! reduced here to one spelling: `Nₜ₊₁` and `N_{t+1}` both become `N[t+1]`.

use super::syntax::{NOISE_ADVICE, Place, SyntaxError};
use crate::sorting::SharedSort;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    /// `==` is ≡.
    Sign(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub place: Place,
    pub follows_space: bool,
}

impl Lexeme {
    pub fn is(&self, sign: char) -> bool {
        self.token == Token::Sign(sign)
    }

    pub fn name(&self) -> Option<&str> {
        if let Token::Name(name) = &self.token { Some(name) } else { None }
    }

    /// Another token in the same place.
    pub fn with(&self, token: Token) -> Self {
        Self { token, ..self.clone() }
    }

    pub fn sign(&self, sign: char) -> Self {
        self.with(Token::Sign(sign))
    }

    /// 1 if it opens a bracket or an environment of LaTeX, and −1 if it closes one.
    pub fn nesting(&self) -> i32 {
        match self.token {
            Token::Sign('(' | '[' | '{' | BEGIN_MATRIX | BEGIN_CASES) => 1,
            Token::Sign(')' | ']' | '}' | END) => -1,
            _ => 0,
        }
    }
}

/// The signs that stand for LaTeX's environments, and for `.*`.
pub const BEGIN_MATRIX: char = '⟦';
pub const BEGIN_CASES: char = '⦃';
pub const END: char = '⟧';
pub const EACH: char = '⊙';
/// LaTeX's fraction, which no name can be.
pub const FRACTION: &str = "\\frac";
const LONGEST_NAME: usize = 30;
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₜₙₖᵢⱼ";
const RAISED: &str = "0123456789+-tnkij";

/// The ordinary form of a subscript character.
pub fn raised(letter: char) -> Option<char> {
    RAISED.chars().nth(LOWERED.chars().position(|lowered| lowered == letter)?)
}

/// The tokens of one line, without its comment. The last is a semicolon.
pub fn tokens(code: &str, line: usize) -> Result<Vec<Lexeme>, SyntaxError> {
    Lexer::run(&format!("{};", without_fonts(code.trim_end())), line)
}

/// `\mathbf{n}` as `n`, with spaces before it so that later columns keep their numbers.
fn without_fonts(code: &str) -> String {
    let mut code = code.to_owned();
    for font in ["\\mathbf{", "\\boldsymbol{", "\\vec{", "\\mathrm{", "\\text{"] {
        while let Some((before, rest)) = code.split_once(font)
            && let Some((inside, after)) = rest.split_once('}')
        {
            code = [before, &" ".repeat(font.len() + 1), inside, after].concat();
        }
    }
    code
}

struct Lexer {
    letters: Vec<char>,
    at: usize,
    /// Of the token that is being read.
    place: Place,
    follows_space: bool,
    found: Vec<Lexeme>,
}

impl Lexer {
    fn run(code: &str, line: usize) -> Result<Vec<Lexeme>, SyntaxError> {
        let letters = code.chars().collect();
        let place = Place { line, column: 1 };
        let mut lexer = Self { letters, at: 0, place, follows_space: false, found: Vec::new() };
        while let Some(letter) = lexer.peek(0) {
            lexer.place.column = lexer.at + 1;
            lexer.read(letter)?;
        }
        Ok(lexer.found)
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.letters.get(self.at + ahead).copied()
    }

    fn take(&mut self, letter: char) -> bool {
        let found = self.peek(0) == Some(letter);
        self.at += usize::from(found);
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> String {
        let taken: String =
            self.letters[self.at..].iter().take_while(|&&letter| test(letter)).collect();
        self.at += taken.chars().count();
        taken
    }

    fn push(&mut self, token: Token) {
        let follows_space = std::mem::take(&mut self.follows_space);
        self.found.push(Lexeme { token, place: self.place, follows_space });
    }

    fn read(&mut self, letter: char) -> Result<(), SyntaxError> {
        for (spelling, sign) in [(".*", EACH), ("%*%", '*')] {
            if spelling.chars().enumerate().all(|(ahead, part)| self.peek(ahead) == Some(part)) {
                self.at += spelling.len();
                self.push(Token::Sign(sign));
                return Ok(());
            }
        }
        let is_full_stop = letter == '.' && self.peek(1) == Some(';');
        if (letter.is_ascii_digit() || letter == '.') && !is_full_stop {
            return self.number();
        }
        if letter.is_alphabetic() {
            return self.name();
        }
        self.at += 1;
        let sign = match letter {
            _ if letter.is_whitespace() || letter == '$' || is_full_stop => {
                self.follows_space = true;
                return Ok(());
            }
            '\\' => return self.command(),
            '²' | '³' => {
                self.push(Token::Sign('^'));
                self.push(Token::Number(if letter == '²' { 2.0 } else { 3.0 }));
                return Ok(());
            }
            '*' if self.take('*') => '^',
            '=' if self.take('=') => '≡',
            '!' if self.take('=') => '≠',
            '<' if self.take('=') => '≤',
            '>' if self.take('=') => '≥',
            '−' | '–' => '-',
            '×' | '·' | '⋅' | '∗' => '*',
            '÷' | '∕' => '/',
            '′' | '’' => '\'',
            '←' => '=',
            '∘' => EACH,
            '∆' => {
                self.push(Token::Name("Δ".into()));
                return Ok(());
            }
            _ if "+-*/^()[]{},;:='<>≤≥≠√|&⊙".contains(letter) => letter,
            '~' | '∼' => return self.place.error(format!("“~” draws at random. {NOISE_ADVICE}")),
            _ => {
                let shown = letter.escape_debug();
                return self.place.error(format!("“{shown}” means nothing here."));
            }
        };
        self.push(Token::Sign(sign));
        Ok(())
    }

    fn number(&mut self) -> Result<(), SyntaxError> {
        let mut digits = self.take_while(|letter| letter.is_ascii_digit() || letter == '.');
        if digits.matches('.').count() == 2 && digits.ends_with('.') && self.peek(0) == Some(';') {
            digits.pop();
        }
        let signed = usize::from(matches!(self.peek(1), Some('+' | '-')));
        if matches!(self.peek(0), Some('e' | 'E'))
            && self.peek(1 + signed).is_some_and(|letter| letter.is_ascii_digit())
        {
            digits.extend(&self.letters[self.at..=self.at + signed]);
            self.at += 1 + signed;
            digits += &self.take_while(|letter| letter.is_ascii_digit());
        }
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => self.push(Token::Number(value)),
            Ok(_) => return self.place.error("this number is too large."),
            Err(_) => return self.place.error("this is not a number."),
        }
        Ok(())
    }

    /// What follows a backslash. Any other command is a name, as `\mu` and `\exp` are.
    fn command(&mut self) -> Result<(), SyntaxError> {
        let start = self.at;
        match self.take_while(|letter| letter.is_ascii_alphabetic()).as_str() {
            "" if self.take('\\') => self.push(Token::Sign(';')),
            "" if self.at + 1 < self.letters.len() => {
                self.at += usize::from(self.peek(0).is_some_and(|letter| ",;!".contains(letter)));
            }
            "" | "left" | "right" | "quad" => {}
            "cdot" | "times" => self.push(Token::Sign('*')),
            "le" | "leq" => self.push(Token::Sign('≤')),
            "ge" | "geq" => self.push(Token::Sign('≥')),
            "lt" => self.push(Token::Sign('<')),
            "gt" => self.push(Token::Sign('>')),
            "lvert" | "rvert" => self.push(Token::Sign('|')),
            "bmod" => self.push(Token::Name("mod".into())),
            edge @ ("begin" | "end") if self.take('{') => {
                let environment = self.take_while(|letter| letter.is_ascii_alphabetic());
                let sign = match environment.as_str() {
                    _ if !self.take('}') => return self.place.error("a “}” is missing here."),
                    _ if edge == "end" => END,
                    "pmatrix" | "bmatrix" | "matrix" => BEGIN_MATRIX,
                    "cases" => BEGIN_CASES,
                    _ => {
                        return self.place.error("only pmatrix, bmatrix and cases can begin here.");
                    }
                };
                self.push(Token::Sign(sign));
            }
            "frac" | "dfrac" => self.push(Token::Name(FRACTION.into())),
            _ => {
                self.at = start;
                return self.name();
            }
        }
        Ok(())
    }

    fn name(&mut self) -> Result<(), SyntaxError> {
        let mut name = String::new();
        let mut time = String::new();
        let is_lowered_digit = |letter: char| ('₀'..='₉').contains(&letter);
        loop {
            name += &self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            match self.peek(0) {
                Some('.') if self.peek(1).is_some_and(char::is_alphabetic) => {
                    self.at += 1;
                    name.push('.');
                }
                Some(next) if is_lowered_digit(next) => {
                    name.push('_');
                    name.extend(self.take_while(is_lowered_digit).chars().filter_map(raised));
                    if self.peek(0).and_then(raised).is_none() {
                        break;
                    }
                }
                Some('₊' | '₋') => {
                    let letter = name.chars().last().and_then(raised);
                    if let Some(letter) = letter {
                        name.pop();
                        time.push(letter);
                    }
                    let rest = self.take_while(|letter| raised(letter).is_some());
                    time.extend(rest.chars().filter_map(raised));
                    break;
                }
                Some(open @ ('{' | '(' | '[')) if name.ends_with('_') => {
                    name.pop();
                    if open == '{' {
                        time = self.subscript(&mut name)?;
                    }
                    break;
                }
                _ => break,
            }
        }
        if name.is_empty() || name.chars().count() > LONGEST_NAME {
            return self.place.error(format!("a name has 1 to {LONGEST_NAME} characters."));
        }
        // The micro sign is another character from the Greek letter that it looks like.
        self.push(Token::Name(name.replace('µ', "μ")));
        if !time.is_empty() {
            let place = self.place;
            let inside = Self::run(&format!("[{time}]"), place.line);
            let inside = inside.or_else(|error| place.error(error.message))?;
            self.found.extend(inside.into_iter().map(|lexeme| Lexeme { place, ..lexeme }));
        }
        Ok(())
    }

    /// Adds the labels of `{1, t+1}` to the name, and returns the time.
    fn subscript(&mut self, name: &mut String) -> Result<String, SyntaxError> {
        let mut inside = String::new();
        let mut depth = 0;
        while inside.is_empty() || depth > 0 {
            let Some(letter) = self.peek(0) else {
                return self.place.error("the “{” of this subscript is not closed.");
            };
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            inside.push(if letter == '−' { '-' } else { letter });
            self.at += 1;
        }
        let dropped = ["\\text", "\\mathrm", "\\", "{", "}", " "];
        let inside = dropped.iter().fold(inside, |rest, command| rest.replace(command, ""));
        let (times, mut labels): (Vec<_>, Vec<_>) =
            inside.split(',').partition(|part| part.contains(['+', '-']));
        if !labels.concat().chars().all(char::is_alphanumeric) || times.len() > 1 {
            return self.place.error("a subscript holds a label or a step, as in c_{el}, N_{t-1}.");
        }
        labels.order_by_key(|label| *label == "t");
        name.extend(labels.iter().map(|label| format!("_{label}")));
        Ok(times.concat())
    }
}
