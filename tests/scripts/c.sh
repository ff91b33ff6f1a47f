# Builds the C library, and C programs that use it, for a target or for `host`. Source it.

source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

ffi=$root/core/ffi
strict=(-Wall -Wextra -pedantic -Werror)

# Builds the library, and sets `library`, `archive`, `compiler`, `compile_flags` and `link_flags`.
prepare_c() {
    local target=$1 build=(build --quiet --release --locked --manifest-path "$ffi/Cargo.toml")
    need_c_tools
    if [ "$target" = host ]; then
        cargo "${build[@]}" --target-dir "$root/target/c"
        seal "$root/target/c/release"
        compiler=cc compile_flags=() link_flags=()
        return
    fi
    cross_cargo "${build[@]}" --target "$target"
    seal "$cross_output/$target/release"
    compiler=clang

    local rom=0 ram=0x20000000
    case $target in
    thumbv7em-*) compile_flags=(--target="$target" -mcpu=cortex-m4 -mfloat-abi=hard) ;;
    # GCC for Arm has short enums, and the header must not mind.
    thumbv6m-*) compile_flags=(--target="$target" -fshort-enums) ;;
    riscv32*) compile_flags=(--target=riscv32-none-elf -march=rv32imac -mno-relax) rom=0x80000000 ram=0x80100000 ;;
    esac
    compile_flags+=(-ffreestanding)
    # Rust's own linker serves all three.
    link_flags=(-nostdlib "--ld-path=$(rustc --print target-libdir)/../bin/gcc-ld/ld.lld"
        "-Wl,--defsym=rom=$rom,--defsym=ram=$ram" "-T$ffi/tests/board.ld" "$ffi/tests/start.c")
    # No C library is installed for the chips, so Rust's memcpy and the like stand in for one.
    local runtime=$cross_output/$target/release/libruntime.a
    cp "$archive" "$runtime"
    ar t "$archive" | grep ^lotwise | xargs ar dS "$runtime"
    link_flags+=("$runtime")
}

seal() {
    "$ffi/seal" "$1"
    library=$1/lotwise.o archive=$1/liblotwise_ffi.a
}

run_c() { if [ "$1" = host ]; then "$2"; else emulate "$1" "$2" 2>&1; fi; }
