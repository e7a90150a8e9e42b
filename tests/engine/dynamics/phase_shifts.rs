//! Lasting phase shifts, against the review chapter's Fig. 10 and series made to have them.

use proptest::prelude::*;

use super::saddles_basins_cycles::culture;
use crate::dynamics::attractors::phase_shifts::{Rhythm, rhythm};
use crate::dynamics::cycles::periodic_orbit::Cycle;
use crate::jobs::Job;
use crate::jobs::dynamics::basins::{Attractors, Switches};
use crate::model::setup::Setup;
use crate::tests::support::*;

fn of_culture(setup: &Setup, file: &[u8], name: &str) -> Option<Rhythm> {
    let members = Attractors(setup.clone()).run().members;
    Switches { setup: setup.clone(), members, source: culture(file, name) }.run().rhythm
}

#[test]
fn the_three_replicates_of_fig_10c_shift_once_twice_and_never() {
    let file = real_file!("hunt.csv");
    for preset in ["Chaos", "Chaos 1997"] {
        let found = |name| of_culture(&lpa(preset, &[("c_pa", 1.0)]), &file, name);
        let [three, eighteen, twenty_three] = ["3", "18", "23"].map(|name| found(name).unwrap());
        assert_eq!(three, Rhythm { period: 3, shifts: vec![8] });
        // The chapter has 13 and 18. An independent program with this rule gives 17.
        assert_eq!(eighteen.shifts, [13, 17]);
        assert!(twenty_three.shifts.is_empty());
        assert_eq!(found("4"), None, "a control culture follows no 3-cycle");
    }
}

#[test]
fn replicates_a_and_b_shift_at_the_printed_steps() {
    let file = real_file!("FlourBeetle_LPA.csv");
    let shifts = |name| of_culture(&lpa("Sensitive", &[]), &file, name).unwrap().shifts;
    assert_eq!((shifts("A"), shifts("B")), (vec![4], vec![4, 14]));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_stutter_is_a_shift_but_a_wild_or_missing_census_is_not(
        period in 2..7_usize,
        at in 20..40_usize,
        wild in prop_oneof![0.0..150.0, Just(f64::NAN)],
    ) {
        let point = |phase| (0..period).map(|i| if i == phase { 100.0 } else { 1.0 }).collect();
        let points = (0..period).map(point).collect();
        let cycle = Cycle { points, multipliers: Vec::new(), corner_growth: None };
        let shifts = |states: &[Vec<f64>]| rhythm(states, [&cycle].into_iter()).unwrap().shifts;
        let steady: Vec<_> = cycle.points.iter().cycle().take(60).cloned().collect();
        let mut stuttering = steady.clone();
        let mut spoilt = steady;
        stuttering.insert(at, stuttering[at - 1].clone());
        let found = shifts(&stuttering);
        prop_assert!(found.len() == 1 && found[0].abs_diff(at) <= 1, "{found:?}");
        spoilt[at] = vec![wild; period];
        prop_assert!(shifts(&spoilt).is_empty());
    }
}
