//! Fits a model to a dataset, with no starting values asked for.

use std::collections::{BTreeMap, BTreeSet};

use super::behaviour;
use super::error::FitError;
use super::inputs::adjacent_censuses::AdjacentCensuses;
use super::likelihood::FittedNoise;
use super::notes::notes;
use super::problem::design::design;
use super::problem::{Problem, Slot, Transition, Unknown};
use super::reading::Reading;
use super::result::{Estimate, Fit, Forecast, SetValue, Sigma, Treatment};
use super::search::identifiability;
use super::search::levenberg_marquardt::{Optimum, Stop};
use super::search::model_choice::{Chosen, can_choose, choose};
use super::search::multistart::{polish, with_each_group_alone};
use super::search::noise_forms::settle;
use super::settings::{Method, ModelChoice, Settings};
use super::true_numbers::Latent;
use super::uncertainty::counted_mortality::Joint;
use super::uncertainty::profile::Profiler;
use super::verdict::checks::optimum;
use crate::data::dataset::{Dataset, Shape};
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::text::listed;

/// With `intervals`, a likelihood fit also profiles every parameter.
pub fn fit(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
    intervals: bool,
) -> Result<Fit, FitError> {
    fit_watched(dataset, model, settings, intervals, &|_| {})
}

/// Profiles that are slow are left to [`super::uncertainty::multimodal_profile`].
pub fn fit_watched(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
    intervals: bool,
    progress: &dyn Fn(f64),
) -> Result<Fit, FitError> {
    let is_automatic = settings.method == Method::Auto;
    let has_untried_models =
        settings.model_choice == ModelChoice::Named && can_choose(dataset, model, settings);
    let Chosen { model, settings, ranking: variants, behaviour } = choose(dataset, model, settings);
    let model = &model;
    let (settings, forms) = settle(dataset, model, &settings)?;
    let settings = &settings;
    let design = design(dataset, model, settings)?;
    let problem = &design.problem;
    let ranked = forms.candidates.first().map(|best| polish(problem, &best.optimum.values));
    let ranked = ranked.filter(|optimum| optimum.stop == Stop::Converged);
    let mut peaks =
        ranked.map_or_else(|| problem.likelihood.peaks(problem, progress), |best| vec![best]);
    if settings.effects && !problem.likelihood.describe().traits.has_slow_profiles {
        peaks[0] = with_each_group_alone(problem, &peaks[0]);
    }
    let optimum = peaks[0].clone();
    if optimum.stop == Stop::Infeasible {
        return Err(FitError::NoStart);
    }
    let mut method = problem.likelihood.describe();
    if !variants.is_empty() && behaviour.is_some() {
        let has_zeros = dataset.numbers[0].values.contains(&Some(0.0));
        method.traits.checks.retain(|part| part.bears_on_weighed_model(has_zeros));
    }
    let noise = problem.noise(&optimum.values);
    let mut identified = identifiability::identified(problem, &optimum.values);
    let latent = problem.likelihood.latent(problem, settings, &peaks, intervals);
    let warnings = match latent.as_ref().filter(|latent| latent.is_exploratory(model.variables())) {
        Some(latent) => vec![latent.exploratory(problem, &optimum.values, &mut identified)],
        None => optimum::warnings(problem, &optimum, &noise, &identified, is_automatic),
    };
    let intervals = intervals && !method.traits.has_slow_profiles;
    let log_likelihood =
        (method.is_likelihood && noise.singular.is_empty()).then_some(-optimum.cost);
    let sigmas = if method.sigma_caption.is_some() { sigmas(problem, &noise) } else { Vec::new() };
    let forecasts = forecasts(problem, dataset, &optimum, &noise, latent.as_ref());
    let mut treatments = treatments(problem, dataset, &optimum, &noise, !sigmas.is_empty());
    for treatment in &mut treatments {
        treatment.column.clone_from(&settings.group_by);
        let first = problem
            .transitions
            .iter()
            .find(|step| problem.reported_treatment(step) == treatment.index);
        let truth = latent.as_ref().zip(first).and_then(|(all, step)| all.at(step.rows.from));
        truth.into_iter().for_each(|(_, moment)| treatment.start = moment.medians());
    }

    Ok(Fit {
        model: model.clone(),
        settings: settings.clone(),
        estimates: estimates(problem, &optimum, &identified, intervals, log_likelihood.is_some()),
        correlations: Vec::new(),
        effects: None,
        has_untried_models,
        has_behaviour: behaviour::applies(dataset, model, settings),
        behaviour,
        timing: dataset.timing,
        variants,
        coverage: design.coverage,
        reading: Reading::of(dataset, &design, settings),
        treatments,
        sigmas,
        log_likelihood,
        aic: log_likelihood.map(|value| problem.aic(value, &noise)),
        parameter_count: problem.parameter_count(&noise),
        counts: problem.observations(),
        transitions: problem.transitions.len(),
        cultures: problem.cultures().count(),
        observations: fingerprint(&forecasts) ^ u64::from(method.traits.scores_first_census),
        notes: notes(&design, dataset, settings),
        warnings,
        forecasts,
        method,
        is_automatic,
        forms,
        impossible: design.left_out.impossible.len() + design.left_out.unscored_with_animals,
        optimum,
        latent,
    })
}

