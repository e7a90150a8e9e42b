//! The bifurcation kernel and its raster.

use proptest::prelude::*;

use crate::dynamics::diagrams::histogram::{Extent, Histogram, ROWS, SOLID};
use crate::dynamics::diagrams::raster::{self, Strip};
use crate::dynamics::diagrams::sweep::Sweep;
use crate::dynamics::runs::orbit::Orbit;
use crate::dynamics::simd::block::{self, Block, WIDTH};
use crate::jobs::dynamics::diagram::{Draw, strips};
use crate::jobs::{Job, Routed, serve_engine};
use crate::model::custom::templates::as_text;
use crate::model::noise::Noise;
use crate::model::number::{Real, Tangent};
use crate::model::setup::Setup;
use crate::model::{MAX_STATES, Model, ModelKind, with_model};
use crate::tests::support::*;

fn sweep(setup: Setup, parameter: usize, from: f64, to: f64) -> Sweep {
    Sweep { setup, parameter, from, to, columns: 37, transient: 900, kept: 100, stage: None }
}

fn extents(sweep: &Sweep, columns: std::ops::Range<usize>) -> Vec<Extent> {
    raster::strip(sweep, columns, (0.0, 1.0)).extents
}

#[test]
fn each_lane_has_the_bits_of_a_single_run() {
    let allee = sweep(Setup::new(&ModelKind::RickerAllee), 0, 0.0, 12.0);
    // Up to c_pa = 20, so that some lanes of a block underflow and others do not.
    for sweep in
        [sweep(lpa("Chaos", &[]), 3, 0.0, 1.0), sweep(lpa("Chaos", &[]), 3, 0.0, 20.0), allee]
    {
        let mut columns = vec![Vec::new(); sweep.columns];
        for (block, in_block) in columns.chunks_mut(WIDTH).enumerate() {
            Sweep { stage: Some(0), ..sweep.clone() }.run_block(block * WIDTH, 0.0, |values, _| {
                in_block
                    .iter_mut()
                    .zip(values.as_slice())
                    .for_each(|(column, &value)| column.push(value));
            });
        }
        for (column, values) in columns.iter().enumerate() {
            let mut setup = sweep.setup.clone();
            setup.parameters[sweep.parameter] = sweep.value(column);
            assert_eq!(*values, Orbit::run(&setup, 0, 901, 1_000).stages[0], "column {column}");
        }
    }
}

#[test]
fn the_ricker_equilibrium_is_drawn_at_ln_b_over_c() {
    let sweep = sweep(Setup::new(&ModelKind::Ricker), 0, 2.0, 7.0);
    let strip = raster::strip(&sweep, 0..37, (0.0, 200.0));
    for column in 0..37 {
        let inked: Vec<_> = (0..ROWS).filter(|row| strip.shades[row * 37 + column] > 0).collect();
        let row = ((1.0 - sweep.value(column).ln() / 0.01 / 200.0) * ROWS as f64) as usize;
        assert_eq!(inked, [row - 1, row, row + 1]);
    }
}

#[test]
fn a_column_that_diverges_leaves_the_others_intact() {
    let extents = extents(&sweep(Setup::new(&ModelKind::Ricker), 1, 0.0, 0.1), 0..37);
    assert_eq!(extents[0], None);
    assert!(extents[1..].iter().all(Option::is_some));
    assert!(raster::span(&extents).1.is_finite());
}

#[test]
fn strips_cover_the_columns_and_do_not_change_a_noisy_picture() {
    let noisy = Setup { noise: Noise::Sqrt, ..lpa("Chaos", &[]) };
    let sweep = Sweep { columns: 301, ..sweep(noisy, 3, 0.0, 1.0) };
    let in_strips: Vec<_> = strips(&sweep).into_iter().flat_map(|s| extents(&sweep, s)).collect();
    assert_eq!(in_strips, extents(&sweep, 0..301));
}

#[test]
fn a_job_gives_the_same_through_the_wire() {
    let job =
        Draw { sweep: sweep(lpa("Chaos", &[]), 3, 0.0, 1.0), columns: 3..20, span: (0.0, 400.0) };
    let reply: Strip = postcard::from_bytes(&serve_engine(job.encode())).unwrap();
    assert_eq!(reply, job.run());
    assert!(serve_engine(vec![1, 2, 3]).is_empty());
}

