//! The exact likelihood of one variable, by a filter on a grid that is laid afresh at each step.
//!
//! A forecast is a mixture of normal densities, one from each node. The next grid covers only where
//! that mixture and the count agree, as finely as the sharpest of them needs. For such smooth
//! densities the trapezoid rule is then exact to about ten digits.

use std::f64::consts::TAU;

use super::observation::{CountingModel, LEAST_VARIANCE, Observation, Peak};
use super::series::{Guess, Leg, Normal, Series};
use crate::inference::counting_error::FirstState;
use crate::model::number::{exp, ln};

/// A density is left out where its log is this far below the top.
const DROP: f64 = 25.0;
/// Between nodes, in standard deviations of the sharpest feature.
const SPACING: f64 = 0.85;
/// Nodes that are farther apart than this, in standard deviations of the noise, would leave a comb
/// of false spikes. There the noise is widened to fill the gaps, which happens only in far tails or
/// past [`MOST_NODES`].
const COARSEST: f64 = 1.4;
const MOST_NODES: usize = 2_000;
/// A run of zeros under large noise spreads a forecast over more parts than this. Those within
/// [`ALIKE`] standard deviations of each other are then merged. Nowhere else is that done, since
/// it roughens the likelihood enough to disturb its second derivatives.
const MANY_PARTS: usize = 200;
const LARGE_NOISE: f64 = 1.0;
const ALIKE: f64 = 0.4;
/// Stands for a flat prior.
const FLAT: f64 = 1e8;
/// The log of a forecast that has underflowed.
const NOTHING: f64 = -700.0;

/// One density of a mixture.
#[derive(Clone, Copy)]
pub struct Component {
    pub share: f64,
    pub normal: Normal,
}

/// A distribution on evenly spaced nodes.
#[derive(Clone)]
pub struct GridDensity {
    pub first: f64,
    pub spacing: f64,
    pub shares: Vec<f64>,
}

impl GridDensity {
    fn at(log: f64) -> Self {
        Self { first: log, spacing: 0.0, shares: vec![1.0] }
    }

    pub fn node(&self, index: usize) -> f64 {
        self.first + index as f64 * self.spacing
    }
}

/// One census of the filter.
pub struct Stage<'a> {
    /// The forecast, with a part for each node of the cloud before.
    pub parts: &'a [Component],
    pub count: f64,
    pub is_scored: bool,
    pub cloud: &'a GridDensity,
}

/// Minus the log-likelihood. `None` where the counts have no chance.
pub fn filter(series: &Series, guess: &Guess, mut visit: impl FnMut(Stage)) -> Option<f64> {
    let first = series.first_counts[0];
    let prior = series.prior(guess)[0];
    let is_flat = series.first_state == FirstState::Conditional
        && guess.counting == CountingModel::Poisson
        && first > 0.0;
    let normal = if is_flat { Normal { variance: FLAT, ..prior } } else { prior };
    let mut parts = vec![Component { share: 1.0, normal }];
    let mut count = if is_flat || series.scores_first() { first } else { f64::NAN };
    let mut cost = 0.0;
    let mut is_scored = series.scores_first();
    for leg in series.legs.iter().map(Some).chain([None]) {
        let steepness = |log: f64| {
            leg.map_or(0.0, |leg| {
                guess.slope(leg, log).slopes[0].powi(2) / guess.variances[leg.group][0]
            })
        };
        let (cloud, log_likelihood) =
            observe(&parts, guess.counting.observation(count), steepness)?;
        cost -= if is_scored && !count.is_nan() { log_likelihood } else { 0.0 };
        visit(Stage { parts: &parts, count, is_scored, cloud: &cloud });
        if let Some(leg) = leg {
            parts = forecast(&cloud, guess, leg);
            count = leg.counts[0];
            is_scored = true;
        }
    }
    cost.is_finite().then_some(cost)
}

