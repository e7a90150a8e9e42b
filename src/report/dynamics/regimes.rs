//! The names of regimes.

use crate::dynamics::attractors::classification::Attractor;
use crate::dynamics::attractors::regime::Regime;
use crate::text::{capitalised, grouped};

impl Regime {
    /// For a sentence: "chaos", "8-cycle", "extinction".
    pub fn noun(self) -> String {
        match self {
            Self::Extinction => "extinction".into(),
            Self::Equilibrium => "equilibrium".into(),
            Self::Cycle(period) => format!("{}-cycle", grouped(period)),
            Self::LongCycle => "long cycle".into(),
            Self::Loop => "invariant loop".into(),
            Self::LongCycleOrLoop => "long cycle or loop".into(),
            Self::Chaos => "chaos".into(),
            Self::Unbounded => "unbounded growth".into(),
            Self::UnstableEquilibrium => "unstable equilibrium".into(),
            Self::UnstableCycle(period) => format!("unstable {}-cycle", grouped(period)),
            Self::NoRegulation => "no regulation".into(),
        }
    }

    /// What "the numbers" do, in everyday words.
    pub fn conduct(self) -> String {
        match self {
            Self::Extinction => "fall to zero".into(),
            Self::Equilibrium => "settle".into(),
            Self::Cycle(period) => format!("repeat every {} steps", grouped(period)),
            Self::LongCycle => "are slow to repeat".into(),
            Self::Loop => "circle without repeating".into(),
            Self::LongCycleOrLoop => "seldom or never repeat".into(),
            Self::Chaos => "never repeat".into(),
            Self::Unbounded => "grow without bound".into(),
            Self::UnstableEquilibrium | Self::UnstableCycle(_) => {
                "hold only until disturbed".into()
            }
            Self::NoRegulation => "are held to no level".into(),
        }
    }

    /// The same with its term, unless that would add nothing: "never repeat (chaos)".
    pub fn conduct_and_term(self) -> String {
        match self {
            Self::Cycle(_) | Self::Unbounded => self.conduct(),
            _ => format!("{} ({})", self.conduct(), self.noun()),
        }
    }

    /// For a legend or a table: "Chaos", "8-cycle", "Extinct".
    pub fn label(self) -> String {
        if self == Self::Extinction { "Extinct".into() } else { capitalised(&self.noun()) }
    }

    /// "chaos", "a 2-cycle", "an 8-cycle".
    pub fn with_article(self) -> String {
        let article = match self {
            Self::Extinction | Self::Chaos | Self::Unbounded | Self::NoRegulation => "",
            Self::Equilibrium | Self::Loop | Self::UnstableEquilibrium | Self::UnstableCycle(_) => {
                "an "
            }
            // Eight, eleven, eighteen, eighty and so on begin with a vowel.
            Self::Cycle(8 | 11 | 18 | 80..=89 | 800..=899 | 8_000..=8_999) => "an ",
            Self::Cycle(_) | Self::LongCycle | Self::LongCycleOrLoop => "a ",
        };
        format!("{article}{}", self.noun())
    }
}

impl Attractor {
    pub fn name(&self) -> String {
        self.regime().label()
    }
}
