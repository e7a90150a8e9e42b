//! How a name is printed.

use super::built_in::lpa_variants::LpaVariant;
use super::{Model, Spec};
use crate::text::escaped;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ \
    lambda λ mu μ nu ν xi ξ rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω";

/// The letter and the subscript: `mu_a` is μ and a, and `N_{t+1}` is N and t+1.
pub fn parts(name: &str) -> (&str, &str) {
    let (base, subscript) =
        name.split_once(['_', '.']).filter(|(base, _)| !base.is_empty()).unwrap_or((name, ""));
    let mut words = GREEK.split(' ');
    let letter = words.by_ref().step_by(2).any(|word| word == base).then(|| words.next()).flatten();
    (letter.unwrap_or(base), subscript.trim_matches(['{', '}']))
}

/// A name without its case, underscores or spelling of μ, so that `mu_a`, `MUA` and `μ_a` are one.
pub fn bare(name: &str) -> String {
    name.replace('_', "").to_lowercase().replace('μ', "mu")
}

/// A stretch of a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Words(&'a str),
    /// A name, such as `mu_a`.
    Symbol(&'a str),
}

impl<'a> Piece<'a> {
    pub fn text(self) -> &'a str {
        let (Self::Words(text) | Self::Symbol(text)) = self;
        text
    }

    /// Both HTML and Plotly read it.
    pub fn html(self) -> String {
        match (self, parts(self.text())) {
            (Self::Words(text), _) => escaped(text),
            (_, (base, "")) => format!("<i>{}</i>", escaped(base)),
            (_, (base, below)) => format!("<i>{}</i><sub>{}</sub>", escaped(base), escaped(below)),
        }
    }
}

/// Cuts a sentence at each parameter or variable, of `spec` or of LPA and its variants, that is not
/// printed as it is typed. What stands in quotation marks is the user's, and is left alone.
pub fn pieces<'a>(sentence: &'a str, spec: &Spec) -> Vec<Piece<'a>> {
    let is_symbol = |word: &str| {
        let is_known =
            |spec: &Spec| spec.parameter_index(word).or(spec.stage_index(word)).is_some();
        parts(word) != (word, "") && (is_known(spec) || is_known(LpaVariant::Slow.spec()))
    };
    let mut all = Vec::new();
    let mut taken = 0;
    let mut at = 0;
    let mut is_quoted = false;
    let is_break = |letter: char| !letter.is_alphanumeric() && letter != '_';
    for part in sentence.split_inclusive(is_break) {
        let word = part.trim_end_matches(is_break);
        // As in theta-Ricker.
        let is_compound = part.ends_with('-') && !word.contains('_');
        if !is_quoted && !is_compound && is_symbol(word) {
            all.extend([Piece::Words(&sentence[taken..at]), Piece::Symbol(word)]);
            taken = at + word.len();
        }
        is_quoted = part.ends_with('“') || (is_quoted && !part.ends_with('”'));
        at += part.len();
    }
    all.push(Piece::Words(&sentence[taken..]));
    all.retain(|piece| !piece.text().is_empty());
    all
}

/// A name where there can be no markup, as in a menu: `mu_a` as "μₐ". A subscript that Unicode
/// lacks keeps its underscore.
pub fn in_unicode(name: &str) -> String {
    const PLAIN: &str = "0123456789aehijklmnoprstuvx";
    const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    let (base, below) = parts(name);
    let lowered = below.chars().map(|letter| LOWERED.chars().nth(PLAIN.find(letter)?));
    format!("{base}{}", lowered.collect::<Option<String>>().unwrap_or_else(|| format!("_{below}")))
}

/// A sentence with the symbols of `spec` typeset.
pub fn in_html(sentence: &str, spec: &Spec) -> String {
    pieces(sentence, spec).into_iter().map(Piece::html).collect()
}
