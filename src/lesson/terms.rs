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

/// The technical words of headlines, each with the title of its entry in the glossary.
pub const IN_HEADLINES: [(&str, &str); 17] = [
    ("attractor", "Attractor"),
    ("basin", "Basin"),
    ("bifurcation", "Bifurcation"),
    ("chaos", "Chaos"),
    ("chaotic", "Chaos"),
    ("cycle", "Cycle"),
    ("equilibrium", "Equilibrium"),
    ("fly-by", "Fly-by"),
    ("hot spot", "Local exponent"),
    ("invariant loop", "Invariant loop"),
    ("lattice", "Lattice"),
    ("Lyapunov exponent", "Lyapunov exponent"),
    ("phase", "Phase"),
    ("R₀", "R₀"),
    ("regulated", "Density dependence"),
    ("regulation", "Density dependence"),
    ("saddle", "Saddle"),
];

/// `text` in pieces, of which the terms have the titles of their entries. "8-cycles" is one term.
pub fn marked(text: &str) -> Vec<(&str, Option<&'static str>)> {
    let term_at = |start: usize| {
        let rest = text[start..].trim_start_matches(|letter: char| letter.is_ascii_digit());
        let rest = if rest.len() < text.len() - start { rest.strip_prefix('-')? } else { rest };
        IN_HEADLINES.iter().find_map(|&(word, title)| {
            let after = rest.strip_prefix(word)?;
            let after = after.strip_prefix('s').unwrap_or(after);
            (!after.starts_with(char::is_alphanumeric)).then_some((text.len() - after.len(), title))
        })
    };
    let mut pieces = Vec::new();
    let mut told = 0;
    for (start, _) in text.char_indices() {
        let is_inside = start < told
            || text[..start]
                .ends_with(|letter: char| letter.is_alphanumeric() || ",_“".contains(letter));
        if !is_inside && let Some((end, title)) = term_at(start) {
            pieces.extend([(&text[told..start], None), (&text[start..end], Some(title))]);
            told = end;
        }
    }
    pieces.push((&text[told..], None));
    pieces
}
