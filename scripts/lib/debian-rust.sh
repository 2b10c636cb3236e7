# Sourced by setup.sh where rustup cannot add the WebAssembly target: builds a toolchain that has
# it in $cache/rust, from Debian 12's packages alone.

debian_packages=(rustc-web rust-web-src cargo-web rust-web-clippy rustfmt-web rust-web-llvm lld-22)
dpkg -s "${debian_packages[@]}" >/dev/null 2>&1 || apt_install "${debian_packages[@]}"

build_debian_sysroot() (
  dir=$cache/rust
  sysroot=$dir/sysroot
  say "compiling the standard library for $WASM into $dir (a minute, once)"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  mkdir "$work/src"
  touch "$work/src/lib.rs"
  printf '[package]\nname = "placeholder"\nedition = "2021"\n' >"$work/Cargo.toml"
  cd "$work"
  # Without embedded bitcode, `lto = true` fails.
  PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes \
    /usr/bin/cargo build --quiet --release --target-dir target --target $WASM -Zbuild-std=std,panic_abort,test

  host=$(/usr/bin/rustc --print host-tuple)
  rm -rf "$sysroot"
  mkdir -p "$sysroot/lib/rustlib/$WASM/lib" "$dir/bin"
  ln -s "/usr/lib/rustlib/$host" "$sysroot/lib/rustlib/$host"
  cp "target/$WASM/release/deps/"*.{rlib,rmeta} "$sysroot/lib/rustlib/$WASM/lib/"
  rm "$sysroot/lib/rustlib/$WASM/lib/"libplaceholder-*

  wrap() { printf '#!/bin/sh\n%s "$@"\n' "$2" >"$dir/bin/$1" && chmod +x "$dir/bin/$1"; }
  wrap rustc "exec /usr/bin/rustc --sysroot '$sysroot'"
  wrap rustdoc "exec /usr/bin/rustdoc --sysroot '$sysroot'"
  wrap cargo-clippy "SYSROOT='$sysroot' exec /usr/bin/cargo-clippy"
  ln -sf /usr/bin/cargo /usr/bin/cargo-fmt /usr/bin/rustfmt "$dir/bin/"
  /usr/bin/rustc -V >"$dir/built-for"
)

[ "$(cat "$cache/rust/built-for" 2>/dev/null)" = "$(/usr/bin/rustc -V)" ] || build_debian_sysroot
