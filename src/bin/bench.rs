//! Links the exports that `scripts/bench` times in the browser.

use beetlelab as _;

fn main() {}
