//! The comparison of treatments in words, and as a table.

use std::collections::BTreeSet;

use super::notes::group_label;
use crate::choice::Choice;
use crate::data::dataset::Dataset;
use crate::data::label_parts::LabelPart;
use crate::data::timing::TimeUnit;
use crate::data::variables::heading;
use crate::inference::effects::{Effect, Effects, Untested};
use crate::inference::inputs::group_columns::{GroupColumn, OTHERS, factors};
use crate::inference::result::Fit;
use crate::inference::testing::significance::LEVEL;
use crate::inference::verdict::Verdict;
use crate::inference::verdict::reason::Level;
use crate::model::Model;
use crate::sheet::{Cell, Sheet};
use crate::sorting::SharedSort;
use crate::text::{counted, listed, quoted, significant};

/// With no more cultures than this in a group, large effects are often missed.
const FEW_CULTURES: usize = 3;

/// A comparison with what is needed to word it.
struct Comparison<'a> {
    fit: &'a Fit,
    effects: &'a Effects,
    verdict: Option<&'a Verdict>,
}

impl Comparison<'_> {
    fn key(&self, effect: &Effect) -> &str {
        &self.fit.model.spec().parameters[effect.parameter].key
    }

    /// "adult mortality".
    fn quantity(&self, effect: &Effect) -> String {
        let parameter = &self.fit.model.spec().parameters[effect.parameter];
        match parameter.role.is_mortality() && !parameter.meaning.is_empty() {
            true => parameter.meaning.to_lowercase(),
            false if parameter.meaning.is_empty() => parameter.key.clone(),
            false => format!("{} ({})", parameter.key, parameter.meaning.to_lowercase()),
        }
    }

    fn is_trusted(&self, effect: &Effect) -> bool {
        self.verdict.is_none_or(|verdict| effect.is_trusted(self.fit, verdict))
    }

    /// The clearest first: those that can be trusted, and then by p and by distance from 1.
    fn tested(&self) -> Vec<(&Effect, f64)> {
        let mut tested: Vec<_> =
            self.effects.rows.iter().filter_map(|row| Some((row, row.p.ok()?))).collect();
        let rank = |&(effect, p): &(&Effect, f64)| {
            let nearness = |[low, high]: [f64; 2]| (1.0 - low).min(high - 1.0) / (high - low);
            let shows_nothing = p >= LEVEL;
            let is_vague = shows_nothing && effect.interval.is_none();
            (shows_nothing, !self.is_trusted(effect), is_vague, p, effect.interval.map(nearness))
        };
        tested.order_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
        tested
    }

    /// "With P = 0.5, adult mortality is 1.5 times that with 0".
    fn statement(&self, effect: &Effect) -> String {
        let Effects { groups, baseline, .. } = self.effects;
        let group = group_label(self.fit.settings.group_by.as_deref(), &groups[effect.group].name);
        let baseline = &groups[*baseline].name;
        let size = match (effect.ratio.filter(|_| effect.interval.is_some()), effect.estimates) {
            (Some(ratio), _) => format!("{} times that with {baseline}", times(ratio)),
            (None, estimates) => {
                let [value, against] = estimates.map(|v| significant(v.unwrap_or(f64::NAN), 2));
                format!("{value}, against {against} with {baseline}")
            }
        };
        let whom = match groups[effect.group].name == OTHERS {
            true => format!("In the cultures with no value of {}", self.treatment()),
            false => format!("With {group}"),
        };
        format!("{whom}, {} is {size}", self.quantity(effect))
    }

    fn treatment(&self) -> String {
        self.fit
            .settings
            .group_by
            .as_deref()
            .map_or("the groups".into(), |name| quoted(heading(name)))
    }
}

/// Near 1 a ratio needs another digit to say anything.
fn times(ratio: f64) -> String {
    significant(ratio, if (0.95..1.2).contains(&ratio) { 3 } else { 2 })
}

