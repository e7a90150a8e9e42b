//! Each entry of the Papers view shows what it says: on its simulated stand-in, and on the real
//! counts where we have them.

use super::entry::{Entry, entries, field};
use crate::dynamics::attractors::regime::Regime::{self, Chaos, Cycle, Equilibrium, Loop};
use crate::dynamics::bifurcation::kinds::BifurcationKind::{Flip, Fold, NeimarkSacker};
use crate::experiments::basin_history::BasinHistory;
use crate::inference::verdict::regime::attractor_of;
use crate::jobs::Job;
use crate::jobs::dynamics::behaviour::Classify;
use crate::jobs::dynamics::interventions::{HotSpots, TryRule};
use crate::jobs::fit::overlays::{Observed, Overlay};
use crate::model::setup::Setup;
use crate::tests::support::*;

/// The start of a title, and whether the view shows what the entry says.
type Claim = (&'static str, fn(&Entry) -> bool);

const CUSHING_1996: &[Claim] = &[
    ("Fig. 1a", |entry| {
        let values = &entry.fit().treatments[0].parameters;
        // The top of the hump is at α/c, among the 4 to 100 adults that were set.
        (10.0..50.0).contains(&(values[1] / values[2]))
    }),
    ("Fig. 1b", |entry| {
        let regimes = entry.regimes("beta", &[1.0, 1.5, 2.0, 4.7, 4.8]);
        regimes == [Equilibrium, Cycle(2), Cycle(4), Chaos, Regime::Extinction]
    }),
    ("Figs 2–3", forecasts_follow),
    ("Fig. 4", |entry| {
        let job = Overlay { request: entry.request(), parameters: [0, 5], treatment: 0 };
        let fitted = job.run().unwrap();
        let extent = |side: fn(&(f64, f64)) -> f64| {
            let values = || fitted.outline.iter().map(side);
            values().fold(f64::NAN, f64::max) - values().fold(f64::NAN, f64::min)
        };
        let Setup { model, start, .. } = &entry.scenario.setup;
        attractor_of(model, &fitted.parameters, start).regime() == Cycle(2)
            && extent(|point| point.0) / 25.0 > 3.0 * extent(|point| point.1)
    }),
    ("Fig. 5", |entry| {
        entry.bifurcates(&[(Flip, 0.0115), (Flip, 0.357), (Fold, 0.364), (NeimarkSacker, 0.755)])
    }),
    ("Fig. 6", only_the_run_lingers),
];

const DENNIS_1997: &[Claim] = &[
    ("Fig. 1:", |entry| {
        entry.regimes("mu_a", &[0.005, 0.1, 0.5, 0.8]) == [Equilibrium, Cycle(2), Equilibrium, Loop]
    }),
    ("Fig. 2", |entry| entry.bifurcates(&[(Flip, 0.114), (Flip, 0.703)])),
    ("Fig. 3", |entry| entry.bifurcates(&[(Flip, 0.090), (Flip, 0.600), (NeimarkSacker, 0.955)])),
    ("Fig. 4", |entry| {
        entry.fitted_regimes("mu_a", &[0.04, 0.5, 0.96]) == [Equilibrium, Cycle(2), Equilibrium]
    }),
    ("Fig. 5", ss_regimes),
    ("Figs 6–11", forecasts_follow),
    ("Figs 12–17", forecasts_follow),
    ("Fig. 18", |entry| entry.regimes("mu_a", &[0.96, 0.94]) == [Loop, Equilibrium]),
    ("Fig. 19", |entry| {
        let values: Vec<_> = (0..=50).map(|step| f64::from(step) / 50.0).collect();
        let regimes = entry.regimes("c_pa", &values);
        let is_locked = |regime: &Regime| matches!(regime, Cycle(4..));
        [Loop, Chaos].iter().all(|regime| regimes.contains(regime))
            && regimes.iter().any(is_locked)
            && regimes.last() == Some(&Cycle(3))
    }),
];

const CUSHING_1998: &[Claim] = &[
    ("Fig. 1", |entry| {
        let levels_off = |index| {
            let larvae: Vec<_> = entry.culture(index).track().states.iter().map(|s| s[0]).collect();
            let swings: Vec<_> = larvae.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
            let late = swings[swings.len() - 1];
            swings.windows(4).any(|stretch| stretch.iter().all(|&swing| swing < 0.2 * late))
        };
        (0..4).any(levels_off)
    }),
    ("Fig. 2", only_the_run_lingers),
    ("Figs 3–4", |entry| {
        let study = entry.stability(entry.series());
        study.distances.iter().all(|&gap| gap >= study.distances[10])
            && study.sines[11..15].iter().all(|&sine| sine < 0.1)
    }),
    ("Fig. 5", |entry| {
        let study = entry.stability(entry.series());
        let after = study.flybys.first().map(|flyby| &study.sines[flyby.end - 1..][..4]);
        after.is_some_and(|sines| sines.iter().any(|&sine| sine < 0.2))
    }),
];

const KING_2004: &[Claim] = &[
    ("Fig. 1", |entry| {
        let names: Vec<_> = entry.followed().iter().map(|cycle| cycle.noun()).collect();
        ["saddle 11-cycle", "lattice 8-cycle", "lattice 6-cycle", "lattice 3-cycle"]
            .iter()
            .all(|name| names.iter().any(|found| found == name))
    }),
    ("Figs 2–3", |entry| entry.episodes(["c11", "l6"]).iter().all(|&count| count > 0)),
    ("Fig. 4", |entry| entry.flybys(entry.series()).iter().any(|flyby| flyby.len() >= 5)),
    ("Fig. 5", |entry| entry.episodes(["c11", "l"]).iter().all(|&count| count > 0)),
    ("Fig. 6", |entry| {
        let [eleven, fourteen, of_one] = entry.episodes(["c11", "l14", "v"]);
        eleven > 0 && fourteen > 0 && eleven + fourteen > 2 * of_one
    }),
];

const REVIEW: &[Claim] = &[
    ("Fig. 3", ss_regimes),
    ("Fig. 4", |entry| {
        let treated = Observed { request: entry.request(), stage: None }.run().unwrap();
        let is_marked = |c_pa| treated.iter().any(|counts| counts.parameters[3] == c_pa);
        [0.0, 0.05, 0.1, 0.25, 0.35, 0.5, 1.0].into_iter().all(is_marked)
    }),
    ("Fig. 5", |entry| {
        let fit = entry.fit();
        let control = fit.treatments.iter().find(|t| t.parameters[5] < 0.5).unwrap();
        let regimes = entry.fitted_regimes("c_pa", &[0.05, 0.1, 0.25, 0.35, 1.0]);
        attractor_of(&fit.model, &control.parameters, &control.start).regime() == Equilibrium
            && regimes[..4].iter().all(|regime| !matches!(regime, Equilibrium | Cycle(..5)))
            && matches!(regimes[4], Cycle(3 | 6))
    }),
    ("Fig. 6A", |entry| {
        let found = HotSpots(entry.scenario.setup.clone()).run();
        let mut hot = found.spots.iter().filter(|spot| spot.exponent > 3.0).peekable();
        hot.peek().is_some() && hot.all(|spot| spot.state[0] < 50.0 && spot.state[2] < 10.0)
    }),
    ("Figs 6B–7", |entry| {
        let (setup, design) = (entry.scenario.setup.clone(), &entry.scenario.experiments);
        let rule = design.rule.clone();
        let trial = TryRule { setup, rule, replicates: 100, after: design.after_rule }.run();
        let [free, ruled] = trial.during.map(|outcome| outcome.deviations[0]);
        ruled < 0.8 * free && trial.after.unwrap().deviations[0] > 1.2 * ruled
    }),
    ("Fig. 8", |entry| entry.flybys(entry.series()).iter().any(|flyby| flyby.len() >= 6)),
    ("Fig. 9", |entry| {
        // Weeks 26 to 38. A star's points are on opposite sides of its centre, and move out.
        let study = entry.stability(entry.series());
        let centre = study.equilibria[study.chosen].points[0][0];
        let sides: Vec<_> = study.track.states[13..=19].iter().map(|s| s[0] > centre).collect();
        study.flybys.iter().any(|flyby| flyby.contains(&13))
            && study.distances[19] > 2.0 * study.distances[13]
            && sides.windows(2).filter(|pair| pair[0] != pair[1]).count() >= 4
    }),
    ("Fig. 10A", |entry| {
        // Larvae peak on even censuses or on odd ones.
        let phase = |index| {
            let states = entry.culture(index).track().states;
            let swings = (12..18).map(|t| (states[t][0] > states[t + 1][0]) == (t % 2 == 0));
            swings.filter(|&is_even| is_even).count()
        };
        let phases = [0, 1, 2, 3].map(phase);
        phases.contains(&0) && phases.contains(&6)
    }),
    ("Fig. 10C", |entry| shifts(&entry.history(entry.series())) > 0),
    ("Fig. 11B", |entry| shifts(&entry.history(entry.series())) > 0),
    ("Fig. 11C", |entry| shifts(&entry.history(entry.series())) == 2),
    ("Fig. 12", |entry| {
        let found = Classify(Setup { lattice: true, ..entry.scenario.setup.clone() }).run();
        found.skeleton.regime() == Chaos && matches!(found.attractor().regime(), Cycle(_))
    }),
    ("Fig. 13", |entry| entry.episodes(["l6"]) != [0]),
];

fn shifts(history: &BasinHistory) -> usize {
    history.rhythm.as_ref().map_or(0, |rhythm| rhythm.shifts.len())
}

/// On the log scale, the forecasts explain most of the variance of the counts.
fn forecasts_follow(entry: &Entry) -> bool {
    let forecasts = entry.fit().forecasts;
    let logs: Vec<_> = forecasts.iter().map(|count| count.observed.max(0.5).ln()).collect();
    let residuals: Vec<_> = forecasts.iter().map(|count| count.residual).collect();
    mean_and_variance(&residuals).1 < 0.5 * mean_and_variance(&logs).1
}

fn only_the_run_lingers(entry: &Entry) -> bool {
    let longest = |setup| {
        let flybys = entry.flybys(entry.run_of(setup));
        flybys.iter().map(ExactSizeIterator::len).max().unwrap_or(0)
    };
    longest(&entry.scenario.setup) >= 5
        && longest(entry.scenario.simulate.pin.as_ref().unwrap()) < 5
}

fn ss_regimes(entry: &Entry) -> bool {
    entry.fitted_regimes("mu_a", &[0.04, 0.5, 0.73, 0.96])
        == [Equilibrium, Cycle(2), Equilibrium, Loop]
}

/// The titles of a paper's entries that do not show what they say.
fn failing(paper: &str, claims: &[Claim], open: impl Fn(&str) -> Option<Entry>) -> Vec<String> {
    let texts: Vec<_> = entries().into_iter().filter(|(title, _)| title.contains(paper)).collect();
    assert_eq!(texts.len(), claims.len(), "each entry of {paper} needs a claim");
    let fails = |((_, text), (title, holds)): (&(_, &str), &Claim)| {
        assert!(text.starts_with(title), "{title} is out of place");
        (!holds(&open(text)?)).then(|| format!("{paper}, {title}"))
    };
    texts.iter().zip(claims).filter_map(fails).collect()
}

const PAPERS: [(&str, &[Claim]); 5] = [
    ("1996", CUSHING_1996),
    ("1997", DENNIS_1997),
    ("1998", CUSHING_1998),
    ("2004", KING_2004),
    ("review", REVIEW),
];

#[test]
fn every_entry_shows_what_it_says_without_the_real_counts() {
    let open = |text: &str| Some(Entry::open(text, None));
    assert_eq!(PAPERS.map(|(paper, claims)| failing(paper, claims, open)).concat(), [""; 0]);
}

#[test]
fn every_entry_shows_what_it_says_on_the_real_counts() {
    let hunt = read(real_file!("hunt.csv"));
    let controls = read(real_file!("FlourBeetle_LPA.csv"));
    let open = |text: &str| match field(text, "Counts: ")? {
        "hunt" => Some(Entry::open(text, Some(hunt.clone()))),
        "1980" => Some(Entry::open(text, Some(controls.clone()))),
        _ => None,
    };
    assert_eq!(PAPERS.map(|(paper, claims)| failing(paper, claims, open)).concat(), [""; 0]);
}
