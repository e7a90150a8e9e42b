//! Where each statement of a text ends. A matrix, or LaTeX's `cases`, may take several lines.

use super::lexer::{BEGIN_CASES, BEGIN_MATRIX, END, Lexeme, Token, tokens};
use super::syntax::SyntaxError;

/// One statement. Its last lexeme is `End`.
pub struct Line {
    pub lexemes: Vec<Lexeme>,
    pub comment: String,
}

pub fn lines(text: &str) -> Result<Vec<Line>, SyntaxError> {
    let mut lexemes = Vec::new();
    let mut comments = Vec::new();
    for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        let (code, comment) = line.split_once('#').unwrap_or((line, ""));
        lexemes.extend(tokens(code, index + 1)?);
        comments.push(comment.trim());
    }
    let mut all = statements(&lexemes)?;
    // A comment belongs to the last statement that ends on its line.
    for Line { lexemes, comment } in all.iter_mut().rev() {
        *comment = std::mem::take(&mut comments[lexemes[lexemes.len() - 1].place.line - 1]).into();
    }
    Ok(with_pasted_rows(all))
}

/// Where the bracket that `lexemes` begin with is closed.
pub fn closing(lexemes: &[Lexeme]) -> Option<usize> {
    let mut depth = 0;
    lexemes.iter().position(|lexeme| {
        depth += lexeme.nesting();
        depth == 0
    })
}

/// The parts between those of these signs that are outside all brackets.
pub fn split<'a>(lexemes: &'a [Lexeme], signs: &str) -> Vec<&'a [Lexeme]> {
    let mut depth = 0;
    let is_between = |lexeme: &Lexeme| {
        depth += lexeme.nesting();
        depth == 0 && signs.chars().any(|sign| lexeme.is(sign))
    };
    lexemes.split(is_between).collect()
}

/// How many of `lexemes` must stay in one statement, whatever semicolons and lines are among them.
fn unbroken(lexemes: &[Lexeme]) -> Result<usize, SyntaxError> {
    let first = &lexemes[0];
    if first.is(BEGIN_MATRIX) || first.is(BEGIN_CASES) {
        return match closing(lexemes).filter(|&end| lexemes[end].is(END)) {
            Some(end) => Ok(end + 1),
            None => first.place.error("this has no \\end, or a bracket in it is not closed."),
        };
    }
    if first.is('&') || first.is(END) {
        return first.place.error("this belongs after \\begin{pmatrix} or \\begin{cases}.");
    }
    // A bracket that is left open must not swallow the definitions below it.
    let is_whole = |&end: &usize| !lexemes[..end].iter().any(|lexeme| lexeme.is('='));
    Ok(first.is('[').then(|| closing(lexemes)).flatten().filter(is_whole).map_or(1, |end| end + 1))
}

/// A semicolon ends a statement, and so does a comma that comes last or before another definition.
fn statements(mut rest: &[Lexeme]) -> Result<Vec<Line>, SyntaxError> {
    let mut all = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0;
    while let Some(lexeme) = rest.first() {
        let is = |ahead: usize, sign: char| rest.get(ahead).is_some_and(|next| next.is(sign));
        let defines = rest.get(1).and_then(Lexeme::name).is_some() && is(2, '=');
        let ends = is(0, ';') || is(0, ',') && depth == 0 && (defines || is(1, ';'));
        let (taken, after) = rest.split_at(unbroken(rest)?);
        rest = after;
        if !ends {
            depth += taken.iter().map(Lexeme::nesting).sum::<i32>();
            current.extend_from_slice(taken);
        } else if !current.is_empty() {
            current.push(lexeme.with(Token::End));
            all.push(Line { lexemes: std::mem::take(&mut current), comment: String::new() });
            depth = 0;
        }
    }
    Ok(all)
}

/// Puts brackets round the rows that follow `A =`, as they come from a spreadsheet.
fn with_pasted_rows(lines: Vec<Line>) -> Vec<Line> {
    let is_row = |line: &Line| !line.lexemes.iter().any(|l| l.is('=') || l.is('<') || l.is(':'));
    let mut all = Vec::new();
    let mut lines = lines.into_iter().peekable();
    while let Some(mut line) = lines.next() {
        let may_have_rows = match &line.lexemes[..] {
            [_, equals, _] => equals.is('='),
            [_, equals, first, second, ..] if equals.is('=') => {
                first.nesting() == 0
                    && second.follows_space
                    && matches!(second.token, Token::Number(_) | Token::Name(_))
            }
            _ => false,
        };
        if may_have_rows && lines.peek().is_some_and(is_row) {
            let lexemes = &mut line.lexemes;
            lexemes.insert(2, lexemes[1].sign('['));
            while let Some(row) = lines.next_if(is_row) {
                lexemes.extend(row.lexemes);
            }
            let end = lexemes[lexemes.len() - 1].clone();
            lexemes.iter_mut().filter(|l| l.token == Token::End).for_each(|l| *l = l.sign(';'));
            lexemes.extend([end.sign(']'), end]);
        }
        all.push(line);
    }
    all
}
