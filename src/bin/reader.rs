//! The Web Worker that reads files. It loads only when one is opened.

fn main() {
    #[cfg(target_arch = "wasm32")]
    beetlelab::worker::start_reader();
}
