//! The transitions that the settings choose from a dataset.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::shared_counts::keep_shared;
use super::{RowPair, State, Transition};
use crate::data::culture_list::ALL;
use crate::data::dataset::{DEAD_ADULTS, Dataset, Shape};
use crate::inference::error::{FitError, NoTransitions};
use crate::inference::inputs::adjacent_censuses::AdjacentCensuses;
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::inputs::parameter_columns::needed_columns;
use crate::inference::likelihood::interface::Likelihood;
use crate::inference::settings::Settings;
use crate::model::{CLOCK, MAX_STATES, Spec};

/// How many of a dataset's transitions the user has kept from the fit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coverage {
    pub in_dataset: usize,
    pub in_other_cultures: usize,
    /// Of the chosen cultures.
    pub at_other_times: usize,
    pub held_out: usize,
}

impl Coverage {
    pub fn share_left_out(self) -> f64 {
        let left_out = self.in_other_cultures + self.at_other_times + self.held_out;
        left_out as f64 / self.in_dataset.max(left_out).max(1) as f64
    }
}

pub fn coverage(
    dataset: &Dataset,
    selection: &CultureSelection,
    settings: &Settings,
    held_out: usize,
) -> Result<Coverage, FitError> {
    let chosen = selection.select(settings.cultures.as_deref().unwrap_or(ALL))?;
    let steps = dataset.steps();
    let of_chosen = || steps.iter().filter(|step| chosen[dataset.culture_of[step.0] as usize]);
    Ok(Coverage {
        in_dataset: steps.len(),
        in_other_cultures: steps.len() - of_chosen().count(),
        at_other_times: of_chosen().filter(|&&step| !is_within(dataset, settings, step)).count(),
        held_out,
    })
}

fn is_within(dataset: &Dataset, settings: &Settings, (from, to): (usize, usize)) -> bool {
    let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
    span.contains(&dataset.times[from]) && span.contains(&dataset.times[to])
}

pub fn transitions(
    dataset: &Dataset,
    spec: &Spec,
    selection: &CultureSelection,
    settings: &Settings,
    likelihood: &dyn Likelihood,
) -> Result<Vec<Transition>, FitError> {
    let size = spec.variables().len();
    let adjacent = AdjacentCensuses::new(dataset);
    let chosen = selection.select(settings.cultures.as_deref().unwrap_or(ALL))?;
    let mut wanted = vec![(1_u16 << size) - 1; chosen.len()];
    likelihood.admit_settings(settings)?;
    for omitted in &settings.omitted {
        let stage = spec.stage_index(&omitted.name).ok_or_else(|| FitError::NoSuchName {
            kind: "stage".into(),
            name: omitted.name.clone(),
            known: spec.stages.iter().map(|stage| stage.symbol.clone()).collect(),
        })?;
        for (wanted, named) in wanted.iter_mut().zip(selection.select(&omitted.cultures)?) {
            *wanted &= !(u16::from(named) << stage);
        }
    }
    let state = |row: usize, first: usize| -> State {
        let count = |stage: usize| dataset.numbers[first + stage].values[row].unwrap_or(f64::NAN);
        let clock = dataset.steps_into_culture(row);
        std::array::from_fn(|slot| {
            if slot < size {
                count(slot)
            } else if slot < spec.stages.len() {
                adjacent.count(spec, row, slot).unwrap_or(f64::NAN)
            } else if slot == CLOCK {
                clock
            } else {
                0.0
            }
        })
    };
    let dead = dataset.column(DEAD_ADULTS).filter(|_| !settings.ignore_dead);
    // Where a step spans several censuses, the dead of each are added.
    let deaths = |from: usize, to: usize| {
        let dead = dead?[from + 1..=to].iter().copied().sum::<Option<f64>>()?;
        Some((dead, dataset.column("A")?[from]?))
    };
    let mut steps = dataset.steps();
    let gaps = likelihood.bridges(dataset, &steps);
    if !gaps.is_empty() {
        steps.extend(&gaps);
        steps.sort_unstable();
    }
    let length = |from: usize, to: usize| {
        let bridged = gaps.binary_search(&(from, to)).is_ok();
        dataset
            .timing
            .steps_in(dataset.times[to] - dataset.times[from])
            .filter(|_| bridged)
            .unwrap_or(1)
    };
    let covariates = needed_columns(dataset, spec, settings)?;
    let transition = |&(from, to): &(usize, usize)| {
        let culture = dataset.culture_of[from] as usize;
        let within = is_within(dataset, settings, (from, to));
        let is_known = covariates.iter().all(|column| column[from].is_some());
        (chosen[culture] && within && is_known).then(|| Transition {
            culture,
            rows: RowPair { from, to },
            steps: length(from, to),
            origin: from,
            is_first: false,
            now: state(from, 0),
            next: state(to, usize::from(dataset.shape == Shape::Pairs)),
            target: [0.0; MAX_STATES],
            width: [0.0; MAX_STATES],
            observed: wanted[culture],
            treatment: 0,
            group: selection.group_of_row(from),
            deaths: (to > from && length(from, to) == 1).then(|| deaths(from, to)).flatten(),
        })
    };
    let mut found: Vec<_> = steps.iter().filter_map(transition).collect();
    if settings.shared_counts && size == 1 {
        keep_shared(&mut found, dataset, spec.stages.len());
    }
    link_up(&mut found);
    likelihood.arrange(&mut found, spec, settings);
    let reason = match () {
        () if !found.is_empty() => return Ok(found),
        () if steps.is_empty() => NoTransitions::InDataset,
        () if !chosen.contains(&true) => NoTransitions::NoCulture,
        () if covariates.iter().any(|column| column.iter().all(Option::is_none)) => {
            NoTransitions::EmptyCovariate
        }
        () => NoTransitions::InSelection,
    };
    let step = dataset.timing.unit.length(dataset.timing.step);
    Err(FitError::NoTransitions { reason, step })
}

/// Gives each its origin, and marks the first of each culture.
fn link_up(transitions: &mut [Transition]) {
    let mut origins = BTreeMap::new();
    let mut culture = None;
    for transition in transitions {
        transition.origin = origins.remove(&transition.rows.from).unwrap_or(transition.rows.from);
        transition.is_first = culture.replace(transition.culture) != Some(transition.culture);
        origins.insert(transition.rows.to, transition.origin);
    }
}
