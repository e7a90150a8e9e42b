//! Parts that several views share.

pub mod axis_controls;
pub mod card;
pub mod culture;
pub mod editor;
pub mod elsewhere;
pub mod fields;
pub mod finding;
pub mod here;
pub mod landmarks;
pub mod masthead;
pub mod model_panel;
pub mod noise_panel;
pub mod notices;
pub mod parameter_plot;
pub mod parameter_slider;
pub mod player;
pub mod selects;
pub mod share;
pub mod slider;
pub mod source;
pub mod staging;
pub mod state_space;
pub mod symbol;
pub mod table;
pub mod welcome;
