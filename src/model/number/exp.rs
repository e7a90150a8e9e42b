//! One `exp` for the scalar and the vector path, within 2 ulp.
//!
//! With x = k ln 2 + r and |r| ≤ (ln 2)/2, e^x = 2^k e^r. The polynomial for e^r is the Chebyshev
//! fit of degree 9 to (e^r − 1 − r)/r², evaluated in Estrin's form so that its halves overlap in
//! the processor. There is no fused multiply-add, which WebAssembly cannot promise.

use std::hint::black_box;
use std::ops::{Add, Mul, Sub};

use wide::bytemuck::cast;
use wide::{f64x2, i32x4, u64x2};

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

const REDUCTION: [f64; 4] = [std::f64::consts::LOG2_E, SHIFTER, LN2_HIGH, LN2_LOW];

/// A number or a vector of them.
trait Operand: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}

impl Operand for f64 {}
impl Operand for f64x2 {}

/// Returns r, and `SHIFTER` + k.
#[inline(always)]
fn reduce<T: Operand>(x: T, [log2_e, shifter, ln2_high, ln2_low]: [T; 4]) -> (T, T) {
    let shifted = x * log2_e + shifter;
    let k = shifted - shifter;
    (x - k * ln2_high - k * ln2_low, shifted)
}

/// e^r − 1 − r, for a reduced r.
#[inline(always)]
fn series<T: Operand>(r: T, terms: [T; 10]) -> T {
    let r2 = r * r;
    let r4 = r2 * r2;
    let pair = |i: usize| terms[i] + r * terms[i + 1];
    r2 * ((pair(0) + r2 * pair(2)) + r4 * ((pair(4) + r2 * pair(6)) + r4 * pair(8)))
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    if x.abs() < ORDINARY {
        let (r, shifted) = reduce(x, REDUCTION);
        f64::from_bits(
            (1.0 + (r + series(r, SERIES))).to_bits().wrapping_add(shifted.to_bits() << 52),
        )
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
    let (r, shifted) = reduce(x.clamp(-750.0, 710.0), REDUCTION);
    libm::scalbn(1.0 + (r + series(r, SERIES)), (shifted - SHIFTER) as i32)
}

/// The constants as vectors in memory. Chromium would build each afresh wherever it is used.
struct Table {
    reduction: [f64x2; 4],
    series: [f64x2; 10],
}

static TABLE: Table = Table { reduction: splat(REDUCTION), series: splat(SERIES) };

const fn splat<const N: usize>(numbers: [f64; N]) -> [f64x2; N] {
    let mut vectors = [f64x2::ZERO; N];
    let mut i = 0;
    while i < N {
        vectors[i] = f64x2::from_array([numbers[i]; 2]);
        i += 1;
    }
    vectors
}

/// A loop of up to eight turns, written out. The compiler would leave these rolled up, and then
/// could not lift out of a run the work that is the same at every step.
macro_rules! unrolled {
    ($i:ident in 0..$count:expr => $body:block) => {
        unrolled!($i, $count, $body, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $count:expr, $body:block, $($turn:literal)*) => {{
        const { assert!($count <= 8) };
        $(if let $i = $turn && $i < $count $body)*
    }};
}

/// Reads `N` groups of `M` exponents from `subject`, and hands it each group's exponentials. If
/// any exponent is extreme or NaN, it hands over nothing and returns false.
///
/// Three passes are quicker than one, since short chains of operations overlap in the processor
/// and each pass's constants fit in its registers. `black_box` keeps the passes apart.
#[inline(always)]
pub fn exp_groups<S, const N: usize, const M: usize>(
    subject: &mut S,
    read: impl Fn(&S, usize) -> [f64x2; M],
    write: impl Fn(&mut S, usize, [f64x2; M]),
) -> bool {
    let constants = black_box(&TABLE).reduction;
    let mut parts = [[(f64x2::ZERO, f64x2::ZERO); M]; N];
    let mut sizes = [i32x4::ZERO; N];
    unrolled!(i in 0..N => {
        let exponents = read(subject, i);
        // The high half of a number's bits sorts as its size does, with NaN last.
        sizes[i] = cast(exponents[0].abs());
        for j in 0..M {
            sizes[i] = sizes[i].max(cast(exponents[j].abs()));
            parts[i][j] = reduce(exponents[j], constants);
        }
    });
    black_box((&mut parts, &mut sizes));
    let [_, first, _, second] = sizes[1..].iter().fold(sizes[0], |a, &b| a.max(b)).to_array();
    if first.max(second) >= (ORDINARY.to_bits() >> 32) as i32 {
        return false;
    }
    let terms = black_box(&TABLE).series;
    let mut tails = [[f64x2::ZERO; M]; N];
    unrolled!(i in 0..N => {
        for j in 0..M {
            tails[i][j] = series(parts[i][j].0, terms);
        }
    });
    black_box(&mut tails);
    let bits = cast::<f64x2, u64x2>;
    unrolled!(i in 0..N => {
        let mut results = tails[i];
        for (result, (r, shifted)) in results.iter_mut().zip(parts[i]) {
            *result = cast(bits(f64x2::ONE + (r + *result)) + (bits(shifted) << 52_u32));
        }
        write(subject, i, results);
    });
    true
}

/// Replaces every lane with its exponential.
#[inline(always)]
pub fn exp_vectors<const N: usize>(vectors: &mut [f64x2; N]) {
    // Last first, as the compiler orders a block's other operations, so that they overlap.
    let write = |all: &mut [f64x2; N], i: usize, [result]: [f64x2; 1]| all[N - 1 - i] = result;
    if !exp_groups::<_, N, 1>(vectors, |all, i| [all[N - 1 - i]], write) {
        *vectors = exp_by_lane(*vectors);
    }
}

#[cold]
#[inline(never)]
fn exp_by_lane<const N: usize>(vectors: [f64x2; N]) -> [f64x2; N] {
    vectors.map(|vector| f64x2::from_array(vector.to_array().map(exp)))
}
