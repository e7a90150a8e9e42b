//! Does a treatment change the parameters? Each group of cultures has its own estimates, which are
//! compared with those of a baseline group, with the culture as the replicate.

mod contrast;
pub mod factors;
pub mod group_means;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::result::{Estimate, Fit};
use super::uncertainty::jackknife::{Refits, suits_logs};
use super::verdict::Verdict;
use super::verdict::reason::Level;
use crate::data::dataset::Dataset;
use crate::model::Model;
use crate::model::number::{exp, ln};
use contrast::{Contrasts, Observation};
use group_means::{MeanCounts, mean_counts};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Effects {
    pub groups: Vec<Group>,
    /// An index into `groups`.
    pub baseline: usize,
    /// By parameter, and then by group.
    pub rows: Vec<Effect>,
    /// Whether some block has a larger share of one group than of another.
    pub has_uneven_blocks: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub name: String,
    pub cultures: usize,
    /// For each stage.
    pub means: Vec<MeanCounts>,
}

/// One parameter in one group, against the baseline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    pub parameter: usize,
    /// An index into [`Effects::groups`].
    pub group: usize,
    /// The group's estimate, and the baseline's. Absent if it is not identified.
    pub estimates: [Option<f64>; 2],
    /// Whether both come from counts of the dead, and so owe nothing to the model.
    pub is_counted: bool,
    /// Absent against a zero.
    pub ratio: Option<f64>,
    /// Of the ratio, at 95%, with no adjustment. Absent where the difference is tested instead.
    pub interval: Option<[f64; 2]>,
    /// Adjusted by Holm's rule, over all the rows that have one.
    pub p: Result<f64, Untested>,
}

impl Effect {
    /// A counted mortality stands even when the model fails.
    pub fn is_trusted(&self, fit: &Fit, verdict: &Verdict) -> bool {
        let key = &fit.model.spec().parameters[self.parameter].key;
        self.is_counted || (verdict.level != Level::Unreliable && !verdict.distrusts(key))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Untested {
    OneCulture,
    Unidentified,
    /// Every culture of both groups gives the same value, as on a bound.
    NoSpread,
    /// The two groups share no block, or the blocks leave no replicates.
    Confounded,
}

/// One group's estimate of one parameter.
struct GroupEstimate<'a> {
    estimate: &'a Estimate,
    refits: &'a Refits,
}

impl GroupEstimate<'_> {
    fn obstacle(&self) -> Option<Untested> {
        match self.refits.cultures.len() {
            ..2 => Some(Untested::OneCulture),
            _ => (!self.estimate.identified).then_some(Untested::Unidentified),
        }
    }

    fn suits_logs(&self) -> bool {
        suits_logs(self.estimate.value, self.refits.standard_error())
    }

    /// Tukey's pseudo-values: what each culture by itself says of the estimate, or of its log.
    fn pseudo_values(&self, in_logs: bool) -> impl Iterator<Item = (usize, f64)> {
        let value = self.estimate.value;
        let others = self.refits.cultures.len() as f64 - 1.0;
        let others = if self.refits.standard_error() > 0.0 { others } else { 0.0 };
        let pseudo_value = move |deviation: f64| match in_logs {
            true => ln(value.abs()) + others * deviation / value,
            false => value + others * deviation,
        };
        self.refits.cultures.iter().copied().zip(self.refits.deviations().map(pseudo_value))
    }
}

/// `refits` are those of each value of `fit`, whose groups have all their own parameters.
pub fn compare(problem: &Problem, dataset: &Dataset, fit: &Fit, refits: &[Refits]) -> Effects {
    let mut members = BTreeMap::<usize, Vec<usize>>::new();
    for culture in problem.cultures() {
        members.entry(culture[0].group).or_default().push(culture[0].culture);
    }
    let group = |(&index, cultures): (&usize, &Vec<usize>)| Group {
        name: problem.groups[index].clone(),
        cultures: cultures.len(),
        means: mean_counts(problem, dataset, index),
    };
    let groups: Vec<_> = members.iter().map(group).collect();
    let baseline = baseline(&groups);
    // The design has refused a column that cannot be a block.
    let blocks = factors::blocks(dataset, &fit.settings).unwrap_or_default();
    let block_of = |culture: usize| blocks.get(culture).copied().unwrap_or(0);
    let mut rows = Vec::new();
    for parameter in 0..problem.model.spec().parameters.len() {
        // Where only some cultures had their dead counted, that estimate comes first.
        let of_group = |&group: &usize| {
            let mut all = fit.estimates.iter();
            let estimate = all.find(|e| e.parameter == parameter && e.group == Some(group))?;
            Some(GroupEstimate { estimate, refits: &refits[estimate.index] })
        };
        let estimates: Vec<_> = members.keys().map(of_group).collect();
        rows.extend(effects_on(parameter, &estimates, baseline, &block_of));
    }
    adjust_by_holm(rows.iter_mut().filter_map(|row| row.p.as_mut().ok()).collect());
    let has_uneven_blocks = is_uneven(&members, &block_of);
    Effects { groups, baseline, rows, has_uneven_blocks }
}

