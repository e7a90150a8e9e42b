//! Which of a model's variables make up one species.
//!
//! A set of variables is *self-contained* if, once all of it is zero, it stays zero whatever else
//! is there. The least such sets are the species: the stages of one life cycle belong together,
//! and a parasitoid is apart from its host.

use serde::{Deserialize, Serialize};

use super::{MAX_STATES, Model, ModelKind, Spec};
use crate::sorting::SharedSort;

/// Multiples of the start at which the equations are tried. Crowding can stop all births at one.
const SIZES: [f64; 2] = [1.0, 1e-3];
/// A relative difference that rounding can make.
const ROUND_OFF: f64 = 1e-12;

/// Some of the numbers from 0 to 15.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subset(u16);

impl Subset {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u16::MAX);

    pub fn of(members: impl IntoIterator<Item = usize>) -> Self {
        Self(members.into_iter().fold(0, |bits, member| bits | 1 << member))
    }

    pub fn has(self, member: usize) -> bool {
        self.0 >> member & 1 == 1
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn members(self) -> impl Iterator<Item = usize> {
        (0..u16::BITS as usize).filter(move |&member| self.has(member))
    }

    /// The sum of the counts of a state that are in it.
    pub fn total(self, state: &[f64]) -> f64 {
        self.members().filter_map(|stage| state.get(stage)).sum()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Species {
    /// For the middle of a sentence: "hosts", "species 2".
    pub name: String,
    /// With their lags.
    pub stages: Subset,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Community {
    /// The least self-contained sets.
    pub groups: Vec<Species>,
    /// Whether animals only move between the variables, as in an epidemic. The groups are then
    /// classes of one population.
    pub is_closed: bool,
}

impl Community {
    pub fn of(model: &impl Model, values: &[f64], start: &[f64]) -> Self {
        let spec = model.spec();
        let size = model.variables();
        if size < 2 || !model.counts_animals() {
            return Self::default();
        }
        // A link that a slider can open, such as migration, counts though its value is 0.
        let opened =
            spec.parameters.iter().zip(values).map(|(parameter, &value)| {
                if value == 0.0 { 0.37 * parameter.span.1 } else { value }
            });
        let values: Vec<_> = opened.collect();
        let probes = SIZES.map(|factor| {
            let count = |i| start.get(i).map_or(0.0, |&n| if n > 0.0 { n } else { 1.0 });
            std::array::from_fn::<_, MAX_STATES, _>(|i| factor * count(i))
        });
        let stays_absent = |stages: Subset| {
            probes.iter().all(|probe| {
                let mut state = *probe;
                stages.members().for_each(|stage| state[stage] = 0.0);
                let next = model.forecast(&values, &state);
                !stages.members().any(|stage| next[stage] > 0.0)
            })
        };
        // A set comes after all of its subsets.
        let mut least = Vec::<Subset>::new();
        for bits in 1..1 << size {
            let stages = with_lags(spec, Subset(bits));
            if !least.iter().any(|known| known.0 & stages.0 == known.0) && stays_absent(stages) {
                least.push(stages);
            }
        }
        // Sets that overlap, as the two sexes can, are of one species.
        let all = Subset::of(least.iter().flat_map(|stages| stages.members()));
        if least.iter().map(|stages| stages.count()).sum::<usize>() > all.count() {
            least.clear();
        }
        least.order_by_key(|stages| stages.0.trailing_zeros());
        let keeps_total = |probe: &[f64; MAX_STATES]| {
            let [now, next] = [*probe, model.forecast(&values, probe)]
                .map(|state| state[..size].iter().sum::<f64>());
            (next - now).abs() <= ROUND_OFF * now
        };
        Self { groups: named(spec, &least), is_closed: probes.iter().all(keeps_total) }
    }
}

fn with_lags(spec: &Spec, mut stages: Subset) -> Subset {
    for (index, stage) in spec.stages.iter().enumerate() {
        if stage.lag_of.is_some_and(|later| stages.has(later)) {
            stages.0 |= 1 << index;
        }
    }
    stages
}

/// By the words that the labels of its stages share, or else by its place and its symbols.
fn named(spec: &Spec, sets: &[Subset]) -> Vec<Species> {
    let stages = |set: &Subset| -> Vec<_> {
        set.members().filter_map(|i| spec.variables().get(i)).collect()
    };
    let shared = |set: &Subset| {
        let stages = stages(set);
        if let [only] = stages[..] {
            return only.noun();
        }
        let is_in_all = |word: &&str| {
            stages.iter().all(|stage| stage.name.split_whitespace().any(|other| other == *word))
        };
        let words: Vec<_> = stages[0].name.split_whitespace().filter(is_in_all).collect();
        let words = words.join(" ");
        match words.chars().count() {
            1 | 2 => format!("species {words}"),
            _ => words.trim_start_matches("of ").trim_end_matches([',', ':']).to_owned(),
        }
    };
    let names: Vec<_> = sets.iter().map(shared).collect();
    let species = |(index, (set, name)): (usize, (&Subset, &String))| {
        let is_unique = names.iter().filter(|other| *other == name).count() == 1;
        let symbols: Vec<_> = stages(set).iter().map(|stage| stage.symbol.as_str()).collect();
        let name = match is_unique && !name.is_empty() {
            true => name.clone(),
            false => format!("species {} ({})", index + 1, symbols.join(", ")),
        };
        Species { name, stages: *set }
    };
    sets.iter().zip(&names).enumerate().map(species).collect()
}

impl ModelKind {
    fn community(&self) -> Option<&Community> {
        if let Self::Custom(custom) = self.underlying() { Some(&custom.community) } else { None }
    }

    /// The least self-contained sets of variables.
    pub fn groups(&self) -> &[Species] {
        self.community().map_or(&[], |community| &community.groups)
    }

    /// Empty unless there are several.
    pub fn species(&self) -> &[Species] {
        if self.groups().len() > 1 && !self.is_closed() { self.groups() } else { &[] }
    }

    /// Whether the sum of its variables never changes.
    pub fn is_closed(&self) -> bool {
        self.community().is_some_and(|community| community.is_closed)
    }
}
