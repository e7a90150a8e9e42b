//! What the app says, and the report that it writes.

mod headlines;
mod reopening;
