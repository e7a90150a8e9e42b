//! Coexisting attractors along a sweep: several starts at each value, and each attractor followed
//! in both directions.

use std::iter::once;
use std::mem::take;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::histogram::Histogram;
use super::raster::Strip;
use super::sweep::Sweep;
use crate::dynamics::attractors::classification::{Attractor, AttractorKind};
use crate::dynamics::attractors::coexistence::{AttractorSearch, FoundAttractor};
use crate::dynamics::attractors::random_starts::random_starts;
use crate::dynamics::attractors::regime::Regime;
use crate::dynamics::cycles::periodic_orbit::{by_stage, distance, trace};
use crate::dynamics::simd::block::{Block, WIDTH};
use crate::dynamics::simd::run_queue::RunQueue;
use crate::dynamics::stability::autonomous::{in_steps, unfolded};
use crate::model::setup::Setup;
use crate::model::species::Subset;

const MOST_COLUMNS: usize = 1_024;

/// Values in one job: enough for their long runs to share SIMD lanes.
const CHUNK: usize = 64;

/// Attractors past this many share a colour.
pub const TINTS: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coexist {
    pub sweep: Sweep,
    pub columns: Range<usize>,
    pub span: (f64, f64),
    /// States on the attractors just before and just after these columns.
    pub hints: [Vec<Vec<f64>>; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AttractorsAtValue {
    pub at: f64,
    /// The simplest first. Divergence is not an attractor, and is left out.
    pub attractors: Vec<Attractor>,
    pub undetermined: bool,
    /// Whether some start leads to growth without bound.
    pub diverges: bool,
}

impl AttractorsAtValue {
    /// The one of evenly spaced `columns` that stands for this value.
    pub fn nearest(columns: &[Self], at: f64) -> Option<&Self> {
        let (first, last) = (columns.first()?.at, columns.last()?.at);
        let index = ((at - first) / (last - first) * (columns.len() - 1) as f64).round();
        columns.get(index as usize).filter(|_| index >= 0.0)
    }

    /// Which of several attractors this stable cycle is. `None` where there is only one.
    pub fn rank_of(&self, points: &[Vec<f64>]) -> Option<usize> {
        let gap = |attractor: &Attractor| {
            points.iter().map(|point| distance(point, &attractor.state)).fold(f64::MAX, f64::min)
        };
        let alike = self.attractors.iter().enumerate().filter(|(_, attractor)| {
            attractor.period == Some(points.len())
                || (attractor.kind == AttractorKind::Extinct && points.len() == 1)
        });
        let nearest = alike.min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)));
        nearest.map(|ranked| ranked.0).filter(|_| self.attractors.len() > 1)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coexistence {
    pub columns: Vec<AttractorsAtValue>,
    /// A picture of each run of columns that has more than one attractor.
    pub strips: Vec<Strip>,
}

impl Coexist {
    pub fn chunks(sweep: &Sweep, span: (f64, f64)) -> Vec<Self> {
        let Some(sweep) = sweep.isolated() else { return Vec::new() };
        let sweep = Sweep { columns: sweep.columns.min(MOST_COLUMNS), ..sweep };
        let chunk = |first: usize| {
            let columns = first..sweep.columns.min(first + CHUNK);
            Self { sweep: sweep.clone(), columns, span, hints: Default::default() }
        };
        (0..sweep.columns).step_by(CHUNK).map(chunk).collect()
    }

    /// Hands an attractor across to a chunk that lacks it at their common edge. Returns the chunks
    /// to run again, so this is repeated until there are none.
    pub fn pass_hints(jobs: &mut [Self], results: &[Coexistence]) -> Vec<usize> {
        let mut again = Vec::new();
        for right in 1..jobs.len() {
            let edges = [results[right - 1].columns.last(), results[right].columns.first()];
            let [Some(before), Some(after)] = edges else { continue };
            for (index, side, edge, other) in
                [(right, 0, after, before), (right - 1, 1, before, after)]
            {
                if other.attractors.len() > edge.attractors.len().max(jobs[index].hints[side].len())
                {
                    jobs[index].hints[side] =
                        other.attractors.iter().map(|a| a.state.clone()).collect();
                    again.push(index);
                }
            }
        }
        again.dedup();
        again
    }

    fn survey(&self) -> Vec<AttractorsAtValue> {
        let queue = RunQueue::new(&self.sweep.setup.model);
        let begin = |column| {
            AttractorSearch::new(&queue, self.sweep.parameters_at(self.sweep.value(column)))
        };
        let mut searches: Vec<_> = self.columns.clone().map(begin).collect();
        let by_column = searches.iter_mut().zip(self.columns.clone());
        queue.finish(by_column.map(|(search, column)| self.search(search, column)));
        self.spread(&queue, &mut searches);
        let column = |search: AttractorSearch| {
            let at = search.parameters[self.sweep.parameter];
            let (members, undetermined) = search.finish();
            let model = &self.sweep.setup.model;
            let parameters = self.sweep.parameters_at(at);
            let diverges = members.iter().any(|m| m.attractor.kind == AttractorKind::Diverged);
            let members = members.iter().filter(|member| member.attracts());
            let attractors = members.map(|found| in_steps(model, &parameters, &found.attractor));
            AttractorsAtValue { at, attractors: attractors.collect(), undetermined, diverges }
        };
        searches.into_iter().map(column).collect()
    }

    async fn search(&self, search: &mut AttractorSearch<'_>, column: usize) {
        let Setup { model, start, .. } = &self.sweep.setup;
        search.try_start(start).await;
        search.try_centre().await;
        search.try_origin().await;
        search.try_exclusions(start).await;
        let living = search.members.iter().find(|member| member.shape.size() > 0.0);
        let near = living.map_or(start, |member| &member.attractor.state);
        let starts = random_starts(model, &search.parameters, near, WIDTH, column as u64);
        search.try_starts(&starts).await;
    }

    /// Offers each attractor to the values on both sides, until none is new. All values take their
    /// offers at once, so that their long runs go together.
    fn spread(&self, queue: &RunQueue, searches: &mut [AttractorSearch]) {
        let mut offered = vec![Vec::new(); searches.len()];
        let [mut before, mut after] = self.hints.clone();
        for _ in 0..2 * CHUNK {
            let news = searches.iter().zip(&mut offered).map(|(search, offered)| {
                let states = search.members.iter().map(|found| found.attractor.state.clone());
                let new: Vec<_> =
                    states.filter(|state| !state.is_empty() && !offered.contains(state)).collect();
                offered.extend(new.clone());
                new
            });
            let offers: Vec<_> =
                once(take(&mut before)).chain(news).chain([take(&mut after)]).collect();
            if offers.iter().all(Vec::is_empty) {
                break;
            }
            queue.finish(searches.iter_mut().zip(offers.windows(3)).map(async |(search, near)| {
                search.try_starts(&near[0]).await;
                search.try_starts(&near[2]).await;
            }));
        }
    }

    fn draw(&self, first: usize, columns: &[AttractorsAtValue]) -> Strip {
        let sweep = &self.sweep;
        let range = first..first + columns.len();
        let kept = sweep.kept.min(2_000);
        let most = columns.iter().map(|column| column.attractors.len()).max().unwrap_or(0);
        let layer = |rank: usize| {
            let orbit = |column: &AttractorsAtValue| {
                let state = &column.attractors.get(rank)?.state;
                let parameters = sweep.parameters_at(column.at);
                Some(trace(sweep.setup.model.stepwise(), &parameters, state, kept))
            };
            Strip::draw(range.clone(), Histogram::new(self.span, kept), |left, tally| {
                let orbits: Vec<_> =
                    columns[left - first..].iter().take(WIDTH).map(orbit).collect();
                for step in 0..kept {
                    // A column without an attractor of this rank is left blank, as if it diverged.
                    let value =
                        |lane: usize| Some(sweep.observe(orbits.get(lane)?.as_ref()?.get(step)?));
                    tally.record(Block::from_fn(|lane| value(lane).unwrap_or(f64::NAN)), 1);
                }
            })
        };
        let mut picture = Strip::draw(range.clone(), Histogram::new(self.span, kept), |_, _| {});
        picture.tints = vec![0; picture.shades.len()];
        // The simplest attractor is drawn last, on top.
        for rank in (0..most).rev() {
            for (pixel, shade) in
                layer(rank).shades.into_iter().enumerate().filter(|pixel| pixel.1 > 0)
            {
                picture.shades[pixel] = shade;
                picture.tints[pixel] = 1 + rank.min(TINTS - 1) as u8;
            }
        }
        picture
    }

    pub fn compute(&self) -> Coexistence {
        let columns = self.survey();
        let is_shared = |column: &AttractorsAtValue| column.attractors.len() > 1;
        let mut strips = Vec::new();
        let mut first = self.columns.start;
        for run in columns.chunk_by(|a, b| is_shared(a) == is_shared(b)) {
            strips.extend(is_shared(&run[0]).then(|| self.draw(first, run)));
            first += run.len();
        }
        Coexistence { columns, strips }
    }
}

/// The whole sweep on one core, as the page does it on many.
#[cfg(not(target_arch = "wasm32"))]
pub fn survey_all(sweep: &Sweep) -> Vec<AttractorsAtValue> {
    let mut jobs = Coexist::chunks(sweep, (0.0, 1.0));
    let mut results: Vec<_> = jobs.iter().map(Coexist::compute).collect();
    loop {
        let again = Coexist::pass_hints(&mut jobs, &results);
        if again.is_empty() {
            return results.into_iter().flat_map(|result| result.columns).collect();
        }
        again.into_iter().for_each(|index| results[index] = jobs[index].compute());
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CoexistingAttractor {
    pub regime: Regime,
    pub survivors: Option<Subset>,
    /// The counts of each stage on it.
    pub stages: Vec<Vec<f64>>,
}

/// The attractors that these states lead to, the simplest first.
pub fn attractors_from(setup: &Setup, states: &[Vec<f64>]) -> Vec<CoexistingAttractor> {
    let Some(Setup { model, parameters, .. }) = setup.isolated() else {
        return Vec::new();
    };
    let queue = RunQueue::new(&model);
    let mut search = AttractorSearch::new(&queue, parameters.clone());
    queue.finish([search.try_starts(states)]);
    let neighbour = |found: FoundAttractor| {
        let Attractor { kind, period, survivors, .. } =
            in_steps(&model, &parameters, &found.attractor);
        let points = unfolded(&model, &parameters, &found.shape.points);
        CoexistingAttractor {
            regime: Regime::new(kind, period),
            survivors,
            stages: by_stage(&points),
        }
    };
    search.finish().0.into_iter().filter(FoundAttractor::attracts).map(neighbour).collect()
}
