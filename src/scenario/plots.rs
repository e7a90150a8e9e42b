//! The plots that a link can name, and the values that a saved picture of each must state.

use super::views::experiments::{Levels, UNBOUNDED};
use super::views::fit_picture::Arrangement;
use super::views::simulate::pin_differences;
use super::{Scenario, View};
use crate::choice::Choice;
use crate::dynamics::runs::interventions::Rule;
use crate::model::Spec;
use crate::model::noise::Noise;
use crate::model::symbols::{Piece, in_html};
use crate::text::{escaped, exact, round_significant};
use crate::value_error::ValueError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub id: &'static str,
    pub name: &'static str,
    drawn_from: Basis,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Basis {
    /// The panel's parameters alone.
    Skeleton,
    /// Those, its start, and its noise.
    Run,
    /// A dataset, with or without a fit. The panel has no bearing on it.
    Data,
}

const fn plot(id: &'static str, name: &'static str, drawn_from: Basis) -> Plot {
    Plot { id, name, drawn_from }
}

const PLOTS: &[Plot] = &[
    plot("series", "Time series", Basis::Run),
    plot("cobweb", "Cobweb", Basis::Run),
    plot("portrait", "State space", Basis::Run),
    plot("flyby", "Distance from the equilibrium", Basis::Run),
    plot("circle", "Eigenvalues", Basis::Skeleton),
    plot("diagram", "Bifurcation diagram", Basis::Run),
    plot("map", "Parameter map", Basis::Skeleton),
    plot("attractor", "The attractor", Basis::Run),
    plot("recent", "The long run", Basis::Run),
    plot("basins", "Basins", Basis::Skeleton),
    plot("switches", "The basin of each census", Basis::Run),
    plot("braids", "Lag-metric braids", Basis::Run),
    plot("forms", "Three forms of the model", Basis::Run),
    plot("rule", "Control rule", Basis::Run),
    plot("box", "The rule's box on the attractor", Basis::Run),
    plot("steering", "Steering", Basis::Run),
    plot("schedule", "Schedule", Basis::Run),
    plot("response", "Mean abundance against amplitude", Basis::Skeleton),
    plot("virtual", "Virtual experiment", Basis::Run),
    plot("residence", "Time near each set", Basis::Run),
    plot("planned", "Precision of a planned experiment", Basis::Run),
    plot("future", "Where the count will be", Basis::Data),
    plot("risk", "The chance of falling to a threshold", Basis::Data),
    plot("harvest", "The largest catch that can be kept up", Basis::Data),
    plot("skill", "The model against simple guesses", Basis::Data),
    plot("plan", "Precision of a planned experiment", Basis::Data),
    plot("census", "Counts", Basis::Data),
    plot("cultures", "Every culture", Basis::Data),
    plot("import", "Counts", Basis::Data),
    plot("forecasts", "Counts and one-step forecasts", Basis::Data),
    plot("curve", "The fitted curve", Basis::Data),
    plot("periodogram", "Periodogram", Basis::Data),
    plot("experiment", "The whole experiment", Basis::Data),
    plot("effects", "Each group against the baseline", Basis::Data),
    plot("means", "Mean counts of each group", Basis::Data),
    plot("profile", "Profile likelihood", Basis::Data),
    plot("tau", "Profile of the counting error", Basis::Data),
    plot("region", "Joint 95% region", Basis::Data),
    plot("residuals", "Residuals", Basis::Data),
    plot("quantiles", "Normal quantiles", Basis::Data),
    plot("models", "Models compared", Basis::Data),
];

/// "<i>b</i> = 10.45", in the markup of a plot.
pub fn stated(key: &str, value: f64) -> String {
    format!("{} = {}", Piece::Symbol(key).html(), short(value))
}

fn short(value: f64) -> String {
    exact(round_significant(value, 6)).replace('-', "−")
}

impl Plot {
    /// One of several alike has a number after its id, as `profile0` has.
    pub fn parse(id: &str) -> Result<Self, ValueError> {
        let stem = id.trim_end_matches(|letter: char| letter.is_ascii_digit());
        PLOTS.iter().find(|plot| plot.id == stem).copied().ok_or(ValueError::Expected(
            "the name of a plot, such as series, cobweb, portrait or diagram",
        ))
    }

    /// For a menu, where plots that are alike need their numbers.
    pub fn label(self, id: &str) -> String {
        let number = id.strip_prefix(self.id).and_then(|rest| rest.parse::<usize>().ok());
        number.map_or(self.name.into(), |number| format!("{} {}", self.name, number + 1))
    }

    pub fn shows_data(self) -> bool {
        self.drawn_from == Basis::Data
    }

    /// Whether it shows a culture of the open dataset in place of a run.
    pub fn shows_culture(self, scenario: &Scenario) -> bool {
        let has_series = [View::Stability, View::Basins, View::Cycles].contains(&scenario.view);
        let is_chosen = scenario.geometry.observed && scenario.dataset.is_some();
        let is_on_basins = self.id == "basins" && scenario.geometry.composite != Some(false);
        has_series && is_chosen && (self.drawn_from == Basis::Run || is_on_basins)
    }

