//! A count n as the interval from n − ½ to n + ½ of a variable that is normal on the log or root
//! scale. A zero takes everything below ½. The unknown of the spread is ln s.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use rand_pcg::Pcg64;
use statrs::distribution::{ContinuousCDF, Normal};

use super::{Count, Law, Score, Words};
use crate::inference::settings::{Form, Scale};
use crate::model::number::whole_animals;
use crate::model::number::{exp, ln};
use crate::model::process::standard_normal;

/// An interval narrower than this, in standard deviations and times its distance from the mean,
/// would lose its digits in a difference of Φ. The density serves there.
const NARROW: f64 = 1e-3;
/// Past this many standard deviations `erfc` nears underflow, and a series serves.
const FAR: f64 = 30.0;
/// The least spread, as a share of the narrowest interval. Below it every count that is forecast
/// to the nearest animal is certain, and the likelihood has no slope left.
const LEAST_SPREAD: f64 = 0.05;
/// The greatest ln s. No count is that uncertain.
const MOST_LOG_SPREAD: f64 = 30.0;
/// Forecasts below this count as none, since their slopes on the log scale would overflow.
const VANISHING: f64 = 1e-150;

#[derive(Debug)]
pub struct RoundedNormal(pub Scale);

impl RoundedNormal {
    fn interval(&self, count: Count, forecast: f64, spread: f64) -> Interval {
        let high = (count.target - self.0.apply(forecast)) / spread;
        Interval { high, width: count.width / spread }
    }
}

impl Law for RoundedNormal {
    type Spread = f64;

    fn spread(&self, unknown: f64) -> f64 {
        exp(unknown)
    }

    fn variance(&self, unknown: f64) -> f64 {
        exp(2.0 * unknown)
    }

    fn bounds(&self, counts: &[Count]) -> (f64, f64) {
        let narrowest = counts.iter().map(|count| count.width).fold(1.0, f64::min);
        (ln(LEAST_SPREAD * narrowest), MOST_LOG_SPREAD)
    }

    fn start(&self, pairs: &[(Count, f64)]) -> f64 {
        let square = |&(count, forecast): &(Count, f64)| {
            let gap = count.target - self.0.apply(forecast + 0.5);
            gap * gap + count.width.min(1.0).powi(2) / 12.0
        };
        ln(pairs.iter().map(square).sum::<f64>() / pairs.len() as f64) / 2.0
    }

    fn prepare(&self, animals: f64) -> Count {
        let (low, high) = (animals - 0.5, animals + 0.5);
        let width = match self.0 {
            _ if animals == 0.0 => f64::INFINITY,
            Scale::Log => libm::log1p(1.0 / low),
            Scale::Sqrt | Scale::Raw => 1.0 / (high.sqrt() + low.sqrt()),
        };
        Count { animals, target: self.0.apply(high), width }
    }

    /// The log-probability is concave in the ends of the interval, so the curvatures, which are
    /// taken through those ends, never point uphill.
    fn score(&self, count: Count, forecast: f64, &spread: &f64) -> Score {
        if self.0 == Scale::Log && forecast == 0.0 {
            return Score::of_nothing(count);
        }
        let Moments { log_probability, edges: [m0, m1, m2, m3] } =
            self.interval(count, forecast, spread).moments();
        let stretch = if forecast < VANISHING { 0.0 } else { self.0.slope(forecast) / spread };
        Score {
            cost: -log_probability,
            by_forecast: -m0 * stretch,
            by_spread: -m1,
            forecast_curvature: (m0 * m0 - m1).clamp(0.0, 1.0) * stretch * stretch,
            cross_curvature: (m0 * m1 - m2) * stretch,
            spread_curvature: (m1 * m1 - m3).max(0.0),
        }
    }

    fn quantile_residual(&self, count: Count, forecast: f64, variance: f64, share: f64) -> f64 {
        self.interval(count, forecast, variance.sqrt()).quantile(share)
    }

    fn draw(&self, forecast: f64, variance: f64, generator: &mut Pcg64) -> f64 {
        whole_animals(
            self.0.noise().disturb(forecast, variance.sqrt() * standard_normal(generator)),
        )
    }

