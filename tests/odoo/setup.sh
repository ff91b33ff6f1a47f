# Unpacks Odoo 19 and PostgreSQL, and runs them with no port open. No system package changes.
# Source it after tools.sh.

downloads=$tools/odoo
scratch=$(mktemp -d)
trap 'stop_postgres; rm -rf "$scratch"' EXIT

# Only Debian's unstable suite has Odoo 19, so apt gets a source list and a cache of its own.
need_odoo() {
    [ ! -d "$downloads/program" ] || return 0
    local apt=$scratch/apt keys=/usr/share/keyrings/debian-archive-keyring.gpg
    mkdir -p "$apt"/{lists,cache,parts} "$downloads/unpacking"
    echo "deb [signed-by=$keys] http://deb.debian.org/debian unstable main" >"$apt/sources.list"
    local private=(-qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Cache=$apt/cache"
        -o "Dir::Etc::SourceParts=$apt/parts" -o "Dir::State::Lists=$apt/lists"
        -o "APT::Sandbox::User=$(id -un)")
    (cd "$apt" && apt-get "${private[@]}" update && apt-get "${private[@]}" download odoo-19)
    dpkg --fsys-tarfile "$apt"/odoo-19_*.deb | tar -x -C "$downloads/unpacking" --exclude '*.po'
    mv "$downloads/unpacking" "$downloads/program"
}

# Installing PostgreSQL would start a server on the machine, so it is only unpacked.
need_postgres() {
    local server package
    if [ ! -d "$downloads/postgres" ]; then
        refresh_package_lists postgresql
        server=$(apt-cache depends postgresql | grep -om 1 'postgresql-[0-9]\+')
        mkdir -p "$scratch/packages"
        # shellcheck disable=SC2046
        (cd "$scratch/packages" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" \
            "$server" $(planned add "$(apt_plan "$server")"))
        mv "$scratch/packages" "$downloads/postgres"
    fi
    for package in "$downloads"/postgres/*.deb; do dpkg -x "$package" "$scratch/postgres"; done
}

# PostgreSQL refuses to run as root.
postgres_tool() {
    local program=("$scratch"/postgres/usr/lib/postgresql/*/bin/"$1") as_user=()
    shift
    [ "$(id -u)" != 0 ] || as_user=(runuser -u nobody --)
    (cd / && "${as_user[@]}" env LD_LIBRARY_PATH="$scratch/postgres/usr/lib/$(uname -m)-linux-gnu" \
        "${program[0]}" "$@")
}

start_postgres() {
    [ "$(id -u)" != 0 ] || { chown -R nobody "$scratch/database" && chmod 711 "$scratch"; }
    chmod 700 "$scratch/database"
    [ -e "$scratch/database/PG_VERSION" ] || postgres_tool initdb -D "$scratch/database" \
        --username odoo --auth trust --encoding UTF8 --locale C --no-sync >/dev/null
    postgres_tool pg_ctl start -D "$scratch/database" --silent --log "$scratch/database/log" \
        -o "-c listen_addresses= -c unix_socket_directories=$scratch/database -c fsync=off"
}

stop_postgres() {
    [ ! -e "$scratch/database/postmaster.pid" ] ||
        postgres_tool pg_ctl stop -D "$scratch/database" --silent
}

odoo() {
    local command=$1
    shift
    PYTHONPATH=$downloads/program/usr/lib/python3/dist-packages python -m odoo "$command" \
        --config /dev/null --data-dir "$scratch/files" --no-http --max-cron-threads 0 \
        --db_host "$scratch/database" --db_user odoo --database shop --log-level error "$@"
}

# Starts the server on an empty company with stock and purchases. Making that takes minutes, once.
start_empty_company() {
    need_odoo
    need_postgres
    tools=$downloads need_python "$root/tests/odoo/requirements.txt"
    mkdir "$scratch/database"
    if [ ! -e "$downloads/empty.tar" ]; then
        start_postgres
        odoo server --init purchase_stock,base_import --skip-auto-install --stop-after-init
        stop_postgres
        tar -c -C "$scratch" -f "$scratch/empty.tar" database files
        mv "$scratch/empty.tar" "$downloads/empty.tar"
    fi
    tar -x -C "$scratch" -f "$downloads/empty.tar"
    start_postgres
}