#[test]
fn stopping_settled_orbits_early_draws_the_same_picture() {
    for (preset, parameter) in [("Chaos", 3), ("Sensitive", 5), ("RR", 5)] {
        let narrow = sweep(lpa(preset, &[]), parameter, 0.0, 1.0);
        let sweep = Sweep { columns: 512, transient: 1_500, kept: 500, ..narrow };
        let full = Strip::draw(0..512, Histogram::new((0.0, 500.0), 500), |first, tally| {
            sweep.run_block(first, 0.0, |values, visits| tally.record(values, visits));
        });
        let early = raster::strip(&sweep, 0..512, (0.0, 500.0));
        let mut recorded = 0;
        // A value within a hundredth of a row of its edge may fall on the other side.
        let column = |strip: &Strip, i: usize| {
            strip.shades.iter().skip(i).step_by(512).copied().collect::<Vec<_>>()
        };
        let differing = (0..512).filter(|&i| column(&full, i) != column(&early, i)).count();
        assert!(differing <= 5, "{preset}: {differing} columns differ");
        for first in (0..512).step_by(WIDTH) {
            sweep.run_block(first, 1e-5, |_, _| recorded += WIDTH);
        }
        assert!(recorded < 512 * 400, "{preset}: {recorded} steps were kept");
    }
}

#[test]
fn a_cycle_is_kept_for_a_lap_that_its_period_divides() {
    // Windows of the logistic map, in which it has a stable cycle of this period.
    for (period, r, expected) in [(2, 3.236, 24), (3, 3.832, 24), (5, 3.739, 120), (7, 3.7017, 500)]
    {
        let model = ModelKind::custom("x' = r*x*(1 - x)\nr = 3\nx = 0.5").unwrap();
        let sweep = Sweep { kept: 500, ..sweep(Setup::new(&model), 0, r, r + 1e-5) };
        let mut lap = 0;
        let mut steps = 0;
        sweep.run_block(0, 1e-5, |_, visits| (lap, steps) = (lap + 1, steps + visits));
        assert_eq!((lap, steps), (expected, 500), "period {period}");
    }
}

#[test]
fn a_slow_pass_by_a_saddle_is_not_taken_for_settling() {
    // From beside the origin, and from beside an equilibrium that repels weakly.
    for (text, from, to) in [
        ("x' = r*x*(1 - x)\nr = 1.02\nx = 1e-12", 1.02, 1.021),
        ("x' = 0.5 + r*(x - 0.5)\nr = 1.001\nx = 0.500000001", 1.001, 1.002),
    ] {
        let sweep = sweep(Setup::new(&ModelKind::custom(text).unwrap()), 0, from, to);
        let sweep = Sweep { kept: 500, ..sweep };
        for first in (0..37).step_by(WIDTH) {
            sweep.run_block(first, 1e-5, |_, visits| assert_eq!(visits, 1, "{text}"));
        }
    }
}

