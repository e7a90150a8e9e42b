//! The state of the screen, and its link. `docs/links.md` lists the keys.
//!
//! A key that a link leaves out takes its default, so the defaults are frozen for `v=1`.

pub mod axis;
pub mod distance;
mod giving_out;
pub mod keys;
pub mod plots;
pub mod reopening;
pub mod setup;
pub mod sharing;
pub mod suggestions;
mod view;
pub mod views;

use std::collections::BTreeMap;

use crate::choice::Choice;
use crate::experiments::planning::PlanQuestion;
use crate::inference::settings::{ModelChoice, Settings};
use crate::model::derived::Change;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind, Spec};
use crate::text::quoted;
use crate::value_error::ValueError;
use keys::{Keys, LinkFault, Pairs, any};
use sharing::{Course, Sharing};
use views::bifurcation::DiagramSettings;
use views::experiments::{Experiments, Levels, Protocol};
use views::fit::{self, FitDisplay};
use views::geometry::GeometrySettings;
use views::map::Map;
use views::simulate::RunSettings;

pub use view::View;

const VERSION: &str = "1";
const LONGEST_LINK: usize = 200_000;
const MOST_KEYS: usize = 1_000;
const ZOOM: &str = "zoom.";

/// The range that is shown of a plot's axis.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Zoom {
    /// "x", "y2", or "eye" for the camera.
    pub axis: String,
    /// Empty for a reset.
    pub range: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub view: View,
    pub setup: Setup,
    pub simulate: RunSettings,
    pub bifurcation: DiagramSettings,
    pub map: Map,
    pub geometry: GeometrySettings,
    pub experiments: Experiments,
    /// From the sliders in Experiments, and from the fit in Fit.
    pub plan: PlanQuestion,
    /// The open dataset's id in the library.
    pub dataset: Option<String>,
    /// The culture that plots of the dataset show.
    pub culture: Option<String>,
    /// The row at the top of the dataset's table, from 1.
    pub row: usize,
    /// Whether Data draws every culture, and not that one alone.
    pub all_cultures: bool,
    pub fit: Settings,
    pub fit_display: FitDisplay,
    pub sharing: Sharing,
    /// Ranges and camera positions that the user has set, by "chart.axis".
    pub zooms: BTreeMap<String, Vec<f64>>,
}

impl Default for Scenario {
    fn default() -> Self {
        Self::new(Setup::new(&ModelKind::Lpa))
    }
}

impl Scenario {
    pub fn new(setup: Setup) -> Self {
        Self {
            view: View::default(),
            simulate: RunSettings::default(),
            bifurcation: DiagramSettings::new(&setup.model),
            map: Map::new(setup.model.spec()),
            geometry: GeometrySettings::new(&setup),
            experiments: Experiments::new(setup.model.spec()),
            plan: PlanQuestion::default(),
            dataset: None,
            culture: None,
            row: 1,
            all_cultures: false,
            fit: Settings::default(),
            fit_display: FitDisplay::default(),
            sharing: Sharing::default(),
            zooms: BTreeMap::new(),
            setup,
        }
    }

    pub fn spec(&self) -> &Spec {
        self.setup.model.spec()
    }

    /// Takes another setup, and resets whatever would not make sense for its model.
    pub fn adopt(&mut self, setup: Setup) {
        let names =
            |model: &ModelKind| (model.spec().parameter_words(), model.spec().stage_words());
        let spans = |model: &ModelKind| {
            model.spec().parameters.iter().map(|p| (p.span, p.role)).collect::<Vec<_>>()
        };
        if names(&setup.model) != names(&self.setup.model)
            || spans(&setup.model) != spans(&self.setup.model)
        {
            let fresh = Self::new(setup.clone());
            self.bifurcation = fresh.bifurcation;
            self.map = fresh.map;
            self.geometry = fresh.geometry;
            self.experiments =
                Experiments { protocol: self.experiments.protocol, ..fresh.experiments };
            self.simulate.portrait = fresh.simulate.portrait;
            self.forget_planned_parameters();
            self.sharing.sliders = None;
            self.sharing.ranges.clear();
            self.simulate.pin.take_if(|pin| pin.model.dimension() != setup.model.dimension());
        }
        self.zooms.clear();
        self.setup = setup;
    }

    fn forget_planned_parameters(&mut self) {
        self.plan.known.clear();
        self.plan.changed = None;
    }

