# Sourced by setup.sh. Installs a tool into $cache/tools from the quickest source that this machine can reach.

TRUNK_VERSION=0.21.14
BINDGEN_VERSION=0.2.130
ACTIONLINT_VERSION=1.7.12
# A mirror of the makers' releases may stand in for GitHub.
releases=${PREPAY_RELEASES:-https://github.com}

# has_version COMMAND VERSION
has_version() {
  hash -r
  [[ " $("$1" --version 2>/dev/null) " == *" $2 "* ]]
}

# This machine as the makers' archives name it.
platform() {
  local processor
  processor=$(uname -m)
  [ "$processor" != arm64 ] || processor=aarch64
  if [ "$(uname -s)" = Darwin ]; then echo "$processor-apple-darwin"; else echo "$processor-unknown-linux-musl"; fi
}

sha256() { if has sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi; }

# from_release COMMAND VERSION ARCHIVE_URL CHECKSUM_URL
from_release() (
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  download() { curl --fail --silent --location --connect-timeout 10 --max-time 300 --output "$work/$1" "$2"; }
  has curl && download checksum "$4" && download archive "$3" || return
  if [ "$(sha256 "$work/archive" | head -c 64)" != "$(head -c 64 "$work/checksum")" ]; then
    say "$3 does not match its checksum, and is not used"
    return 1
  fi
  tar -xzf "$work/archive" -C "$work" || return
  program=$(find "$work" -type f -name "$1" | head -n 1)
  has_version "$program" "$2" || return
  say "installing $1 $2 from its makers' release into $cache/tools"
  mkdir -p "$cache/tools/bin" && rm -f "$cache/tools/bin/$1" && mv "$program" "$cache/tools/bin/$1"
)

# from_conda_forge COMMAND VERSION
from_conda_forge() {
  has micromamba || return
  say "installing $1 $2 from conda-forge into $cache/tools"
  micromamba create --yes --quiet --prefix "$cache/tools/$1" --override-channels --channel conda-forge "$1=$2" >/dev/null &&
    mkdir -p "$cache/tools/bin" && ln -sf "../$1/bin/$1" "$cache/tools/bin/$1"
}

# from_source COMMAND VERSION CRATE. A tool runs for seconds, so optimising it would cost more than it saves.
from_source() (
  say "compiling $1 $2 into $cache/tools, since no built one can be had (a minute or a few, once)"
  export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=256
  install=(cargo install --quiet --force --root "$cache/tools" --bin "$1" --version "$2" "$3")
  # The newest dependencies may need a newer compiler, but a mirror may lack those that the makers have locked.
  "${install[@]}" --locked 2>/dev/null || "${install[@]}"
)

need_trunk() {
  local tool=(trunk "$TRUNK_VERSION") archive
  archive=$releases/trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$(platform).tar.gz
  has_version "${tool[@]}" || from_release "${tool[@]}" "$archive" "$archive.sha256" ||
    from_conda_forge "${tool[@]}" || from_source "${tool[@]}" trunk
  hash -r
}

# conda-forge does not package it.
need_wasm_bindgen() {
  local tool=(wasm-bindgen "$BINDGEN_VERSION") archive
  archive=$releases/wasm-bindgen/wasm-bindgen/releases/download/$BINDGEN_VERSION/wasm-bindgen-$BINDGEN_VERSION-$(platform).tar.gz
  has_version "${tool[@]}" || from_release "${tool[@]}" "$archive" "$archive.sha256sum" ||
    from_source "${tool[@]}" wasm-bindgen-cli
  hash -r
}

# Fails where there is neither actionlint nor micromamba. Debian does not package it.
need_actionlint() { has actionlint || from_conda_forge actionlint $ACTIONLINT_VERSION; }
