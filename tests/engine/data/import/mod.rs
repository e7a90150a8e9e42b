//! Reading files.

mod calendars;
mod cases;
mod doubts;
mod faults;
mod files;
mod layouts;
mod resaved;
mod shapes;
mod workbooks;
