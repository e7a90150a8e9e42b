//! Which parameter values fit best? The optimiser, and the starts that it is given.

pub mod frequency_scan;
pub mod guesses;
pub mod identifiability;
pub mod levenberg_marquardt;
pub mod log_parameters;
pub mod model_choice;
pub mod modes;
pub mod multistart;
pub mod noise_forms;
pub mod variant_choice;
