//! How a name is printed.

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ \
    lambda λ \
                     mu μ nu ν xi ξ rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω";

/// The letter and the subscript: `mu_a` is μ and a.
pub fn parts(name: &str) -> (&str, &str) {
    let (base, subscript) =
        name.split_once('_').filter(|parts| !parts.0.is_empty()).unwrap_or((name, ""));
    let mut words = GREEK.split(' ');
    let letter = words.by_ref().step_by(2).any(|word| word == base).then(|| words.next()).flatten();
    (letter.unwrap_or(base), subscript)
}

/// A name without its case, underscores or spelling of μ, so that `mu_a`, `MUA` and `μ_a` are one.
pub fn bare(name: &str) -> String {
    name.replace('_', "").to_lowercase().replace('μ', "mu")
}