#[test]
fn the_span_stands_still_while_a_parameter_moves_a_little() {
    let top = |b: f64| raster::span(&[Some((0.0, 100.0 * b.ln()))]).1;
    let mut tops: Vec<_> = (0..100).map(|notch| top(6.0 + 0.01 * f64::from(notch))).collect();
    tops.dedup();
    assert!(tops.len() <= 3, "{tops:?}");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_strip_travels_whole_and_its_blank_pixels_take_little_room(
        shades in prop::collection::vec(prop_oneof![60 => Just(0), 1 => any::<u8>()], 0..2_000),
    ) {
        let pixels = shades.len();
        let inked = shades.iter().filter(|&&shade| shade > 0).count();
        let strip = Strip { columns: 0..1, shades, tints: Vec::new(), extents: Vec::new() };
        let bytes = postcard::to_stdvec(&strip).unwrap();
        // Sixteen bytes for each inked run, a bit for every run, and a last short run with lengths.
        prop_assert!(bytes.len() <= 16 * inked + pixels.div_ceil(128) + 32);
        prop_assert_eq!(postcard::from_bytes::<Strip>(&bytes).unwrap(), strip);
    }

    #[test]
    fn a_tally_inks_the_row_of_each_value_and_no_other(
        steps in prop::collection::vec(prop::array::uniform16(prop_oneof![
            400 => -20.0..120.0,
            1 => prop::sample::select(&[f64::NAN, f64::INFINITY, -1e300][..]),
        ]), 1..40),
    ) {
        let mut tally = Histogram::new((0.0, 100.0), 1);
        let mut inked = Vec::new();
        steps.iter().for_each(|values| tally.record(Block::from_fn(|lane| values[lane]), 1));
        let extents = tally.drain(|row, shades| {
            let shades = shades.to_array().into_iter().enumerate();
            inked.extend(shades.filter(|ink| ink.1 > 0).map(|(lane, shade)| (row, lane, shade)));
        });
        let mut expected = Vec::new();
        for lane in 0..WIDTH {
            let of_lane = || steps.iter().map(|values| values[lane]);
            let ends = (of_lane().fold(f64::MAX, f64::min), of_lane().fold(f64::MIN, f64::max));
            let is_bounded = of_lane().all(|value| value.abs() < 1e3);
            prop_assert_eq!(extents[lane], is_bounded.then_some(ends));
            let shown = of_lane().filter(|value| is_bounded && (0.0..100.0).contains(value));
            expected.extend(shown.map(|value| (((100.0 - value) * 7.68) as usize, lane, SOLID)));
        }
        expected.sort_unstable();
        expected.dedup();
        prop_assert_eq!(inked, expected);
        tally.drain(|_, _| panic!("a drained tally is empty"));
    }

    #[test]
    fn a_block_stopped_at_any_step_has_the_bits_of_single_runs(
        kind in 0..3_usize,
        scales in prop::array::uniform16(prop_oneof![
            60 => 0.0..3.0,
            1 => prop::sample::select(&[0.0, -40.0, 1e4, 1e300, f64::NAN][..]),
        ]),
        stop in 1..12_usize,
    ) {
        let mut setup = Setup::new(&if kind == 0 { ModelKind::Ricker } else { ModelKind::Lpa });
        if kind == 2 {
            setup.model = ModelKind::custom(&as_text(&setup)).unwrap();
        }
        let scaled = |value: &f64| Block::from_fn(|lane| value * scales[lane]);
        let mut parameters = block::splat(&setup.parameters);
        parameters[1] = scaled(&setup.parameters[1]);
        let mut states = block::gather(&[&setup.start]);
        states[setup.start.len() - 1] = scaled(&setup.start[setup.start.len() - 1]);
        with_model!(&setup.model, model => {
            let starts = states;
            let mut seen = 0;
            model.advance_block(&parameters, &mut states, 9, |_| {
                seen += 1;
                seen < stop
            });
            prop_assert_eq!(seen, stop.min(9));
            let sloped = |value| Tangent { value, slope: value * Block::constant(0.3) };
            let sloped_parameters: Vec<_> = parameters.iter().copied().map(sloped).collect();
            let [mut quick, mut plain] = [starts.map(sloped); 2];
            model.advance_block(&sloped_parameters, &mut quick, seen, |_| true);
            model.advance(&sloped_parameters, &mut plain, seen, |_| {});
            let size = model.dimension();
            prop_assert_eq!(format!("{:?}", &quick[..size]), format!("{:?}", &plain[..size]));
            for lane in 0..WIDTH {
                let mut single = block::lane(&starts[..model.dimension()], lane);
                for _ in 0..seen {
                    let mut next = [0.0; MAX_STATES];
                    model.step(&block::lane(&parameters, lane), &single, &mut next);
                    single = next[..model.dimension()].to_vec();
                }
                for (in_lane, single) in block::lane(&states, lane).into_iter().zip(single) {
                    prop_assert!(in_lane == single || (in_lane.is_nan() && single.is_nan()));
                }
            }
        });
    }

    #[test]
    fn a_span_holds_its_extent_and_is_mostly_filled(low in -1e6..1e6_f64, height in 1e-3..1e6_f64) {
        let extents = [Some((low, low + height))];
        let span = raster::span(&extents);
        prop_assert!(span.0 < low.min(0.0) && span.1 > (low + height).max(0.0));
        prop_assert!(span.1 - span.0 < 1.2 * ((low + height).max(0.0) - low.min(0.0)));
        prop_assert_eq!(raster::better_span(&extents, span), None);
        for scale in [0.7, 3.0] {
            let other = (scale * span.0, scale * span.1);
            prop_assert_eq!(raster::better_span(&extents, other), Some(span));
        }
    }
}

#[test]
fn a_row_stays_solid_however_often_it_is_visited() {
    for (times, visits) in [(65_536, 1), (1, 65_536), (2, 32_768), (3, 1 << 20)] {
        let strip = Strip::draw(0..1, Histogram::new((0.0, 1.0), times * visits), |_, tally| {
            (0..times).for_each(|_| tally.record(Block::from_fn(|_| 0.3), visits as u32));
        });
        let inked: Vec<_> = strip.shades.into_iter().filter(|&shade| shade > 0).collect();
        assert_eq!(inked, [SOLID; 3], "{times} × {visits}");
    }
}
