//! Which terms of the glossary a text uses.

fn words(text: &str) -> Vec<String> {
    let parts = text.split(|letter: char| !letter.is_alphanumeric());
    parts.filter(|word| !word.is_empty()).map(singular).collect()
}

fn singular(word: &str) -> String {
    let word = word.to_lowercase();
    match word.as_str() {
        "equilibria" => "equilibrium".into(),
        other => other.strip_suffix('s').unwrap_or(other).into(),
    }
}

/// As whole words, in either number. "A 3-fold rise" is no fold.
pub fn uses(text: &str, term: &str) -> bool {
    let text = words(&text.replace("-fold", "fold"));
    let term = words(term);
    !term.is_empty() && text.windows(term.len()).any(|run| run == term)
}
