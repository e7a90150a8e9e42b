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
    let frequencies: Vec<_> = (0..=tried).map(frequency).collect();
    let centred: Vec<_> = series.iter().map(|value| value - centre).collect();
    let powers = powers(&Vec::from_iter(0..series.len()), &centred, &frequencies);
    let (peak, _) = frequencies.iter().zip(powers).max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(1.0 / peak)
}

/// Of values about zero at these steps, in order. A missed step adds nothing.
pub fn powers(steps: &[usize], values: &[f64], frequencies: &[f64]) -> Vec<f64> {
    /// A stray time far from the rest would otherwise make the series endless.
    const SPARSEST: usize = 20;
    let span = steps.last().map_or(0, |last| last + 1).min(SPARSEST * steps.len());
    let mut series = vec![0.0; span];
    let within = steps.iter().zip(values).filter(|(step, _)| **step < span);
    within.for_each(|(&step, &value)| series[step] = value);
    // Goertzel's recurrence, which needs one cosine for each frequency.
    let power = |frequency: &f64| {
        let weight = 2.0 * libm::cos(TAU * frequency);
        let advance = |[last, before]: [f64; 2], value| [value + weight * last - before, last];
        let [last, before] = series.iter().fold([0.0; 2], advance);
        last * last + before * before - weight * last * before
    };
    frequencies.iter().map(power).collect()
}
