//! The bifurcation diagram in words and tables.

use super::coexistence;
use super::species::outcome_label;
use crate::dynamics::attractors::classification::AttractorKind;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::bifurcation::kinds::Bifurcation;
use crate::dynamics::diagrams::coexistence::AttractorsAtValue;
use crate::dynamics::diagrams::stretches::{Prospect, Stretch, stretches};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::model::Model;
use crate::model::species::Species;
use crate::report::headline::Headline;
use crate::scenario::Scenario;
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, counted, decimals, exact, grouped, percent};

/// A stretch is told if it has this share of the diagram, and is among so many of the widest.
const NOTICEABLE: f64 = 0.01;
const MOST_TOLD: usize = 4;

pub fn headline(
    scenario: &Scenario,
    bifurcations: Option<usize>,
    columns: Option<&[AttractorsAtValue]>,
) -> Headline {
    let axis = scenario.bifurcation.axis;
    let key = scenario.spec().parameters.get(axis.parameter).map_or("", |p| &p.key);
    let species = scenario.setup.model.species();
    let columns = columns.unwrap_or_default();
    let marked = stretches(columns);
    if !species.is_empty() && !marked.is_empty() {
        return who_persists(species, key, axis.to - axis.from, &marked).into();
    }
    let share = |test: fn(&AttractorsAtValue) -> bool| {
        let count = columns.iter().filter(|column| test(column)).count();
        (count > 0).then(|| count as f64 / columns.len() as f64)
    };
    if share(|column| column.undetermined && column.attractors.is_empty()) > Some(0.9) {
        return format!("At any {key}, each start may have its own end: no attractor was found")
            .into();
    }
    let (told, is_whole) = main_regimes(columns);
    let mostly = if is_whole { "" } else { "mostly " };
    let words = match &told[..] {
        [] => {
            format!(
                "Where the numbers end up, as {key} goes from {} to {}",
                exact(axis.from),
                exact(axis.to)
            )
        }
        [only] if is_whole => format!("At every {key}, the numbers {}", only.conduct_and_term()),
        [first, ..] => {
            let later = told.windows(2).map(|pair| match (pair[0], pair[1]) {
                (Regime::Cycle(_), Regime::Cycle(period)) => {
                    format!(", then every {}", grouped(period))
                }
                (_, regime) => format!(", then {}", regime.conduct_and_term()),
            });
            let (first, later) = (first.conduct_and_term(), later.collect::<String>());
            format!("As {key} rises, the numbers {mostly}{first}{later}")
        }
    };
    let chaos = share(|column| column.attractors.iter().any(|at| at.kind == AttractorKind::Chaos));
    let of_range =
        |what, share: Option<f64>| Some(format!("{what} in {} of the range", percent(share?)));
    let figures = [
        bifurcations.filter(|&count| count > 0).map(|count| counted(count, "bifurcation")),
        of_range("chaos", chaos.filter(|_| !told.contains(&Regime::Chaos))),
        of_range("the outcome depends on the start", share(|column| column.attractors.len() > 1)),
        of_range("undetermined", share(|column| column.undetermined).filter(|&share| share >= 0.1)),
    ];
    let figure = figures.into_iter().flatten().collect::<Vec<_>>().join("; ");
    Headline { words, figure: Some(figure).filter(|figure| !figure.is_empty()) }
}

/// The regimes of the widest stretches, in order, and whether those are all. Where attractors
/// coexist, the most complex stands for them.
fn main_regimes(columns: &[AttractorsAtValue]) -> (Vec<Regime>, bool) {
    let regime = |column: &AttractorsAtValue| match column.attractors.last() {
        Some(attractor) => Some(Regime::new(attractor.kind, attractor.period)),
        None => column.diverges.then_some(Regime::Unbounded),
    };
    let mut runs: Vec<_> = columns.iter().filter_map(regime).map(|regime| (regime, 1)).collect();
    let mut is_whole = runs.len() == columns.len();
    loop {
        runs.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0 };
            is_same
        });
        let narrowest = (0..runs.len()).min_by_key(|&place| runs[place].1).filter(|&place| {
            runs.len() > MOST_TOLD || f64::from(runs[place].1) < NOTICEABLE * columns.len() as f64
        });
        let Some(place) = narrowest else { break };
        runs.remove(place);
        is_whole = false;
    }
    (runs.into_iter().map(|(regime, _)| regime).collect(), is_whole)
}

