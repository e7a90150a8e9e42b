//! The small Web Worker that the first chart waits for. It runs a model, and no more.

fn main() {
    #[cfg(target_arch = "wasm32")]
    beetlelab::worker::start_runner();
}
