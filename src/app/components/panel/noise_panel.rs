//! The form of the model: its noise, Σ, the seed, and whether animals are whole.

use leptos::prelude::*;

use crate::app::components::controls::fields::{Check, Entry, WholeField};
use crate::app::components::controls::selects::{Select, choices};
use crate::app::error::FieldError;
use crate::app::lab::{Lab, field};
use crate::data::numbers::read_typed;
use crate::model::Model;
use crate::model::covariance::Covariance;
use crate::model::noise::{Noise, NoisePreset};
use crate::text;

#[component]
pub fn NoisePanel() -> impl IntoView {
    let lab = Lab::get();
    let noise = field!(lab, setup.noise);
    let seed = field!(lab, setup.seed);
    let has_sigma = lab.part(|scenario| scenario.setup.sigma().is_some());
    view! {
        <div class="noise">
            <Select label="Noise" value=noise options=choices() />
            <Show when=move || !noise.get().draws_whole_animals()>
                <Check label="Whole animals (lattice)" value=field!(lab, setup.lattice) />
            </Show>
            <Show when=move || noise.get() != Noise::None>
                <div class="controls">
                    <WholeField label="Seed" value=seed range=0..=u64::MAX />
                    <button on:click=move |_| {
                        seed.update(|seed| *seed = seed.wrapping_add(1))
                    }>"Next seed"</button>
                </div>
            </Show>
            {move || has_sigma.get().then(|| sigma_editor(lab, noise.get()))}
        </div>
    }
}

fn sigma_editor(lab: Lab, form: Noise) -> impl IntoView {
    let model = lab.model.get();
    let size = model.variables();
    let sigma = lab.bind(
        move |s| s.setup.sigma().cloned().unwrap_or_else(|| Covariance::diagonal(size, 0.0)),
        move |s, sigma| s.setup.set_sigma(form, sigma),
    );
    let options = Signal::derive(move || {
        let mut options: Vec<_> =
            NoisePreset::matching(form, size).map(|p| (p.sigma(), p.name.to_owned())).collect();
        if options.iter().all(|option| option.0 != sigma.get()) {
            options.insert(0, (sigma.get(), "Your own".into()));
        }
        options
    });
    let has_presets = NoisePreset::matching(form, size).next().is_some();
    let published =
        has_presets.then(|| view! { <Select label="Published Σ" value=sigma options /> });
    let stages = model.spec().variables();
    let entry = |row: usize, column: usize| {
        let position = Covariance::position(size, row, column);
        let shown = move || sigma.get().upper().get(position).copied().unwrap_or(0.0);
        let commit = move |typed: String| {
            let edited = sigma.value.get_untracked().with_entry(row, column, read_typed(&typed)?);
            sigma.set(edited?);
            Ok::<_, FieldError>(())
        };
        let label = format!("Σ {} {}", stages[row].symbol, stages[column].symbol);
        let text = Signal::derive(move || text::exact(text::round_significant(shown(), 4)));
        let is_used = column == row || (column > row && form != Noise::NegativeBinomial);
        let field = is_used.then(|| view! { <Entry label text commit numeric=true /> });
        view! { <td>{field}</td> }
    };
    let heading = |i: usize| view! { <th scope="col">{stages[i].symbol.clone()}</th> };
    let row = |i: usize| {
        let entries = (0..size).map(|j| entry(i, j)).collect_view();
        view! {
            <tr>
                <th scope="row">{stages[i].symbol.clone()}</th>
                {entries}
            </tr>
        }
    };
    let headings = (0..size).map(heading).collect_view();
    let rows = (0..size).map(row).collect_view();
    let (title, about) = match form {
        Noise::NegativeBinomial => (
            "Dispersion s²",
            "A count with mean m has variance m + s²m². With s² = 0 the noise is Poisson.",
        ),
        _ => ("Covariance Σ", "A variance of 0 leaves that stage without noise."),
    };
    view! {
        <details>
            <summary>{title}</summary>
            {published}
            <table class="sigma">
                <tr>
                    <td />
                    {headings}
                </tr>
                {rows}
            </table>
            <p class="about">{about}</p>
        </details>
    }
}
