//! How many cultures, for how long? A design is simulated many times from guessed parameters, and
//! each experiment is fitted as the real one will be.

pub mod pilot;
pub mod precision;
pub mod trial;

use serde::{Deserialize, Serialize};

use crate::data::culture_list::ALL;
use crate::inference::decisions::error::DecisionError;
use crate::inference::settings::{Fix, Named, Settings};
use crate::model::noise::Noise;
use crate::model::process::{Process, has_diverged};
use crate::model::setup::Setup;
use crate::model::{Model, Parameter};
use pilot::Pilot;

/// Steps along which a parameter is tried for any effect on a stage, and its relative change.
const PROBED_STEPS: usize = 30;
const NUDGE: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlanQuestion {
    /// Every number of cultures is tried with every number of censuses.
    pub cultures: Vec<usize>,
    /// The start counts as one.
    pub censuses: Vec<usize>,
    /// The keys of parameters that need not be estimated.
    pub known: Vec<String>,
    /// The parameter that a second treatment changes, and by what percentage.
    pub changed: Option<String>,
    pub percent: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// In each treatment.
    pub cultures: usize,
    pub censuses: usize,
}

/// A parameter's value in the second treatment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub parameter: usize,
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub pilot: Pilot,
    pub estimated: Vec<usize>,
    /// The stages that have no noise, and the parameters that only they show.
    pub noiseless: Vec<usize>,
    pub unseen: Vec<usize>,
    pub difference: Option<Difference>,
}

impl PlanQuestion {
    pub fn designs(&self) -> Vec<Design> {
        let of =
            |cultures| self.censuses.iter().map(move |&censuses| Design { cultures, censuses });
        self.cultures.iter().copied().flat_map(of).collect()
    }
}

impl Plan {
    pub fn new(pilot: Pilot, question: &PlanQuestion) -> Result<Self, DecisionError> {
        let setup = &pilot.setup;
        let parameters = &setup.model.spec().parameters;
        let among = |places: &[usize], typed: &String| {
            let keys = || places.iter().map(|&i| parameters[i].key.clone()).collect();
            let found = places.iter().copied().find(|&i| parameters[i].key == *typed);
            found.ok_or_else(|| DecisionError::NotAParameter { typed: typed.clone(), keys: keys() })
        };
        let noiseless = noiseless(&pilot)?;
        let mut estimated: Vec<_> = (0..parameters.len()).collect();
        let known = question.known.iter().map(|key| among(&estimated, key));
        let known: Vec<_> = known.collect::<Result<_, _>>()?;
        estimated.retain(|place| !known.contains(place) && !pilot.set.contains(place));
        let is_unseen =
            |place: &mut usize| !noiseless.is_empty() && !shows(setup, *place, &noiseless);
        let unseen = estimated.extract_if(.., is_unseen).collect();
        if estimated.is_empty() {
            return Err(DecisionError::NothingToEstimate);
        }
        let difference = |key: &String| {
            let parameter = among(&estimated, key)?;
            let usual = setup.parameters[parameter];
            let value = usual * (1.0 + question.percent / 100.0);
            let (low, high) = parameters[parameter].role.bounds();
            match question.cultures.iter().any(|&cultures| cultures < 2) {
                true => Err(DecisionError::OneCulture),
                _ if value != usual && (low..=high).contains(&value) => {
                    Ok(Difference { parameter, value })
                }
                _ => Err(DecisionError::NoDifference { key: key.clone() }),
            }
        };
        let difference = question.changed.as_ref().map(difference).transpose()?;
        Ok(Self { pilot, estimated, noiseless, unseen, difference })
    }

    pub fn parameter(&self, place: usize) -> &Parameter {
        &self.pilot.setup.model.spec().parameters[place]
    }

    /// Those of the fit to one treatment.
    fn settings(&self) -> Settings {
        let Pilot { setup, settings, .. } = &self.pilot;
        let held = setup.parameters.iter().enumerate().filter(|(i, _)| !self.estimated.contains(i));
        let fixes = held.map(|(place, &value)| Fix {
            parameter: self.parameter(place).key.clone(),
            value,
            cultures: ALL.into(),
        });
        let omitted = self.noiseless.iter().map(|&stage| Named {
            name: setup.model.spec().stages[stage].symbol.clone(),
            cultures: ALL.into(),
        });
        Settings { fixes: fixes.collect(), omitted: omitted.collect(), ..settings.clone() }
    }
}

fn noiseless(Pilot { setup, counting, .. }: &Pilot) -> Result<Vec<usize>, DecisionError> {
    let stages = setup.model.variables();
    let still: Vec<_> = match (setup.noise, setup.sigma()) {
        (Noise::None, _) => (0..stages).collect(),
        (Noise::Log | Noise::Sqrt, Some(sigma)) if counting.is_none() => {
            (0..stages).filter(|&stage| sigma.get(stage, stage) == 0.0).collect()
        }
        _ => Vec::new(),
    };
    if still.len() == stages { Err(DecisionError::PlanWithoutNoise) } else { Ok(still) }
}

/// Whether a parameter moves the forecast of some stage that has noise.
fn shows(setup: &Setup, parameter: usize, noiseless: &[usize]) -> bool {
    let mut nudged = setup.parameters.clone();
    nudged[parameter] += NUDGE * nudged[parameter].abs().max(NUDGE);
    let mut run = Process::new(setup, 0);
    (0..PROBED_STEPS).any(|_| {
        let [one, other] =
            [&setup.parameters, &nudged].map(|at| setup.model.forecast(at, run.slots()));
        let is_sound = !has_diverged(run.state());
        run.advance();
        let mut noisy = (0..setup.model.variables()).filter(|stage| !noiseless.contains(stage));
        is_sound && noisy.any(|stage| one[stage] != other[stage])
    })
}
