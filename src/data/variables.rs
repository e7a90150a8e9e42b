//! A dataset's columns as the state variables and parameters of a model.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::dataset::{Column, Dataset, Numbers, Shape};
use super::import::columns::name_hints::is_covariate;
use super::numbers::{Decimal, Evidence, evidence, is_missing, read};
use crate::text::{counted, listed, quoted};

/// Why the columns of a dataset cannot be the variables of a model.
#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum ColumnError {
    #[error("These data are pairs of one count, which suit only a model of one variable.")]
    Pairs,
    #[error(
        "This model looks back to earlier censuses, and these data are pairs, which have none."
    )]
    PairsHaveNoLags,
    #[error(
        "Which column holds {state}? Each state variable must be observed. The columns are {}.{}",
        listed(columns.iter().map(|column| quoted(column))),
        if *may_be_in_rows { IN_ROWS } else { "" }
    )]
    Unmatched { state: String, columns: Vec<String>, may_be_in_rows: bool },
    #[error("{} is not a column of numbers, so it cannot be {state}.", quoted(column))]
    NotNumbers { column: String, state: String },
    #[error("{name} cannot be hidden: the model’s stages are {}.", listed(stages))]
    NoSuchStage { name: String, stages: Vec<String> },
    #[error("These data have one count, but {} are not hidden.", counted(*counted_stages, "stage"))]
    TooFewHidden { counted_stages: usize },
}

const IN_ROWS: &str = " If the cultures are the variables, import the file with their column \
                       marked as the variable name.";

impl Dataset {
    /// A column of numbers by name, or one of text in which every cell is a number or missing.
    pub fn numeric(&self, is_wanted: impl Fn(&str) -> bool) -> Option<Cow<'_, Numbers>> {
        if let Some(column) = self.numbers.iter().find(|column| is_wanted(&column.name)) {
            return Some(Cow::Borrowed(&column.values));
        }
        let cells = &self.texts.iter().find(|column| is_wanted(&column.name))?.values;
        let has_commas = cells.iter().any(|cell| evidence(cell) == Evidence::Only(Decimal::Comma));
        let decimal = if has_commas { Decimal::Comma } else { Decimal::Point };
        let value = |cell| read(cell, decimal).map(Some).or(is_missing(cell).then_some(None));
        cells.iter().map(value).collect::<Option<_>>().map(Cow::Owned)
    }

    /// The columns that could be state variables, judged by their first cells.
    pub fn variable_names(&self) -> Vec<&str> {
        let is_numeric = |cell| super::numbers::is_number(cell) || is_missing(cell);
        let texts =
            self.texts.iter().filter(|column| column.values.iter().take(20).all(is_numeric));
        self.counts()
            .iter()
            .map(|column| column.name.as_str())
            .chain(texts.map(|column| column.name.as_str()))
            .collect()
    }

    /// The column for each of `states`: the one chosen, else the one of that name, else the one
    /// with that initial where the initials leave no doubt. Position counts for nothing.
    pub fn columns_for(
        &self,
        states: &[&str],
        chosen: impl Fn(&str) -> Option<String>,
    ) -> Vec<Option<String>> {
        let all = self.variable_names();
        let named = |state: &str| {
            let is_alike = |name: &&&str| heading(name).eq_ignore_ascii_case(state);
            let folded = || all.iter().filter(is_alike).find(|name| !states.contains(name));
            all.iter().find(|name| **name == state).or_else(folded).map(|&name| name.to_owned())
        };
        let mut columns: Vec<_> = states.iter().map(|s| chosen(s).or_else(|| named(s))).collect();
        let is_free = |name: &&str| !columns.iter().flatten().any(|taken| taken == name);
        let is_single = self.counts().len().min(self.shape.dimension()) == 1 || all.len() == 1;
        if let ([None], true) = (&columns[..], is_single) {
            return vec![all.first().filter(|name| !is_covariate(name)).map(|&name| name.into())];
        }
        let free: Vec<_> =
            all.iter().copied().filter(|name| is_free(name) && !is_covariate(name)).collect();
        let by_initial = |state: &str| {
            let mut alike = free.iter().filter(|name| shares_start(heading(name), state));
            alike.next().filter(|_| alike.next().is_none()).copied()
        };
        let open: Vec<_> = (0..states.len()).filter(|&i| columns[i].is_none()).collect();
        let found: Vec<_> = open.iter().filter_map(|&i| by_initial(states[i])).collect();
        // One initial by itself may be chance: N is not the nitrogen.
        if found.iter().collect::<BTreeSet<_>>().len() == open.len() && states.len() > 1 {
            open.into_iter().zip(found).for_each(|(i, name)| columns[i] = Some(name.into()));
        }
        columns
    }

    /// As it is stored: a typed-in model's variables go back to being plain columns.
    pub fn without_variables(&self) -> Cow<'_, Self> {
        if !matches!(self.shape, Shape::Variables(1..)) {
            return Cow::Borrowed(self);
        }
        let text = |column: &Column<Numbers>| Column {
            name: column.name.clone(),
            values: column
                .values
                .iter()
                .map(|value| value.map(crate::text::exact).unwrap_or_default())
                .collect(),
        };
        let texts = self.numbers.iter().map(text).chain(self.texts.iter().cloned()).collect();
        Cow::Owned(Self { shape: Shape::Variables(0), numbers: Vec::new(), texts, ..self.clone() })
    }

    /// The same rows with these columns as the counts. `None` if they already are.
    pub fn with_variables(
        &self,
        states: &[&str],
        columns: &[Option<String>],
    ) -> Result<Option<Self>, ColumnError> {
        let current =
            self.counts().iter().take(self.shape.dimension()).map(|column| Some(&column.name));
        if current.eq(columns.iter().map(Option::as_ref)) {
            return Ok(None);
        }
        if self.shape == Shape::Pairs {
            return Err(ColumnError::Pairs);
        }
        let variable = |(state, name): (&&str, &Option<String>)| {
            let name = name.as_ref().ok_or_else(|| ColumnError::Unmatched {
                state: (*state).into(),
                columns: self.variable_names().into_iter().map(String::from).collect(),
                may_be_in_rows: self.shape == Shape::Series && self.cultures.len() > 1,
            })?;
            let not_numbers =
                || ColumnError::NotNumbers { column: name.clone(), state: (*state).into() };
            let values = self.numeric(|column| column == name).ok_or_else(not_numbers)?;
            Ok::<_, ColumnError>(Column { name: name.clone(), values: values.into_owned() })
        };
        let mut numbers: Vec<_> =
            states.iter().zip(columns).map(variable).collect::<Result<_, _>>()?;
        numbers.extend_from_slice(&self.numbers[self.counts().len()..]);
        let texts = self
            .texts
            .iter()
            .filter(|column| !columns.contains(&Some(column.name.clone())))
            .cloned()
            .collect();
        Ok(Some(Self { shape: Shape::Variables(states.len()), numbers, texts, ..self.clone() }))
    }
}

/// A column's name as the file has it. The importer marks one that looks like a name of its own.
pub fn heading(column: &str) -> &str {
    column.strip_prefix("other_").unwrap_or(column)
}
/// "H" and "Hare", or "larvae" and "L".
fn shares_start(column: &str, state: &str) -> bool {
    let column = column.to_lowercase();
    let state = state.to_lowercase();
    column.starts_with(&state) || state.starts_with(&column)
}
