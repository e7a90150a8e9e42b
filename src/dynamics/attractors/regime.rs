//! The kinds of long-run behaviour that a reader tells apart.

use serde::{Deserialize, Serialize};

use super::classification::{Attractor, AttractorKind};

/// No census could tell cycles longer than this apart.
const LONG_PERIOD: usize = 32;
/// Longer cycles come and go within a small change of the parameters.
const NAMED_PERIOD: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Regime {
    Extinction,
    Equilibrium,
    /// With its period.
    Cycle(usize),
    LongCycle,
    Loop,
    /// Either of those two, or any cycle too long to pick out of noisy counts.
    LongCycleOrLoop,
    Chaos,
    Unbounded,
    /// The run rests on it, though it repels.
    UnstableEquilibrium,
    UnstableCycle(usize),
    /// A random walk. It has no attractor, so only a test of data can suggest it.
    NoRegulation,
}

impl Regime {
    pub fn new(kind: AttractorKind, period: Option<usize>) -> Self {
        match kind {
            AttractorKind::Extinct => Self::Extinction,
            AttractorKind::Equilibrium => Self::Equilibrium,
            AttractorKind::Cycle => period.map_or(Self::LongCycle, Self::Cycle),
            AttractorKind::Loop => Self::Loop,
            AttractorKind::Chaos => Self::Chaos,
            AttractorKind::Diverged => Self::Unbounded,
        }
    }

    /// As the shares of regimes are counted.
    pub fn coarse(self) -> Self {
        match self {
            Self::Cycle(period) if period > NAMED_PERIOD => Self::LongCycleOrLoop,
            Self::LongCycle | Self::Loop => Self::LongCycleOrLoop,
            regime => regime,
        }
    }

    pub fn of_period(period: usize) -> Self {
        if period == 1 { Self::Equilibrium } else { Self::Cycle(period) }
    }
}

impl Attractor {
    pub fn regime(&self) -> Regime {
        match Regime::new(self.kind, self.period) {
            Regime::Equilibrium if self.is_unstable() => Regime::UnstableEquilibrium,
            Regime::Cycle(period) if self.is_unstable() => Regime::UnstableCycle(period),
            regime => regime,
        }
    }

    /// Its regime as censuses could show it, with all long cycles as one.
    pub fn observable_regime(&self) -> Regime {
        match self.regime() {
            Regime::Cycle(period) | Regime::UnstableCycle(period) if period > LONG_PERIOD => {
                Regime::LongCycle
            }
            regime => regime,
        }
    }
}