    /// Widens the diagram and the map to take in the current values.
    pub fn bring_into_view(&mut self) {
        let spec = self.setup.model.spec();
        for axis in self.map.axes.iter_mut().chain([&mut self.bifurcation.axis]) {
            let value = self.setup.parameters.get(axis.parameter).copied().unwrap_or(axis.from);
            let past = |side: f64| crate::text::round_significant(value + side * value.abs(), 2);
            let from = if value < axis.from { past(-0.5) } else { axis.from };
            let to = if value > axis.to { past(0.5) } else { axis.to };
            *axis = axis.over(spec, from, to).unwrap_or(*axis);
        }
    }

    /// The schedule that the view's habitat follows, if it follows one.
    pub fn schedule(&self) -> Option<&Levels> {
        let schedule = &self.experiments.schedule;
        let applies = [View::Stability, View::Bifurcation, View::Basins].contains(&self.view)
            && schedule.parameter < self.setup.parameters.len();
        (self.experiments.is_habitat && applies).then_some(schedule)
    }

    /// The setup under that schedule.
    pub fn setup_in_habitat(&self) -> Setup {
        let Some(Levels { parameter, values }) = self.schedule().cloned() else {
            return self.setup.clone();
        };
        Setup {
            model: self.setup.model.changed(Change::Schedule { parameter, values }),
            ..self.setup.clone()
        }
    }