    /// The values of the panel that it was drawn with. A parameter that it varies is left out.
    pub fn values(self, scenario: &Scenario) -> Vec<String> {
        let setup = &scenario.setup;
        let spec = scenario.spec();
        let of_levels = |levels: &Levels| vec![levels.parameter];
        let varied = match self.id {
            "experiment" => return Vec::from_iter(noisy_runs(scenario)),
            _ if self.shows_data() => return Vec::new(),
            "diagram" => vec![scenario.bifurcation.axis.parameter],
            "map" => scenario.map.axes.map(|axis| axis.parameter).into(),
            "schedule" | "response" => of_levels(&scenario.experiments.schedule),
            "virtual" => of_levels(&scenario.experiments.arms),
            _ => Vec::new(),
        };
        let is_every_cycle = self.id == "portrait" && scenario.view == View::Lattice;
        let is_run =
            self.drawn_from == Basis::Run && !is_every_cycle && !self.shows_culture(scenario);
        let held = (0..spec.parameters.len()).filter(|index| !varied.contains(index));
        let mut values = vec![escaped(spec.name)];
        values.extend(held.map(
            |i| match scenario.schedule().filter(|levels| levels.parameter == i) {
                Some(Levels { values, .. }) => {
                    let turns: Vec<_> = values.iter().map(|&value| short(value)).collect();
                    format!(
                        "{} = {} in turn",
                        Piece::Symbol(&spec.parameters[i].key).html(),
                        turns.join(", ")
                    )
                }
                None => stated(&spec.parameters[i].key, setup.parameters[i]),
            },
        ));
        let start = |stage: usize| stated(&spec.stages[stage].symbol, setup.start[stage]);
        let stages = 0..setup.start.len();
        if self.id == "basins" {
            values.extend(stages.filter(|i| !scenario.geometry.slice.contains(i)).map(start));
        } else if is_run || self.id == "map" {
            values.push(format!("from {}", stages.map(start).collect::<Vec<_>>().join(", ")));
        }
        values.extend(is_every_cycle.then(|| "whole animals".into()));
        if is_run && self.id != "forms" {
            values.extend(setup.lattice.then(|| "whole animals".into()));
            values.extend(
                (setup.noise != Noise::None)
                    .then(|| format!("noise: {}, seed {}", setup.noise.label(), setup.seed)),
            );
        }
        values.extend(self.settings(scenario));
        values
    }

    /// Its title in this view.
    pub fn title(self, scenario: &Scenario) -> &'static str {
        match (self.id, scenario.view) {
            ("portrait", View::Stability) if scenario.geometry.whole_orbit => {
                "The orbit on the attractor"
            }
            ("portrait", View::Stability) if scenario.geometry.isoclines => "Isoclines",
            ("portrait", View::Stability) => "Around the equilibrium",
            ("portrait", View::Cycles) => "The cycles on the attractor",
            ("portrait", View::Lattice) => "One lattice cycle of each kind",
            ("portrait", View::Experiments) => "The attractor by local Lyapunov exponent",
            _ => self.name,
        }
    }

    /// Those of the view's own controls that decide the picture.
    fn settings(self, scenario: &Scenario) -> Vec<String> {
        let Scenario { setup, geometry, experiments, .. } = scenario;
        let levels = |levels: &Levels, how: &str| {
            let values: Vec<_> = levels.values.iter().map(|&value| short(value)).collect();
            let key = &scenario.spec().parameters[levels.parameter].key;
            vec![format!("{} {how} {}", Piece::Symbol(key).html(), values.join(", "))]
        };
        match self.id {
            _ if scenario.view == View::Simulate || self.id == "diagram" => {
                let changes =
                    scenario.simulate.pin.iter().flat_map(|pin| pin_differences(pin, setup));
                let typeset = |sentence: String| {
                    format!("pinned run: {}", in_html(&sentence, scenario.spec()))
                };
                changes.map(typeset).collect()
            }
            "forms" => {
                let noise = setup.noise.or_demographic();
                vec![format!("noise of the last: {}, seed {}", noise.label(), setup.seed)]
            }
            "braids" | "portrait" if scenario.view == View::Cycles => {
                vec![
                    stated("theta", geometry.threshold.at(setup)),
                    stated("K", geometry.duration as f64),
                ]
            }
            "portrait" if scenario.view == View::Stability && geometry.whole_orbit => {
                let ends = ["from", "to"].into_iter().zip(geometry.span);
                ends.filter_map(|(end, time)| Some(format!("{end} time {}", short(time?))))
                    .collect()
            }
            "residence" => vec![stated("theta", geometry.threshold.at(setup))],
            "rule" | "box" => rule_in_words(&experiments.rule, scenario.spec()),
            "steering" => {
                vec![format!(
                    "tolerance {}, from the line on",
                    short(experiments.tolerance_at(setup))
                )]
            }
            "schedule" | "response" => levels(&experiments.schedule, "in turn"),
            "virtual" => {
                let tau = (experiments.counting_error > 0.0)
                    .then(|| stated("tau", experiments.counting_error));
                levels(&experiments.arms, "set to").into_iter().chain(tau).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn noisy_runs(scenario: &Scenario) -> Option<String> {
    let picture = scenario.fit_display.picture;
    let has_runs = picture.noisy && picture.arrangement != Arrangement::Grid;
    has_runs.then(|| format!("seed {}", scenario.setup.seed))
}

fn rule_in_words(rule: &Rule, spec: &Spec) -> Vec<String> {
    let symbol = |stage: usize| Piece::Symbol(&spec.stages[stage].symbol).html();
    let sides = (0..spec.stages.len()).flat_map(|stage| {
        let sides = [("≥", rule.low[stage]), ("≤", rule.high[stage])].into_iter();
        let set = sides.filter(|(_, count)| count.abs() < UNBOUNDED);
        set.map(move |(sign, count)| format!("{} {sign} {}", symbol(stage), short(count)))
    });
    let place = if rule.inside { "inside" } else { "outside" };
    vec![
        format!("rule: add {} to {} {place} the box", short(rule.amount), symbol(rule.stage)),
        format!("box: {}", sides.collect::<Vec<_>>().join(", ")),
        format!("from step {} to {}", rule.first, rule.last),
    ]
}