fn estimates(
    problem: &Problem,
    optimum: &Optimum,
    identified: &[bool],
    intervals: bool,
    has_likelihood: bool,
) -> Vec<Estimate> {
    let pairs: BTreeSet<_> = problem.transitions.iter().map(|t| (t.group, t.treatment)).collect();
    let groups = |test: &dyn Fn(usize) -> bool| -> BTreeSet<_> {
        pairs.iter().filter(|pair| test(pair.1)).map(|pair| pair.0).collect()
    };
    // From far out on a plateau a refit cannot find its way back, and intervals would be too short.
    let has_likelihood =
        has_likelihood && !identifiability::has_run_away(problem, &optimum.values, identified);
    let joint = Joint(problem);
    let best = joint.extend(optimum);
    let profiler = intervals.then(|| Profiler::new(&joint, &best));
    let estimate = |unknown: &Unknown, slot: Slot, index: usize| {
        let deaths = match slot {
            Slot::Counted(i) => Some((problem.counted[i].dead, problem.counted[i].at_risk)),
            Slot::Fixed(_) | Slot::Unknown(_) => None,
        };
        let identified = deaths.map_or_else(|| identified[index], |deaths| deaths.1 > 0.0);
        let its_groups =
            groups(&|treatment| problem.treatments[treatment][unknown.parameter] == slot);
        let profiler =
            profiler.as_ref().filter(|_| identified && (has_likelihood || deaths.is_some()));
        Estimate {
            name: unknown.name.clone(),
            parameter: unknown.parameter,
            index,
            value: best.values[index],
            interval: profiler.map(|profiler| profiler.interval(index)),
            by_culture: None,
            group: unknown.group,
            deaths,
            scope: (its_groups != groups(&|_| true))
                .then(|| listed(its_groups.iter().map(|&g| &problem.groups[g]))),
            identified,
        }
    };
    let fitted = problem.unknowns.iter().enumerate();
    let fitted = fitted.map(|(i, unknown)| estimate(unknown, Slot::Unknown(i), i));
    let counted = problem
        .counted
        .iter()
        .enumerate()
        .map(|(i, tally)| estimate(&tally.unknown, Slot::Counted(i), optimum.values.len() + i));
    let mut estimates: Vec<_> = fitted.chain(counted).collect();
    estimates.sort_by_key(|estimate| (estimate.parameter, estimate.deaths.is_none()));
    estimates
}

fn sigmas(problem: &Problem, noise: &FittedNoise) -> Vec<Sigma> {
    let size = problem.model.variables();
    let pooled = noise.sigmas.len() == 1;
    let sigma = |(&index, matrix): (&usize, &nalgebra::DMatrix<f64>)| Sigma {
        group: if pooled {
            crate::data::culture_list::ALL.into()
        } else {
            problem.groups[index].clone()
        },
        transitions: problem.transitions.iter().filter(|t| problem.sigma_of(t) == index).count(),
        upper: (0..size)
            .flat_map(|i| (i..size).map(move |j| Some(matrix[(i, j)]).filter(|x| !x.is_nan())))
            .collect(),
    };
    noise.sigmas.iter().map(sigma).collect()
}