    /// Why the view does not apply to this model, if it does not.
    pub fn obstacle(&self) -> Option<&'static str> {
        let spec = self.spec();
        let protocol = self.experiments.protocol;
        let is_experiment = |protocols: &[Protocol]| {
            self.view == View::Experiments && protocols.contains(&protocol)
        };
        let takes_laps = [View::Stability, View::Basins].contains(&self.view);
        let needs_rest = [View::Cycles, View::Lattice].contains(&self.view)
            || is_experiment(&[Protocol::HotSpots, Protocol::Steering, Protocol::Residence]);
        let varies = self.view == View::Bifurcation
            || is_experiment(&[Protocol::Schedule, Protocol::Virtual, Protocol::Plan]);
        Some(match spec.parameters.len() {
            _ if takes_laps && self.setup_in_habitat().over_a_period().is_none() => {
                "It looks for states that repeat, but these equations use t, and do not repeat \
                 within 60 steps. Simulate, Bifurcation, Parameter map and Fit still work."
            }
            _ if needs_rest && self.setup.model.uses_time() => {
                "It needs equations that are the same at every step, but these use t. If they \
                 repeat, Stability and Basins can study them over one period."
            }
            _ if self.view == View::Lattice && !self.setup.model.counts_animals() => {
                "The lattice is for counts of animals, but this model's variables can be \
                 negative, or do not stay at zero."
            }
            0 if varies => {
                "It varies a parameter, and this model has none. Add a line such as r = 2."
            }
            0 | 1 if self.view == View::Map => {
                "It varies two parameters, and this model has fewer. Try Bifurcation."
            }
            _ => return None,
        })
    }

    /// Kept within the parameter's bounds.
    pub fn set_parameter(&mut self, index: usize, value: f64) {
        if let Some((low, high)) = self.spec().parameters.get(index).map(|p| p.role.bounds()) {
            self.setup.parameters[index] = value.clamp(low, high) + 0.0;
        }
    }

    /// Records how the user has zoomed or turned a chart. No numbers means back to the start.
    pub fn zoom(&mut self, chart: &str, changes: Vec<Zoom>) {
        for Zoom { axis, range: numbers } in changes {
            let name = format!("{chart}.{axis}");
            match is_zoom(&name, &numbers) {
                true => self.zooms.insert(name, numbers),
                false => self.zooms.remove(&name),
            };
        }
    }

    /// Takes another dataset, and forgets what belonged to the last.
    pub fn open_dataset(&mut self, id: Option<String>, fit_keys: &str) {
        let (fit, saved) = fit::read(fit_keys);
        self.sharing.packed = None;
        self.sharing.data_check = None;
        self.sharing.dataset_name.clear();
        self.fit_display = FitDisplay { saved, ..FitDisplay::default() };
        self.forget_planned_parameters();
        self.dataset = id;
        self.fit = fit;
        self.culture = None;
        self.row = 1;
        self.geometry.span = [None; 2];
        self.zooms.clear();
    }

    /// The model that a stored fit names, if the one in the panel would give another fit.
    pub fn model_of_fit(&self, fit_keys: &str) -> Option<ModelKind> {
        let mut keys = Keys::reader(fit_keys);
        let is_named = keys.pairs.iter().any(|(key, _)| key == "model");
        let model = setup::read_model(&mut keys);
        let in_panel = &self.setup.model;
        let is_free = self.fit.model_choice == ModelChoice::Auto
            && !self.fit.names_parameters()
            && self.fit.hidden().is_empty()
            && !model.is_custom()
            && !in_panel.is_custom();
        (is_named && keys.problems.is_empty() && !is_free && model != *in_panel).then_some(model)
    }

    /// Reads a fragment or a whole URL. What cannot be used is reported, and the rest is kept.
    pub fn from_link(link: &str) -> (Self, Vec<LinkFault>) {
        let link = link.trim();
        let fragment = match link.split_once('#') {
            Some((_, fragment)) => fragment,
            None if link.contains("://") => "",
            None => link,
        };
        let (route, query) = fragment.split_once('?').unwrap_or((fragment, ""));
        let too_long = query.len() > LONGEST_LINK || query.matches('&').count() > MOST_KEYS;
        let mut keys = Keys::reader(if too_long { "" } else { query });
        if too_long {
            keys.refuse(
                "The link is too long to be one of ours, and its keys were not read.".into(),
            );
        }
        for version in keys.take("v").into_iter().filter(|version| version != VERSION) {
            keys.refuse(format!(
                "The link says v={}, but this version of Beetle Lab reads v={VERSION}.",
                quoted(&version)
            ));
        }
        let mut scenario = Self::new(setup::read(&mut keys));
        match (route.trim_matches('/'), View::parse(route.trim_matches('/'))) {
            (_, Ok(view)) => scenario.view = view,
            ("", _) => {}
            (route, Err(reason)) => {
                keys.refuse(format!("The view {reason}, but the link has {}.", quoted(route)))
            }
        }
        scenario.keys(&mut keys);
        (scenario, keys.finish())
    }

    /// The fragment, from "#".
    pub fn link(&self) -> String {
        let mut pairs = vec![("v".to_owned(), VERSION.to_owned())];
        pairs.extend(setup::write(&self.setup));
        pairs.extend(changed(self, &Self::new(self.setup.clone()), Self::keys));
        format!("#/{}?{}", self.view.word(), keys::join(&pairs))
    }

    /// The link of the view alone, without the lesson that it is in or the way that it is shown.
    pub fn link_of_view(&self) -> String {
        let sharing = Sharing { course: Course::default(), ..self.sharing.clone() };
        let sharing = Sharing { embed: false, projector: false, ..sharing };
        Self { sharing, ..self.clone() }.link()
    }

    fn keys(&mut self, keys: &mut Keys) {
        let spec = self.setup.model.spec();
        self.simulate.keys(&self.setup, keys);
        self.bifurcation.keys(spec, keys);
        self.map.keys(spec, keys);
        self.geometry.keys(spec, keys);
        self.experiments.keys(spec, keys);
        views::next::plan_keys(&mut self.plan, keys);
        keys.optional("data", &mut self.dataset, any);
        keys.optional("culture", &mut self.culture, any);
        keys.one("row", &mut self.row, keys::within(1..=crate::data::MAX_ROWS));
        keys.one("data.all", &mut self.all_cultures, any);
        fit::keys(&mut self.fit, keys);
        self.fit_display.keys(keys);
        self.sharing.keys(spec, keys);
        self.zoom_keys(keys);
    }

    fn zoom_keys(&mut self, keys: &mut Keys) {
        let names: Vec<String> = match keys.is_reading() {
            true => {
                keys.pairs.iter().filter_map(|p| p.0.strip_prefix(ZOOM)).map(Into::into).collect()
            }
            false => self.zooms.keys().cloned().collect(),
        };
        for name in names {
            let mut numbers = self.zooms.remove(&name);
            keys.optional(&format!("{ZOOM}{name}"), &mut numbers, |numbers| {
                match is_zoom(&name, numbers) {
                    true => Ok(()),
                    false => {
                        Err(ValueError::Expected("a range, or the three coordinates of an eye"))
                    }
                }
            });
            self.zooms.extend(numbers.map(|numbers| (name, numbers)));
        }
    }
}

fn is_zoom(name: &str, numbers: &[f64]) -> bool {
    let is_range = matches!(numbers, [low, high] if low < high);
    let fits = if name.ends_with(".eye") { numbers.len() == 3 } else { is_range };
    fits && numbers.iter().all(|number| number.abs() < 1e100)
}

/// The keys of `value` that `default` does not write the same.
fn changed<T: Clone>(value: &T, default: &T, describe: impl Fn(&mut T, &mut Keys)) -> Pairs {
    let written = |value: &T| {
        let mut keys = Keys::writer();
        describe(&mut value.clone(), &mut keys);
        keys.pairs
    };
    let usual = written(default);
    written(value).into_iter().filter(|pair| !usual.contains(pair)).collect()
}
