//! Fits a model to a dataset, with no starting values asked for.

use std::collections::{BTreeMap, BTreeSet};

use super::design::design;
use super::error::FitError;
use super::gaussian::{Noise, is_singular, residuals};
use super::joint::Joint;
use super::optimise::{Optimum, Stop};
use super::problem::{Problem, Slot, Transition, Unknown};
use super::profile::Profiler;
use super::result::{Estimate, Fit, Forecast, Sigma, Treatment};
use super::settings::{Method, Settings};
use super::starts::best_of_starts;
use super::warnings;
use crate::data::dataset::{Dataset, Shape};
use crate::model::number::ln;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::text::{self, listed};

/// With `intervals`, a likelihood fit also profiles every parameter.
pub fn fit(
    dataset: &Dataset,
    model: &ModelKind,
    settings: &Settings,
    intervals: bool,
) -> Result<Fit, FitError> {
    let design = design(dataset, model, settings)?;
    let problem = &design.problem;
    let optimum = best_of_starts(problem);
    if optimum.stop == Stop::Infeasible {
        return Err(FitError::NoStart);
    }
    let noise = Noise::estimate(problem, &optimum.values);
    let identified = warnings::identified(problem, &optimum);
    let log_likelihood = match settings.method {
        Method::Cls => None,
        Method::Ml if noise.sigmas.values().any(is_singular) => None,
        _ => Some(-optimum.cost),
    };
    let sigmas = if settings.method == Method::PoissonBinomial {
        Vec::new()
    } else {
        sigmas(problem, &noise)
    };
    let in_sigma = |sigma: &Sigma| {
        let known = sigma.upper.iter().flatten();
        known.filter(|&&entry| !(settings.diagonal_sigma && entry == 0.0)).count()
    };
    let parameter_count =
        problem.unknowns.len() + problem.counted.len() + sigmas.iter().map(in_sigma).sum::<usize>();
    let forecasts = forecasts(problem, dataset, &optimum, &noise);

    Ok(Fit {
        model: model.clone(),
        settings: settings.clone(),
        estimates: estimates(problem, &optimum, &identified, intervals, log_likelihood.is_some()),
        treatments: treatments(problem, dataset, &optimum, &noise, !sigmas.is_empty()),
        sigmas,
        log_likelihood,
        aic: log_likelihood.map(|value| 2.0 * (parameter_count as f64 - value - jacobian(problem))),
        parameter_count,
        transitions: problem.transitions.len(),
        cultures: problem.transitions.chunk_by(|a, b| a.culture == b.culture).count(),
        observations: fingerprint(&forecasts),
        notes: warnings::notes(&design, dataset, settings),
        warnings: warnings::warnings(problem, &optimum, &noise, &identified),
        forecasts,
        optimum,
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
    let joint = Joint(problem);
    let best = joint.extend(optimum);
    let profiler = intervals.then(|| Profiler::new(&joint, &best));
    let fitted = problem
        .unknowns
        .iter()
        .enumerate()
        .map(|(i, u)| (u, Slot::Unknown(i), None, identified[i]));
    let counted = problem.counted.iter().enumerate().map(|(i, tally)| {
        (&tally.unknown, Slot::Counted(i), Some((tally.dead, tally.at_risk)), tally.at_risk > 0.0)
    });
    let estimate = |(index, (unknown, slot, deaths, identified)): (
        usize,
        (&Unknown, Slot, Option<_>, bool),
    )| {
        let own = groups(&|treatment| problem.treatments[treatment][unknown.parameter] == slot);
        let profiler =
            profiler.as_ref().filter(|_| identified && (has_likelihood || deaths.is_some()));
        Estimate {
            name: unknown.name.clone(),
            parameter: unknown.parameter,
            index,
            value: best.values[index],
            interval: profiler.map(|profiler| profiler.interval(index)),
            deaths,
            scope: (own != groups(&|_| true))
                .then(|| listed(own.iter().map(|&g| &problem.groups[g]))),
            identified,
        }
    };
    let mut estimates: Vec<_> = fitted.chain(counted).enumerate().map(estimate).collect();
    estimates.sort_by_key(|estimate| (estimate.parameter, estimate.deaths.is_none()));
    estimates
}

fn sigmas(problem: &Problem, noise: &Noise) -> Vec<Sigma> {
    let size = problem.model.dimension();
    let pooled = noise.sigmas.len() == 1;
    let sigma = |(&index, matrix): (&usize, &nalgebra::DMatrix<f64>)| Sigma {
        group: if pooled { super::settings::ALL.into() } else { problem.groups[index].clone() },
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
    noise: &Noise,
    has_sigma: bool,
) -> Vec<Treatment> {
    let spec = problem.model.spec();
    let mut members = BTreeMap::<usize, Vec<&Transition>>::new();
    for transition in problem.transitions.iter().chain(&problem.held_out) {
        members.entry(transition.treatment).or_default().push(transition);
    }
    let several_groups = members.values().map(|m| m[0].group).collect::<BTreeSet<_>>().len() > 1;
    let varies =
        |i: usize| problem.treatments.iter().any(|slots| slots[i] != problem.treatments[0][i]);
    let varying: Vec<_> = (0..spec.parameters.len()).filter(|&i| varies(i)).collect();
    let treatment = |(&index, members): (&usize, &Vec<&Transition>)| {
        let fixed = varying.iter().filter_map(|&i| match problem.treatments[index][i] {
            Slot::Fixed(value) => {
                Some(format!("{} = {}", spec.parameters[i].key, text::exact(value)))
            }
            _ => None,
        });
        let group = several_groups.then(|| problem.groups[members[0].group].clone());
        let label = group.into_iter().chain(fixed).collect::<Vec<_>>().join(", ");
        let census = |t: &&Transition| -> Option<Vec<f64>> {
            let counts = &dataset.counts()[..spec.stages.len()];
            let state: Vec<_> = counts.iter().map(|c| c.values[t.rows.0]).collect::<Option<_>>()?;
            state.iter().any(|&count| count > 0.0).then_some(state)
        };
        let sigma = noise.sigmas.keys().position(|&key| key == problem.sigma_of(members[0]));
        let treatment = Treatment {
            index,
            label: if label.is_empty() { "as estimated".into() } else { label },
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
    noise: &Noise,
) -> Vec<Forecast> {
    let parameters = problem.all_parameters(&optimum.values);
    let first_column = usize::from(dataset.shape == Shape::Pairs);
    let mut forecasts = Vec::new();
    for (transitions, held_out) in [(&problem.transitions, false), (&problem.held_out, true)] {
        for transition in transitions {
            let parameters = &parameters[transition.treatment];
            let expected = problem.one_step_forecast(parameters, transition);
            let residuals = residuals(problem, parameters, transition);
            let own = noise.sigmas.get(&problem.sigma_of(transition));
            let sigma = own.or(noise.sigmas.values().next());
            for stage in transition.stages().filter(|&stage| residuals[stage].is_finite()) {
                let spread = sigma.map_or(f64::NAN, |sigma| sigma[(stage, stage)].sqrt());
                forecasts.push(Forecast {
                    culture: transition.culture as u32,
                    rows: (transition.rows.0 as u32, transition.rows.1 as u32),
                    treatment: transition.treatment as u32,
                    stage: stage as u8,
                    held_out,
                    observed: dataset.numbers[first_column + stage].values[transition.rows.1]
                        .unwrap_or(0.0),
                    expected: expected[stage],
                    residual: residuals[stage],
                    standardised: if spread > 1e-7 { residuals[stage] / spread } else { 0.0 },
                });
            }
        }
    }
    forecasts.sort_by_key(|forecast| (forecast.rows.1, forecast.stage));
    forecasts
}

/// Σ ln g′(count), which turns a density of transformed counts into one of counts. At zero the
/// root's slope is infinite, so the width of the roots that round to zero, √½, is taken, which
/// happens to be g′(½).
fn jacobian(problem: &Problem) -> f64 {
    if problem.method == Method::PoissonBinomial {
        return 0.0;
    }
    let slope = |count: f64| problem.scale.slope(if count == 0.0 { 0.5 } else { count });
    problem
        .transitions
        .iter()
        .flat_map(|t| t.stages().map(move |stage| ln(slope(t.next[stage]))))
        .sum()
}

fn fingerprint(forecasts: &[Forecast]) -> u64 {
    let fitted = forecasts.iter().filter(|forecast| !forecast.held_out);
    let words = fitted
        .flat_map(|f| [f.rows.0.into(), f.rows.1.into(), f.stage.into(), f.observed.to_bits()]);
    words.fold(0, |hash: u64, word: u64| {
        (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}
