//! How likely the count is to fall to a threshold.

use super::future::NO_LIMIT_SHOWN;
use super::{Answer, Basis, about, present};
use crate::choice::Choice;
use crate::inference::decisions::draws::Tally;
use crate::inference::decisions::origin::Origin;
use crate::inference::decisions::risk::{Case, Chances, PLUG_IN_RUNS, RUNS_A_DRAW, Risk};
use crate::model::Model;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::scenario::views::next::Topic;
use crate::sheet::{Cell, Sheet};
use crate::text::{capitalised, grouped, percent};

/// One draw has too few runs to resolve a chance under 1% or over 99%.
fn roughly(share: f64) -> String {
    match share {
        ..0.01 => "under 1%".into(),
        0.99.. => "over 99%".into(),
        _ => percent(share),
    }
}

/// At the horizon. It leads with the range.
fn in_words(Chances { probability, low, high, runs }: &Chances) -> String {
    let last = probability.len() - 1;
    match [low, probability, high].map(|all| roughly(all[last])) {
        _ if probability[last] == 0.0 => {
            format!("under 1 in {}, if the model is right", grouped(*runs))
        }
        [low, mean, high] if low == high && low == mean => mean,
        [low, mean, high] if low == high => format!("probably {low} ({mean} on balance)"),
        [low, mean, high] => format!("anywhere from {low} to {high} ({mean} on balance)"),
    }
}

/// No number of runs shows that a chance is 0 or 1.
fn cell(share: f64, runs: usize) -> Cell {
    let least = 1.0 / runs as f64;
    let text = match share {
        0.0 if least < 0.001 => format!("< 1 in {}", grouped(runs)),
        0.0 => format!("< {}", percent(least)),
        1.0 => format!("> {}", percent(1.0 - least.max(0.001))),
        _ => percent(share),
    };
    Cell::Number { value: share, text, flagged: false, shade: 0.0 }
}

fn at_most(threshold: f64) -> String {
    if threshold > 0.0 { format!("{} or fewer", about(threshold)) } else { "0".into() }
}

/// "adding 5".
fn change(Case { added, .. }: Case) -> String {
    format!("{} {}", if added > 0.0 { "adding" } else { "removing" }, about(added.abs()))
}

