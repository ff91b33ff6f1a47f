# Finds the cross toolchain, QEMU and Python tools, and installs what is missing. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lotwise
cross_targets=(thumbv7em-none-eabihf thumbv6m-none-eabi riscv32imac-unknown-none-elf)
export PATH="$PATH:$tools/bin"

have() { command -v "$1" >/dev/null; }

fail() {
    echo "error: $*" >&2
    exit 1
}

source "$root/tests/scripts/packages.sh"

need_host_compilers() {
    have cargo || fail "Rust is missing; install it with rustup"
    have size || get_packages binutils
    have cc || get_packages gcc libc6-dev
    have cc || fail "Rust needs a linker, and adding one would upgrade the system; please install gcc"
}

need_qemu() {
    have qemu-system-arm && have qemu-system-riscv32 && return
    local packages=(qemu-system-arm qemu-system-misc)
    refresh_package_lists "${packages[@]}"
    # Later releases of Debian give RISC-V a package of its own.
    if apt-cache show qemu-system-riscv 2>/dev/null | grep -q ^Version; then
        packages+=(qemu-system-riscv)
    fi
    get_packages "${packages[@]}"
}

# CROSS_RUST=debian picks Debian's compiler even where rustup has the targets.
have_rustup_targets() {
    local target
    [ "${CROSS_RUST:-}" != debian ] || return 1
    for target in "${cross_targets[@]}"; do
        [ -d "$(rustc --print target-libdir --target "$target")" ] || return 1
    done
}

# Prints the path of one of the programs of Debian's Rust, which may have been unpacked privately.
debian_rust() {
    if [ -x "$unpacked/usr/bin/$1" ]; then echo "$tools/bin/$1"; else echo "/usr/bin/$1"; fi
}

have_debian_rust() {
    local program
    for program in rustc cargo cargo-clippy; do [ -x "$(debian_rust $program)" ] || return 1; done
    [ -d "$("$(debian_rust rustc)" --print sysroot)/lib/rustlib/src/rust/library" ]
}

need_cross_compiler() {
    have_rustup_targets && return
    have_debian_rust && return
    [ "${CROSS_RUST:-}" != debian ] && rustup target add "${cross_targets[@]}" && return
    echo "rustup has not added the targets, so Debian's compiler will build them" >&2
    get_packages rustc-web cargo-web rust-web-src rust-web-clippy
}

# Runs a cargo command for a microcontroller. The output goes to $cross_output.
cross_cargo() {
    need_cross_compiler
    if have_rustup_targets; then
        CARGO_TARGET_DIR=$cross_output cargo "$@"
        return
    fi
    # Debian's compiler builds `core` from source, and borrows rustup's linker.
    local command=$1
    shift
    local cargo=("$(debian_rust cargo)" "$command")
    if [ "$command" = clippy ]; then cargo=("$(debian_rust cargo-clippy)" clippy); fi
    PATH="$(rustc --print target-libdir)/../bin:$PATH" CARGO_TARGET_DIR=$cross_output \
        CARGO=$(debian_rust cargo) RUSTC=$(debian_rust rustc) RUSTDOC=$(debian_rust rustdoc) \
        RUSTC_BOOTSTRAP=1 "${cargo[@]}" -Zbuild-std=core "$@"
}
cross_output=$root/target/cross${CROSS_RUST:+-$CROSS_RUST}

need_defmt_print() {
    have defmt-print || cargo install --quiet --debug --locked --root "$tools" defmt-print
}

# One Clang compiles C and C++ for the host and for all three microcontrollers.
need_c_tools() {
    local program missing=()
    for program in clang cmake make; do have $program || missing+=("$program"); done
    [ ${#missing[@]} = 0 ] || get_packages "${missing[@]}"
}

# Prints the path of cbindgen. Versions lay a header out differently, so this one is private.
pinned_cbindgen() {
    local version=0.29.4 program=$tools/bin/cbindgen
    [ "$("$program" --version 2>/dev/null)" = "cbindgen $version" ] ||
        CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root "$tools" \
            "cbindgen@$version" || fail "cbindgen $version could not be installed"
    echo "$program"
}

# Puts the packages of a requirements file in a private environment, and that on the PATH.
need_python() {
    local environment=$tools/python stamp=$tools/python/$(basename "$1")
    have python3 || get_packages python3
    [ -x "$environment/bin/pip" ] || python3 -m venv "$environment" || {
        # Debian's Python comes without pip, which can install itself from its wheel.
        get_packages python3-pip-whl
        local wheel=(/usr/share/python-wheels/pip-*.whl)
        python3 -m venv --without-pip "$environment"
        "$environment/bin/python" "${wheel[0]}/pip" install --quiet "${wheel[0]}"
    }
    cmp -s "$1" "$stamp" || { "$environment/bin/pip" install --quiet -r "$1" && cp "$1" "$stamp"; }
    PATH="$environment/bin:$PATH"
}

# Runs a program for `target` under QEMU, with one instruction to a nanosecond.
emulate() {
    local target=$1 program=$2 machine
    shift 2
    need_qemu
    case $target in
    thumbv7em-*) machine=(qemu-system-arm -M mps2-an386) ;;
    thumbv6m-*) machine=(qemu-system-arm -M microbit) ;;
    riscv32*) machine=(qemu-system-riscv32 -M virt -bios none) ;;
    *) fail "no QEMU machine is known for $target" ;;
    esac
    timeout 300 "${machine[@]}" -display none -monitor none -serial none -icount shift=0 \
        -semihosting-config enable=on,target=native -kernel "$program" "$@"
}

# Names the program to test in $LOTWISE, and builds it unless that is set already.
need_lotwise() {
    [ -z "${LOTWISE:-}" ] || return 0
    (cd "$root" && cargo build --quiet --locked --profile test --bin lotwise)
    export LOTWISE=${CARGO_TARGET_DIR:-$root/target}/debug/lotwise
}
