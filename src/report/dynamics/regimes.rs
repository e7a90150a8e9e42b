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
