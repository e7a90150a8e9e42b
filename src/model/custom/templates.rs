//! Models to start from, and any model as text.

use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::text::exact;

/// The first line of each is its name, and the second says what to look for.
pub const TEMPLATES: [&str; 7] = [
    include_str!("templates/logistic.txt"),
    include_str!("templates/beverton-holt.txt"),
    include_str!("templates/hassell.txt"),
    include_str!("templates/nicholson-bailey.txt"),
    include_str!("templates/henon.txt"),
    include_str!("templates/two-adult-classes.txt"),
    include_str!("templates/two-species.txt"),
];

/// A built-in model's equations, with the setup's values.
pub fn as_text(setup: &Setup) -> String {
    if let ModelKind::Custom(custom) = &setup.model {
        return custom.text.clone();
    }
    let spec = setup.model.spec();
    let parameters = spec.parameters.iter().zip(&setup.parameters).map(|(own, &value)| {
        let [value, low, high] = [value, own.span.0.min(value), own.span.1.max(value)].map(exact);
        format!("{} = {value} [{low}, {high}] # {}\n", own.key, own.meaning)
    });
    let starts = spec
        .stages
        .iter()
        .zip(&setup.start)
        .map(|(own, &count)| format!("{} = {} # {}\n", own.symbol, exact(count), own.name));
    format!(
        "# {}, edited\n{}\n{}",
        spec.name,
        spec.source,
        parameters.chain(starts).collect::<String>()
    )
}
