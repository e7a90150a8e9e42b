//! The model panel, which the views share: equations, parameters and noise.

pub mod model_editor;
pub mod model_panel;
pub mod noise_panel;
pub mod parameter_slider;
