#!/usr/bin/env bash
# Finds PostgreSQL and RabbitMQ, installs whichever is missing, and prints the folder of each one's programs.
# It runs in the data folder.
set -euo pipefail

# Prints the folder of the first of these programs that exists.
folder_of() {
    local program
    for program in "$@"; do
        if [ -x "$program" ]; then
            dirname "$program"
            return
        fi
    done
}

find_postgres() {
    local made_by newest
    made_by=$(cat postgres/data/PG_VERSION 2>/dev/null || true)
    newest=$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb | sort -rV)
    # A data folder opens only with the major version that made it. The paths in $newest have no spaces.
    # shellcheck disable=SC2086
    folder_of "/usr/lib/postgresql/$made_by/bin/initdb" $newest "$(readlink -f "$(command -v initdb)")"
}

# The wrappers in /usr/sbin switch to the user rabbitmq, and refuse ordinary users.
find_rabbitmq() {
    folder_of /usr/lib/rabbitmq/bin/rabbitmq-server "$(command -v rabbitmq-server)"
}

# Runs as root. The packages would create a cluster and start system services, which nobody asked for.
install_without_services() {
    set -eu
    policy=/usr/sbin/policy-rc.d
    no_cluster=/etc/postgresql-common/createcluster.d/hhc.conf
    units="$*"
    command -v epmd >/dev/null || units="$units epmd.socket epmd"

    [ ! -e $policy ] || mv $policy $policy.before-hhc
    trap 'rm -f $policy $no_cluster; [ ! -e $policy.before-hhc ] || mv $policy.before-hhc $policy' EXIT
    printf '#!/bin/sh\nexit 101\n' >$policy
    chmod 755 $policy
    mkdir -p "$(dirname $no_cluster)"
    echo 'create_main_cluster = false' >$no_cluster

    export DEBIAN_FRONTEND=noninteractive
    apt-get update -qq || echo "Some package lists could not be updated. Trying with those at hand."
    apt-get install -qq --yes --no-install-recommends -o DPkg::Lock::Timeout=300 "$@"
    for unit in $units; do
        systemctl disable --quiet "$unit" 2>/dev/null || true
    done
}

refuse() {
    cat >&2 <<END
hhc needs ${missing[*]}, and $1. Install PostgreSQL 13 or later and RabbitMQ 3.10 or later:
  Debian, Ubuntu   sudo apt-get install postgresql rabbitmq-server
  Fedora           sudo dnf install postgresql-server rabbitmq-server
  Arch             sudo pacman -S postgresql rabbitmq
  macOS            brew install bash postgresql@17 rabbitmq, and put initdb and rabbitmq-server on the PATH
Their system services need not run: hhc starts private copies.
END
    exit 1
}

missing=()
[ -n "$(find_postgres)" ] || missing+=(postgresql)
[ -n "$(find_rabbitmq)" ] || missing+=(rabbitmq-server)

if [ ${#missing[@]} -gt 0 ]; then
    command -v apt-get >/dev/null || refuse "can install packages only on Debian and Ubuntu"
    as_root=()
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || refuse "cannot install packages without sudo"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}…" >&2
    "${as_root[@]}" bash -c "$(declare -f install_without_services); install_without_services ${missing[*]}" \
        </dev/null >&2 || refuse "the installation failed"
fi

find_postgres
find_rabbitmq
