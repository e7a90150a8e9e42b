//! Reading files.

mod calendars;
mod cases;
mod cells;
mod doubts;
mod faults;
mod files;
mod layouts;
mod meanings;
mod renamed;
mod resaved;
mod shapes;
mod values;
mod workbooks;
