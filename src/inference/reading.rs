//! What a fit read, and what became of each step from one census to the next.

use serde::{Deserialize, Serialize};

use super::inputs::culture_selection::CultureSelection;
use super::problem::design::Design;
use super::settings::Settings;
use crate::data::culture_list::ALL;
use crate::data::dataset::{Dataset, Shape};
use crate::data::source::Source;
use crate::data::timing::Repeats;
use crate::data::variables::heading;
use crate::model::Model;
use crate::sorting::SharedSort;

/// Why a step is not in the fit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Loss {
    OtherCultures,
    OtherTimes,
    HeldOut,
    RepeatedTime,
    NotOneStep,
    MissingCount,
    ZeroToZero,
    /// It lacks an earlier count or a covariate, or the method gives it no chance.
    NotScored,
}

impl Loss {
    pub fn is_chosen(self) -> bool {
        matches!(self, Self::OtherCultures | Self::OtherTimes | Self::HeldOut)
    }

    /// Whether it comes of the file, and not of the user or the model.
    pub fn is_of_file(self) -> bool {
        matches!(self, Self::RepeatedTime | Self::NotOneStep | Self::MissingCount)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// With the dataset's own names and rows, if it has no file.
    pub source: Source,
    /// The least and the greatest count.
    pub range: (f64, f64),
    /// From each census time of a culture to its next.
    pub possible: usize,
    pub used: usize,
    /// They add up to the rest.
    pub left_out: Vec<(Loss, usize)>,
}

impl Reading {
    pub fn of(dataset: &Dataset, design: &Design, settings: &Settings) -> Self {
        let spec = design.problem.model.spec();
        let list = settings.cultures.as_deref().unwrap_or(ALL);
        let chosen =
            CultureSelection::new(dataset, spec, settings).and_then(|all| all.select(list));
        let chosen = chosen.unwrap_or_else(|_| vec![true; dataset.cultures.len()]);
        let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
        // A stage that was never counted is estimated, and costs no step.
        let counted: Vec<_> = dataset
            .counts()
            .iter()
            .filter(|column| column.values.iter().any(Option::is_some))
            .collect();
        let marked = |rows: &mut dyn Iterator<Item = usize>| {
            let mut is_marked = vec![false; dataset.len()];
            rows.for_each(|row| is_marked[row] = true);
            is_marked
        };
        let problem = &design.problem;
        let is_used = marked(&mut problem.transitions.iter().map(|step| step.rows.to));
        let is_held_out = marked(&mut problem.held_out.iter().map(|step| step.rows.to));
        let mut origin = vec![None; dataset.len()];
        dataset.steps().into_iter().for_each(|(from, to)| origin[to] = Some(from));
        let is_all = |row: usize, test: fn(Option<f64>) -> bool| {
            counted.iter().all(|column| test(column.values[row]))
        };
        // Each step goes by the census that it ends on.
        let loss = |before: usize, to: usize, is_repeated: bool| {
            let ends = [origin[to].unwrap_or(before), to];
            Some(match () {
                () if is_used[to] => return None,
                () if !chosen[dataset.culture_of[to] as usize] => Loss::OtherCultures,
                () if ends.iter().any(|&row| !span.contains(&dataset.times[row])) => {
                    Loss::OtherTimes
                }
                () if is_held_out[to] => Loss::HeldOut,
                () if origin[to].is_none() && is_repeated => Loss::RepeatedTime,
                () if origin[to].is_none() => Loss::NotOneStep,
                () if ends.iter().any(|&row| !is_all(row, |count| count.is_some())) => {
                    Loss::MissingCount
                }
                () if ends.iter().all(|&row| is_all(row, |count| count == Some(0.0))) => {
                    Loss::ZeroToZero
                }
                () => Loss::NotScored,
            })
        };
        let fates: Vec<_> = match dataset.shape {
            Shape::Pairs => (0..dataset.len()).map(|row| loss(row, row, false)).collect(),
            _ => {
                let moments = dataset.moments();
                let skips = dataset.timing.repeats == Repeats::Skip;
                let steps = moments.windows(2).filter(|pair| {
                    dataset.culture_of[pair[0].start] == dataset.culture_of[pair[1].start]
                });
                steps
                    .map(|pair| {
                        loss(
                            pair[0].end - 1,
                            pair[1].start,
                            skips && pair[0].len() + pair[1].len() > 2,
                        )
                    })
                    .collect()
            }
        };
        let mut left_out = Vec::<(Loss, usize)>::new();
        for &loss in fates.iter().flatten() {
            match left_out.iter_mut().find(|(known, _)| *known == loss) {
                Some((_, count)) => *count += 1,
                None => left_out.push((loss, 1)),
            }
        }
        left_out.order_by_key(|&(_, count)| std::cmp::Reverse(count));
        let values = || counted.iter().flat_map(|column| &column.values).flatten().copied();
        let mut source = dataset.source.clone();
        if source.counts.is_empty()
            || matches!(dataset.shape, Shape::Variables(_)) && source.counts.len() != counted.len()
        {
            source.counts = counted.iter().map(|column| heading(&column.name).to_owned()).collect();
        }
        source.rows = if source.rows == 0 { dataset.len() } else { source.rows };
        Self {
            source,
            range: (values().fold(f64::NAN, f64::min), values().fold(f64::NAN, f64::max)),
            possible: fates.len(),
            used: fates.iter().filter(|fate| fate.is_none()).count(),
            left_out,
        }
    }

    /// The share of the file that went unused, though the user did not choose to leave it out.
    pub fn share_unused(&self) -> f64 {
        let lost = |test: fn(Loss) -> bool| {
            self.left_out
                .iter()
                .filter(|(loss, _)| test(*loss))
                .map(|(_, count)| count)
                .sum::<usize>()
        };
        let of_steps =
            lost(Loss::is_of_file) as f64 / (self.possible - lost(Loss::is_chosen)).max(1) as f64;
        let of_rows = self.source.unread_rows as f64 / self.source.rows.max(1) as f64;
        1.0 - (1.0 - of_steps) * (1.0 - of_rows.min(1.0))
    }
}
