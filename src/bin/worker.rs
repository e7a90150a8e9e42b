//! The Web Worker that runs the models.

fn main() {
    #[cfg(target_arch = "wasm32")]
    beetlelab::worker::start_engine();
}
