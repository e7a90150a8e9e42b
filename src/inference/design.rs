//! Turns a dataset and the user's settings into a [`Problem`].

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::error::{FitError, Impossible};
use super::problem::{Problem, Slot, State, Transition};
use super::roster::Roster;
use super::settings::{Holdout, Method, Named, Scale, Settings, Zeros};
use super::{poisson_binomial, starts, unknowns};
use crate::data::dataset::{Column, DEAD_ADULTS, Dataset, Numbers, Shape};
use crate::model::process::{generator, uniform};
use crate::model::{CLOCK, MAX_STATES, Model, ModelKind, Spec};
use crate::text::{self, counted};

const MOST_IMPOSSIBLE_LISTED: usize = 500;

pub struct Design {
    pub problem: Problem,
    /// Counts of zero that were replaced or dropped.
    pub zeros: usize,
    /// Impossible counts that were left out.
    pub impossible: usize,
}

/// The model that suits a dataset: `preferred` if it can, and otherwise the plainest.
pub fn model_for(shape: Shape, preferred: &ModelKind) -> ModelKind {
    match shape {
        _ if preferred.is_custom() || preferred.dimension() == shape.dimension() => {
            preferred.clone()
        }
        Shape::Variables(_) => preferred.clone(),
        Shape::Stages => ModelKind::Lpa,
        Shape::Series | Shape::Pairs => ModelKind::Ricker,
    }
}

/// The column that holds each state variable, if one can be told.
pub fn state_columns(dataset: &Dataset, spec: &Spec, chosen: &[Named]) -> Vec<Option<String>> {
    let states: Vec<_> = spec.stages.iter().map(|stage| stage.symbol.as_str()).collect();
    dataset.columns_for(&states, |state| {
        Some(chosen.iter().rfind(|own| own.name == state)?.cultures.clone())
    })
}

/// The dataset with a typed-in model's variables as its counts.
pub fn adapted(
    dataset: &Arc<Dataset>,
    model: &ModelKind,
    chosen: &[Named],
) -> Result<Arc<Dataset>, String> {
    if !model.is_custom() && !dataset.counts().is_empty() {
        return Ok(dataset.clone());
    }
    let states: Vec<_> = model.spec().stages.iter().map(|stage| stage.symbol.as_str()).collect();
    let changed = dataset.with_variables(&states, &state_columns(dataset, model.spec(), chosen))?;
    Ok(changed.map_or_else(|| dataset.clone(), Arc::new))
}

pub fn design(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
) -> Result<Design, FitError> {
    let spec = model.spec();
    if model.dimension() != dataset.shape.dimension() {
        let counts = text::listed(
            dataset.counts()[..dataset.shape.dimension()].iter().map(|column| &column.name),
        );
        return Err(FitError::Shape { model: spec.name.into(), states: model.dimension(), counts });
    }
    if (settings.method, settings.scale) == (Method::Ml, Scale::Raw) {
        return Err(FitError::RawLikelihood);
    }
    if settings.method == Method::PoissonBinomial && model.is_custom() {
        return Err(FitError::NoTerms);
    }
    let negative = |column: &Column<Numbers>| {
        column.values.iter().position(|value| value.is_some_and(|x| x < 0.0))
    };
    if let Some(row) =
        dataset.counts().iter().find_map(negative).filter(|_| settings.scale != Scale::Raw)
    {
        return Err(FitError::Negative { place: dataset.place(row) });
    }
    let roster = Roster::new(dataset, spec, settings)?;
    let mut problem = Problem {
        model: model.clone(),
        method: settings.method,
        scale: settings.residual_scale(),
        shared_sigma: settings.shared_sigma,
        diagonal_sigma: settings.diagonal_sigma,
        transitions: transitions(dataset, spec, &roster, settings)?,
        held_out: Vec::new(),
        treatments: Vec::new(),
        unknowns: Vec::new(),
        counted: Vec::new(),
        groups: roster.groups.clone(),
    };
    unknowns::assign(&mut problem, dataset, &roster, settings)?;
    problem.count_deaths();
    let zeros = apply_scale(&mut problem, settings.zeros);
    let impossible = screen(&mut problem, dataset, settings)?;
    hold_out(&mut problem, dataset, &roster, &settings.holdout)?;
    let (observations, unknowns) = (problem.observations(), problem.unknowns.len());
    if observations <= unknowns {
        return Err(FitError::TooFew { observations, unknowns });
    }
    Ok(Design { problem, zeros, impossible })
}

