# Builds the firmware, and finds or installs the tools for that. Source it.

source "$(dirname "${BASH_SOURCE[0]}")/../tests/scripts/tools.sh"

# Builds the binary of that name with any further flags for cargo, and prints its path.
build_firmware() {
    local name=$1
    shift
    (cd "$root/firmware-example" && cross_cargo build --quiet --release --locked --bin "$name" "$@") >&2 &&
        echo "$cross_output/thumbv6m-none-eabi/release/$name"
}
