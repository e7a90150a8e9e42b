//! The inside of a Web Worker: bytes in, one job run, bytes out.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::jobs;

pub fn start_engine() {
    listen(jobs::serve_engine);
}

pub fn start_runner() {
    listen(jobs::serve_runner);
}

pub fn start_reader() {
    listen(jobs::serve_reader);
}

/// 48 MB.
const HEAVY_PAGES: usize = 768;

fn post(message: JsValue) {
    js_sys::global()
        .unchecked_into::<DedicatedWorkerGlobalScope>()
        .post_message(&message)
        .unwrap_throw();
}

fn listen(serve: fn(Vec<u8>) -> Vec<u8>) {
    jobs::PROGRESS.get_or_init(|| |share| post(share.into()));
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let replier = scope.clone();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let reply = Uint8Array::from(&serve(Uint8Array::new(&event.data()).to_vec())[..]);
        // WebAssembly memory never shrinks, so a worker that has used a lot asks to be replaced.
        if core::arch::wasm32::memory_size(0) > HEAVY_PAGES {
            post("heavy".into());
        }
        replier.post_message_with_transfer(&reply, &Array::of1(&reply.buffer())).unwrap_throw();
    });
    scope.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    // A job sent before now would have been dropped, so the page waits for this.
    post("ready".into());
}
