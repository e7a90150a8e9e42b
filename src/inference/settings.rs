//! What the user decides about a fit. Cultures, parameters and stages go by name, so that the
//! settings can travel in a link without the data.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::counting_error::{Counting, FirstState};
use crate::choice::Choice;
use crate::data::culture_list::ALL;
use crate::model::noise::Noise;
use crate::model::number::ln;
use crate::text;
use crate::value_error::ValueError;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Ml,
    Cls,
    PoissonBinomial,
    Counts,
    /// For counts that have error, and stages that were not counted.
    StateSpace,
    /// The best form for whole counts, and the best scale by maximum likelihood for other numbers.
    Auto,
}

impl Choice for Method {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Auto, "auto", "Automatic"),
        (Self::Counts, "counts", "Whole-count likelihood"),
        (Self::Ml, "ml", "Maximum likelihood"),
        (Self::Cls, "cls", "Conditional least squares"),
        (Self::PoissonBinomial, "poisson-binomial", "Poisson-binomial likelihood"),
        (Self::StateSpace, "state-space", "State-space (counts with error)"),
    ];
}

/// Whether the model is the one named, or the best of those that suit the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ModelChoice {
    #[default]
    Named,
    Auto,
}

impl Choice for ModelChoice {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] =
        &[(Self::Named, "named", "As named"), (Self::Auto, "auto", "Automatic")];
}

/// The settings that bear on a method.
#[derive(Clone, Copy)]
pub struct ApplicableSettings {
    pub scale: bool,
    /// Whether the scale may be that of the counts themselves.
    pub raw_scale: bool,
    pub form: bool,
    /// Whether its stages may covary.
    pub full_sigma: bool,
    /// Whether it takes the [`Counting`], and so follows each series through its gaps.
    pub counting: bool,
}

impl Method {
    pub fn takes(self) -> ApplicableSettings {
        let least = ApplicableSettings {
            scale: false,
            raw_scale: false,
            form: false,
            full_sigma: true,
            counting: false,
        };
        match self {
            Self::Ml => ApplicableSettings { scale: true, ..least },
            Self::Cls => ApplicableSettings { scale: true, raw_scale: true, ..least },
            Self::Counts => ApplicableSettings { form: true, full_sigma: false, ..least },
            Self::StateSpace => ApplicableSettings { counting: true, full_sigma: false, ..least },
            Self::PoissonBinomial | Self::Auto => least,
        }
    }
}

/// The forms of the whole-count likelihood.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    Log,
    /// The default, because it alone can score every count.
    #[default]
    Sqrt,
    NegativeBinomial,
}

impl Choice for Form {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Log, "log", "Log"),
        (Self::Sqrt, "sqrt", "Square root"),
        (Self::NegativeBinomial, "negative-binomial", "Negative binomial"),
    ];
}

impl Form {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Log => "log",
            Self::Sqrt => "square-root",
            Self::NegativeBinomial => "negative-binomial",
        }
    }
}

/// The transformation g on which noise is taken to be additive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scale {
    #[default]
    Log,
    Sqrt,
    Raw,
}

impl Choice for Scale {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Log, "log", "Log"),
        (Self::Sqrt, "sqrt", "Square root"),
        (Self::Raw, "raw", "Raw counts"),
    ];
}

impl Scale {
    pub fn apply(self, count: f64) -> f64 {
        match self {
            Self::Log => ln(count),
            Self::Sqrt => count.sqrt(),
            Self::Raw => count,
        }
    }

    /// g′. A forecast of exactly 0 does not move with the parameters, so its slope is immaterial.
    pub fn slope(self, count: f64) -> f64 {
        match self {
            Self::Raw => 1.0,
            _ if count == 0.0 => 0.0,
            Self::Log => 1.0 / count,
            Self::Sqrt => 0.5 / count.sqrt(),
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Log => "the log scale",
            Self::Sqrt => "the square-root scale",
            Self::Raw => "raw counts",
        }
    }

    /// Its place in a ranking of forms.
    pub fn form(self) -> Option<Form> {
        match self {
            Self::Log => Some(Form::Log),
            Self::Sqrt => Some(Form::Sqrt),
            Self::Raw => None,
        }
    }

    /// The form of noise whose Σ a fit on this scale estimates.
    pub fn noise(self) -> Noise {
        match self {
            Self::Log => Noise::Log,
            Self::Sqrt => Noise::Sqrt,
            Self::Raw => Noise::None,
        }
    }
}

/// What a count of zero becomes on the log scale.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Zeros {
    /// In both roles: as the state forecast from, and as the count forecast.
    Replace(f64),
    Drop,
}

impl Zeros {
    pub fn replacement(self) -> Option<f64> {
        match self {
            Self::Replace(value) => Some(value),
            Self::Drop => None,
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Replace(value) => format!("zeros as {}", text::round_significant(value, 3)),
            Self::Drop => "zeros left out".into(),
        }
    }
}

impl Default for Zeros {
    fn default() -> Self {
        Self::Replace(0.5)
    }
}

impl FromStr for Zeros {
    type Err = ValueError;

    fn from_str(word: &str) -> Result<Self, ValueError> {
        match word.parse::<f64>() {
            Ok(value) if (1e-9..=1e3).contains(&value) => Ok(Self::Replace(value)),
            _ if word == "drop" => Ok(Self::Drop),
            _ => Err(ValueError::Expected("drop, or a small positive number such as 0.5")),
        }
    }
}

impl fmt::Display for Zeros {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Replace(value) => out.write_str(&text::exact(*value)),
            Self::Drop => out.write_str("drop"),
        }
    }
}

