# shellcheck shell=bash
# Shared by the scripts: where tools and builds live, and which compiler makes the wasm.

ROOT="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
# Outside the checkout, so that a fresh clone reuses them.
CACHE="${BEETLELAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/beetlelab}"
WASM=wasm32-unknown-unknown
export PYTHON="$CACHE/python/bin/python"
export PATH="$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH:$HOME/.cargo/bin"
export CARGO_TARGET_DIR="$CACHE/target-native"
cd "$ROOT" || exit 1

has() { command -v "$1" >/dev/null 2>&1; }

# BEETLELAB_TOOLCHAIN=debian takes the other route even where this one is open.
uses_rustup() {
  [ "${BEETLELAB_TOOLCHAIN:-}" != debian ] && has rustc &&
    [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM/lib" ]
}

has_debian_wasm() {
  has wasm-ld-22 && [ -x /usr/bin/cargo-clippy ] &&
    [ -e "$(/usr/bin/rustc --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/std" ]
}

# Runs a command with a compiler that can build for the browser. Debian ships no recent wasm
# standard library, so on that route Cargo builds one from source.
with_wasm() {
  if uses_rustup; then
    CARGO_TARGET_DIR="$CACHE/target-wasm" "$@"
    return
  fi
  mkdir -p "$CACHE/debian-bin"
  for tool in cargo rustc cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$CACHE/debian-bin/$tool"
  done
  PATH="$CACHE/debian-bin:$PATH" \
    RUSTC_BOOTSTRAP=1 \
    CARGO_UNSTABLE_BUILD_STD=std,panic_abort \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
    CARGO_TARGET_DIR="$CACHE/target-wasm-debian" \
    "$@"
}
