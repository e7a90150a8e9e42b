//! The inside of a Web Worker: bytes in, one job run, bytes out.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::jobs;

pub fn start_engine() {
    listen(jobs::serve_engine);
}

pub fn start_reader() {
    listen(jobs::serve_reader);
}

fn listen(serve: fn(Vec<u8>) -> Vec<u8>) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let replier = scope.clone();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let reply = Uint8Array::from(&serve(Uint8Array::new(&event.data()).to_vec())[..]);
        replier.post_message_with_transfer(&reply, &Array::of1(&reply.buffer())).unwrap_throw();
    });
    scope.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    // A job sent before now would have been dropped, so the page waits for this.
    scope.post_message(&"ready".into()).unwrap_throw();
}
