//! How are the user's things listed, deleted and brought back?

pub mod bin;
pub mod list;
