//! How do the rows become censuses, once each column has a role?

pub mod assemble;
pub mod culture_index;
pub mod dataset_builder;
