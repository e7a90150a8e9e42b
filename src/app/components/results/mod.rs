//! How is a result shown? Headlines, cards, tables and symbols.

pub mod card;
pub mod fold;
pub mod suggestions;
pub mod symbol;
pub mod table;
pub mod terms;
pub mod view_heading;
