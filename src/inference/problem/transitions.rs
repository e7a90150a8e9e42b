//! The transitions that the settings choose from a dataset.

use std::collections::{BTreeMap, BTreeSet};

use super::{RowPair, State, Transition};
use crate::data::dataset::{DEAD_ADULTS, Dataset, Shape};
use crate::inference::error::FitError;
use crate::inference::inputs::adjacent_censuses::Neighbours;
use crate::inference::inputs::culture_selection::Roster;
use crate::inference::inputs::parameter_columns::needed_columns;
use crate::inference::settings::Settings;
use crate::model::{CLOCK, MAX_STATES, Spec};

/// After more steps than this without a census, a series begins afresh.
pub const LONGEST_GAP: usize = 50;

pub fn transitions(
    dataset: &Dataset,
    spec: &Spec,
    roster: &Roster,
    settings: &Settings,
) -> Result<Vec<Transition>, FitError> {
    let (size, neighbours) = (spec.variables().len(), Neighbours::new(dataset));
    let chosen =
        roster.select(settings.cultures.as_deref().unwrap_or(crate::inference::settings::ALL))?;
    let mut wanted = vec![(1_u16 << size) - 1; chosen.len()];
    if !settings.omitted.is_empty() && settings.method.takes().counting {
        let reason = "cannot leave a stage out for some cultures. Hide it for all of them instead";
        return Err(FitError::StateSpace(reason.into()));
    }
    for omitted in &settings.omitted {
        let stage = spec.stage_index(&omitted.name).ok_or_else(|| FitError::NoSuchName {
            kind: "stage".into(),
            name: omitted.name.clone(),
            known: spec.stages.iter().map(|stage| stage.symbol.clone()).collect(),
        })?;
        for (wanted, named) in wanted.iter_mut().zip(roster.select(&omitted.cultures)?) {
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
                neighbours.count(spec, row, slot).unwrap_or(f64::NAN)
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
    let (mut steps, follows) = (dataset.steps(), settings.method.takes().counting);
    let gaps = if follows && dataset.shape != Shape::Pairs {
        bridges(dataset, &steps)
    } else {
        Vec::new()
    };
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
    let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
    let covariates = needed_columns(dataset, spec, settings)?;
    let transition = |&(from, to): &(usize, usize)| {
        let culture = dataset.culture_of[from] as usize;
        let within = span.contains(&dataset.times[from]) && span.contains(&dataset.times[to]);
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
            group: roster.group_of_row(from),
            deaths: (to > from && length(from, to) == 1).then(|| deaths(from, to)).flatten(),
        })
    };
    let mut found: Vec<_> = steps.iter().filter_map(transition).collect();
    link_up(&mut found);
    if follows {
        hide(&mut found, spec, settings.hidden());
        found.sort_by_key(|own| (own.origin, own.rows.from));
    }
    let reason = match () {
        () if !found.is_empty() => return Ok(found),
        () if steps.is_empty() => "the dataset has no transitions",
        () if !chosen.contains(&true) => "no culture is chosen",
        () if covariates.iter().any(|own| own.iter().all(Option::is_none)) => {
            "a covariate has no values"
        }
        () => "the chosen cultures have no transitions in the chosen times",
    };
    let step = dataset.timing.unit.length(dataset.timing.step);
    Err(FitError::NoTransitions { reason: reason.into(), step })
}

/// Joins each census that no step leaves to the next that none reaches, if that is a whole number
/// of steps on.
fn bridges(dataset: &Dataset, steps: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let (left, mut reached): (BTreeSet<_>, BTreeSet<_>) = steps.iter().copied().unzip();
    let moments = dataset.moments();
    let single: Vec<_> = moments.iter().filter(|own| own.len() == 1).map(|own| own.start).collect();
    let bridge = |(place, &from): (usize, &usize)| {
        let length = |to: usize| dataset.times[to] - dataset.times[from];
        let mut later = single[place + 1..].iter().copied().take_while(|&to| {
            dataset.culture_of[to] == dataset.culture_of[from]
                && length(to) < (LONGEST_GAP as f64 + 0.5) * dataset.timing.mean_step()
        });
        let is_whole = |to: usize| dataset.timing.steps_in(length(to)).is_some_and(|own| own > 1);
        let to = later.find(|&to| !reached.contains(&to) && is_whole(to))?;
        reached.insert(to);
        Some((from, to))
    };
    single.iter().enumerate().filter(|(_, from)| !left.contains(from)).filter_map(bridge).collect()
}

/// Gives each its origin, and marks the first of each culture.
fn link_up(transitions: &mut [Transition]) {
    let (mut origins, mut culture) = (BTreeMap::new(), None);
    for own in transitions {
        own.origin = origins.remove(&own.rows.from).unwrap_or(own.rows.from);
        own.is_first = culture.replace(own.culture) != Some(own.culture);
        origins.insert(own.rows.to, own.origin);
    }
}

/// A hidden stage keeps only a first count, which the experimenter may have set.
fn hide(transitions: &mut [Transition], spec: &Spec, hidden: &[String]) {
    let mut stages: Vec<_> = hidden.iter().filter_map(|name| spec.stage_index(name)).collect();
    stages.sort_unstable();
    stages.dedup();
    // A total stands in the place of the last stage.
    stages.truncate(spec.variables().len() - 1);
    for (lag, own) in spec.stages.iter().enumerate() {
        if own.lag_of.is_some_and(|later| stages.contains(&later)) {
            stages.push(lag);
        }
    }
    for own in transitions {
        for &stage in &stages {
            own.next[stage] = f64::NAN;
            own.now[stage] = if own.is_first { own.now[stage] } else { f64::NAN };
        }
    }
}
