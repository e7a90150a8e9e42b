//! Tests of the engine, by topic. Expected values come from the papers, from analysis, or from an
//! independent NumPy program, and are asserted to one unit of their last digit.

#[macro_use]
mod support;

mod anatomy;
mod attractors;
mod beside_the_model;
mod bifurcations;
mod custom;
mod ecology;
mod exp;
mod fits;
mod handing_in;
mod import_calendars;
mod import_cases;
mod import_doubts;
mod import_faults;
mod import_files;
mod import_layouts;
mod import_resaved;
mod import_shapes;
mod import_workbooks;
mod inference;
mod labels;
mod lessons;
mod links;
mod models;
mod noise;
mod notation;
mod papers;
mod parameter_map;
mod phase_shifts;
mod reproducibility;
mod search;
mod sorting;
mod state_space;
mod state_space_checks;
mod stochastic;
mod storage;
mod sweep;
mod text;
mod transitions;
mod typed_fits;
mod verdict;
mod whole_counts;
