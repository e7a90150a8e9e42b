//! Which columns, rows and cultures of a dataset stand for what in a model?

pub mod adjacent_censuses;
pub mod culture_selection;
pub mod group_columns;
pub mod parameter_columns;
pub mod recorded_parameters;
pub mod state_columns;
