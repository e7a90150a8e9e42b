//! Links.

mod links;