    fn allows_animals_from_none(&self) -> bool {
        self.0 == Scale::Sqrt
    }

    fn words(&self) -> Words {
        let noise = self.0.noise();
        match self.0 {
            Scale::Log => Words {
                form: Form::Log,
                assumption: "Each count was taken as lognormal, rounded to whole animals.",
                sigma_caption: "Of the log of a count before rounding. Stages are independent.",
                noise,
            },
            Scale::Sqrt | Scale::Raw => Words {
                form: Form::Sqrt,
                assumption: "Each count was taken as a variable whose square root is normal, \
                             rounded to whole animals.",
                sigma_caption: "Of the root of a count before rounding. Stages are independent.",
                noise,
            },
        }
    }
}

/// Minus the log-probability of the interval that reaches `width` down from `high`, both in
/// standard deviations, and its curvature in the mean.
pub fn interval_score(high: f64, width: f64) -> (f64, f64) {
    let Moments { log_probability, edges: [m0, m1, ..] } = Interval { high, width }.moments();
    (-log_probability, (m0 * m0 - m1).clamp(0.0, 1.0))
}

/// An interval of a standard normal variable. An infinite width leaves it open below.
#[derive(Clone, Copy)]
struct Interval {
    high: f64,
    width: f64,
}

struct Moments {
    log_probability: f64,
    /// For k from 0 to 3, (aᵏ φ(a) − bᵏ φ(b)) / P, where the interval runs from a to b.
    edges: [f64; 4],
}

fn density(z: f64) -> f64 {
    exp(-z * z / 2.0) / TAU.sqrt()
}

fn upper_tail(z: f64) -> f64 {
    libm::erfc(z * FRAC_1_SQRT_2) / 2.0
}

/// The upper tail over the density, for z past [`FAR`].
fn mills_ratio(z: f64) -> f64 {
    let y = 1.0 / (z * z);
    (1.0 - y * (1.0 - 3.0 * y * (1.0 - 5.0 * y * (1.0 - 7.0 * y * (1.0 - 9.0 * y))))) / z
}

impl Interval {
    /// Its ends, mirrored if need be so that it lies mostly above 0, where the upper tail has all
    /// its digits. The sign undoes that.
    fn mirrored(self) -> (f64, f64, f64) {
        let low = self.high - self.width;
        if low + self.high < 0.0 { (-self.high, -low, -1.0) } else { (low, self.high, 1.0) }
    }

    fn moments(self) -> Moments {
        let z = self.high - self.width / 2.0;
        if self.width * z.abs().max(1.0) < NARROW {
            let square = z * z;
            let bend = self.width * self.width * (square - 1.0) / 24.0;
            return Moments {
                log_probability: ln(self.width / TAU.sqrt()) - square / 2.0 + bend,
                edges: [z, square - 1.0, z * (square - 2.0), square * (square - 3.0)],
            };
        }
        let (near, far, sign) = self.mirrored();
        let (log_probability, at_near, at_far) = if near > FAR {
            let fall = exp(-self.width * (near + far) / 2.0);
            let ratio = mills_ratio(near) - fall * mills_ratio(far);
            (ln(ratio / TAU.sqrt()) - near * near / 2.0, 1.0 / ratio, fall / ratio)
        } else {
            let probability = upper_tail(near) - upper_tail(far);
            let at_far = if far.is_finite() { density(far) / probability } else { 0.0 };
            (ln(probability), density(near) / probability, at_far)
        };
        let far = if at_far == 0.0 { 0.0 } else { far };
        let edges = [
            sign * (at_near - at_far),
            near * at_near - far * at_far,
            sign * (near * near * at_near - far * far * at_far),
            near * near * near * at_near - far * far * far * at_far,
        ];
        Moments { log_probability, edges }
    }

    fn quantile(self, share: f64) -> f64 {
        let (near, far, sign) = self.mirrored();
        let beyond = upper_tail(far) + share * (upper_tail(near) - upper_tail(far));
        let is_usable = near < FAR && beyond > 0.0 && beyond < 1.0;
        sign * if is_usable { -Normal::standard().inverse_cdf(beyond) } else { near }
    }
}