pub const MANIPULATED: &str = "manipulated";
pub const CONTROLS: &str = "controls";

/// Written `mu_a=0.96@manipulated`. Without `@` it holds for all cultures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub parameter: String,
    pub value: f64,
    pub cultures: String,
}

impl FromStr for Fix {
    type Err = ValueError;

    fn from_str(written: &str) -> Result<Self, ValueError> {
        let (rule, cultures) = written.split_once('@').unwrap_or((written, ALL));
        let parts = rule.split_once(['=', ':']).and_then(|(parameter, value)| {
            Some((parameter.trim(), value.trim().parse::<f64>().ok().filter(|v| v.is_finite())?))
        });
        let (parameter, value) =
            parts.ok_or(ValueError::Malformed { example: "mu_a:0.96@manipulated" })?;
        Ok(Self { parameter: parameter.into(), value, cultures: cultures.into() })
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}@{}", self.parameter, text::exact(self.value), self.cultures)
    }
}

/// A name and some cultures, written `name@cultures`: a group, or a stage to leave out for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    pub name: String,
    pub cultures: String,
}

impl FromStr for Named {
    type Err = ValueError;

    fn from_str(written: &str) -> Result<Self, ValueError> {
        match written.split_once('@').unwrap_or((written, ALL)) {
            ("", _) => Err(ValueError::Malformed { example: "name@cultures" }),
            (name, cultures) => Ok(Self { name: name.into(), cultures: cultures.into() }),
        }
    }
}

impl fmt::Display for Named {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}@{}", self.name, self.cultures)
    }
}

/// Transitions that are kept from the fit, to judge its predictions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Holdout {
    #[default]
    None,
    Cultures(String),
    /// Half of the cultures of each treatment, drawn with this seed.
    Half(u64),
    /// The steps that lie within these times.
    Times(f64, f64),
}

impl FromStr for Holdout {
    type Err = ValueError;

    fn from_str(written: &str) -> Result<Self, ValueError> {
        let time = |text: &str| text.trim().parse().ok().filter(|time: &f64| time.is_finite());
        let parsed = match written.split_once(':').unwrap_or((written, "")) {
            ("none", "") => Some(Self::None),
            ("cultures", list) => Some(Self::Cultures(list.into())),
            ("half", "") => Some(Self::Half(1)),
            ("half", seed) => seed.parse().ok().map(Self::Half),
            ("times", span) => span
                .split_once(',')
                .and_then(|(from, to)| Some(Self::Times(time(from)?, time(to)?))),
            _ => None,
        };
        parsed.ok_or(ValueError::Malformed { example: "cultures:4,11 or half:1 or times:60,80" })
    }
}

impl fmt::Display for Holdout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::None => out.write_str("none"),
            Self::Cultures(list) => write!(out, "cultures:{list}"),
            Self::Half(seed) => write!(out, "half:{seed}"),
            Self::Times(from, to) => write!(out, "times:{from},{to}"),
        }
    }
}

/// The default of every field is the default of a fit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub model_choice: ModelChoice,
    pub method: Method,
    /// For maximum likelihood and least squares.
    pub scale: Scale,
    /// For the whole-count likelihood.
    pub form: Form,
    /// For the state-space likelihood.
    pub counting: Counting,
    /// As [`super::inputs::culture_selection::CultureSelection::select`] reads it. All, if absent.
    pub cultures: Option<String>,
    pub from: Option<f64>,
    pub to: Option<f64>,
    /// Without any, the groups are the controls and the manipulated cultures.
    pub groups: Vec<Named>,
    /// A column of the dataset whose values are the groups.
    pub group_by: Option<String>,
    /// Whether to compare the groups, each of which then has all its own parameters.
    pub effects: bool,
    /// A column with a second factor, such as the trial, which that comparison allows for.
    pub block: Option<String>,
    /// A later one overrides an earlier one, and any overrides a column.
    pub fixes: Vec<Fix>,
    /// Parameters that each group has for itself.
    pub separate: Vec<String>,
    /// Stages left out of the fit for some cultures, because the experimenter set them.
    pub omitted: Vec<Named>,
    /// For a typed-in model, a state variable and (as `cultures`) the column that holds it.
    pub columns: Vec<Named>,
    pub zeros: Zeros,
    pub ignore_columns: bool,
    pub ignore_dead: bool,
    /// Whether estimates may leave the ranges typed in a model.
    pub ignore_ranges: bool,
    pub shared_sigma: bool,
    pub diagonal_sigma: bool,
    /// Whether to leave out counts that the model makes impossible, rather than stop at them.
    pub drop_impossible: bool,
    /// Whether to leave out the steps of a culture that has died out and stays so.
    pub skip_extinct: bool,
    /// Whether to score only the counts on which all models of one count can be compared.
    pub shared_counts: bool,
    pub holdout: Holdout,
}

impl Settings {
    pub fn names_parameters(&self) -> bool {
        !self.fixes.is_empty() || !self.separate.is_empty()
    }

    /// The same data and noise for another model, whose parameters the user has said nothing of.
    pub fn for_another_model(&self) -> Self {
        let (fixes, separate, omitted, columns) = Default::default();
        // Only some models have a stationary state, and all must score the same counts.
        let first_state = match self.counting.first_state {
            FirstState::Stationary => FirstState::Conditional,
            other => other,
        };
        let counting = Counting { first_state, ..self.counting.clone() };
        Self { fixes, separate, omitted, columns, counting, ignore_columns: true, ..self.clone() }
    }

    /// The stages that the user says were not counted, if the method heeds that.
    pub fn hidden(&self) -> &[String] {
        if self.method.takes().counting { &self.counting.hidden } else { &[] }
    }
}
