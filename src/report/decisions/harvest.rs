//! How much can be taken.

use super::{Answer, Basis, about, present};
use crate::inference::decisions::harvest::{Ends, Harvest, Yield};
use crate::inference::decisions::sources::doubts_regulation;
use crate::inference::uncertainty::curve_bands::observed_steps;
use crate::inference::verdict::finding::Check;
use crate::model::Model;
use crate::report::drawing::{Across, Drawing, Ink, Mark, Panel, Shape};
use crate::report::fit::variants;
use crate::scenario::views::next::Topic;
use crate::sheet::{Cell, Sheet};
use crate::text::percent;

const MOST_POINTS: usize = 2_000;
/// The weight of other models that is worth a caution.
const RIVALLED: f64 = 0.1;

fn interval(ends: Ends, shown: fn(f64) -> String) -> String {
    match ends.map(|end| end.map(shown)) {
        [Some(low), Some(high)] => format!("{low} to {high}"),
        [Some(low), None] => format!("at least {low}"),
        [None, Some(high)] => format!("at most {high}"),
        [None, None] => "no limits".into(),
    }
}

impl Basis<'_> {
    pub fn of_harvest(self, harvest: &Harvest) -> Answer {
        let Yield { spawners, catch, rate } = harvest.best;
        let mut sentence = format!(
            "The largest catch that can be kept up is about {} at each step (95% interval: {}). \
             It comes from leaving about {} parents ({}), which means taking {} of their offspring \
             ({}). Take less when numbers are low: a fixed catch of this size would in time cause \
             a collapse.",
            about(catch),
            interval(harvest.catch, about),
            about(spawners),
            interval(harvest.spawners, about),
            percent(rate),
            interval(harvest.rate, percent),
        );
        if doubts_regulation(self.fit, self.verdict) {
            sentence += " But the counts do not establish that crowding matters at all. If it does \
                not, no catch may be made up.";
        }
        let [least, most] = harvest.observed;
        let mut checks = self.verdict.reasons.iter().map(|reason| reason.finding.check());
        let ranking = variants::ranking(self.fit, Some(self.verdict));
        let others = ranking.iter().filter(|other| other.model != self.fit.model);
        let others: f64 = others.filter_map(|other| Some(other.standing(ranking)?.weight)).sum();
        let cautions = [
            harvest.spawners[1].is_none().then(|| {
                "The data set no upper limit: it may be best to leave far more parents.".into()
            }),
            (!(least..=most).contains(&spawners)).then(|| {
                format!(
                    "The best number of parents is outside those ever seen, {} to {}.",
                    about(least),
                    about(most)
                )
            }),
            (others > RIVALLED).then(|| {
                format!(
                    "This is for the {} curve alone. Other curves have {} of the weight, and may \
                     advise otherwise.",
                    self.fit.model.spec().name,
                    percent(others)
                )
            }),
            checks.any(|check| check == Check::Autocorrelation).then(|| {
                "Good and bad years come in runs here, so the intervals are too narrow.".into()
            }),
        ];
        let assumptions = [
            harvest.of_mean_curve.map(|mean| {
                format!(
                    "This is for the median curve. Agencies often use the mean curve, which leaves \
                     {} parents and takes {}.",
                    about(mean.spawners),
                    percent(mean.rate)
                )
            }),
            Some(
                "Offspring must have been counted before any harvest, in the parents' unit.".into(),
            ),
            Some(
                "Error in the counts of parents, and parents that are themselves earlier \
                 offspring, both tilt this advice towards taking too many."
                    .into(),
            ),
        ];
        Answer {
            topic: Topic::Harvest,
            sentence: self.led(&sentence),
            cautions: present(cautions),
            skips_gaps: false,
            assumptions: present(assumptions),
            drawing: self.harvest_drawing(harvest),
            sheets: vec![sheet(harvest)],
        }
    }

    fn harvest_drawing(self, Harvest { best, spawners, curve, .. }: &Harvest) -> Drawing {
        let seen = observed_steps(self.fit, self.dataset, &self.fit.treatments[0]);
        let right = curve.last().map_or(0.0, |&(parents, _)| parents);
        let top = curve.iter().chain(&seen).map(|&(_, offspring)| offspring).fold(0.0, f64::max);
        let sides = [spawners[0].unwrap_or(0.0), spawners[1].unwrap_or(right).min(right)];
        let catch = [0.0, best.catch].map(|height| (best.spawners, best.spawners + height));
        let level = [0.0, right.min(top)].map(|count| (count, count));
        let predicted = vec![
            Mark::between(
                "Parents to leave, 95% interval",
                0.14,
                Ink::Case(1),
                &sides,
                [&[0.0; 2], &[top; 2]],
            ),
            Mark::new("Offspring that replace them", Shape::Dashes, Ink::Muted, level),
            Mark::new("Fitted curve", Shape::Line, Ink::Plain, curve.iter().copied()),
            Mark::new("Largest catch", Shape::Line, Ink::Case(1), catch),
            Mark::new("", Shape::Dots, Ink::Case(1), catch),
        ];
        let thinned = seen.iter().copied().step_by(seen.len().div_ceil(MOST_POINTS).max(1));
        let observed = vec![Mark::new("Counted", Shape::Dots, Ink::Stage(0), thinned)];
        Drawing {
            across: Across::Numbers("Parents".into()),
            panels: vec![Panel { title: "Offspring".into(), predicted, observed }],
            caption:
                "Offspring above the dotted line are a surplus. The catch is largest where the \
                curve is farthest above it."
                    .into(),
        }
    }
}

fn sheet(harvest: &Harvest) -> Sheet {
    let figures = |best: Yield| [best.spawners, best.rate, best.catch];
    let names = ["Parents to leave (S_MSY)", "Share to take (U_MSY)", "Largest catch (MSY)"];
    let intervals = [harvest.spawners, harvest.rate, harvest.catch];
    let row = |place: usize| {
        let [low, high] = intervals[place];
        let mean = harvest.of_mean_curve.map(|mean| Some(figures(mean)[place]));
        let numbers = [Some(figures(harvest.best)[place]), low, high].into_iter().chain(mean);
        [Cell::text(names[place])]
            .into_iter()
            .chain(numbers.map(|n| Cell::significant(n, 4)))
            .collect()
    };
    let header: &[_] = match harvest.of_mean_curve {
        Some(_) => &["Figure", "Median curve", "Low", "High", "Mean curve"],
        None => &["Figure", "Estimate", "Low", "High"],
    };
    Sheet::new("Harvest", header, (0..names.len()).map(row)).caption(
        "Low and High are the 95% profile interval. A dash is an end that the data leave open.",
    )
}