pub fn prospect_label(species: &[Species], prospect: Prospect) -> String {
    match prospect {
        Prospect::Species(outcome) => outcome_label(species, outcome),
        Prospect::Unbounded => Regime::Unbounded.noun(),
    }
}

/// "As a rises: both coexist, then only species 2 from 1.00". `width` is that of the diagram.
fn who_persists(species: &[Species], key: &str, width: f64, all: &[Stretch]) -> String {
    let mut told: Vec<_> =
        all.iter().filter(|stretch| stretch.to - stretch.from >= NOTICEABLE * width).collect();
    told.dedup_by_key(|stretch| stretch.prospect);
    let label = |stretch: &Stretch| prospect_label(species, stretch.prospect);
    let places = places(width / 100.0);
    match &told[..] {
        [only] if all.len() == 1 => format!("{}, at every {key}", capitalised(&label(only))),
        [only] => format!("{}, at nearly every {key}", capitalised(&label(only))),
        [first, rest @ ..] if told.len() <= MOST_TOLD => {
            let then = |next: &&Stretch| {
                format!(", then {} from about {}", label(next), decimals(next.from, places))
            };
            format!("As {key} rises: {}{}", label(first), rest.iter().map(then).collect::<String>())
        }
        _ => format!("Along {key}, who persists changes {} times", all.len() - 1),
    }
}

/// The decimals that tell apart values so far apart.
fn places(spacing: f64) -> usize {
    (-libm::log10(spacing)).ceil().clamp(0.0, 14.0) as usize
}

/// Empty for a model of one species.
pub fn outcomes(sweep: &Sweep, columns: &[AttractorsAtValue]) -> Sheet {
    let species = sweep.setup.model.species();
    let places = places((sweep.to - sweep.from) / columns.len().max(1) as f64);
    let rows = stretches(columns).into_iter().filter(|_| !species.is_empty()).map(|stretch| {
        vec![
            Cell::decimals(stretch.from, places),
            Cell::decimals(stretch.to, places),
            Cell::Prose(capitalised(&prospect_label(species, stretch.prospect))),
        ]
    });
    Sheet::new("Who persists", ["From", "To", "Outcome"], rows).caption(
        "Without noise. The start decides where there are attractors with different survivors.",
    )
}

pub fn bifurcations(sweep: &Sweep, longest: usize, found: &[Bifurcation]) -> Sheet {
    let rows = found.iter().map(|bifurcation| {
        let period = bifurcation.points.len();
        vec![
            Cell::significant(bifurcation.at, 7),
            Cell::text(bifurcation.kind.name()),
            Cell::Text(Regime::of_period(period).label()),
            Cell::text(if bifurcation.changes_stability {
                "Yes"
            } else {
                "No, unstable on both sides"
            }),
            Cell::text(bifurcation.onset()),
        ]
    });
    let key = &sweep.setup.model.spec().parameters[sweep.parameter].key;
    Sheet::new("Bifurcations", [key, "Kind", "Of the", "Stability changes", "Onset"], rows).caption(
        format!(
            "A bifurcation is a value at which the behaviour changes in kind. These are for the \
             model without noise, and for cycles of up to {longest} steps. A cycle that lasts only \
             over a narrow range can be missed: zoom in to search more finely. At a soft onset the \
             new motion grows from nothing; at an abrupt one the numbers jump."
        ),
    )
}

pub fn windows(sweep: &Sweep, columns: &[AttractorsAtValue]) -> Sheet {
    let spacing = (sweep.to - sweep.from) / columns.len().max(1) as f64;
    let places = places(spacing);
    let rows =
        coexistence::condensed(coexistence::windows(sweep, columns)).into_iter().map(|window| {
            // Each value stands for the stretch halfway to its neighbours.
            vec![
                Cell::decimals((window.from - spacing / 2.0).max(sweep.from), places),
                Cell::decimals((window.to + spacing / 2.0).min(sweep.to), places),
                Cell::Prose(window.description),
            ]
        });
    Sheet::new("Coexisting attractors", ["From", "To", "What is there"], rows).caption(
        "In these ranges, what the numbers do depends on where they start. We tried 17 starts at \
         each value, so an outcome that very few starts lead to can be missed.",
    )
}