/// The sentence that a fit with a comparison leads with.
pub fn answer(fit: &Fit, effects: &Effects, verdict: &Verdict) -> String {
    let comparison = Comparison { fit, effects, verdict: Some(verdict) };
    let treatment = comparison.treatment();
    match comparison.tested().first() {
        None if effects.rows.iter().any(|row| row.p == Err(Untested::OneCulture)) => {
            format!("No effect of {treatment} can be tested without two cultures in a group")
        }
        None => format!("No effect of {treatment} can be tested with these data"),
        Some((_, LEVEL..)) if verdict.level == Level::Unreliable => {
            format!("This fit cannot tell whether {treatment} has an effect{}", with_fixes(fit))
        }
        Some((_, LEVEL..)) => {
            let cultures = counted(fit.cultures, "culture");
            format!("No effect of {treatment} is shown in {cultures}{}", with_fixes(fit))
        }
        Some((effect, _)) if !comparison.is_trusted(effect) => {
            format!("The cultures differ by {treatment}, but this model cannot say how")
        }
        Some((effect, _)) => {
            let range = |[low, high]: [f64; 2]| format!(" ({} to {})", times(low), times(high));
            comparison.statement(effect) + &effect.interval.map(range).unwrap_or_default()
        }
    }
}

/// ", with mu_a fixed". A parameter that is fixed can show no effect.
fn with_fixes(fit: &Fit) -> String {
    let keys: BTreeSet<_> = fit.settings.fixes.iter().map(|fix| &fix.parameter).collect();
    if keys.is_empty() { String::new() } else { format!(", with {} fixed", listed(keys)) }
}

/// What can and cannot be concluded, beyond the answer.
pub fn remarks(fit: &Fit, effects: &Effects, verdict: Option<&Verdict>) -> Vec<String> {
    let comparison = Comparison { fit, effects, verdict };
    let Effects { groups, baseline, .. } = effects;
    let tested = comparison.tested();
    let clear = tested.iter().filter(|(_, p)| *p < LEVEL).count();
    let mut remarks = Vec::new();
    match tested.first() {
        Some((effect, LEVEL..)) if comparison.is_trusted(effect) => {
            remarks.extend(effect.interval.map(|[low, high]| {
                let doubt = match low < 1.0 && high > 1.0 {
                    true => format!("but anything from {} to {} fits", times(low), times(high)),
                    false => format!("which could be chance among {} tests", tested.len()),
                };
                format!("{}, {doubt}.", comparison.statement(effect))
            }));
        }
        Some((effect, ..LEVEL)) => remarks.push(format!(
            "{clear} of the {} comparisons {} a difference. The clearest rests on {}, and {} in \
             the baseline.",
            tested.len(),
            if clear == 1 { "shows" } else { "show" },
            counted(groups[effect.group].cultures, "culture"),
            groups[*baseline].cultures
        )),
        _ => {}
    }
    let alone = groups.iter().filter(|group| group.cultures == 1);
    let alone: Vec<_> = alone.map(|group| quoted(&group.name)).collect();
    remarks.extend((!alone.is_empty()).then(|| {
        format!(
            "{} {} only one culture, so a difference from it can be measured but not tested: that \
             one culture could just be unusual.",
            listed(&alone),
            if alone.len() == 1 { "has" } else { "each have" }
        )
    }));
    let smallest = groups.iter().map(|group| group.cultures).filter(|&cultures| cultures > 1).min();
    remarks.extend(smallest.filter(|&cultures| cultures <= FEW_CULTURES).map(|cultures| {
        format!(
            "With {cultures} cultures in a group, even a doubling can be missed in a parameter \
             with a wide interval."
        )
    }));
    remarks.extend(effects.has_uneven_blocks.then(|| {
        "The blocks are spread unevenly over the groups, so the effect of a block can be mistaken \
         for that of a treatment."
            .into()
    }));
    remarks
}