fn transitions(
    dataset: &Dataset,
    spec: &Spec,
    roster: &Roster,
    settings: &Settings,
) -> Result<Vec<Transition>, FitError> {
    let size = spec.stages.len();
    let chosen = roster.select(settings.cultures.as_deref().unwrap_or(super::settings::ALL))?;
    let mut wanted = vec![(1_u8 << size) - 1; chosen.len()];
    for omitted in &settings.omitted {
        let stage = spec.stage_index(&omitted.name).ok_or_else(|| FitError::NoSuchName {
            kind: "stage".into(),
            name: omitted.name.clone(),
            known: spec.stages.iter().map(|stage| stage.symbol.clone()).collect(),
        })?;
        for (wanted, named) in wanted.iter_mut().zip(roster.select(&omitted.cultures)?) {
            *wanted &= !(u8::from(named) << stage);
        }
    }
    let state = |row: usize, first: usize| -> State {
        let count = |stage: usize| dataset.numbers[first + stage].values[row].unwrap_or(f64::NAN);
        let origin = dataset.times[dataset.rows_of(dataset.culture_of[row] as usize).start];
        let clock = ((dataset.times[row] - origin) / dataset.timing.step).round();
        std::array::from_fn(|slot| {
            if slot < size {
                count(slot)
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
    let steps = dataset.steps();
    let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
    let transition = |&(from, to): &(usize, usize)| {
        let culture = dataset.culture_of[from] as usize;
        let within = span.contains(&dataset.times[from]) && span.contains(&dataset.times[to]);
        (chosen[culture] && within).then(|| Transition {
            culture,
            rows: (from, to),
            now: state(from, 0),
            next: state(to, usize::from(dataset.shape == Shape::Pairs)),
            target: [0.0; MAX_STATES],
            observed: wanted[culture],
            treatment: 0,
            group: roster.group_of[culture],
            deaths: (to > from).then(|| deaths(from, to)).flatten(),
        })
    };
    let found: Vec<_> = steps.iter().filter_map(transition).collect();
    let reason = match () {
        () if !found.is_empty() => return Ok(found),
        () if steps.is_empty() => "the dataset has no transitions",
        () if !chosen.contains(&true) => "no culture is chosen",
        () => "the chosen cultures have no transitions in the chosen times",
    };
    let step = dataset.timing.unit.length(dataset.timing.step);
    Err(FitError::NoTransitions { reason: reason.into(), step })
}

/// Applies the rule for zeros and the transformation. Returns how many counts the rule touched.
fn apply_scale(problem: &mut Problem, rule: Zeros) -> usize {
    let size = problem.model.dimension();
    let mut touched = BTreeSet::new();
    for transition in &mut problem.transitions {
        let (from, to) = transition.rows;
        // The two counts of a pair are in one row, but in different columns.
        let shift = if from == to { size } else { 0 };
        for stage in (0..size).filter(|_| problem.scale == Scale::Log) {
            if transition.next[stage] == 0.0 {
                touched.insert((to, stage + shift));
                transition.next[stage] =
                    if let Zeros::Replace(value) = rule { value } else { f64::NAN };
            }
            if let (0.0, Zeros::Replace(value)) = (transition.now[stage], rule) {
                touched.insert((from, stage));
                transition.now[stage] = value;
            }
        }
        transition.target = transition.next.map(|count| problem.scale.apply(count));
    }
    touched.len()
}

/// Drops each count that is missing or whose forecast needs a missing one, and finds the counts
/// that the model makes impossible. Returns how many of those were left out.
fn screen(
    problem: &mut Problem,
    dataset: &Dataset,
    settings: &Settings,
) -> Result<usize, FitError> {
    let parameters = problem.all_parameters(&starts::start(problem, 0));
    let mut transitions = std::mem::take(&mut problem.transitions);
    let (mut cases, mut kinds) = (Vec::new(), BTreeMap::<String, usize>::new());
    for transition in &mut transitions {
        let parameters = &parameters[transition.treatment];
        let forecast = problem.one_step_forecast(parameters, transition);
        let supports = match problem.method {
            Method::PoissonBinomial => {
                check_whole(transition, dataset)?;
                Some(poisson_binomial::supports(problem, parameters, transition))
            }
            _ => None,
        };
        for stage in transition.stages() {
            let count = transition.next[stage];
            let unforecast = problem.scale == Scale::Log && forecast[stage] == 0.0;
            let limit = match supports.map(|supports| supports[stage]) {
                // A typed-in model can give NaN for poor parameters too, which the search will
                // leave.
                _ if count.is_nan()
                    || (forecast[stage].is_nan() && transition.now.iter().any(|x| x.is_nan())) =>
                {
                    None
                }
                _ if unforecast && settings.zeros == Zeros::Drop => None,
                _ if unforecast => Some(("more", "at most", 0.0)),
                Some((_, most)) if count > most => Some(("more", "at most", most)),
                Some((fewest, _)) if count < fewest => Some(("fewer", "at least", fewest)),
                _ => continue,
            };
            transition.observed &= !(1 << stage);
            let Some((comparison, side, limit)) = limit else { continue };
            let stages = &problem.model.spec().stages;
            let name = stages[stage].name.to_lowercase();
            *kinds
                .entry(format!("{comparison} {name} than the census before allows"))
                .or_default() += 1;
            if cases.len() < MOST_IMPOSSIBLE_LISTED {
                let before = stages.iter().zip(transition.now).map(|(s, n)| {
                    format!(
                        "{} = {}",
                        s.symbol,
                        if n.is_nan() { "?".into() } else { text::exact(n) }
                    )
                });
                let before = before.collect::<Vec<_>>().join(", ");
                let reason = format!("{count} {name}, where {before} can give {side} {limit}");
                let row = transition.rows.1;
                cases.push(Impossible { row, stage, place: dataset.place(row), reason });
            }
        }
    }
    transitions.retain(|transition| transition.observed != 0);
    problem.transitions = transitions;
    let total = kinds.values().sum();
    if total > 0 && !settings.drop_impossible {
        let reasons =
            kinds.iter().map(|(kind, &n)| format!("{} with {kind}", counted(n, "census")));
        return Err(FitError::Impossible { total, reasons: reasons.collect(), cases });
    }
    Ok(total)
}

fn check_whole(transition: &Transition, dataset: &Dataset) -> Result<(), FitError> {
    for (row, state) in [(transition.rows.0, transition.now), (transition.rows.1, transition.next)]
    {
        let unfit = |count: &f64| count.fract() > 0.0 || *count > poisson_binomial::LARGEST_COUNT;
        if let Some(count) = state.into_iter().take(CLOCK).find(unfit) {
            return Err(FitError::NotWhole { place: dataset.place(row), count });
        }
    }
    Ok(())
}

fn hold_out(
    problem: &mut Problem,
    dataset: &Dataset,
    roster: &Roster,
    holdout: &Holdout,
) -> Result<(), FitError> {
    let cultures = match holdout {
        Holdout::Cultures(list) => roster.select(list)?,
        Holdout::Half(seed) => half_of_each_treatment(problem, dataset.cultures.len(), *seed),
        Holdout::None | Holdout::Times(..) => vec![false; dataset.cultures.len()],
    };
    let is_held = |transition: &Transition| match *holdout {
        Holdout::Times(from, to) => {
            dataset.times[transition.rows.0] >= from && dataset.times[transition.rows.1] <= to
        }
        _ => cultures[transition.culture],
    };
    (problem.held_out, problem.transitions) = problem.transitions.drain(..).partition(is_held);
    problem.count_deaths();
    let used = |transitions: &[Transition]| -> BTreeSet<usize> {
        transitions.iter().map(|transition| transition.treatment).collect()
    };
    let fitted = used(&problem.transitions);
    for slot in used(&problem.held_out).into_iter().flat_map(|held| &problem.treatments[held]) {
        let unknown = match *slot {
            Slot::Fixed(_) => continue,
            Slot::Unknown(index) => &problem.unknowns[index],
            Slot::Counted(index) => &problem.counted[index].unknown,
        };
        if !fitted.iter().any(|&treatment| problem.treatments[treatment].contains(slot)) {
            return Err(FitError::OnlyHeldOut { name: unknown.name.clone() });
        }
    }
    Ok(())
}

/// A culture's treatment is that of its last step. An odd one out stays in the fit.
fn half_of_each_treatment(problem: &Problem, cultures: usize, seed: u64) -> Vec<bool> {
    let last: BTreeMap<_, _> =
        problem.transitions.iter().map(|t| (t.culture, t.treatment)).collect();
    let mut generator = generator(seed, 0);
    let mut drawn: Vec<_> =
        last.into_iter().map(|(c, t)| (t, uniform(&mut generator), c)).collect();
    drawn.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut held = vec![false; cultures];
    for members in drawn.chunk_by(|a, b| a.0 == b.0) {
        members[..members.len() / 2].iter().for_each(|member| held[member.2] = true);
    }
    held
}