fn treatments(
    problem: &Problem,
    dataset: &Dataset,
    optimum: &Optimum,
    noise: &FittedNoise,
    has_sigma: bool,
) -> Vec<Treatment> {
    let spec = problem.model.spec();
    let mut members = BTreeMap::<usize, Vec<&Transition>>::new();
    for transition in problem.transitions.iter().chain(&problem.held_out) {
        members.entry(problem.reported_treatment(transition)).or_default().push(transition);
    }
    let several_groups = members.values().map(|m| m[0].group).collect::<BTreeSet<_>>().len() > 1;
    let reported: Vec<_> = members.keys().map(|&index| &problem.treatments[index]).collect();
    let varies = |i: usize| reported.iter().any(|slots| slots[i] != reported[0][i]);
    let adjacent = AdjacentCensuses::new(dataset);
    let varying: Vec<_> = (0..spec.parameters.len())
        .filter(|&i| varies(i) || problem.covariates.contains(&i))
        .collect();
    let treatment = |(&index, members): (&usize, &Vec<&Transition>)| {
        let set_value = |&i: &usize| match problem.treatments[index][i] {
            Slot::Fixed(value) => Some(SetValue {
                key: spec.parameters[i].key.clone(),
                value,
                is_mean: problem.covariates.contains(&i),
            }),
            Slot::Unknown(_) | Slot::Counted(_) => None,
        };
        let census = |t: &&Transition| -> Option<Vec<f64>> {
            let state = adjacent.state(spec, t.rows.from)?;
            state.iter().any(|&count| count > 0.0).then_some(state)
        };
        let sigma = noise.sigmas.keys().position(|&key| key == problem.sigma_of(members[0]));
        let treatment = Treatment {
            index,
            group: several_groups.then(|| problem.groups[members[0].group].clone()),
            column: None,
            set_values: varying.iter().filter_map(set_value).collect(),
            parameters: problem.parameters(index, &optimum.values),
            start: members
                .iter()
                .find_map(census)
                .unwrap_or_else(|| Setup::new(&problem.model).start),
            cultures: members.iter().map(|t| t.culture).collect::<BTreeSet<_>>().len(),
            sigma: sigma.filter(|_| has_sigma),
        };
        (members[0].group, treatment)
    };
    let mut treatments: Vec<_> = members.iter().map(treatment).collect();
    treatments.sort_by(|a, b| {
        let by_values = a.1.parameters.partial_cmp(&b.1.parameters);
        a.0.cmp(&b.0).then(by_values.unwrap_or(std::cmp::Ordering::Equal))
    });
    treatments.into_iter().map(|(_, treatment)| treatment).collect()
}

fn forecasts(
    problem: &Problem,
    dataset: &Dataset,
    optimum: &Optimum,
    noise: &FittedNoise,
    latent: Option<&Latent>,
) -> Vec<Forecast> {
    let parameters = problem.all_parameters(&optimum.values);
    let scale = problem.likelihood.describe().scale;
    let first_column = usize::from(dataset.shape == Shape::Pairs);
    let mut forecasts = Vec::new();
    for (transitions, held_out) in [(&problem.transitions, false), (&problem.held_out, true)] {
        for transition in transitions {
            let step = problem.step(&parameters, transition);
            let (expected, standardised) = match latent.map(|latent| latent.at(transition.rows.to))
            {
                Some(Some((_, moment))) => (moment.expected, moment.standardised),
                Some(None) => continue,
                None => (step.forecast(), problem.likelihood.standardise(noise, &step)),
            };
            let residual =
                |stage: usize| scale.apply(transition.next[stage]) - scale.apply(expected[stage]);
            for stage in transition.stages().filter(|&stage| residual(stage).is_finite()) {
                forecasts.push(Forecast {
                    culture: transition.culture as u32,
                    rows: transition.rows,
                    treatment: problem.reported_treatment(transition) as u32,
                    stage: stage as u8,
                    held_out,
                    spans_gap: transition.steps > 1,
                    observed: dataset.numbers[first_column + stage].values[transition.rows.to]
                        .unwrap_or(0.0),
                    expected: expected[stage],
                    residual: residual(stage),
                    standardised: standardised[stage],
                });
            }
        }
    }
    forecasts.sort_by_key(|forecast| (forecast.rows.to, forecast.stage));
    forecasts
}

fn fingerprint(forecasts: &[Forecast]) -> u64 {
    let fitted = forecasts.iter().filter(|forecast| !forecast.held_out);
    let words = fitted
        .flat_map(|f| [f.rows.from as u64, f.rows.to as u64, f.stage.into(), f.observed.to_bits()]);
    words.fold(0, |hash: u64, word: u64| {
        (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}