pub fn sheet(fit: &Fit, effects: &Effects, verdict: Option<&Verdict>) -> Sheet {
    let comparison = Comparison { fit, effects, verdict };
    let row = |effect: &Effect| {
        let remark = match effect.p {
            Err(Untested::OneCulture) => "Not tested: a group has one culture",
            Err(Untested::Unidentified) => "Not tested: an estimate is not identified",
            Err(Untested::NoSpread) => "Not tested: the cultures do not vary",
            Err(Untested::Confounded) => {
                "Not tested: its effect cannot be separated from the blocks’"
            }
            Ok(_) if !comparison.is_trusted(effect) => "Not to be trusted",
            Ok(_) if effect.interval.is_none() => {
                "Too uncertain for a ratio: p tests the difference instead"
            }
            Ok(_) => "",
        };
        let [low, high] = [0, 1].map(|end| effect.interval.map(|interval| interval[end]));
        let name = Cell::Quoted(effects.groups[effect.group].name.clone());
        [Cell::Symbol(comparison.key(effect).into()), name]
            .into_iter()
            .chain([effect.ratio, low, high].map(|ratio| Cell::significant(ratio, 3)))
            .chain([Cell::p_value(effect.p.ok())])
            .chain(effect.estimates.map(|estimate| Cell::significant(estimate, 4)))
            .chain([Cell::Prose(remark.into())])
            .collect()
    };
    let header = [
        "Parameter",
        "Group",
        "Ratio",
        "95% low",
        "95% high",
        "Adjusted p",
        "Estimate",
        "Baseline",
        "Remark",
    ];
    let block = fit.settings.block.as_ref().map(|name| {
        format!(
            ". Ratios are taken within each {}, and so need not equal Estimate over Baseline",
            quoted(heading(name))
        )
    });
    Sheet::new("Effects", header, effects.rows.iter().map(row)).caption(format!(
        "Each group is compared with the baseline, {}{}. Each culture is one replicate. Each p \
         allows for the number of tests (Holm’s rule), and the intervals do not. A star marks an \
         effect.",
        quoted(&effects.groups[effects.baseline].name),
        block.unwrap_or_default()
    ))
}

/// For the methods section of a paper.
pub fn method(fit: &Fit, effects: &Effects) -> String {
    let sizes =
        effects.groups.iter().map(|group| format!("{} ({})", quoted(&group.name), group.cultures));
    let block = fit.settings.block.as_ref().map(|name| {
        format!(
            " The jackknife’s pseudo-values were regressed on group and {}.",
            quoted(heading(name))
        )
    });
    format!(
        "The groups, with their numbers of cultures, were {}. Each had its own parameters, and was \
         compared with {} by a t test of the log ratio, or of the difference where a standard \
         error was over half its estimate. Standard errors came from leaving out each culture in \
         turn, and p-values were adjusted by Holm’s rule.{}",
        listed(sizes),
        quoted(&effects.groups[effects.baseline].name),
        block.unwrap_or_default()
    )
}

/// Of the mean counts.
pub fn time_title(unit: TimeUnit) -> &'static str {
    if unit == TimeUnit::Dates { "Days from the first census" } else { unit.label() }
}

/// Each group's mean counts with their bands.
pub fn means(fit: &Fit, effects: &Effects) -> Sheet {
    let mut rows = Vec::new();
    for group in &effects.groups {
        for (stage, curve) in group.means.iter().enumerate() {
            rows.extend((0..curve.times.len()).map(|i| {
                let numbers = [curve.times[i], curve.means[i], curve.lows[i], curve.highs[i]];
                [Cell::Quoted(group.name.clone()), Cell::text(&fit.counted(stage).symbol)]
                    .into_iter()
                    .chain(numbers.map(|number| Cell::significant(number, 4)))
                    .collect()
            }));
        }
    }
    Sheet::new("Mean counts", ["Group", "Stage", "Time", "Mean", "95% low", "95% high"], rows)
}

/// "The labels end in 10, 15 or 20. Are those treatments?", with the column that would say.
pub fn label_question(dataset: &Dataset) -> Option<(String, String)> {
    const MOST_LEVELS: usize = 8;
    let parts = dataset.label_parts();
    let is_likely = |part: &&LabelPart| {
        let levels = part.levels();
        let counts_from =
            |first: usize| levels.iter().zip(first..).all(|(level, n)| level.parse() == Ok(n));
        // Those that count from 0 or 1 number the replicates.
        levels.len() <= MOST_LEVELS.min(part.values.len() / 2) && !counts_from(0) && !counts_from(1)
    };
    let part = parts.iter().rfind(is_likely)?;
    // A file with a column that says the same has answered already.
    let groups = GroupColumn::read(dataset, &part.name()).ok()?;
    let repeats_it = |name: &String| {
        GroupColumn::read(dataset, name).is_ok_and(|other| other.groups_rows_as(&groups))
    };
    if factors(dataset).iter().filter(|name| **name != part.name()).any(repeats_it) {
        return None;
    }
    let mut levels = part.levels();
    let last = levels.pop()?;
    let place = match part.is_last {
        true => "The labels end in".into(),
        false => format!("Part {} of the labels is", part.number),
    };
    Some((format!("{place} {} or {last}. Are those treatments?", levels.join(", ")), part.name()))
}
