//! One `exp` for the scalar and the vector path, within 2 ulp.
//!
//! With x = k ln 2 + r and |r| ≤ (ln 2)/2, e^x = 2^k e^r. The polynomial for e^r is the Chebyshev
//! fit of degree 9 to (e^r − 1 − r)/r², evaluated in Estrin's form so that its halves overlap in
//! the processor. There is no fused multiply-add, which WebAssembly cannot promise.

use std::ops::{Add, Mul, Sub};

use wide::{f64x2, u64x2};

/// Below this size, e^x is a normal number and 2^k can be added straight to its exponent field.
const ORDINARY: f64 = 708.0;
/// Adding 1.5 × 2^52 rounds to a whole number and leaves it in the low bits.
const SHIFTER: f64 = 6_755_399_441_055_744.0;
/// ln 2 in two parts. The first ends in 21 zero bits, so its product with k is exact.
const LN2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN2_LOW: f64 = f64::from_bits(0x3dea_39ef_3579_3c76);
const SERIES: [f64; 10] = [
    0.5000000000000001,
    0.16666666666666669,
    0.04166666666662413,
    0.008333333333330062,
    0.0013888888917213717,
    0.00019841269863053618,
    2.4801521295954376e-5,
    2.7557268459997064e-6,
    2.7620088445409746e-7,
    2.510038549551032e-8,
];

/// A number or a vector of them.
trait Operand: Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}

impl Operand for f64 {}
impl Operand for f64x2 {}

/// Returns r, and `SHIFTER` + k.
#[inline(always)]
fn reduce<T: Operand>(x: T) -> (T, T) {
    let shifted = x * T::from(std::f64::consts::LOG2_E) + T::from(SHIFTER);
    let k = shifted - T::from(SHIFTER);
    (x - k * T::from(LN2_HIGH) - k * T::from(LN2_LOW), shifted)
}

/// e^r − 1 − r, for a reduced r.
#[inline(always)]
fn series<T: Operand>(r: T) -> T {
    let r2 = r * r;
    let r4 = r2 * r2;
    let pair = |i: usize| T::from(SERIES[i]) + r * T::from(SERIES[i + 1]);
    r2 * ((pair(0) + r2 * pair(2)) + r4 * ((pair(4) + r2 * pair(6)) + r4 * pair(8)))
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    if x.abs() < ORDINARY {
        let (r, shifted) = reduce(x);
        f64::from_bits((1.0 + (r + series(r))).to_bits().wrapping_add(shifted.to_bits() << 52))
    } else {
        exp_extreme(x)
    }
}

/// Overflow, gradual underflow, the infinities and NaN.
#[cold]
fn exp_extreme(x: f64) -> f64 {
    if x.is_nan() {
        return x;
    }
    let (r, shifted) = reduce(x.clamp(-750.0, 710.0));
    libm::scalbn(1.0 + (r + series(r)), (shifted - SHIFTER) as i32)
}

/// Replaces every lane with its exponential.
#[inline(always)]
pub fn exp_vectors<const N: usize>(vectors: &mut [f64x2; N]) {
    // One test for the whole block. NaN fails it too.
    let is_ordinary = |v: f64x2| v.abs().simd_lt(f64x2::splat(ORDINARY));
    if !vectors[1..].iter().fold(is_ordinary(vectors[0]), |all, &v| all & is_ordinary(v)).all() {
        *vectors = exp_by_lane(*vectors);
        return;
    }
    // Three passes are quicker than one, since short chains overlap in the processor. Hiding the
    // count keeps the compiler from merging them again.
    let (count, mut shifts) = (std::hint::black_box(N).min(N), [f64x2::ZERO; N]);
    for i in 0..count {
        (vectors[i], shifts[i]) = reduce(vectors[i]);
    }
    let mut tails = [f64x2::ZERO; N];
    for i in 0..count {
        tails[i] = series(vectors[i]);
    }
    let bits = wide::bytemuck::cast::<f64x2, u64x2>;
    for i in 0..count {
        let near_one = f64x2::ONE + (vectors[i] + tails[i]);
        vectors[i] = wide::bytemuck::cast(bits(near_one) + (bits(shifts[i]) << 52_u32));
    }
}

#[cold]
#[inline(never)]
fn exp_by_lane<const N: usize>(vectors: [f64x2; N]) -> [f64x2; N] {
    vectors.map(|vector| f64x2::from_array(vector.to_array().map(exp)))
}
