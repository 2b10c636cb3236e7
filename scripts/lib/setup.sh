# Sourced by the scripts beside this folder. Installs what is missing, saying so, and sets PATH.
# Tools go to $PREPAY_CACHE (default ~/.cache/prepay), outside the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

WASM=wasm32-unknown-unknown
cache=${PREPAY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prepay}
PATH=$cache/tools/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin

say() { echo "prepay: $*" >&2; }
die() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null; }
source scripts/lib/tools.sh

apt_install() {
  has apt-get || die "please install $* with your system's package manager, then run this again"
  say "installing Debian packages: $*"
  local sudo=""
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

rustup_works() {
  has rustup && rustup which rustc >/dev/null 2>&1 || return 1
  local installed
  installed=$(rustup component list --installed)
  grep -q "^rust-std-$WASM" <<<"$installed" && grep -q ^clippy <<<"$installed" && grep -q ^rustfmt <<<"$installed" && return
  # An earlier run has found that it does not.
  [ ! -e "$cache/rust/built-for" ] || return 1
  say "installing the $WASM target, Clippy and rustfmt with rustup"
  rustup target add $WASM && rustup component add clippy rustfmt
}

need_rust() {
  has cc || apt_install build-essential
  if [ "${PREPAY_TOOLCHAIN:-}" = debian ] || ! rustup_works; then
    has apt-get || die "please install Rust with rustup (https://rustup.rs), then run this again"
    source scripts/lib/debian-rust.sh
    PATH=$cache/rust/bin:$PATH
  fi
}

need_node() {
  has node && has npm || apt_install nodejs npm
  if ! node -e 'const [a, b] = process.versions.node.split("."); process.exit(a > 20 || (a == 20 && b >= 19) ? 0 : 1)'; then
    [ -x "$cache/node/node_modules/.bin/node" ] || { say "installing Node.js 22 into $cache/node"; npm install --silent --prefix "$cache/node" node@22; }
    PATH=$cache/node/node_modules/.bin:$PATH
  fi
  if ! cmp -s package-lock.json node_modules/.installed; then
    say "installing the npm packages in package.json into node_modules"
    npm ci --silent
    cp package-lock.json node_modules/.installed
  fi
}

need_build_tools() {
  need_rust
  need_node
  need_trunk
  need_wasm_bindgen
}

# Trunk runs offline, and panic messages should not carry the builder's paths.
prepare_trunk() {
  cargo fetch --locked --quiet
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo"
  unset NO_COLOR
}

# Writes the site to dist/, without the type declarations, which take a build of the command line.
build_site() {
  need_build_tools
  prepare_trunk
  say "building the page (a few minutes the first time)"
  PREPAY_ASSEMBLES=1 trunk build --log warn
  node scripts/lib/assemble.js
}

# Sets CHROMIUM to a browser's path, unless it is set.
need_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome; do
    if has "$name"; then CHROMIUM=$(command -v "$name"); export CHROMIUM; return; fi
  done
  apt_install chromium fonts-liberation
  CHROMIUM=$(command -v chromium)
  export CHROMIUM
}

# Sets FIREFOX likewise. WebKitGTK has no headless mode, so it gets a virtual screen.
need_other_browsers() {
  has WebKitWebDriver && has xvfb-run || apt_install webkit2gtk-driver xvfb xauth
  has "${FIREFOX:-}" || has firefox-esr || has firefox || apt_install firefox-esr
  FIREFOX=$(command -v "${FIREFOX:-}" || command -v firefox-esr || command -v firefox)
  export FIREFOX
}
