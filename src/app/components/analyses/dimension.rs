//! The dimension of a chaotic attractor, measured when it is asked for.

use leptos::prelude::*;

use crate::app::components::results::fold::Fold;
use crate::app::components::results::view_heading::Status;
use crate::app::lab::{Lab, field};
use crate::app::pool::task::Task;
use crate::jobs::dynamics::dimension::{AttractorDimension, Dimension};
use crate::text::{decimals, listed};

#[component]
pub fn DimensionFold() -> impl IntoView {
    let lab = Lab::get();
    let is_open = field!(lab, simulate.dimension);
    let wanted = lab
        .sliding
        .rested(lab.part(|s| s.simulate.dimension.then(|| Dimension(s.setup.skeleton()))));
    let task = Task::job(move || wanted.get());
    let words = move || {
        let AttractorDimension { exponents, dimension } = task.get()?.output.clone()?;
        let shown = |&exponent: &f64| {
            if exponent.is_finite() { decimals(exponent, 3) } else { "−∞".into() }
        };
        Some(format!(
            "The attractor’s Kaplan–Yorke dimension is {}, where a curve has 1 and a sheet 2. It \
             comes from the Lyapunov exponents of 100,000 steps without noise: {}.",
            decimals(dimension, 2),
            listed(exponents.iter().map(shown))
        ))
    };
    view! {
        <Fold title="The attractor’s dimension" is_open>
            <Status of=task.control />
            <p>{words}</p>
        </Fold>
    }
}
