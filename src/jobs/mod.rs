//! Units of work. The page sends them to workers, and the command line runs them directly.
//!
//! A job is a value that holds all that it needs, so any worker can take any job. Long work is
//! split into many short jobs, which gives progress, and cancelling is not sending the rest.

#[cfg(any(test, feature = "page"))]
pub mod arithmetic;
pub mod decisions;
pub mod dynamics;
pub mod files;
pub mod fit;

use std::sync::OnceLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::dynamics::diagrams::coexistence::Coexist;
use crate::dynamics::runs::ensemble::Replicates;
use crate::experiments::simulated;
use crate::inference::forecast::treatments;
use dynamics::{
    basins, behaviour, coexistence, cycles, diagram, dimension, interventions, map, simulate,
    stability,
};
use fit::{estimate, follow_up, overlays};

pub trait Job: Serialize + DeserializeOwned {
    type Output: Serialize + DeserializeOwned;

    fn run(self) -> Self::Output;

    /// How many jobs as brief as this a worker may hold, so that it need not wait for the page
    /// between them. Together they should last a frame or two.
    fn batch(&self) -> usize {
        1
    }

    /// Whether it is part of work that can take many seconds, whose result the page should keep.
    fn is_slow(&self) -> bool {
        false
    }
}

/// Where a job that cannot be split reports the share that it has done. Workers set it.
pub static PROGRESS: OnceLock<fn(f64)> = OnceLock::new();

fn report_progress(share: f64) {
    PROGRESS.get().into_iter().for_each(|report| report(share));
}

/// The kinds of worker. Each loads when it is first needed, so the first chart waits only for the
/// small one, and a long analysis never holds up a slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WorkerKind {
    Runner,
    Engine,
    Reader,
}

/// Where a job is sent, and how that worker knows it.
pub trait Routed: Job {
    const WORKER: WorkerKind;
    const NAME: &'static str;

    fn encode(&self) -> Vec<u8> {
        postcard::to_stdvec(&(Self::NAME, self)).unwrap_or_default()
    }
}

macro_rules! routes {
    ($serve:ident, $kind:ident: $($job:ty),* $(,)?) => {
        $(impl Routed for $job {
            const WORKER: WorkerKind = WorkerKind::$kind;
            const NAME: &'static str = stringify!($job);
        })*

        /// Runs an encoded job. The reply is empty if the request makes no sense.
        pub fn $serve(request: Vec<u8>) -> Vec<u8> {
            let Ok((name, rest)) = postcard::take_from_bytes::<String>(&request) else {
                return Vec::new();
            };
            $(if name == <$job>::NAME {
                let job = postcard::from_bytes::<$job>(rest);
                drop(request);
                return job.and_then(|job| postcard::to_stdvec(&job.run())).unwrap_or_default();
            })*
            Vec::new()
        }
    };
}

routes!(
    serve_engine, Engine:
    files::Recognise,
    basins::Attractors,
    basins::Slice,
    basins::Switches,
    Coexist,
    coexistence::SideBySide,
    cycles::Compare,
    cycles::LatticeSearch,
    cycles::OfPeriod,
    cycles::Rank,
    cycles::Residence,
    simulated::Experiment,
    interventions::HotSpots,
    interventions::Schedule,
    interventions::Steer,
    interventions::TryRule,
    stability::Invade,
    stability::Stability,
    dimension::Dimension,
    diagram::Continue,
    diagram::Exponents,
    diagram::Outline,
    diagram::Sketch,
    map::Boundaries,
    map::Rows,
    overlays::Observed,
    overlays::Overlay,
    diagram::Draw,
    files::OpenExample,
    files::Open,
    files::Store,
    files::StoreEdited,
    files::Export,
    estimate::FindEstimates,
    estimate::FindInterval,
    follow_up::ProfileCurve,
    estimate::RunCheck,
    follow_up::FittedCurves,
    follow_up::TestHypotheses,
    follow_up::Periodogram,
    follow_up::JointRegion,
    follow_up::Resample,
    estimate::Reanalyse,
    estimate::FitAndJudge,
    follow_up::Report,
    simulate::RunAsCsv,
    treatments::Predict,
    decisions::Advise,
    decisions::Part,
);

routes!(serve_runner, Runner:
    behaviour::Classify,
    simulate::Simulate,
    Replicates,
);
routes!(serve_reader, Reader: files::Read);
