//! The views, and how the menu groups them.

use crate::choice::Choice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Simulate,
    Stability,
    Bifurcation,
    Map,
    Basins,
    Cycles,
    Lattice,
    Experiments,
    Data,
    Fit,
    Lessons,
    Papers,
}

impl Choice for View {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Simulate, "simulate", "Simulate"),
        (Self::Stability, "stability", "Stability"),
        (Self::Bifurcation, "bifurcation", "Bifurcation"),
        (Self::Map, "map", "Parameter map"),
        (Self::Basins, "basins", "Basins"),
        (Self::Cycles, "cycles", "Cycles"),
        (Self::Lattice, "lattice", "Lattice"),
        (Self::Experiments, "experiments", "Experiments"),
        (Self::Data, "data", "Data"),
        (Self::Fit, "fit", "Fit"),
        (Self::Lessons, "lessons", "Lessons"),
        (Self::Papers, "papers", "Papers"),
    ];
}

impl View {
    /// Its heading in the menu. The views of a group stand together in `OPTIONS`.
    pub fn group(self) -> &'static str {
        match self {
            Self::Simulate | Self::Stability | Self::Bifurcation | Self::Map => "Explore",
            Self::Basins | Self::Cycles | Self::Lattice | Self::Experiments => "Look closer",
            Self::Data | Self::Fit => "Your data",
            Self::Lessons | Self::Papers => "Learn",
        }
    }

    /// Whether it shows what the model does at the values of the panel.
    pub fn runs_the_model(self) -> bool {
        !matches!(self, Self::Data | Self::Fit | Self::Lessons | Self::Papers)
    }

    /// What it shows, for someone who does not know its name.
    pub fn about(self) -> &'static str {
        match self {
            Self::Simulate => "One run through time",
            Self::Stability => "Does a small push die away?",
            Self::Bifurcation => "The long run, along one parameter",
            Self::Map => "The long run, over two parameters",
            Self::Basins => "Where each start leads",
            Self::Cycles => "The cycles hidden in chaos",
            Self::Lattice => "With whole animals only",
            Self::Experiments => "Nudge, steer or harvest",
            Self::Data => "Bring your own counts",
            Self::Fit => "Estimate the parameters",
            Self::Lessons => "Guided tours, and your own exercises",
            Self::Papers => "Redo the papers' figures",
        }
    }
}
