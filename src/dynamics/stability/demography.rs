//! What an ecologist reads from a linearisation: λ, R₀, the stable stages and the reproductive
//! values of a rare population, and the elasticities of an equilibrium.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::linearisation::{
    eigenvalues, eigenvector, jacobian_at_origin, linearise, modulus, spectral_radius,
};
use crate::dynamics::SPECK;
use crate::dynamics::cycles::periodic_orbit::{Cycle, EDGE};
use crate::model::fate::Fate;
use crate::model::{MAX_STATES, Model};

/// Of the projection matrix: the Jacobian where there are no animals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LowDensity {
    pub lambda: f64,
    pub r0: Option<f64>,
    /// Whether R0 rests on taking the first equation as births, and the others as survivors.
    pub assumes_births: bool,
    /// R0 if what the first stage gives to itself is births, and not animals that stay in it.
    pub r0_if_born: Option<f64>,
    /// Shares of the population. Empty unless the stages are one life cycle.
    pub stable_stages: Vec<f64>,
    /// Likewise. That of the first stage is 1.
    pub reproductive_values: Vec<f64>,
    /// Likewise. By rows, the percentage by which λ rises for 1% more of each entry.
    pub elasticities: Vec<Vec<f64>>,
    /// Whether other mixes of the stages tend to the stable one, and do not go round for ever.
    pub converges: bool,
}

struct BirthsAlone;

impl Fate<f64> for BirthsAlone {
    fn births(&mut self, mean: f64) -> f64 {
        mean
    }

    fn survivors(&mut self, _: f64, _: f64) -> f64 {
        0.0
    }
}

/// `None` unless it is a population that stays at zero, and has a finite slope there.
pub fn low_density(model: &impl Model, parameters: &[f64]) -> Option<LowDensity> {
    let size = model.variables();
    let nothing = [0.0; MAX_STATES];
    let stays = model.forecast(parameters, &nothing)[..size].iter().all(|&count| count == 0.0);
    let whole = jacobian_at_origin(model, parameters);
    if !model.counts_animals()
        || !stays
        || !whole.iter().all(|slope| (0.0..f64::MAX).contains(slope))
    {
        return None;
    }
    let roots = eigenvalues(&whole);
    let lambda = spectral_radius(&roots);
    let matrix = whole.view((0, 0), (size, size)).into_owned();
    let looks_back =
        whole.view((0, size), (size, whole.ncols() - size)).iter().any(|&slope| slope > 0.0);
    let is_life_cycle = !looks_back && is_life_cycle(&matrix);
    let vector = |matrix: &DMatrix<f64>| -> Vec<_> {
        let entries = eigenvector(matrix, lambda.into()).into_iter();
        entries.map(|entry| entry.re.abs()).filter(|_| is_life_cycle && size > 1).collect()
    };
    let stages = vector(&matrix);
    let values = vector(&matrix.transpose());
    let first_value = values.iter().copied().find(|&value| value > EDGE).unwrap_or(1.0);
    let weight = lambda * stages.iter().zip(&values).map(|(a, b)| a * b).sum::<f64>();
    let elasticities = |(row, value): (usize, &f64)| {
        let entry = |(column, share): (usize, &f64)| matrix[(row, column)] * value * share / weight;
        stages.iter().enumerate().map(entry).collect()
    };
    let r0 = |first_stays| {
        let has_generations = is_life_cycle && model.lap() == 1;
        has_generations.then(|| net_reproduction(model, parameters, &matrix, first_stays))?
    };
    let is_unclear = !model.tells_births() && matrix[(0, 0)] > 0.0;
    let if_staying = is_unclear.then(|| r0(true)).flatten();
    Some(LowDensity {
        r0: model.reproductive_number(parameters).or(if_staying).or_else(|| r0(false)),
        assumes_births: !model.tells_births(),
        r0_if_born: if_staying.and_then(|_| r0(false)),
        stable_stages: stages.iter().map(|number| number / stages.iter().sum::<f64>()).collect(),
        reproductive_values: values.iter().map(|value| value / first_value).collect(),
        elasticities: values
            .iter()
            .enumerate()
            .filter(|_| weight > 0.0)
            .map(elasticities)
            .collect(),
        converges: roots.get(1).is_none_or(|&second| modulus(second) < lambda * (1.0 - EDGE)),
        lambda,
    })
    .filter(|growth| growth.lambda.is_finite())
}

