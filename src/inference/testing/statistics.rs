//! Statistics of one series of residuals: autocorrelation, the Lin–Mudholkar test of normality, and
//! a t-test for bias, as used by Dennis et al. (1997). Each is `None` where the series is too short
//! or flat.

use statrs::distribution::{ChiSquared, ContinuousCDF, Normal, StudentsT};

/// The variance that rounding leaves in a constant sample.
const NO_VARIANCE: f64 = 1e-20;

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

pub fn mean(sample: &[f64]) -> f64 {
    sample.iter().sum::<f64>() / sample.len() as f64
}

/// The sum of squares about the mean, or NaN if there is nothing but rounding in it.
pub fn scatter(sample: &[f64]) -> f64 {
    let mean = mean(sample);
    let squares: f64 = sample.iter().map(|x| (x - mean) * (x - mean)).sum();
    if squares > NO_VARIANCE * sample.len() as f64 { squares } else { f64::NAN }
}

/// The sample autocorrelation over the `pairs` of positions that are the lag apart.
pub fn autocorrelation(sample: &[f64], pairs: &[(usize, usize)]) -> Option<f64> {
    let mean = mean(sample);
    let products: f64 = pairs.iter().map(|&(i, j)| (sample[i] - mean) * (sample[j] - mean)).sum();
    finite(products / scatter(sample)).filter(|_| pairs.len() >= 2)
}

/// Lin and Mudholkar's Z, which is near standard normal for a normal sample. It correlates each
/// value with the cube root of the variance of the others.
pub fn lin_mudholkar(sample: &[f64]) -> Option<f64> {
    let n = sample.len() as f64;
    let centre = mean(sample);
    let squares = finite(scatter(sample))?;
    let without =
        |x: &f64| libm::cbrt((squares - (x - centre) * (x - centre) * n / (n - 1.0)).max(0.0) / n);
    let others: Vec<_> = sample.iter().map(without).collect();
    let typical = mean(&others);
    let products: f64 = sample.iter().zip(&others).map(|(x, y)| (x - centre) * (y - typical)).sum();
    let correlation = products / (squares * scatter(&others)).sqrt();
    finite((n / 3.0).sqrt() * libm::atanh(correlation)).filter(|_| sample.len() >= 4)
}

/// Student's t for a mean of zero, and its two-sided p-value.
pub fn bias_test(sample: &[f64]) -> Option<(f64, f64)> {
    let n = sample.len() as f64;
    let t = finite(mean(sample) / (scatter(sample) / (n - 1.0) / n).sqrt())?;
    Some((t, student_tails(t, n - 1.0)?))
}

/// The chance of a t at least this far from zero.
pub fn student_tails(t: f64, freedom: f64) -> Option<f64> {
    Some(2.0 * StudentsT::new(0.0, 1.0, freedom).ok()?.sf(finite(t)?.abs()))
}

/// The t that 95% of values are nearer to zero than.
pub fn student_95(freedom: f64) -> Option<f64> {
    finite(StudentsT::new(0.0, 1.0, finite(freedom)?).ok()?.inverse_cdf(0.975))
}

/// The chance that one of two sums of `terms` squares is `ratio` times the other, or more.
pub fn variance_ratio_tail(ratio: f64, terms: usize) -> f64 {
    // With equal degrees of freedom, F is a function of Student's t (Cacoullos 1965).
    let freedom = terms as f64;
    let t = freedom.sqrt() * (ratio.sqrt() - 1.0 / ratio.sqrt()) / 2.0;
    student_tails(t.max(0.0), freedom).map_or(0.0, |both| both / 2.0)
}

pub fn chi_squared_tail(statistic: f64, df: usize) -> f64 {
    let law = ChiSquared::new(df as f64).ok().filter(|_| statistic > 0.0);
    law.map_or(1.0, |law| if statistic.is_finite() { law.sf(statistic) } else { 0.0 })
}

/// Points (normal quantile, value) of a Q-Q plot: all of them, or both tails and about `most`.
pub fn quantile_pairs(mut sample: Vec<f64>, most: usize) -> Vec<(f64, f64)> {
    sample.sort_unstable_by(f64::total_cmp);
    let n = sample.len();
    let normal = Normal::standard();
    let kept = (0..n).filter(|&i| i % n.div_ceil(most) == 0 || i.min(n - 1 - i) < 25);
    kept.map(|i| (normal.inverse_cdf((i as f64 + 0.5) / n as f64), sample[i])).collect()
}
