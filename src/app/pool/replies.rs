//! The replies to slow jobs, kept while the page is open so that coming back to a view is no wait.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hasher};

/// Past this the oldest go.
const MOST_BYTES: usize = 16 << 20;

#[derive(Default)]
struct Kept {
    replies: VecDeque<(Digest, Vec<u8>)>,
    bytes: usize,
}

thread_local! {
    static KEPT: RefCell<Kept> = RefCell::default();
}

/// Stands for a request. The same request always gets the same reply.
#[derive(Clone, Copy, PartialEq)]
pub struct Digest(u64);

impl Digest {
    pub fn of(request: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(request);
        Self(hasher.finish())
    }

    pub fn reply(self) -> Option<Vec<u8>> {
        KEPT.with_borrow(|kept| {
            kept.replies.iter().find(|(digest, _)| *digest == self).map(|(_, reply)| reply.clone())
        })
    }

    pub fn keep(self, reply: &[u8]) {
        KEPT.with_borrow_mut(|kept| {
            kept.replies.push_back((self, reply.into()));
            kept.bytes += reply.len();
            while kept.bytes > MOST_BYTES
                && let Some((_, oldest)) = kept.replies.pop_front()
            {
                kept.bytes -= oldest.len();
            }
        });
    }
}