/// The group called control, or else the first with that word in its name, or else the lowest
/// number, or else the first.
fn baseline(groups: &[Group]) -> usize {
    let is_control = |word: &str| ["control", "controls"].contains(&word.to_lowercase().as_str());
    let has_word = |group: &Group| group.name.split(|c: char| !c.is_alphabetic()).any(is_control);
    let control = groups.iter().position(|group| is_control(&group.name));
    let number = |(place, group): (usize, &Group)| {
        let number: f64 = group.name.replace(',', ".").parse().ok()?;
        number.is_finite().then_some((place, number))
    };
    let lowest = || groups.iter().enumerate().filter_map(number).min_by(|a, b| a.1.total_cmp(&b.1));
    control.or(groups.iter().position(has_word)).or_else(|| Some(lowest()?.0)).unwrap_or(0)
}

/// A group in which the parameter was fixed has no estimate, and no row.
fn effects_on(
    parameter: usize,
    estimates: &[Option<GroupEstimate>],
    baseline: usize,
    block_of: &impl Fn(usize) -> usize,
) -> Vec<Effect> {
    let Some(against) = &estimates[baseline] else { return Vec::new() };
    let has_ratio = |of: &GroupEstimate| {
        let ratio = of.estimate.value / against.estimate.value;
        of.suits_logs() && against.suits_logs() && ratio > 0.0
    };
    let [of_logs, of_values] = [true, false].map(|in_logs| {
        let mut observations = Vec::new();
        for (group, of) in estimates.iter().enumerate() {
            let usable = of.iter().filter(|of| of.obstacle().is_none());
            for of in usable.filter(|of| !in_logs || has_ratio(of)) {
                observations.extend(of.pseudo_values(in_logs).map(|(culture, value)| {
                    Observation { group, block: block_of(culture), value }
                }));
            }
        }
        Contrasts::new(observations)
    });
    let effect = |(group, of): (usize, &Option<GroupEstimate>)| {
        let of = of.as_ref().filter(|_| group != baseline)?;
        let estimates = [of, against].map(|of| of.estimate.identified.then_some(of.estimate.value));
        let contrasts = if has_ratio(of) { &of_logs } else { &of_values };
        let contrast = match of.obstacle().or(against.obstacle()) {
            Some(obstacle) => Err(obstacle),
            None => contrasts.between(group, baseline),
        };
        let in_logs = contrast.ok().filter(|_| has_ratio(of));
        let plain = estimates[0].zip(estimates[1]).map(|(value, baseline)| value / baseline);
        Some(Effect {
            parameter,
            group,
            estimates,
            is_counted: of.estimate.deaths.and(against.estimate.deaths).is_some(),
            ratio: in_logs.map(|c| exp(c.difference)).or(plain.filter(|ratio| ratio.is_finite())),
            interval: in_logs.map(|contrast| contrast.interval.map(exp)),
            p: contrast.map(|contrast| contrast.p),
        })
    };
    estimates.iter().enumerate().filter_map(effect).collect()
}

/// Holm (1979, Scandinavian Journal of Statistics 6: 65–70).
pub fn adjust_by_holm(mut p_values: Vec<&mut f64>) {
    p_values.sort_by(|a, b| a.total_cmp(b));
    let count = p_values.len();
    let mut floor = 0.0;
    for (rank, p) in p_values.into_iter().enumerate() {
        floor = (*p * (count - rank) as f64).clamp(floor, 1.0);
        *p = floor;
    }
}

/// Whether some group has a whole culture more or less in a block than its share.
fn is_uneven(members: &BTreeMap<usize, Vec<usize>>, block_of: &impl Fn(usize) -> usize) -> bool {
    let all: Vec<_> = members.values().flatten().copied().collect();
    let blocks: BTreeSet<_> = all.iter().map(|&culture| block_of(culture)).collect();
    blocks.into_iter().any(|block| {
        let within = |cultures: &[usize]| {
            cultures.iter().filter(|&&culture| block_of(culture) == block).count() as f64
        };
        let share = within(&all) / all.len() as f64;
        members.values().any(|group| (within(group) - share * group.len() as f64).abs() > 0.999)
    })
}
