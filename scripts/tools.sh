# shellcheck shell=bash
# Installs Trunk and wasm-bindgen into the cache: ready built where that can be had, else from source.

TRUNK=0.21.14
BINDGEN="$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)"
# Where the makers publish. A mirror may stand in, since every archive is checked.
RELEASES="${BEETLELAB_RELEASES:-https://github.com}"

# The makers' archive of this tool for this machine, and its SHA-256. A new version needs new lines.
pinned_archive() {
  case "$1 $2 $(uname -sm)" in
    "trunk 0.21.14 Linux x86_64")
      echo trunk-rs/trunk/releases/download/v0.21.14/trunk-x86_64-unknown-linux-gnu.tar.gz \
        f2b4680cd239693a646a2795e4633c625328d7b2a044fbe749fa3a2fe9e7036b
      ;;
    "wasm-bindgen 0.2.130 Linux x86_64")
      echo "wasm-bindgen/wasm-bindgen/releases/download/$2/$1-$2-x86_64-unknown-linux-musl.tar.gz" \
        9687f3bb551b9f66f37ed32a40d7913a00f7962db653054e56857bc306c3227f
      ;;
  esac
}

# is_installed TOOL VERSION. A program that needs a newer system does not start, and so is not.
is_installed() { [ "$("$1" --version 2>/dev/null | cut -d ' ' -f 1,2)" = "$1 $2" ]; }

# from_conda_forge TOOL VERSION. The client checks the package against the channel's SHA-256.
from_conda_forge() {
  local client prefix="$CACHE/conda/$1"
  client="$(command -v micromamba || command -v mamba || command -v conda)" || return 1
  rm -rf "$prefix"
  "$client" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge \
    "$1==$2" >/dev/null 2>&1 || return 1
  ln -sf "$prefix/bin/$1" "$CACHE/tools/bin/$1"
}

# from_makers TOOL VERSION
from_makers() (
  read -r path checksum <<<"$(pinned_archive "$1" "$2")"
  [ -n "$path" ] || return 1
  folder="$(mktemp -d)"
  trap 'rm -rf "$folder"' EXIT
  curl --silent --fail --location --connect-timeout 10 --max-time 300 \
    --output "$folder/archive" "$RELEASES/$path" || return 1
  if ! echo "$checksum  $folder/archive" | sha256sum --check --status; then
    say "the download of $1 does not have its pinned checksum, so it is not used"
    return 1
  fi
  tar -xzf "$folder/archive" -C "$folder" || return 1
  install "$(find "$folder" -type f -name "$1")" "$CACHE/tools/bin/$1"
)

# install_tool TOOL VERSION SOURCES CARGO-INSTALL-ARGUMENT...
install_tool() {
  local tool="$1" version="$2" sources="$3" source
  shift 3
  ! is_installed "$tool" "$version" || return 0
  mkdir -p "$CACHE/tools/bin"
  say "installing $tool $version into $CACHE/tools"
  for source in $sources; do
    if "$source" "$tool" "$version" && hash -r && is_installed "$tool" "$version"; then return 0; fi
    rm -f "$CACHE/tools/bin/$tool"
  done
  say "no ready-built $tool is within reach, so building it (a few minutes, once)"
  # Unoptimised, because that builds three times as fast, and the tool runs for only seconds.
  CARGO_PROFILE_DEV_DEBUG=false \
    cargo install --quiet --force --debug --root "$CACHE/tools" --version "$version" "$@"
  hash -r
}

install_tools() {
  install_tool trunk "$TRUNK" "from_conda_forge from_makers" --locked trunk
  install_tool wasm-bindgen "$BINDGEN" from_makers --bin wasm-bindgen wasm-bindgen-cli
}
