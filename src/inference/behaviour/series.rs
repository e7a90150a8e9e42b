//! The counts of each chosen culture, in order, with the gaps left as gaps.

use crate::data::culture_list::ALL;
use crate::data::dataset::{Dataset, Shape};
use crate::inference::inputs::culture_selection::CultureSelection;
use crate::inference::settings::Settings;
use crate::model::{Model, ModelKind};

#[derive(Clone, Copy, Debug)]
pub struct Census {
    /// From the culture's first.
    pub step: usize,
    pub time: f64,
    pub count: f64,
}

pub struct CountSeries(pub Vec<Census>);

impl CountSeries {
    /// One stage of one culture, within the times that are chosen. Of two censuses in one step, the
    /// first is kept.
    pub fn of(dataset: &Dataset, culture: usize, stage: usize, settings: &Settings) -> Self {
        let span = settings.from.unwrap_or(f64::MIN)..=settings.to.unwrap_or(f64::MAX);
        let rows = dataset.rows_of(culture);
        let origin = dataset.times[rows.start];
        let census = |row: usize| {
            let time = Some(dataset.times[row]).filter(|time| span.contains(time))?;
            let step = ((time - origin) / dataset.timing.mean_step()).round() as usize;
            Some(Census { step, time, count: dataset.numbers[stage].values[row]? })
        };
        let mut censuses: Vec<_> = rows.filter_map(census).collect();
        censuses.dedup_by_key(|census| census.step);
        Self(censuses)
    }

    /// Pairs make no series.
    pub fn chosen(dataset: &Dataset, model: &ModelKind, settings: &Settings) -> Vec<Self> {
        let list = settings.cultures.as_deref().unwrap_or(ALL);
        let chosen = CultureSelection::new(dataset, model.spec(), settings)
            .and_then(|selection| selection.select(list))
            .unwrap_or_default();
        let cultures = (0..chosen.len()).filter(|&c| chosen[c] && dataset.shape != Shape::Pairs);
        let all = cultures.map(|culture| Self::of(dataset, culture, 0, settings));
        all.filter(|series| !series.0.is_empty()).collect()
    }

    /// Steps from its first census to its last, and one.
    pub fn span(&self) -> usize {
        self.0.first().zip(self.0.last()).map_or(0, |(first, last)| last.step - first.step + 1)
    }

    pub fn counts(&self) -> impl Iterator<Item = f64> + Clone {
        self.0.iter().map(|census| census.count)
    }
}
