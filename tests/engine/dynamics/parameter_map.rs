//! The parameter map: its cells and its stability boundaries.

use crate::dynamics::bifurcation::kinds::BifurcationKind::{
    self, Flip, Fold, NeimarkSacker, Transcritical,
};
use crate::dynamics::bifurcation::stability_boundary::{Segment, boundaries};
use crate::dynamics::diagrams::parameter_map::{CellOutcome, ParameterGrid};
use crate::jobs::dynamics::map::{Rows, exponents_of, level_of};
use crate::model::ModelKind;
use crate::model::setup::Setup;
use crate::tests::support::*;

#[test]
fn the_map_of_ricker_and_its_boundaries() {
    let setup = Setup::new(&ModelKind::Ricker);
    let parameter_grid = ParameterGrid {
        setup,
        parameters: [0, 1],
        spans: [(0.0, 20.0), (0.001, 0.2)],
        size: 20,
        steps: 2_000,
    };
    let row = parameter_grid.cells(3..4, false);
    let regimes = [0, 4, 9, 13, 19].map(|cell| row[cell].0);
    assert_eq!(
        regimes,
        [
            CellOutcome::Extinct,
            CellOutcome::Period(1),
            CellOutcome::Period(2),
            CellOutcome::Period(4),
            CellOutcome::Chaos
        ]
    );
    assert_near(row[4].1, (4.5_f64.ln() - 1.0).ln(), 1e-9);
    let segments = boundaries(&parameter_grid);
    assert_eq!(segments.len(), 2 * 56);
    for Segment { kind, ends } in segments {
        assert!([Flip, Transcritical].contains(&kind));
        ends.iter()
            .for_each(|end| assert_near(end.0, if kind == Flip { 2_f64.exp() } else { 1.0 }, 2e-5));
    }
}

#[test]
fn the_boundaries_of_ss_cross_its_bifurcations() {
    let setup = lpa("SS", &[]);
    let c_pa = 0.004139;
    let parameter_grid = ParameterGrid {
        setup,
        parameters: [5, 3],
        spans: [(0.0, 1.0), (0.0, 2.0 * c_pa)],
        size: 16,
        steps: 200,
    };
    let ends = boundaries(&parameter_grid)
        .into_iter()
        .flat_map(|Segment { kind, ends }| ends.map(|end| (kind, end)));
    let mut on_line: Vec<_> =
        ends.filter(|end| (end.1.1 - c_pa).abs() < 1e-12).map(|end| (end.0, end.1.0)).collect();
    on_line.dedup_by(|a, b| a == b);
    assert_eq!(on_line.iter().map(|end| end.0).collect::<Vec<_>>(), [Flip, Flip, NeimarkSacker]);
    assert_all_digits(
        &on_line.iter().map(|end| end.1).collect::<Vec<_>>(),
        "0.090433 0.599772 0.955377",
    );
}

#[test]
fn a_slow_recovery_from_a_crash_is_neither_chaos_nor_extinction() {
    // Ricker's equilibrium attracts every start for 1 < b < e².
    let setup = Setup { start: vec![963.0], ..Setup::new(&ModelKind::Ricker) };
    let spans = [(1.0, 1.3), (0.001, 0.2)];
    let parameter_grid = ParameterGrid { setup, parameters: [0, 1], spans, size: 48, steps: 2_000 };
    for (regime, _) in parameter_grid.cells(0..48, false) {
        assert!(![CellOutcome::Chaos, CellOutcome::Extinct].contains(&regime), "{regime:?}");
    }
}

/// Where curves of this kind meet the lines of the grid.
fn on_curve(
    setup: Setup,
    parameters: [usize; 2],
    spans: [(f64, f64); 2],
    kind: BifurcationKind,
) -> Vec<(f64, f64)> {
    let segments = boundaries(&ParameterGrid { setup, parameters, spans, size: 16, steps: 200 });
    segments
        .into_iter()
        .filter(|segment| segment.kind == kind)
        .flat_map(|segment| segment.ends)
        .collect()
}

#[track_caller]
fn assert_unbroken(points: &[(f64, f64)], (low, high): (f64, f64), widest_gap: f64) {
    let mut heights: Vec<_> = points
        .iter()
        .map(|point| point.1)
        .filter(|height| (low..high).contains(height))
        .chain([low, high])
        .collect();
    heights.sort_by(f64::total_cmp);
    heights.windows(2).for_each(|pair| assert!(pair[1] - pair[0] < widest_gap, "{pair:?}"));
}

