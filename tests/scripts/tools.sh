# Finds the cross toolchain, QEMU and Python tools, and installs what is missing. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lotwise
cross_targets=(thumbv7em-none-eabihf thumbv6m-none-eabi riscv32imac-unknown-none-elf)
export PATH="$PATH:$tools/bin:$tools/qemu/usr/bin"

have() { command -v "$1" >/dev/null; }

fail() {
    echo "error: $*" >&2
    exit 1
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_install() {
    have apt-get || fail "please install: $*"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-remove --no-install-recommends "$@"
} >&2

need_host_compilers() {
    have cargo || fail "Rust is missing; install it with rustup"
    { have cc && have size; } || apt_install build-essential
}

need_qemu() {
    have qemu-system-arm && have qemu-system-riscv32 && return
    local packages=(qemu-system-arm qemu-system-misc)
    if apt-cache show qemu-system-riscv >/dev/null 2>&1; then packages+=(qemu-system-riscv); fi
    apt_install "${packages[@]}" && return
    # A newer qemu-utils conflicts with these packages. Leave it be, and unpack them privately.
    echo "unpacking QEMU into $tools/qemu" >&2
    packages+=(qemu-system-common qemu-system-data)
    # shellcheck disable=SC2046
    apt_install $(apt-cache depends "${packages[@]}" | awk '$1 == "Depends:" && $2 ~ /^lib/ { print $2 }')
    mkdir -p "$tools/qemu"
    (
        cd "$tools/qemu"
        apt-get download -qq "${packages[@]}"
        for package in *.deb; do dpkg -x "$package" . && rm "$package"; done
    ) >&2
}

have_rustup_targets() {
    local target
    for target in "${cross_targets[@]}"; do
        [ -d "$(rustc --print target-libdir --target "$target")" ] || return 1
    done
}

debian_rust() { dpkg -L rustc-web 2>/dev/null | grep '/bin/rustc$' | head -n 1; }

need_cross_compiler() {
    have_rustup_targets && return
    if dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy >/dev/null 2>&1; then return; fi
    rustup target add "${cross_targets[@]}" && return
    echo "rustup cannot add the targets, so Debian's compiler will build them" >&2
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy
}

# Runs a cargo command for a microcontroller. The output goes to $cross_output.
cross_cargo() {
    need_cross_compiler
    if have_rustup_targets; then
        CARGO_TARGET_DIR=$cross_output cargo "$@"
        return
    fi
    # Debian's compiler builds `core` from source, and borrows rustup's linker.
    local debian command=$1
    debian=$(dirname "$(debian_rust)")
    shift
    local cargo=("$debian/cargo" "$command")
    if [ "$command" = clippy ]; then cargo=("$debian/cargo-clippy" clippy); fi
    PATH="$(rustc --print target-libdir)/../bin:$PATH" CARGO_TARGET_DIR=$cross_output \
        CARGO="$debian/cargo" RUSTC="$debian/rustc" RUSTC_BOOTSTRAP=1 \
        "${cargo[@]}" -Zbuild-std=core "$@"
}
cross_output=$root/target/cross

need_defmt_print() {
    have defmt-print || cargo install --quiet --debug --locked --root "$tools" defmt-print
}

# Puts the packages of a requirements file in a private environment, and that on the PATH.
need_python() {
    local environment=$tools/python stamp=$tools/python/$(basename "$1")
    have python3 || apt_install python3
    [ -x "$environment/bin/pip" ] || python3 -m venv "$environment" ||
        { apt_install python3-venv && python3 -m venv "$environment"; }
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