/// Whether the model is its projection matrix at any density, as a Leslie matrix is.
pub fn is_linear(model: &impl Model, parameters: &[f64]) -> bool {
    let matrix = jacobian_at_origin(model, parameters);
    let size = model.dimension();
    let agrees = |scale: f64| {
        // Unequal, so that no terms cancel by chance.
        let state = DVector::from_fn(size, |stage, _| scale * (1.0 + 0.37 * stage as f64));
        let expected = &matrix * &state;
        let next = model.forecast(parameters, state.as_slice());
        expected.iter().zip(next).all(|(a, b)| (a - b).abs() <= EDGE * a.abs())
    };
    !model.uses_time() && [1e-3, 1.0, 1e3, 1e6, 1e12].into_iter().all(agrees)
}

/// Whether some stages lead round to each other, and from there to all the rest. Those, such as
/// animals past breeding age, lead nowhere back and form no cycle of their own.
fn is_life_cycle(matrix: &DMatrix<f64>) -> bool {
    let size = matrix.nrows();
    let links =
        DMatrix::from_fn(size, size, |i, j| f64::from(u8::from(i == j || matrix[(i, j)] > 0.0)));
    let paths = (1..size).fold(links.clone(), |paths, _| paths * &links);
    let leads_to_all = |stage: usize| paths.column(stage).min() > 0.0;
    let is_in_cycle = |i: usize| (0..size).any(|j| i != j && paths[(i, j)] * paths[(j, i)] > 0.0);
    size == 1 || (0..size).any(is_in_cycle) && (0..size).all(|i| leads_to_all(i) == is_in_cycle(i))
}

/// The spectral radius of F(I − T)⁻¹, where the matrix is births F and survivors T. Without marks,
/// births are the first row, but for its first entry if `first_stays`.
fn net_reproduction(
    model: &impl Model,
    parameters: &[f64],
    matrix: &DMatrix<f64>,
    first_stays: bool,
) -> Option<f64> {
    let size = matrix.nrows();
    let births = DMatrix::from_fn(size, size, |i, j| {
        if !model.tells_births() {
            return if i == 0 && !(first_stays && j == 0) { matrix[(i, j)] } else { 0.0 };
        }
        let (mut now, mut next) = ([0.0; MAX_STATES], [0.0; MAX_STATES]);
        now[j] = SPECK;
        model.flows(parameters, &now, &mut BirthsAlone, &mut next);
        next[i] / SPECK
    });
    let survivors = matrix - &births;
    let can_tell = model.tells_births()
        || size > 1 && survivors.column_iter().all(|column| column.sum() <= 1.0 + EDGE);
    let all_die = spectral_radius(&eigenvalues(&survivors)) < 1.0 - EDGE;
    let next_generation = (DMatrix::identity(size, size) - survivors).lu().solve(&births)?;
    Some(spectral_radius(&eigenvalues(&next_generation)))
        .filter(|r0| can_tell && all_die && r0.is_finite())
}

/// For each parameter and each variable, the percentage by which the equilibrium moves for 1% more
/// of the parameter. `None` where the variable is zero.
pub fn elasticities(
    model: &impl Model,
    parameters: &[f64],
    equilibrium: &Cycle,
) -> Vec<Vec<Option<f64>>> {
    let state = &equilibrium.points[0];
    let size = model.dimension();
    let of = |(index, value): (usize, &f64)| {
        let linear = linearise(model, parameters, state, 1, Some(index));
        let moves =
            (DMatrix::identity(size, size) - linear.jacobian).lu().solve(&linear.by_parameter);
        let stage = |i: usize| {
            Some(moves.as_ref()?[i] * value / state[i] + 0.0)
                .filter(|elasticity| elasticity.is_finite())
        };
        (0..model.variables()).map(stage).collect()
    };
    parameters.iter().enumerate().map(of).collect()
}
