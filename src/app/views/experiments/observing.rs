//! Experiments that only watch: where the attractor is sensitive, and where a run spends its time.

use leptos::prelude::*;

use crate::app::charts::chart::Chart;
use crate::app::charts::dynamics::portrait::{Layer, Mark};
use crate::app::charts::figure::*;
use crate::app::components::analyses::phase_portrait::PhasePortrait;
use crate::app::components::analyses::reference_cycles::ReferenceCycles;
use crate::app::components::controls::distance::DistanceField;
use crate::app::components::results::card::Card;
use crate::app::components::results::suggestions::Suggestions;
use crate::app::components::results::table::table;
use crate::app::components::results::view_heading::{Status, ViewHeading};
use crate::app::lab::{Lab, field};
use crate::app::pool::task::Task;
use crate::dynamics::cycles::periodic_orbit::by_stage;
use crate::dynamics::cycles::reference_cycles::ReferenceCycle;
use crate::dynamics::lyapunov::hot_spots::Sensitivity;
use crate::jobs::dynamics::cycles::Residence;
use crate::jobs::dynamics::interventions::HotSpots;
use crate::model::noise::Noise;
use crate::report::dynamics::experiments;
use crate::sheet::{Cell, Sheet};
use crate::text::percent;

/// The upper end of each class of local exponent, its name and its colour.
const CLASSES: [(f64, &str, &str); 4] = [
    (0.0, "Below 0", "var(--cold)"),
    (1.0, "0 to 1", PINNED),
    (2.0, "1 to 2", "var(--kind-7)"),
    (f64::INFINITY, "Above 2", "var(--hot)"),
];

pub fn by_heat(Sensitivity { spots, .. }: &Sensitivity) -> Vec<Layer> {
    let class = |exponent: f64| CLASSES.iter().position(|&(top, ..)| exponent <= top);
    let layer = |(index, &(_, name, colour)): (usize, &(f64, &str, &str))| {
        let in_class = spots.iter().filter(|spot| class(spot.exponent) == Some(index));
        let states: Vec<_> = in_class.map(|spot| spot.state.clone()).collect();
        Layer::new(name, by_stage(&states), colour, Mark::Dots(5 + index))
    };
    CLASSES.iter().enumerate().map(layer).collect()
}

pub fn hot_spots(lab: Lab) -> AnyView {
    let task = Task::job(move || Some(HotSpots(lab.with(|scenario| scenario.setup.clone()))));
    let sentence = Memo::new(move |_| Some(experiments::hot_spots(&task.get()?.output)));
    let headline = Signal::derive(move || Some(sentence.get()?.words));
    let figure = Signal::derive(move || sentence.get()?.figure);
    let detail = Some("The warmer the colour, the more a small change grows there.".to_owned());
    let no_attractor =
        move || task.get()?.output.least.is_nan().then_some("There is nothing to colour.");
    let layers = move || Some(by_heat(&task.get()?.output));
    view! {
        <ViewHeading title="Hot spots" headline figure detail />
        <Status of=task.control />
        <Suggestions reason=no_attractor />
        <PhasePortrait
            title="The attractor by local exponent"
            label=Signal::derive(move || headline.get().unwrap_or_default())
            layers
        >
            <p class="caption">
                "One step multiplies a small change by some factor, whose log is the local \
                 exponent. Where that is high, adding or removing a few animals has most effect."
            </p>
        </PhasePortrait>
    }
    .into_any()
}

pub fn residence(lab: Lab) -> AnyView {
    let references = ReferenceCycles::find(lab);
    let task = Task::job(move || {
        let (setup, threshold) = lab.with(|s| (s.setup.clone(), s.geometry.threshold.at(&s.setup)));
        Some(Residence { setup, references: references.followed.get()?, threshold })
    });
    let shares = Memo::new(move |_| {
        let done = task.get()?;
        let named =
            done.input.references.iter().map(ReferenceCycle::name).zip(done.output.iter().copied());
        let rest = (1.0 - done.output.iter().sum::<f64>()).max(0.0);
        Some(named.chain([("None of these".to_owned(), rest)]).collect::<Vec<_>>())
    });
    let headline = Signal::derive(move || {
        let done = task.get()?;
        let visited =
            done.input.references.iter().zip(&done.output).filter(|(_, share)| **share > 0.0);
        let Some((cycle, &share)) = visited.max_by(|(_, a), (_, b)| a.total_cmp(b)) else {
            return Some("The run stays near none of these cycles".into());
        };
        Some(format!(
            "For {} of the time the numbers lie nearest to {}: the {}",
            percent(share),
            cycle.pattern(),
            cycle.noun()
        ))
    });
    let detail = Signal::derive(move || {
        let advice = if lab.with(|s| s.setup.noise == Noise::None) {
            " Choose a noise in the model panel to see it wander."
        } else {
            ""
        };
        Some(format!(
            "Each of 50,000 steps is assigned to the cycle nearest the recent counts, if that \
             cycle is within the distance θ.{advice}"
        ))
    });
    let figure = Signal::derive(move || {
        let shares = shares.get()?;
        let (rows, names): (Vec<_>, Vec<String>) =
            shares.iter().enumerate().map(|(i, (name, _))| (i as f64, plain(name))).unzip();
        let up = axis("")
            .set("tickvals", rows)
            .set("ticktext", names)
            .set("automargin", true)
            .range(shares.len() as f64 - 0.5, -0.5);
        let mut figure =
            Figure::new(&axis("Share of the time (%)").including_zero(), &up.without_grid());
        for (index, (name, share)) in shares.iter().enumerate() {
            let colour = if index + 1 == shares.len() { PINNED.into() } else { kind_colour(index) };
            figure.add(
                line(vec![0.0, 100.0 * share], vec![index as f64; 2], &colour, 18.0)
                    .name(plain(name)),
            );
        }
        Some(figure)
    });
    let sheet = move || {
        let rows = shares
            .get()?
            .into_iter()
            .map(|(name, share)| vec![Cell::Text(name), Cell::percent(share)]);
        Some(table(Sheet::new("Time near each set", ["Nearest", "Share"], rows), &[]))
    };
    view! {
        <ViewHeading title="Time near each set" headline detail />
        <div class="controls">
            <DistanceField label="Threshold θ" distance=field!(lab, geometry.threshold) />
        </div>
        {references.chooser(lab)}
        <Status of=references.control />
        <Status of=task.control />
        <div class="columns">
            <Card title="Where the run spends its time">
                <Chart
                    id="residence"
                    label=Signal::derive(move || headline.get().unwrap_or_default())
                    figure
                />
            </Card>
            {sheet}
        </div>
    }
    .into_any()
}
