# Sourced from the package's root. Puts a Rust toolchain that is new enough first on PATH and
# names its directory in rust_bin, or stops and says what to install.

rust_needed=$(sed -n 's/^rust-version *= *"\([0-9.]*\)".*/\1/p' src/rust/Cargo.toml)

# Prints the version of the tool at $1, or nothing if it does not run.
rust_version() {
  "$1" --version 2>/dev/null | sed -n 's/^[a-z]* \([0-9][0-9.]*\).*/\1/p'
}

rust_is_new_enough() {
  echo "$1 $rust_needed" | awk 'NF == 2 {
    split($1, have, "."); split($2, need, ".")
    for (i = 1; i <= 3; i++) if (have[i] + 0 != need[i] + 0) { ok = have[i] + 0 > need[i] + 0; exit }
    ok = 1
  } END { exit !ok }'
}

rust_stop() {
  printf '%s\n' "" "------------------------- burrlife needs Rust -------------------------" "$@" \
    "-----------------------------------------------------------------------" "" >&2
  exit 1
}

# RStudio and other desktop programs often start without rustup's directory on PATH. R for Windows
# also moves HOME away from the user's profile.
rust_bin=
rust_old=
for dir in "$(dirname "$(command -v cargo || echo /none/cargo)")" \
  "${CARGO_HOME:-/none}/bin" "${HOME:-/none}/.cargo/bin" "${USERPROFILE:-/none}/.cargo/bin"; do
  dir=$(cd "$dir" 2>/dev/null && pwd) || continue
  cargo_has=$(rust_version "$dir/cargo")
  rustc_has=$(PATH="$dir:$PATH" && rust_version rustc)
  if rust_is_new_enough "$cargo_has" && rust_is_new_enough "$rustc_has"; then
    rust_bin=$dir
    break
  elif [ -n "$cargo_has" ] && [ -n "$rustc_has" ]; then
    rust_old="rustc $rustc_has and cargo $cargo_has in $dir"
  fi
done

if [ -z "$rust_bin" ] && [ -n "$rust_old" ]; then
  rust_stop "Found $rust_old, but Rust $rust_needed or newer is needed." \
    "Run 'rustup update stable', or install rustup from https://rustup.rs if this Rust" \
    "came with the system. Then install burrlife again."
elif [ -z "$rust_bin" ]; then
  rust_stop "Found no working cargo and rustc on PATH or in ~/.cargo/bin." \
    "Install Rust $rust_needed or newer from https://rustup.rs (if rustup is there already, run" \
    "'rustup default stable'). Then install burrlife again."
fi

PATH="$rust_bin:$PATH"
export PATH
