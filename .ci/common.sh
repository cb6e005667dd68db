# What `release` and `windows` share. They need Debian 12 or its like on x86-64, and run from the project's folder.

WINDOWS=x86_64-pc-windows-gnu
TARGET=${CARGO_TARGET_DIR:-$PWD/target}

fail() {
  echo "$0: $*" >&2
  exit 1
}

# Installs those of some Debian packages that are missing.
need() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Runs a cargo command for Windows. Without `rustup target add x86_64-pc-windows-gnu`, it takes Debian's Rust, which has
# the sources of the standard library, and builds that too.
windows_cargo() {
  local command=$1
  shift
  need build-essential gcc-mingw-w64-x86-64
  if [[ -d $(rustc --print sysroot)/lib/rustlib/$WINDOWS ]]; then
    cargo "$command" --locked --target "$WINDOWS" --target-dir "$TARGET/windows" "$@"
  else
    need rustc-web cargo-web rust-web-src
    PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 \
      cargo "$command" --locked -Zbuild-std --target "$WINDOWS" --target-dir "$TARGET/windows" "$@"
  fi
}

# With random addresses, about one start of Debian's Wine in a thousand finds a place that it needs taken, and fails.
WINE='setarch -R wine'

# Makes a Windows of its own in $SCRATCH, for $WINE to run programs in.
start_wine() {
  need gcc-mingw-w64-x86-64 wine wine64
  export WINEPREFIX=$SCRATCH/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LANG=C.UTF-8
  unset DISPLAY WAYLAND_DISPLAY LC_ALL LC_MESSAGES
  mkdir -p "$WINEPREFIX"
  HOME=$SCRATCH $WINE wineboot --init >/dev/null 2>&1
  x86_64-w64-mingw32-gcc -shared -O1 -Wall -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" .ci/wine.c
}

clean_up() {
  [[ ! -d $SCRATCH/wine ]] || WINEPREFIX=$SCRATCH/wine wineserver --kill || true
  [[ ! -S $SCRATCH/tmux ]] || tmux -S "$SCRATCH/tmux" kill-server 2>/dev/null || true
  rm -rf "$SCRATCH"
}

SCRATCH=$(mktemp -d)
trap clean_up EXIT
