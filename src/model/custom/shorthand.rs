//! Writes out three forms that books use: a change `Δp`, a closing `(mod 1)`, and LaTeX's `cases`.

use super::lexer::{BEGIN_CASES, Lexeme, Token};
use super::statements::{Line, closing, split};
use super::syntax::{COMPARISONS, SyntaxError};

/// Also returns how the text was read, where that could surprise.
pub fn write_out(lines: &mut [Line]) -> Result<Vec<String>, SyntaxError> {
    let mut notes = Vec::new();
    let defines_mod = lines.iter().any(|line| line.lexemes[0].name() == Some("mod"));
    for index in 0..lines.len() {
        if let Some(written) = change(&lines[index].lexemes, lines) {
            lines[index].lexemes = written;
        }
        let lexemes = &mut lines[index].lexemes;
        // The last first, so that one inside another is done before it.
        while let Some(start) = lexemes.iter().rposition(|lexeme| lexeme.is(BEGIN_CASES)) {
            let end = start + closing(&lexemes[start..]).unwrap_or(1);
            let written = cases(&lexemes[start], &lexemes[start + 1..end], &mut notes)?;
            lexemes.splice(start..=end, written);
        }
        if !defines_mod {
            closing_modulus(lexemes)?;
        }
    }
    Ok(notes)
}

fn bracketed(like: &Lexeme, inside: &[Lexeme]) -> Vec<Lexeme> {
    [&[like.sign('(')], inside, &[like.sign(')')]].concat()
}

fn call(like: &Lexeme, function: &str, arguments: &[&[Lexeme]]) -> Vec<Lexeme> {
    let inside = arguments.join(&like.sign(','));
    [vec![like.with(Token::Name(function.into()))], bracketed(like, &inside)].concat()
}

/// `Δp = …` as `p' = p + (…)`, unless the text uses Δp as a name or gives p an equation.
fn change(lexemes: &[Lexeme], all: &[Line]) -> Option<Vec<Lexeme>> {
    let first = &lexemes[0];
    let equals = lexemes.iter().position(|lexeme| lexeme.is('='))?;
    let left: Option<String> = lexemes[..equals].iter().map(Lexeme::name).collect();
    let left = left?;
    let variable = ["Δ", "Delta"].iter().find_map(|delta| left.strip_prefix(delta))?;
    let variable = variable.strip_suffix("_t").unwrap_or(variable);
    let others = all.iter().flat_map(|line| &line.lexemes[1..]).filter_map(Lexeme::name);
    let has_equation = |line: &Line| {
        let mut left = line.lexemes.iter().take_while(|lexeme| !lexeme.is('='));
        line.lexemes[0].name() == Some(variable) && left.any(|l| l.is('\'') || l.is('+'))
    };
    let (end, right) = lexemes[equals + 1..].split_last()?;
    if !variable.starts_with(char::is_alphabetic)
        || equals == 1 && !left.starts_with('Δ')
        || equals == 1 && others.clone().any(|name| name.contains(&left))
        || right.iter().all(|lexeme| lexeme.name().is_none())
        || all.iter().any(has_equation)
    {
        return None;
    }
    let name = first.with(Token::Name(variable.into()));
    let head = [name.clone(), first.sign('\''), first.sign('='), name, first.sign('+')];
    Some([&head[..], &bracketed(&lexemes[equals], right), std::slice::from_ref(end)].concat())
}

/// `2x (mod 1)`, `2x \pmod{1}` and `2x mod 1` as `mod(2x, 1)`.
fn closing_modulus(lexemes: &mut Vec<Lexeme>) -> Result<(), SyntaxError> {
    let Some(equals) = lexemes.iter().position(|lexeme| lexeme.is('=')) else { return Ok(()) };
    let end = lexemes.len() - 1;
    let right = &lexemes[equals + 1..end];
    let is_word = |lexeme: &Lexeme| matches!(lexeme.name(), Some("mod" | "pmod"));
    let Some(at) = right.iter().rposition(is_word).filter(|&at| at > 0) else { return Ok(()) };
    let word = &right[at];
    let is_in_brackets =
        right[at - 1].is('(') && closing(&right[at - 1..]) == Some(right.len() - at);
    let (whole, divisor) = match is_in_brackets {
        true => (&right[..at - 1], &right[at + 1..right.len() - 1]),
        false => (&right[..at], &right[at + 1..]),
    };
    // Otherwise it is the function, with its two arguments.
    let follows_operand = whole.last().is_some_and(|last| {
        last.nesting() < 0 || last.is('|') || !matches!(last.token, Token::Sign(_))
    });
    let is_outside = whole.iter().map(Lexeme::nesting).sum::<i32>() == 0;
    if !follows_operand || !is_outside || divisor.is_empty() || divisor.iter().any(|l| l.is(',')) {
        return Ok(());
    }
    let is_bare = !is_in_brackets && word.name() == Some("mod");
    if is_bare
        && [whole, divisor]
            .iter()
            .any(|side| split(side, "+-").iter().filter(|term| !term.is_empty()).count() > 1)
    {
        return word.place.error("is mod for the whole sum? Write mod(a + b, m) or a + mod(b, m).");
    }
    let written = call(word, "mod", &[whole, divisor]);
    lexemes.splice(equals + 1..end, written);
    Ok(())
}

/// Each row is a value, "&" and a condition. The last row takes whatever is left.
fn cases(
    begin: &Lexeme,
    inside: &[Lexeme],
    notes: &mut Vec<String>,
) -> Result<Vec<Lexeme>, SyntaxError> {
    let mut rest = None::<Vec<Lexeme>>;
    for row in split(inside, ";").into_iter().rev().filter(|row| !row.is_empty()) {
        let [value, words] = split(row, "&")[..] else {
            return row[0].place.error("each case is a value, then “&”, and then its condition.");
        };
        let value = without_comma(value);
        let is_filler = |l: &Lexeme| matches!(l.name(), Some("if" | "for" | "when"));
        let words = without_comma(&words[words.iter().take_while(|l| is_filler(l)).count()..]);
        let is_otherwise =
            matches!(words, [only] if matches!(only.name(), Some("otherwise" | "else")));
        rest = Some(match rest {
            None => {
                let note = "The last of the cases is used wherever no earlier one holds.";
                notes.extend((!is_otherwise).then(|| note.into()));
                bracketed(begin, value)
            }
            Some(rest) => call(begin, "if", &[&condition(words), value, &rest]),
        });
    }
    rest.map_or_else(|| begin.place.error("there are no cases here."), Ok)
}

fn without_comma(lexemes: &[Lexeme]) -> &[Lexeme] {
    lexemes.split_last().filter(|(last, _)| last.is(',')).map_or(lexemes, |(_, before)| before)
}

/// `0 ≤ x < 1` as `(0 ≤ x)*(x < 1)`, and `x = 0` as a comparison.
fn condition(words: &[Lexeme]) -> Vec<Lexeme> {
    let words: Vec<_> =
        words.iter().map(|l| if l.is('=') { l.sign('≡') } else { l.clone() }).collect();
    let signs: String = COMPARISONS.iter().map(|(sign, _)| sign).collect();
    match split(&words, &signs)[..] {
        [low, middle, _] => {
            let second = low.len() + 1;
            let sign = &words[low.len()];
            let below = bracketed(sign, &words[..second + middle.len()]);
            [below, vec![sign.sign('*')], bracketed(sign, &words[second..])].concat()
        }
        _ => words,
    }
}
