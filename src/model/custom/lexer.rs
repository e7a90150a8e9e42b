//! One line of a model as tokens. Signs pasted from a paper (−, ×, ′, ²) are taken too.

use super::syntax::{Place, SyntaxError};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    Sign(char),
    End,
}

const LONGEST_NAME: usize = 30;

/// The tokens, ending with `End`. The line has no comment.
pub fn tokens(line: &str, number: usize) -> Result<Vec<(Token, Place)>, SyntaxError> {
    let letters: Vec<_> = line.chars().collect();
    let run = |from: usize, test: fn(char) -> bool| {
        from + letters[from..].iter().take_while(|&&c| test(c)).count()
    };
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(&letter) = letters.get(at) {
        let (place, start) = (Place { line: number, column: at + 1 }, at);
        at += 1;
        let token = match letter {
            _ if letter.is_whitespace() => continue,
            '0'..='9' | '.' => {
                at = run(start, |c| c.is_ascii_digit() || c == '.');
                let digits = at + 1 + usize::from(matches!(letters.get(at + 1), Some('+' | '-')));
                if matches!(letters.get(at), Some('e' | 'E'))
                    && letters.get(digits).is_some_and(char::is_ascii_digit)
                {
                    at = run(digits, |c| c.is_ascii_digit());
                }
                match letters[start..at].iter().collect::<String>().parse::<f64>() {
                    Ok(value) if value.is_finite() => Token::Number(value),
                    Ok(_) => return place.error("this number is too large."),
                    Err(_) => return place.error("this is not a number."),
                }
            }
            _ if letter.is_alphabetic() => {
                at = run(start, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
                if at - start > LONGEST_NAME {
                    return place
                        .error(format!("a name can have at most {LONGEST_NAME} characters."));
                }
                // The micro sign is another character from the Greek letter that it looks like.
                Token::Name(
                    letters[start..at].iter().map(|&c| if c == 'µ' { 'μ' } else { c }).collect(),
                )
            }
            '*' if letters.get(at) == Some(&'*') => {
                at += 1;
                Token::Sign('^')
            }
            '²' | '³' => {
                found.push((Token::Sign('^'), place));
                Token::Number(if letter == '²' { 2.0 } else { 3.0 })
            }
            '−' | '–' => Token::Sign('-'),
            '×' | '·' | '⋅' => Token::Sign('*'),
            '′' | '’' => Token::Sign('\''),
            _ if "+-*/^()[],='".contains(letter) => Token::Sign(letter),
            ';' => return place.error("put each equation on a line of its own, without “;”."),
            _ => return place.error(format!("“{}” means nothing here.", letter.escape_debug())),
        };
        found.push((token, place));
    }
    found.push((Token::End, Place { line: number, column: line.trim_end().chars().count() + 1 }));
    Ok(found)
}