fn forecast(cloud: &GridDensity, guess: &Guess, leg: &Leg) -> Vec<Component> {
    let mean = |index: usize| guess.forecast(leg, &[cloud.node(index)])[0];
    let means: Vec<_> = (0..cloud.shares.len())
        .map(mean)
        .map(|log| if log < NOTHING { NOTHING } else { log })
        .collect();
    let part = |(index, &share): (usize, &f64)| {
        let (before, after) = (index.saturating_sub(1), (index + 1).min(means.len() - 1));
        let gap = (means[after] - means[before]) / (after - before).max(1) as f64 / COARSEST;
        let variance = guess.variances[leg.group][0].max(gap * gap);
        match (means[index] + variance).is_finite() {
            true => Component { share, normal: Normal { mean: means[index], variance } },
            false => Component { share: 0.0, normal: Normal { mean: 0.0, variance: 1.0 } },
        }
    };
    cloud.shares.iter().enumerate().map(part).collect()
}

/// The same mixture to about six digits, with one part for each run of parts that nearly coincide.
fn merged(mut parts: &[Component]) -> Vec<Component> {
    let mut merged = Vec::new();
    while let Some(Component { normal: first, .. }) = parts.first() {
        let is_alike = |part: &&Component| {
            part.normal.variance == first.variance
                && (part.normal.mean - first.mean).powi(2) <= ALIKE * ALIKE * first.variance
        };
        let (run, rest) = parts.split_at(parts.iter().take_while(is_alike).count().max(1));
        let share = run.iter().map(|part| part.share).sum();
        merged.push(if let [only] = run {
            *only
        } else {
            Component { share, normal: moments(run) }
        });
        parts = rest;
    }
    merged
}

/// A part after the count has had its say.
struct Hill {
    normal: Normal,
    peak: Peak,
    /// The log of the part's density at its own mean.
    scale: f64,
    /// The log of the density, and of the count's, at the peak.
    height: f64,
}

impl Hill {
    fn new(&Component { share, normal }: &Component, observation: Observation) -> Self {
        let peak = observation.peak(normal.mean, normal.variance);
        let scale = ln(share / (TAU * normal.variance).sqrt());
        let prior = scale - (peak.mode - normal.mean).powi(2) / (2.0 * normal.variance);
        Self { normal, scale, height: prior + observation.log_density(peak.mode), peak }
    }

    /// Where it has fallen by `drop` on each side.
    fn ends(&self, drop: f64, observation: Observation) -> (f64, f64) {
        let reach = |weight: f64| (2.0 * drop / (1.0 / self.normal.variance + weight)).sqrt();
        let (above, mut below) = (reach(self.peak.weight), reach(self.peak.weight));
        // Below its mode a Poisson density falls more slowly, but by no less than this.
        for _ in (0..4).filter(|_| matches!(observation, Observation::Poisson { .. })) {
            below = reach(self.peak.weight * 2.0 / (2.0 + below));
        }
        (self.peak.mode - below, self.peak.mode + above)
    }
}

