//! The Web Worker that does the analyses.

fn main() {
    #[cfg(target_arch = "wasm32")]
    beetlelab::worker::start_engine();
}
