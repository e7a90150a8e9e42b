//! The exponential, against the platform's, which is within one ulp of the truth.

use proptest::prelude::*;

use crate::model::number::{Dual, Lanes, Real, exp};
use crate::model::process::{generator, uniform};
use crate::tests::support::seeded;

fn ulps(a: f64, b: f64) -> u64 {
    a.to_bits().abs_diff(b.to_bits())
}

#[test]
fn is_within_one_ulp_of_the_platform_over_its_whole_range() {
    let mut generator = generator(1, 0);
    for (low, high) in
        [(-746.0, 710.0), (-746.0, -707.0), (707.0, 710.0), (-1.0, 1.0), (-1e-9, 1e-9)]
    {
        for _ in 0..400_000 {
            let x = low + (high - low) * uniform(&mut generator);
            assert!(ulps(exp(x), x.exp()) <= 1, "exp({x:e}) = {:e}, not {:e}", exp(x), x.exp());
        }
    }
    // The reduced argument is largest halfway between multiples of ln 2.
    for k in -1075..1024 {
        let x = (f64::from(k) + 0.5) * std::f64::consts::LN_2;
        for x in [x.next_down(), x, x.next_up()] {
            assert!(ulps(exp(x), x.exp()) <= 1, "at {x:e}");
        }
    }
}

#[test]
fn handles_the_edges() {
    assert_eq!(exp(0.0), 1.0);
    assert_eq!(exp(f64::NEG_INFINITY), 0.0);
    assert_eq!(exp(-1e300), 0.0);
    assert_eq!(exp(-745.0), f64::from_bits(1));
    assert_eq!(exp(-745.2), 0.0);
    assert!(exp(709.78).is_finite());
    assert_eq!(exp(709.79), f64::INFINITY);
    assert_eq!(exp(f64::INFINITY), f64::INFINITY);
    assert!(exp(f64::NAN).is_nan());
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn lanes_and_duals_have_the_bits_of_the_scalar(
        xs in prop::array::uniform4(prop_oneof![8 => -760.0..720.0, 1 => prop::num::f64::ANY]),
    ) {
        let lanes = Lanes::<2>::from_fn(|lane| xs[lane]).exponential();
        for (&x, &lane) in xs.iter().zip(lanes.as_slice()) {
            prop_assert_eq!(lane.to_bits(), exp(x).to_bits());
            let dual = Dual::<1>::variable(x, 0).exponential();
            prop_assert_eq!(dual.value.to_bits(), lane.to_bits());
        }
    }
}
