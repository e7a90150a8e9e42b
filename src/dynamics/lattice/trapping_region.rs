//! A finite set of whole-animal states that every orbit enters and none leaves.

use crate::model::fate::Rounded;
use crate::model::{MAX_STATES, Model};

/// The states of a box, in classes whose members all have the same successor.
pub trait TrappingRegion {
    fn classes(&self) -> usize;
    /// How many states are in a class.
    fn weight(&self, class: usize) -> u64;
    fn successor(&self, class: usize) -> [usize; 3];
    fn class_of(&self, state: [usize; 3]) -> usize;
}

fn step(model: &impl Model, parameters: &[f64], state: [usize; 3]) -> [usize; 3] {
    let (mut now, mut next) = ([0.0; MAX_STATES], [0.0; MAX_STATES]);
    now.iter_mut().zip(state).for_each(|(slot, count)| *slot = count as f64);
    model.flows(parameters, &now, &mut Rounded, &mut next);
    [0, 1, 2].map(|stage| next[stage] as usize)
}

/// One variable, in which each state is its own class.
pub struct Line<'a, M> {
    pub model: &'a M,
    pub parameters: &'a [f64],
    pub top: usize,
}

impl<M: Model> TrappingRegion for Line<'_, M> {
    fn classes(&self) -> usize {
        self.top + 1
    }

    fn weight(&self, _: usize) -> u64 {
        1
    }

    fn successor(&self, class: usize) -> [usize; 3] {
        step(self.model, self.parameters, [class, 0, 0])
    }

    fn class_of(&self, state: [usize; 3]) -> usize {
        state[0].min(self.top)
    }
}

/// The LPA box. Pupae matter only through how many emerge, which is few values once there are
/// some adults to eat them, so a class is (L, A, adults emerging). That is the map's image.
pub struct LifeCycle {
    tops: [usize; 3],
    /// By L and A: the larvae one step on.
    recruits: Vec<u32>,
    /// By L.
    pupating: Vec<u32>,
    /// By A and P: the class within one value of L.
    column_of: Vec<u32>,
    /// By that class: A, the adults one step on, and how many values of P give them.
    columns: Vec<[u32; 3]>,
}

impl LifeCycle {
    /// `None` if it would have more than `most` classes.
    pub fn new(
        model: &impl Model,
        parameters: &[f64],
        tops: [usize; 3],
        most: usize,
    ) -> Option<Self> {
        let [larvae, pupae, adults] = tops.map(|top| top + 1);
        if larvae.max(pupae).checked_mul(adults)? > most / 8 {
            return None;
        }
        let step = |state| step(model, parameters, state).map(|count| count as u32);
        let mut column_of = Vec::with_capacity(adults * pupae);
        let mut columns = Vec::<[u32; 3]>::new();
        for (a, p) in (0..adults).flat_map(|a| (0..pupae).map(move |p| (a, p))) {
            let next = step([0, p, a])[2];
            match columns.last_mut() {
                Some(last) if last[..2] == [a as u32, next] => last[2] += 1,
                _ => columns.push([a as u32, next, 1]),
            }
            column_of.push(columns.len() as u32 - 1);
        }
        (columns.len().checked_mul(larvae)? <= most).then(|| Self {
            tops,
            recruits: (0..larvae * adults).map(|i| step([i / adults, 0, i % adults])[0]).collect(),
            pupating: (0..larvae).map(|l| step([l, 0, 0])[1]).collect(),
            column_of,
            columns,
        })
    }
}

impl TrappingRegion for LifeCycle {
    fn classes(&self) -> usize {
        self.pupating.len() * self.columns.len()
    }

    fn weight(&self, class: usize) -> u64 {
        self.columns[class % self.columns.len()][2].into()
    }

    fn successor(&self, class: usize) -> [usize; 3] {
        let larvae = class / self.columns.len();
        let [adults, next, _] = self.columns[class % self.columns.len()];
        let recruits = self.recruits[larvae * (self.tops[2] + 1) + adults as usize];
        [recruits, self.pupating[larvae], next].map(|count| count as usize)
    }

    fn class_of(&self, [larvae, pupae, adults]: [usize; 3]) -> usize {
        larvae * self.columns.len() + self.column_of[adults * (self.tops[1] + 1) + pupae] as usize
    }
}
