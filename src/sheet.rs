//! A table of results that the page, the report and CSV files all draw from.

use serde::{Deserialize, Serialize};

use crate::text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    Text(String),
    /// Text long enough to wrap.
    Prose(String),
    /// A person's own words, which wrap and are never typeset.
    Quoted(String),
    /// A URL of this app.
    Link(String),
    /// A parameter's name, to be typeset.
    Symbol(String),
    /// Shown as `text`, and exported with all its digits.
    Number {
        value: f64,
        text: String,
        flagged: bool,
        /// How deeply it is coloured, from 0 to 1.
        shade: f64,
    },
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    fn number(value: impl Into<Option<f64>>, show: impl Fn(f64) -> String) -> Self {
        match value.into().filter(|value| !value.is_nan()) {
            Some(value) => Self::Number { value, text: show(value), flagged: false, shade: 0.0 },
            None => Self::text("–"),
        }
    }

    pub fn significant(value: impl Into<Option<f64>>, digits: usize) -> Self {
        Self::number(value, |value| text::significant(value, digits))
    }

    pub fn decimals(value: impl Into<Option<f64>>, places: usize) -> Self {
        Self::number(value, |value| text::decimals(value, places))
    }

    pub fn count(count: impl TryInto<u64>) -> Self {
        let count = count.try_into().unwrap_or(0);
        Self::number(count as f64, |_| text::grouped(count))
    }

    pub fn percent(share: f64) -> Self {
        Self::number(share, text::percent)
    }

    pub fn p_value(p: impl Into<Option<f64>>) -> Self {
        let p = p.into();
        Self::number(p, text::p_value).flag(p.is_some_and(|p| p < 0.05))
    }

    pub fn flag(mut self, is_flagged: bool) -> Self {
        if let Self::Number { flagged, .. } = &mut self {
            *flagged = is_flagged;
        }
        self
    }

    pub fn shade(mut self, depth: f64) -> Self {
        if let Self::Number { shade, .. } = &mut self {
            *shade = depth;
        }
        self
    }

    fn exported(&self) -> String {
        match self {
            Self::Number { value, .. } => text::exact(*value),
            Self::Text(text) if text == "–" => String::new(),
            Self::Text(text)
            | Self::Prose(text)
            | Self::Symbol(text)
            | Self::Quoted(text)
            | Self::Link(text) => text.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    pub caption: String,
}

impl Sheet {
    pub fn new<H: ToString>(
        title: &str,
        header: impl IntoIterator<Item = H>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        let header = header.into_iter().map(|heading| heading.to_string()).collect();
        Self {
            title: title.into(),
            header,
            rows: rows.into_iter().collect(),
            caption: String::new(),
        }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// "Residuals by culture" as "residuals-by-culture.csv".
    pub fn file_name(&self) -> String {
        format!("{}.csv", text::file_stem(&self.title))
    }

    pub fn to_csv(&self) -> String {
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::exported).collect());
        crate::data::export::csv(std::iter::once(self.header.clone()).chain(rows))
    }
}
