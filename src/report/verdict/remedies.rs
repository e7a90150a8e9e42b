//! What the button of each remedy says.

use super::reasons::moment;
use crate::data::culture_list::ALL;
use crate::inference::verdict::reason::Remedy;
use crate::text::significant;

impl Remedy {
    pub fn label(&self) -> String {
        match self {
            Self::Auto => "Use the automatic method".into(),
            Self::TryVariants => "Try the variants of LPA".into(),
            Self::ChooseModel => "Choose the model automatically".into(),
            Self::FitCore(_) => "Fit the core".into(),
            Self::WholeCounts(form) => format!("Try the {} form", form.in_words()),
            Self::MaximumLikelihood(scale) => format!("Try {}", scale.in_words()),
            Self::LeastSquares => "Use least squares".into(),
            Self::CountingError => "Allow for counting error".into(),
            Self::PoissonError => "Try Poisson counting error".into(),
            Self::ShowNoise => "Show the noise".into(),
            Self::IgnoreRanges => "Ignore the typed ranges".into(),
            Self::IgnoreDead => "Ignore the counts of the dead".into(),
            Self::Fix(fix) => {
                let whom = Some(&fix.cultures).filter(|cultures| *cultures != ALL);
                let whom = whom.map(|cultures| format!(" for {cultures}")).unwrap_or_default();
                format!("Fix {} at {}{whom}", fix.parameter, significant(fix.value, 4))
            }
            Self::EachCulture(_) => "Fit each culture separately".into(),
            Self::From(time, unit) => format!("Fit from {} on", moment(*time, *unit)),
            Self::AllData => "Use all the data".into(),
            Self::Bootstrap => "Run the bootstrap".into(),
            Self::CompareModels => "Compare models".into(),
            Self::ShowResiduals => "Show the residuals".into(),
            Self::ShowProfiles => "Show the profiles".into(),
            Self::ShowData => "Look at the data".into(),
            Self::ShowRow(_) => "Show the row".into(),
        }
    }
}
