#!/bin/sh
# Builds the page into a folder of static files:  src/web/build.sh FOLDER
set -eu

if [ $# -ne 1 ] || [ "${1#-}" != "$1" ]; then
    echo "usage: $0 FOLDER" >&2
    exit 2
fi
folder=$1
root=$(CDPATH= cd -- "$(dirname -- "$0")/../.." && pwd)
target=wasm32-unknown-unknown
work=${CARGO_TARGET_DIR:-$root/target}/page
# Parsing recurses on nesting. With this much, the browser's own stack gives out first.
stack_bytes=16777216

# The arguments are a cargo command, with what it needs for the target.
compile() {
    "$@" --manifest-path "$root/Cargo.toml" --target-dir "$work" --locked \
        --lib --crate-type cdylib --no-default-features --features web \
        --profile page --target $target -- -C link-arg=-zstack-size=$stack_bytes
}

if [ -d "$(rustc --print target-libdir --target $target 2>/dev/null)" ]; then
    compile cargo rustc
elif [ -x /usr/bin/cargo ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
    # Debian's Rust comes with the standard library's source, but with no linker for the target.
    linker=$(rustc --print target-libdir)/../bin/rust-lld
    compile env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$linker" \
        /usr/bin/cargo rustc -Zbuild-std=std,panic_abort
else
    echo "error: Rust's $target target is not installed" >&2
    echo "help: run \`rustup target add $target\`, or install Debian's rustc-web, cargo-web and rust-web-src" >&2
    exit 2
fi

mkdir -p -- "$folder"
cp -- "$root"/src/web/static/* "$work/$target/page/tyrecon.wasm" "$folder"
chmod a-x -- "$folder/tyrecon.wasm"
echo "The page is in $folder. To try it: python3 -m http.server --bind 127.0.0.1 --directory $folder"
