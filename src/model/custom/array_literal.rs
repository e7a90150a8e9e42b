//! A matrix or a vector as it is written: nested lists, MATLAB's rows, R's `c(…)` or LaTeX's
//! `pmatrix`.

use super::head::{Head, Left};
use super::lexer::{BEGIN_MATRIX, Lexeme, Token};
use super::statements::{closing, split};
use super::syntax::SyntaxError;
use crate::model::MOST_VARIABLES;
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Number,
    /// Whether it was written across or down.
    Vector(usize),
    /// Its rows and its columns.
    Matrix(usize, usize),
}

impl Shape {
    /// The name of an entry, counted along the rows from 0: `n2`, `A13`, `A1_12`.
    pub fn entry_name(self, array: &str, index: usize) -> String {
        let joint = if array.ends_with(|letter: char| letter.is_ascii_digit()) { "_" } else { "" };
        match self {
            Self::Matrix(rows, columns) => {
                let between = if rows.max(columns) > 9 { "_" } else { "" };
                format!("{array}{joint}{}{between}{}", index / columns + 1, index % columns + 1)
            }
            _ => format!("{array}{joint}{}", index + 1),
        }
    }

    pub fn entry_label(self, array: &str, index: usize) -> String {
        match self {
            Self::Matrix(_, columns) => {
                format!("Row {}, column {} of {array}", index / columns + 1, index % columns + 1)
            }
            _ => format!("Entry {} of {array}", index + 1),
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Number => "one number".into(),
            Self::Vector(length) => format!("a vector of {length}"),
            Self::Matrix(rows, columns) => {
                format!("a matrix of {} and {}", counted(rows, "row"), counted(columns, "column"))
            }
        }
    }
}

pub struct Literal {
    pub shape: Shape,
    /// Along the rows. Each ends with `End`.
    pub entries: Vec<Vec<Lexeme>>,
}

/// What is between the brackets, if `lexemes` are one pair of them.
fn inside(lexemes: &[Lexeme]) -> Option<&[Lexeme]> {
    let is_bracket = lexemes.first().is_some_and(|first| first.is('[') || first.is(BEGIN_MATRIX));
    (is_bracket && closing(lexemes)? == lexemes.len() - 1).then(|| &lexemes[1..lexemes.len() - 1])
}

fn filled<'a>(lexemes: &'a [Lexeme], signs: &str) -> Vec<&'a [Lexeme]> {
    split(lexemes, signs).into_iter().filter(|part| !part.is_empty()).collect()
}

/// As in MATLAB, `a -b` is two entries and `a - b` is one.
fn by_spaces(row: &[Lexeme]) -> Vec<&[Lexeme]> {
    let is_operand = |lexeme: &Lexeme| !matches!(lexeme.token, Token::Sign(_));
    let mut entries = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for at in 1..row.len() {
        let (before, next) = (&row[at - 1], &row[at]);
        depth += before.nesting();
        let is_signed = next.is('-') && row.get(at + 1).is_some_and(|after| !after.follows_space);
        let begins = is_operand(next) || next.nesting() > 0 || is_signed;
        if depth == 0
            && next.follows_space
            && (is_operand(before) || before.nesting() < 0)
            && begins
        {
            entries.push(&row[start..at]);
            start = at;
        }
    }
    entries.push(&row[start..]);
    entries
}

/// `None` for brackets that only group, as in `[a + b]` or `[a b]`.
fn rows(lexemes: &[Lexeme]) -> Option<Vec<Vec<Vec<Lexeme>>>> {
    let owned =
        |entries: Vec<&[Lexeme]>| entries.into_iter().map(<[_]>::to_vec).collect::<Vec<_>>();
    if let [name, open, listed @ .., close] = lexemes
        && name.name() == Some("c")
        && open.is('(')
        && close.is(')')
        && closing(&lexemes[1..]) == Some(lexemes.len() - 2)
    {
        return Some(vec![owned(split(listed, ","))]).filter(|rows| rows[0].len() > 1);
    }
    let mut all = inside(lexemes)?.to_vec();
    if lexemes[0].is(BEGIN_MATRIX) {
        // LaTeX ends its rows itself, and a line's end counts as one too.
        return Some(filled(&all, ";").into_iter().map(|row| owned(split(row, "&"))).collect());
    }
    // A row goes on after a comma at the end of a line.
    all.dedup_by(|next, before| next.is(';') && before.is(','));
    let nested: Option<Vec<_>> = filled(&all, ",;").into_iter().map(inside).collect();
    let nested = nested.filter(|rows| rows.len() > 1);
    let entries = |row: &[Lexeme]| {
        let row: Vec<_> = row.iter().filter(|lexeme| !lexeme.is(';')).cloned().collect();
        let row = row.split_last().filter(|(last, _)| last.is(',')).map_or(&row[..], |(_, r)| r);
        let by_commas = split(row, ",");
        owned(if by_commas.len() > 1 { by_commas } else { by_spaces(row) })
    };
    let rows: Vec<_> =
        nested.unwrap_or_else(|| filled(&all, ";")).into_iter().map(entries).collect();
    let is_number =
        |entry: &Vec<Lexeme>| entry.first().is_some_and(|l| matches!(l.token, Token::Number(_)));
    let is_array = match &rows[..] {
        [only] => split(&all, ",").len() > 1 || only[1..].iter().any(is_number),
        rows => !rows.is_empty(),
    };
    is_array.then_some(rows)
}

