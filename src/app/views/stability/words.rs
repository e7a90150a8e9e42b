//! What the Stability view says of an equilibrium.

use crate::dynamics::cycles::periodic_orbit::{Cycle, EDGE};
use crate::jobs::dynamics::stability::SaddleStudy;
use crate::model::Spec;
use crate::report::dynamics::stability::type_in_words;
use crate::text::{counted, listed, significant};

pub const NOTHING: &str =
    "Where a model has a whole line of equilibria, no single one can be picked out to study.";

pub fn headline(spec: &Spec, study: &SaddleStudy) -> String {
    if let Some(matrix) = &study.matrix_model {
        return matrix.headline.clone();
    }
    let equilibrium = &study.equilibria[study.chosen];
    let orbit = &study.orbits[study.chosen];
    let place = place(spec, &orbit[0]);
    match orbit.len() {
        1 => format!(
            "{}: {} at {place}",
            fate(equilibrium),
            type_in_words(equilibrium).to_lowercase()
        ),
        period => {
            let kind = if equilibrium.is_stable() { "stable " } else { "" };
            format!("{}: {kind}{period}-cycle through {place}", fate(equilibrium))
        }
    }
}

/// What becomes of a small push.
fn fate(equilibrium: &Cycle) -> &'static str {
    match equilibrium.is_stable() {
        _ if (equilibrium.radius() - 1.0).abs() <= EDGE => {
            "A small push from the population’s balance lingers"
        }
        true => "A small push dies away, and the population regains its balance",
        false => "A small push can tip the population off its balance",
    }
}

pub fn place(spec: &Spec, state: &[f64]) -> String {
    let counts = spec.variables().iter().zip(state);
    counts
        .map(|(stage, &count)| format!("{} = {}", stage.symbol, significant(count, 4)))
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn explanation(spec: &Spec, study: &SaddleStudy) -> String {
    if let Some(matrix) = &study.matrix_model {
        return matrix.detail.clone();
    }
    let later = study.orbits[study.chosen].iter().skip(1).take(3).map(|state| place(spec, state));
    let later = Some(later.collect::<Vec<_>>().join("; then ")).filter(|places| !places.is_empty());
    let sentences = later.map(|places| format!("It goes on to {places}.")).into_iter();
    let sentences = sentences.chain([push(study)]).chain(study.notes.iter().cloned());
    sentences.collect::<Vec<_>>().join(" ")
}

fn push(study: &SaddleStudy) -> String {
    let step = if study.lap > 1 { "period" } else { "step" };
    let equilibrium = &study.equilibria[study.chosen];
    if let Some(growth) = equilibrium.corner_growth {
        return format!(
            "A small push is multiplied by about {} at each {step}. This was found by simulating a \
             push, since the equations have a corner here. The eigenvalues below hold on only one \
             side of the corner.",
            significant(growth, 3)
        );
    }
    let factor = significant(equilibrium.radius(), 4);
    match (equilibrium.is_stable(), study.flybys.len()) {
        _ if equilibrium.radius().is_infinite() => {
            "The equations have no finite slope there.".into()
        }
        _ if (equilibrium.radius() - 1.0).abs() <= EDGE => {
            "A small push neither grows nor shrinks at first.".into()
        }
        (true, _) => format!("A small push shrinks to {factor} of itself at each {step}."),
        (false, 0) => {
            format!(
                "A small push grows {factor}-fold at each {step}. The series below never lingers \
                 near that balance: it makes no fly-by."
            )
        }
        (false, count) => format!(
            "A small push grows {factor}-fold at each {step}. The series below lingers near that \
             balance and then leaves it, in {}: {}.",
            counted(count, "fly-by"),
            listed(study.flybys.iter().map(|run| study.track.stretch(run)))
        ),
    }
}
