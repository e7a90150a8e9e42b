//! The period at which a series swings most: the peak of Schuster's periodogram.

use std::f64::consts::TAU;

use super::statistics::{mean, scatter};

/// A period must fit into the series this many times.
const REPEATS: f64 = 3.0;
/// A shorter series could show no period above 3.
pub const SHORTEST: usize = 10;
/// Frequencies tried between each two that the series can tell apart, and the fewest in all.
const FINENESS: usize = 4;
const FEWEST_TRIED: usize = 200;

/// In steps, from 2 to a third of the series. `None` if the series is short or flat.
pub fn peak_period(series: &[f64]) -> Option<f64> {
    if series.len() < SHORTEST || !scatter(series).is_finite() {
        return None;
    }
    let centre = mean(series);
    let lowest = REPEATS / series.len() as f64;
    let tried = (FINENESS * series.len() / 2).max(FEWEST_TRIED);
    let frequency = |number: usize| lowest + (0.5 - lowest) * number as f64 / tried as f64;
    // Goertzel's recurrence, which needs one cosine for each frequency.
    let power = |number: usize| {
        let weight = 2.0 * libm::cos(TAU * frequency(number));
        let advance =
            |[last, before]: [f64; 2], value| [value - centre + weight * last - before, last];
        let [last, before] = series.iter().fold([0.0; 2], advance);
        (number, last * last + before * before - weight * last * before)
    };
    let (peak, _) = (0..=tried).map(power).max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(1.0 / frequency(peak))
}
