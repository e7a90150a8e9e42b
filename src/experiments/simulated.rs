//! A virtual experiment: treatments × replicates × steps, simulated into a dataset.

use serde::{Deserialize, Serialize};

use crate::data::dataset::{Column, Dataset, Shape};
use crate::data::timing::{TimeUnit, Timing};
use crate::model::Model;
use crate::model::number::{exp, whole_animals};
use crate::model::process::{Process, generator, has_diverged, standard_normal};
use crate::model::setup::Setup;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arm {
    pub name: String,
    /// Parameters that the experimenter sets, which the dataset records in columns.
    pub set: Vec<(usize, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Experiment {
    pub setup: Setup,
    pub arms: Vec<Arm>,
    pub replicates: usize,
    pub steps: usize,
    /// Whether the census rounds to whole animals. The run itself is not rounded by this.
    pub rounded: bool,
    /// τ, the standard deviation of the log of a count about the truth.
    pub counting_error: f64,
}

impl Experiment {
    /// A run that diverges ends early.
    pub fn dataset(&self) -> Dataset {
        let spec = self.setup.model.spec();
        let unit = if spec.weeks_per_step.is_some() { TimeUnit::Weeks } else { TimeUnit::Steps };
        let step = spec.weeks_per_step.unwrap_or(1.0);
        let shape = match spec.variables().len() {
            count if self.setup.model.is_custom() => Shape::Variables(count),
            3 => Shape::Stages,
            _ => Shape::Series,
        };
        let is_set = |&i: &usize| self.arms.iter().any(|arm| arm.set.iter().any(|set| set.0 == i));
        let recorded: Vec<_> = (0..spec.parameters.len()).filter(is_set).collect();
        let keys = recorded.iter().map(|&i| spec.parameters[i].key.as_str());
        let names = spec.variables().iter().map(|stage| stage.symbol.as_str()).chain(keys);
        let mut dataset = Dataset {
            shape,
            timing: Timing::new(unit, step),
            cultures: Vec::new(),
            culture_of: Vec::new(),
            times: Vec::new(),
            numbers: names.map(|name| Column { name: name.into(), values: Vec::new() }).collect(),
            texts: Vec::new(),
            source: Default::default(),
        };
        for (arm, replicate) in
            self.arms.iter().flat_map(|arm| (1..=self.replicates).map(move |r| (arm, r)))
        {
            let culture = dataset.cultures.len();
            dataset.cultures.push(format!("{} {replicate}", arm.name).trim().to_owned());
            let mut run = Process::new(&self.setup, culture as u64);
            // A stream of its own, so that the true numbers are the same at any error.
            let mut counter = generator(self.setup.seed, u64::MAX - culture as u64);
            arm.set.iter().for_each(|&(index, value)| run.parameters[index] = value);
            for time in 0..=self.steps {
                if has_diverged(run.state()) {
                    break;
                }
                dataset.culture_of.push(culture as u32);
                dataset.times.push(time as f64 * step);
                let census = |&truth: &f64| {
                    let count = truth * exp(self.counting_error * standard_normal(&mut counter));
                    Some(if self.rounded { whole_animals(count) } else { count })
                };
                let set = recorded.iter().map(|&i| arm.set.iter().find(|s| s.0 == i).map(|s| s.1));
                for (column, value) in dataset
                    .numbers
                    .iter_mut()
                    .zip(run.state()[..spec.variables().len()].iter().map(census).chain(set))
                {
                    column.values.push(value);
                }
                run.advance();
            }
        }
        dataset.sort();
        dataset
    }
}