impl Literal {
    /// `None` unless the whole right side is a matrix or a vector.
    pub fn of(head: &Head) -> Result<Option<Self>, SyntaxError> {
        let (end, mut right) = head.right.split_last().expect("a right side has its end");
        // Across or down is all one, so a vector's transpose is itself.
        let is_transposed = right.last().is_some_and(|last| last.is('\''));
        right = &right[..right.len() - usize::from(is_transposed)];
        let Some(rows) = rows(right) else { return Ok(None) };
        let name = &head.name;
        let is_square = rows.iter().any(|row| row.len() == rows.len());
        let columns = if is_square { rows.len() } else { rows.first().map_or(0, Vec::len) };
        for (number, row) in (1..).zip(&rows) {
            let place = row.iter().flatten().next().map_or(head.place, |first| first.place);
            if row.len() != columns {
                return place.error(format!(
                    "row {number} of {name} has {}, and should have {columns}. A blank needs its \
                     0, and a product its “*”.",
                    if row.len() == 1 {
                        "1 entry".into()
                    } else {
                        format!("{} entries", row.len())
                    }
                ));
            }
            if row.iter().any(Vec::is_empty) {
                return place
                    .error(format!("row {number} of {name} has a blank entry. Write its 0."));
            }
        }
        let shape = match (rows.len(), columns) {
            (0, _) => return head.place.error(format!("{name} has no entries.")),
            (rows, columns) if rows.max(columns) > MOST_VARIABLES => {
                let most = MOST_VARIABLES;
                return head
                    .place
                    .error(format!("{name} can have at most {most} rows or columns."));
            }
            (1, length) | (length, 1) => Shape::Vector(length),
            _ if is_transposed => {
                return end.place.error("a matrix cannot be transposed here. Write out its rows.");
            }
            (rows, columns) => Shape::Matrix(rows, columns),
        };
        let ended = |mut entry: Vec<Lexeme>| {
            entry.push(entry[entry.len() - 1].with(Token::End));
            entry
        };
        Ok(Some(Self { shape, entries: rows.into_iter().flatten().map(ended).collect() }))
    }
}

/// Gives a name, and a line of its own, to each matrix that stands inside a longer right side.
pub fn name_inner_matrices(heads: &mut Vec<Head>) {
    for index in 0..heads.len() {
        let mut at = 0;
        while at < heads[index].right.len() {
            let right = &heads[index].right;
            let end = closing(&right[at..]).map_or(at, |length| at + length);
            let is_whole =
                at == 0 && right[end + 1..].iter().all(|l| l.is('\'') || l.token == Token::End);
            let is_matrix = rows(&right[at..=end]).is_some_and(|rows| rows.len() > 1);
            if is_matrix && (heads[index].is_equation || !is_whole) {
                let is_used = |name: &String| {
                    let mut names =
                        heads.iter().flat_map(|head| &head.right).filter_map(Lexeme::name);
                    heads.iter().any(|head| head.name.starts_with(name))
                        || names.any(|n| n.contains(name))
                };
                let names =
                    (1..).flat_map(|times| ["A", "M", "B", "U", "W"].map(|l| l.repeat(times)));
                let name = names.into_iter().find(|name| !is_used(name)).unwrap_or_default();
                let first = right[at].clone();
                let stand_in = first.with(Token::Name(name.clone()));
                let mut right: Vec<_> = heads[index].right.splice(at..=end, [stand_in]).collect();
                right.push(first.with(Token::End));
                heads.push(Head {
                    name,
                    place: first.place,
                    left: Left::Plain,
                    right,
                    comment: String::new(),
                    is_equation: false,
                });
            }
            at = if is_matrix && is_whole { end + 1 } else { at + 1 };
        }
    }
}
