//! The keys that describe a model and how it is run.

use super::keys::{self, Keys, Pairs, Value, any, within};
use crate::model::covariance::Covariance;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::text::quoted;
use crate::value_error::ValueError;

pub fn read_model(keys: &mut Keys) -> ModelKind {
    let mut model = ModelKind::Lpa;
    for key in keys.take("model") {
        if key == "custom" {
            match ModelKind::custom(&keys.take("eq").pop().unwrap_or_default()) {
                Ok(custom) => model = custom,
                Err(error) => keys.refuse(format!("The equations in eq cannot be read. {error}")),
            }
            continue;
        }
        match ModelKind::parse(&key) {
            Ok(named) => model = named,
            Err(reason) => {
                keys.refuse(format!("model {reason}, but the link has {}.", quoted(&key)))
            }
        }
    }
    model
}

pub fn model_keys(model: &ModelKind) -> Pairs {
    let mut pairs = vec![("model".into(), model.spec().key.into())];
    if let ModelKind::Custom(custom) = model {
        pairs.push(("eq".into(), custom.text.clone()));
    }
    pairs
}

pub fn read(keys: &mut Keys) -> Setup {
    read_values(&read_model(keys), keys)
}

pub fn read_values(model: &ModelKind, keys: &mut Keys) -> Setup {
    let mut setup = Setup::new(model);
    main_keys(&mut setup, keys);
    rare_keys(&mut setup, keys);
    setup
}

/// The parameters are written even at their defaults, so that a reader can see and change them.
pub fn write(setup: &Setup) -> Pairs {
    let mut keys = Keys::writer();
    keys.pairs = model_keys(&setup.model);
    main_keys(&mut setup.clone(), &mut keys);
    keys.pairs.extend(super::changed(setup, &Setup::new(&setup.model), rare_keys));
    keys.pairs
}

/// The keys of `v=1` that could also be the name of a typed-in parameter. Any key added later has
/// a dot in it, and a name with a dot is marked like these.
pub const RESERVED: &str = "v model eq x0 noise seed lattice sigma_log sigma_sqrt steps replicates \
    portrait pin sweep from to stage columns transient keep periods coexist exponents observed \
    map_x x_from x_to map_y y_from y_to colour cells map_steps boundaries overlay source \
    equilibrium near at slice_x slice_y phases max_period lag_theta lag_k follow experiment rule \
    box_low box_high add_to add rule_from rule_to tolerance schedule schedule_values treat \
    treat_values controls arm_replicates arm_steps data culture row method scale cultures first \
    last group fix separate omit column zeros ignore_columns ignore_dead shared_sigma \
    diagonal_sigma drop_impossible holdout detail treatment region_x region_y bootstrap \
    bootstrap_seed ahead saved title note sliders embed lesson page packed";

fn parameter_key(name: &str) -> String {
    if name.contains('.') || RESERVED.split(' ').any(|key| key == name) {
        format!("p.{name}")
    } else {
        name.into()
    }
}

fn main_keys(setup: &mut Setup, keys: &mut Keys) {
    for (parameter, value) in setup.model.spec().parameters.iter().zip(&mut setup.parameters) {
        let (low, high) = parameter.role.bounds();
        keys.one(&parameter_key(&parameter.key), value, within(low..=high));
    }
    keys.one("x0", &mut setup.start, |start| {
        check_state(&setup.model, &with_lags(&setup.model, start))
    });
    setup.start = with_lags(&setup.model, &setup.start);
    keys.one("noise", &mut setup.noise, any);
    keys.one("seed", &mut setup.seed, any);
}

/// A start that gives only the variables has always been at those values.
fn with_lags(model: &ModelKind, start: &[f64]) -> Vec<f64> {
    let mut state = start.to_vec();
    if start.len() == model.variables() {
        for later in model.spec().lagged_stages() {
            state.push(state[later]);
        }
    }
    state
}

fn rare_keys(setup: &mut Setup, keys: &mut Keys) {
    keys.one("lattice", &mut setup.lattice, any);
    let size = setup.model.variables();
    for (key, sigma) in [("sigma_log", &mut setup.sigma_log), ("sigma_sqrt", &mut setup.sigma_sqrt)]
    {
        let mut upper = sigma.upper().to_vec();
        let build = |upper: &Vec<f64>| Covariance::new(size, upper.clone());
        keys.one(key, &mut upper, |upper| build(upper).map(drop).map_err(ValueError::from));
        *sigma = build(&upper).unwrap_or_else(|_| sigma.clone());
    }
    let mut variances = setup.dispersion.variances();
    keys.one("noise.dispersion", &mut variances, |variances| match variances.len() == size {
        true => Covariance::independent(variances).map(drop).map_err(ValueError::from),
        false => Err(ValueError::WrongLength { expected: size }),
    });
    if let Ok(dispersion) = Covariance::independent(&variances) {
        setup.dispersion = dispersion;
    }
}

pub fn check_state(model: &ModelKind, state: &[f64]) -> Result<(), ValueError> {
    if state.len() != model.dimension() {
        return Err(ValueError::WrongLength { expected: model.dimension() });
    }
    let (low, high) = model.start_bounds();
    state.iter().try_for_each(within(low..=high))
}

/// A whole setup inside one key, as a pinned run is kept.
impl Value for Setup {
    fn read(text: &str) -> Result<Self, ValueError> {
        let mut keys = Keys::reader(text);
        let setup = read(&mut keys);
        match keys.finish().first() {
            Some(problem) => Err(ValueError::NotARun { fault: problem.message.clone() }),
            None => Ok(setup),
        }
    }

    fn write(&self) -> String {
        keys::join(&write(self))
    }
}
