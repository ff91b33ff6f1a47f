# Gets Debian packages without upgrading or removing any that the machine has. Source it.
# It needs `$tools`, a private folder, and `fail`.

unpacked=$tools/unpacked

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Prints what apt would do for the packages, one `add|upgrade|remove NAME` to a line.
apt_plan() {
    LC_ALL=C apt-get --simulate install --no-upgrade --no-install-recommends "$@" | awk '
        $1 == "Inst" { print ($3 ~ /^\[/ ? "upgrade" : "add"), $2 }
        $1 == "Remv" || $1 == "Purg" { print "remove", $2 }'
}

planned() { awk -v action="^($1)\$" '$1 ~ action { print $2 }' <<<"$2" | xargs; }

refresh_package_lists() {
    have apt-get || fail "please install: $*"
    [ -n "${lists_are_fresh:-}" ] || as_root apt-get update -qq
    lists_are_fresh=yes
}

# Installs the packages if that only adds to the system, and unpacks them privately if not.
get_packages() {
    local plan harmed
    refresh_package_lists "$@"
    plan=$(apt_plan "$@") || fail "apt cannot provide: $*"
    harmed=$(planned 'upgrade|remove' "$plan")
    if [ -z "$harmed" ]; then
        echo "adding these system packages: $(planned add "$plan")"
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-upgrade --no-remove --no-install-recommends "$@"
        return
    fi
    echo "installing $* would upgrade or remove: $harmed"
    # The C library must match the system's loader, and of other upgrades only libraries matter.
    # shellcheck disable=SC2046
    unpack $(planned add "$plan") \
        $(planned upgrade "$plan" | xargs -n 1 | grep '^lib' | grep -Ev '^libc(6|-)' || true)
} >&2

unpack() {
    local downloads package program
    echo "unpacking these into $unpacked instead: $*"
    mkdir -p "$unpacked" "$tools/bin"
    downloads=$(mktemp -d)
    (cd "$downloads" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@")
    for package in "$downloads"/*.deb; do dpkg -x "$package" "$unpacked"; done
    rm -r "$downloads"
    for program in "$unpacked"/usr/bin/*; do
        if [ -x "$program" ]; then write_launcher "$program"; fi
    done
}

# Only the unpacked programs see the unpacked libraries.
write_launcher() {
    local launcher=$tools/bin/${1##*/} system libraries
    system=$(uname -m)-linux-gnu
    libraries=$unpacked/usr/lib/$system:$unpacked/lib/$system:$unpacked/usr/lib
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q "$@"\n' "$libraries" "$1" >"$launcher"
    chmod +x "$launcher"
}