/// The distribution given the count, and the log of the count's chance. `steepness` is the
/// curvature that the next step will put on it.
fn observe(
    parts: &[Component],
    observation: Observation,
    steepness: impl Fn(f64) -> f64,
) -> Option<(GridDensity, f64)> {
    if let [Component { normal: Normal { mean, variance }, .. }] = *parts
        && variance <= LEAST_VARIANCE
    {
        return Some((GridDensity::at(mean), observation.log_density(mean)));
    }
    let parts: Vec<_> = parts.iter().copied().filter(|part| part.share > 0.0).collect();
    let is_sprawling = matches!(observation, Observation::Poisson { .. })
        && parts.len() > MANY_PARTS
        && parts.iter().all(|part| part.normal.variance > LARGE_NOISE);
    let parts = if is_sprawling { merged(&parts) } else { parts };
    let mut hills: Vec<_> = parts.iter().map(|part| Hill::new(part, observation)).collect();
    hills.retain(|hill| hill.height.is_finite());
    let top = hills.iter().max_by(|one, other| one.height.total_cmp(&other.height))?;
    let height = top.height;
    let at_top = observation.log_density(top.peak.mode);
    hills.retain(|hill| hill.height > height - DROP);
    let mut low = f64::MAX;
    let mut high = f64::MIN;
    let mut curvature = 0.0_f64;
    for hill in &hills {
        let (below, above) = hill.ends(DROP - (height - hill.height), observation);
        (low, high) = (low.min(below), high.max(above));
        curvature = curvature.max(1.0 / hill.normal.variance + hill.peak.weight);
    }
    match observation {
        Observation::Normal { log, variance, .. } if variance <= LEAST_VARIANCE => {
            let mass = |hill: &Hill| {
                exp(hill.height - height)
                    * (TAU / (1.0 / hill.normal.variance + 1.0 / variance)).sqrt()
            };
            return Some((GridDensity::at(log), height + ln(hills.iter().map(mass).sum())));
        }
        // A Poisson density is steeper above its mode, and falls there as exp(−exp(x)).
        Observation::Poisson { .. } => curvature = 1.3 * curvature + 6.0,
        Observation::Normal { .. } | Observation::Missing => {}
    }
    let steepest = [0.12, 0.5, 0.88].map(|share| steepness(low + share * (high - low)));
    curvature += steepest.into_iter().filter(|slope| slope.is_finite()).fold(0.0, f64::max);
    let gaps = (((high - low) * curvature.sqrt() / SPACING).ceil() as usize).clamp(2, MOST_NODES);
    let mut cloud = GridDensity {
        first: low,
        spacing: (high - low) / gaps as f64,
        shares: vec![0.0; gaps + 1],
    };
    hills.iter().for_each(|hill| add(&mut cloud, hill, height - at_top));
    for index in 0..=gaps {
        cloud.shares[index] *= exp(observation.log_density(cloud.node(index)) - at_top);
    }
    let sum: f64 = cloud.shares.iter().sum();
    cloud.shares.iter_mut().for_each(|share| *share /= sum);
    let log_likelihood = height + ln(sum * cloud.spacing);
    log_likelihood.is_finite().then_some((cloud, log_likelihood))
}

/// Adds a hill's normal density over exp(`shift`). From node to node it changes by a ratio that
/// itself changes by a constant, which spares an exponential for each.
fn add(cloud: &mut GridDensity, hill: &Hill, shift: f64) {
    let spacing = cloud.spacing;
    let last = cloud.shares.len() - 1;
    let variance = hill.normal.variance.max((spacing / COARSEST).powi(2));
    let widened = if variance > hill.normal.variance {
        0.5 * ln(hill.normal.variance / variance)
    } else {
        0.0
    };
    let centre = (((hill.peak.mode - cloud.first) / spacing).round() as usize).min(last);
    let reach = ((2.0 * DROP * variance).sqrt() / spacing).min(last as f64) as usize + 1;
    let offset = cloud.node(centre) - hill.normal.mean;
    let middle = exp(hill.scale + widened - offset * offset / (2.0 * variance) - shift);
    let decay = exp(-spacing * spacing / variance);
    let upward = exp(-(2.0 * offset + spacing) * spacing / (2.0 * variance));
    let (below, above) = cloud.shares.split_at_mut(centre);
    let mut density = middle;
    let mut ratio = upward;
    for share in above.iter_mut().take(reach + 1) {
        *share += density;
        density *= ratio;
        ratio *= decay;
    }
    density = middle;
    ratio = decay / upward;
    for share in below.iter_mut().rev().take(reach) {
        density *= ratio;
        ratio *= decay;
        *share += density;
    }
}

/// The mean and variance of a mixture.
pub fn moments(parts: &[Component]) -> Normal {
    let total: f64 = parts.iter().map(|part| part.share).sum();
    let mean = parts.iter().map(|part| part.share * part.normal.mean).sum::<f64>() / total;
    let squares = parts.iter().map(|Component { share, normal }| {
        share * (normal.variance + (normal.mean - mean).powi(2))
    });
    Normal { mean, variance: squares.sum::<f64>() / total }
}