#[test]
fn a_stable_strip_thinner_than_the_grid_has_both_its_edges() {
    // R₀ = 1 at b = 0.96/0.8, whatever c_el is.
    let curve = |kind| on_curve(lpa("Chaos", &[]), [0, 1], [(0.0, 40.0), (0.005, 0.05)], kind);
    curve(Transcritical).iter().for_each(|point| assert_near(point.0, 1.2, 1e-4));
    for kind in [Transcritical, NeimarkSacker] {
        assert_unbroken(&curve(kind), (0.005, 0.05), 0.001);
    }
    for kind in [Flip, NeimarkSacker] {
        assert_unbroken(
            &on_curve(lpa("Chaos", &[]), [3, 5], [(0.0, 1.0); 2], kind),
            (0.5, 0.96),
            0.02,
        );
    }
}

#[test]
fn the_boundaries_of_ricker_allee_are_whole_and_exact() {
    // The slope α − cN is +1 or −1 there, and β = N^(1 − α) exp(cN).
    for (kind, slope) in [(Fold, 1.0), (Flip, -1.0)] {
        let setup = Setup::new(&ModelKind::RickerAllee);
        let curve = on_curve(setup, [0, 1], [(0.0, 12.0), (1.05, 2.5)], kind);
        assert_unbroken(&curve, (1.05, 2.5), 0.03);
        for (beta, alpha) in curve {
            let count = (alpha - slope) / 0.07636;
            assert_near(beta, count.powf(1.0 - alpha) * (alpha - slope).exp(), 2e-5);
        }
    }
}

#[test]
fn a_cycle_with_deep_crashes_keeps_its_period_at_any_scale() {
    // c only rescales Ricker's counts. A lone run gives the period of each column.
    let setup = Setup::new(&ModelKind::Ricker);
    let size = 32;
    let spans = [(36.8, 37.05), (0.001, 0.2)];
    let parameter_grid = ParameterGrid { setup, parameters: [0, 1], spans, size, steps: 2_000 };
    for (cell, (regime, _)) in parameter_grid.cells(0..size, false).into_iter().enumerate() {
        let b = parameter_grid.value(0, ((cell % size) as f64 + 0.5) / size as f64);
        let orbit: Vec<_> = std::iter::successors(Some(1_f64), |x| Some(b * x * (-x).exp()))
            .skip(5_000)
            .take(12)
            .collect();
        let apart = (0..8).map(|t| (orbit[t] - orbit[t + 4]).abs()).fold(0.0, f64::max);
        assert!(apart < 0.01 || regime != CellOutcome::Period(4), "{b}: {apart}");
        assert!(apart > 1e-6 || regime == CellOutcome::Period(4), "{b}: {regime:?}");
    }
}

#[test]
fn each_colour_names_the_exponents_that_it_stands_for() {
    let named = |exponent: f64| exponents_of(level_of(exponent));
    assert_eq!(named(f64::NEG_INFINITY), "−0.500 or less");
    assert_eq!(named(2_f64.ln()), "0.500 or more");
    for exponent in (-499..500).map(|thousandths| f64::from(thousandths) / 1_000.0) {
        let name = named(exponent).replace('−', "-");
        let ends: Vec<f64> = name.split(" to ").map(|end| end.parse().unwrap()).collect();
        assert!((ends[0]..=ends[1]).contains(&exponent), "{exponent} is not {name}");
        assert!(ends[1] - ends[0] < 0.062, "{name}");
    }
}

#[test]
fn each_pass_has_every_row_once_and_the_last_is_the_whole_map() {
    let setup = Setup::new(&ModelKind::Ricker);
    let spans = [(0.0, 20.0), (0.001, 0.2)];
    for size in (16..=1_024).step_by(21) {
        for steps in [200, 2_000, 7_001, 50_000] {
            let parameter_grid =
                ParameterGrid { setup: setup.clone(), parameters: [0, 1], spans, size, steps };
            let passes =
                Rows::passes(&parameter_grid, crate::scenario::views::map::Colouring::Outcome);
            for jobs in &passes {
                let rows = jobs.iter().flat_map(|job| job.rows.clone());
                assert!(rows.eq(0..jobs[0].parameter_grid.size), "{size} cells, {steps} steps");
            }
            assert_eq!(passes.last().unwrap()[0].parameter_grid, parameter_grid);
        }
    }
}
