//! The keys of a fit. A dataset's last fit is stored as these keys too.

use super::fit_picture::Picture;
use super::next::Next;
use crate::choice::Choice;
use crate::inference::counting_error::TAUS;
use crate::inference::settings::{Fix, Holdout, Named, Settings, Zeros};
use crate::inference::uncertainty::bootstrap::{Plan, Resampling};
use crate::model::ModelKind;
use crate::scenario::keys::{self, Keys, LinkFault, any, value_as_text, within};

value_as_text!(Fix, Named, Zeros, Holdout);

/// How the app starts a fit. A link or a stored fit without these keys means maximum likelihood,
/// for the model that it names.
pub const NEW_FIT: &str = "method=auto&fit.model=auto";

pub fn keys(settings: &mut Settings, keys: &mut Keys) {
    keys.one("method", &mut settings.method, any);
    keys.one("fit.model", &mut settings.model_choice, any);
    keys.one("scale", &mut settings.scale, any);
    keys.one("fit.form", &mut settings.form, any);
    keys.one("fit.counting_error", &mut settings.counting.error, any);
    keys.optional("fit.tau", &mut settings.counting.tau, within(TAUS));
    keys.one("fit.first_state", &mut settings.counting.first_state, any);
    keys.many("fit.hidden", &mut settings.counting.hidden, any);
    keys.optional("cultures", &mut settings.cultures, any);
    keys.optional("first", &mut settings.from, any);
    keys.optional("last", &mut settings.to, any);
    keys.many("group", &mut settings.groups, any);
    keys.optional("fit.group_by", &mut settings.group_by, any);
    keys.one("fit.effects", &mut settings.effects, any);
    keys.optional("fit.block", &mut settings.block, any);
    keys.many("fix", &mut settings.fixes, any);
    keys.many("separate", &mut settings.separate, any);
    keys.many("omit", &mut settings.omitted, any);
    keys.many("column", &mut settings.columns, any);
    keys.one("zeros", &mut settings.zeros, any);
    keys.one("ignore_columns", &mut settings.ignore_columns, any);
    keys.one("ignore_dead", &mut settings.ignore_dead, any);
    keys.one("fit.ignore_ranges", &mut settings.ignore_ranges, any);
    keys.one("shared_sigma", &mut settings.shared_sigma, any);
    keys.one("diagonal_sigma", &mut settings.diagonal_sigma, any);
    keys.one("drop_impossible", &mut settings.drop_impossible, any);
    keys.one("fit.skip_extinct", &mut settings.skip_extinct, any);
    keys.one("fit.shared_counts", &mut settings.shared_counts, any);
    keys.one("holdout", &mut settings.holdout, any);
}

/// The model and the settings that differ from the defaults, as a saved fit keeps them.
pub fn recipe(model: &ModelKind, settings: &Settings) -> String {
    let mut pairs = crate::scenario::setup::model_keys(model);
    pairs.extend(crate::scenario::changed(settings, &Settings::default(), keys));
    keys::join(&pairs)
}

pub fn read_recipe(query: &str) -> Result<(ModelKind, Settings), LinkFault> {
    let mut reader = Keys::reader(query);
    let mut settings = Settings::default();
    let model = crate::scenario::setup::read_model(&mut reader);
    keys(&mut settings, &mut reader);
    reader.finish().into_iter().next().map_or(Ok((model, settings)), Err)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Detail {
    #[default]
    Noise,
    Profiles,
    Regimes,
    Diagnostics,
    Validation,
    Tests,
    Models,
}

impl Choice for Detail {
    const OPTIONS: &'static [(Self, &'static str, &'static str)] = &[
        (Self::Noise, "noise", "Noise"),
        (Self::Profiles, "profiles", "Profiles"),
        (Self::Regimes, "regimes", "Regimes and bootstrap"),
        (Self::Diagnostics, "diagnostics", "Diagnostics"),
        (Self::Validation, "validation", "Validation"),
        (Self::Tests, "tests", "Tests and AIC"),
        (Self::Models, "models", "Which model?"),
        // A `v=1` link may ask for the forecasts, which are always shown.
        (Self::Noise, "forecasts", "Noise"),
    ];
}

pub const MOST_REFITS: usize = 10_000;
pub const MOST_SAVED: usize = 20;

/// What the Fit view shows of a fit. None of it changes the estimates.
#[derive(Clone, Debug, PartialEq)]
pub struct FitDisplay {
    pub picture: Picture,
    pub detail: Detail,
    /// The treatment that "Use these parameters" takes, from 0.
    pub treatment: usize,
    /// The two estimates whose joint region is drawn.
    pub region: [Option<String>; 2],
    /// 0 until the user asks for a bootstrap.
    pub refits: usize,
    pub plan: Plan,
    pub next: Next,
    /// A [`recipe`] for each. They are refitted when shown, so they cannot go out of date.
    pub saved: Vec<String>,
}

impl Default for FitDisplay {
    fn default() -> Self {
        let (picture, detail, region, next, saved) = Default::default();
        let plan = Plan { resampling: Resampling::default(), seed: 1 };
        Self { picture, detail, treatment: 0, region, refits: 0, plan, next, saved }
    }
}

impl FitDisplay {
    pub fn keys(&mut self, keys: &mut Keys) {
        self.picture.keys(keys);
        keys.one("detail", &mut self.detail, any);
        keys.one("treatment", &mut self.treatment, any);
        keys.optional("region_x", &mut self.region[0], any);
        keys.optional("region_y", &mut self.region[1], any);
        keys.one("bootstrap", &mut self.refits, within(0..=MOST_REFITS));
        keys.one("bootstrap_seed", &mut self.plan.seed, any);
        keys.one("bootstrap.kind", &mut self.plan.resampling, any);
        self.next.keys(keys);
        keys.many("saved", &mut self.saved, any);
        self.saved.truncate(MOST_SAVED);
    }
}

/// The settings and the saved fits that are kept with a dataset. Whatever cannot be read keeps its
/// default.
pub fn read(query: &str) -> (Settings, Vec<String>) {
    let mut reader = Keys::reader(query);
    let mut settings = Settings::default();
    keys(&mut settings, &mut reader);
    (settings, reader.take("saved"))
}
