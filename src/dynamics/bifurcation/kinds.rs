//! The ways in which an equilibrium or a cycle can change along a parameter.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BifurcationKind {
    Transcritical,
    Fold,
    Flip,
    NeimarkSacker,
    Pitchfork,
    /// A cycle meets a corner or a jump in the equations.
    BorderCollision,
}

impl BifurcationKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Transcritical => "Transcritical",
            Self::Fold => "Fold",
            Self::Flip => "Flip",
            Self::NeimarkSacker => "Neimark–Sacker",
            Self::Pitchfork => "Pitchfork",
            Self::BorderCollision => "Border collision",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bifurcation {
    pub kind: BifurcationKind,
    pub at: f64,
    /// The cycle that it happens to.
    pub points: Vec<Vec<f64>>,
    /// Whether the cycle is stable on one side, so that the long run changes there.
    pub changes_stability: bool,
    /// For a flip, a pitchfork or a Neimark–Sacker point, unless it is too close to tell.
    pub criticality: Option<Criticality>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Criticality {
    /// What is born grows from nothing, on the side where the old state has lost stability.
    Supercritical,
    /// It lies on the other side and repels, so the numbers jump.
    Subcritical,
}

impl Bifurcation {
    pub fn onset(&self) -> &'static str {
        use BifurcationKind::{Flip, NeimarkSacker, Pitchfork};
        match (self.criticality, self.changes_stability) {
            (Some(Criticality::Supercritical), true) => "Soft (supercritical)",
            (Some(Criticality::Subcritical), true) => "Abrupt (subcritical)",
            (Some(Criticality::Supercritical), false) => "Supercritical",
            (Some(Criticality::Subcritical), false) => "Subcritical",
            (None, _) if matches!(self.kind, Flip | NeimarkSacker | Pitchfork) => "Cannot tell",
            (None, _) => "",
        }
    }
}