impl Basis<'_> {
    /// The first of the `risks` adds no animals.
    pub fn of_risks(self, origin: &Origin, risks: &[Risk], tally: Tally) -> Answer {
        let Risk { case, chances, unregulated, .. } = &risks[0];
        let stages = self.fit.model.spec().variables();
        let symbols: Vec<_> = case.stages.members().map(|i| stages[i].symbol.as_str()).collect();
        let subject = if stages.len() > 1 { symbols.join(" + ") } else { "the count".into() };
        let subject = match self.fit.latent {
            Some(_) if stages.len() == 1 => "the true number falls from an estimated".into(),
            Some(_) => format!("{subject} falls from an estimated"),
            None => format!("{subject} falls from"),
        };
        let mut sentence = format!(
            "The chance that {subject} {} to {} within {}{} is {}.",
            about(case.last_count),
            at_most(case.threshold),
            self.span(case.horizon),
            self.in_culture(origin.culture),
            in_words(chances)
        );
        let compared = risks[1..].iter().enumerate().map(|(place, Risk { case, chances, .. })| {
            let [when, mean] =
                if place == 0 { [" before each census", " on balance"] } else { [""; 2] };
            let chance = roughly(chances.probability[case.horizon - 1]);
            format!("{}{when} gives {chance}{mean}", change(*case))
        });
        if risks.len() > 1 {
            sentence += &format!(" {}.", capitalised(&compared.collect::<Vec<_>>().join("; ")));
        }
        if let Some(free) = unregulated {
            let case = if risks.len() > 1 { "left alone, " } else { "" };
            sentence += &format!("{NO_LIMIT_SHOWN} {case}the chance is {}.", in_words(free));
        }
        let total = |row: usize| -> Option<f64> {
            case.stages.members().map(|stage| self.dataset.counts().get(stage)?.values[row]).sum()
        };
        let mut totals = self.dataset.rows_of(origin.culture).filter_map(total);
        let unseen = totals.all(|count| count > case.threshold).then(|| {
            "No count was ever this low, and a small population may fare worse than the model says."
                .into()
        });
        Answer {
            topic: Topic::Risk,
            sentence: self.led(&sentence),
            cautions: present([unseen].into_iter().chain(self.doubts(origin, case.horizon, tally))),
            skips_gaps: self.skipped_steps() > 0,
            assumptions: self.assumptions(),
            drawing: self.risk_drawing(origin, risks),
            sheets: vec![self.risk_sheet(origin, risks)],
        }
    }

    fn risk_drawing(self, origin: &Origin, risks: &[Risk]) -> Drawing {
        let Risk { case, chances, plug_in, unregulated } = &risks[0];
        let times: Vec<_> = (0..=case.horizon).map(|step| self.time_after(origin, step)).collect();
        let heights = |shares: &[f64]| -> Vec<_> {
            [0.0].iter().chain(shares).map(|share| 100.0 * share).collect()
        };
        let curve = |name: &str, shape, ink, shares| {
            Mark::along(name, shape, ink, &times, &heights(shares))
        };
        let [low, high] = [&chances.low, &chances.high].map(|shares| heights(shares));
        let mut predicted = vec![
            Mark::between("95% range", 0.16, Ink::Case(0), &times, [&low, &high]),
            curve("On balance", Shape::Line, Ink::Case(0), &chances.probability),
            curve("If the estimates were exact", Shape::Dashes, Ink::Plain, plug_in),
        ];
        let free = unregulated.iter().map(|free| &free.probability[..]);
        predicted
            .extend(free.map(|shares| curve("With no limit", Shape::Line, Ink::Muted, shares)));
        predicted.extend(risks.iter().enumerate().skip(1).map(|(place, risk)| {
            let name = capitalised(&change(risk.case));
            curve(&name, Shape::Line, Ink::Case(place), &risk.chances.probability)
        }));
        Drawing {
            across: Across::Times(self.dataset.timing.unit),
            panels: vec![Panel { title: "Risk (%)".into(), predicted, observed: Vec::new() }],
            caption:
                "Many sets of parameters fit the counts, and each gives its own chance. The range \
                holds 95% of those chances, and “on balance” is their mean."
                    .into(),
        }
    }

    /// A row for each step.
    fn risk_sheet(self, origin: &Origin, risks: &[Risk]) -> Sheet {
        let Risk { case, plug_in, unregulated, .. } = &risks[0];
        let mut columns = Vec::new();
        for (place, Risk { case, chances, .. }) in risks.iter().enumerate() {
            let suffix = if place > 0 { format!(", {}", change(*case)) } else { String::new() };
            columns.extend([
                (format!("Risk{suffix}"), &chances.probability, chances.runs),
                (format!("Low{suffix}"), &chances.low, RUNS_A_DRAW),
                (format!("High{suffix}"), &chances.high, RUNS_A_DRAW),
            ]);
        }
        columns.push(("If the estimates were exact".into(), plug_in, PLUG_IN_RUNS));
        let free = unregulated.iter();
        columns.extend(free.map(|free| ("With no limit".into(), &free.probability, free.runs)));
        let row = |step: usize| {
            let chances = columns.iter().map(|(_, shares, runs)| cell(shares[step], *runs));
            [self.time_cell(origin, step + 1)].into_iter().chain(chances).collect()
        };
        let header = [self.dataset.timing.unit.label()].into_iter();
        let header = header.chain(columns.iter().map(|(heading, ..)| heading.as_str()));
        Sheet::new("Risk", header, (0..case.horizon).map(row)).caption(format!(
            "The chance of having been at {} at some census, by each time. Low and High \
             are the ends of its 95% range.",
            at_most(case.threshold)
        ))
    }
}
