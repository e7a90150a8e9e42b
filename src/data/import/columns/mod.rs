//! What does each column mean? Names and values are weighed together.

pub mod count_evidence;
pub mod culture_columns;
pub mod culture_series;
pub mod doubts;
pub mod guess;
pub mod layout;
pub mod name_hints;
pub mod names;
pub mod role;
pub mod spellings;
pub mod value_profile;
