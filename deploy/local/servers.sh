#!/usr/bin/env bash
# Keeps a private PostgreSQL and RabbitMQ in the current folder, on loopback, for as long as standard input is open.
# That pipe closes however hhc ends, so not even a killed hhc leaves a server behind.
#
# It says "done" once it is ready. Each line of input is then answered with "done", or with what went wrong:
#   set NAME VALUE    POSTGRES_ and RABBITMQ_ BIN, PORT and PASSWORD; EPMD_PORT; DISTRIBUTION_PORT
#   start SERVER…     postgres, epmd or rabbitmq. One that crashes later is started again
#   stop SERVER…
set -u
if [ $((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1])) -lt 404 ]; then
    echo "Private servers need bash 4.4 or later on the PATH, and this is $BASH_VERSION."
    exit 1
fi
umask 077
home=$PWD
wanted=" "

# The settings of a system-wide server must not leak into the private ones.
unset "${!RABBITMQ_@}" "${!POSTGRES_@}" "${!PG@}"

# Tells a live process from a zombie, and from a later one that was given the same id.
birth_of() {
    if [ -d /proc/self ]; then
        sed 's/.*) //' "/proc/$1/stat" | awk -v boot="$(cat /proc/sys/kernel/random/boot_id)" '$1 != "Z" { print boot, $20 }'
    else
        ps -o lstart= -p "$1" | xargs
    fi 2>/dev/null
}

remember() { echo "$2 $(birth_of "$2")" >"$home/run/$1"; }

# Sets $pid.
is_running() {
    local birth
    [ -f "$home/run/$1" ] && read -r pid birth <"$home/run/$1" && [ -n "$birth" ] && [ "$birth" = "$(birth_of "$pid")" ]
}

await_end() {
    local deadline=$((SECONDS + $2))
    while is_running "$1"; do
        [ $SECONDS -lt $deadline ] || return 1
        sleep 0.05
    done
}

stop() {
    local signal=TERM
    # On TERM, PostgreSQL would wait for its clients to leave.
    [ "$1" != postgres ] || signal=INT
    if is_running "$1"; then
        kill -$signal "$pid"
        await_end "$1" 20 || { kill -KILL "$pid" && await_end "$1" 5; }
    fi
    rm -f "$home/run/$1"
}

stop_all() {
    stop postgres &
    stop rabbitmq
    stop epmd
    wait $!
}

run_postgres() {
    # PostgreSQL refuses root. Its own user may be unable to traverse the path, so it gets the folder already open.
    local folder=$home/postgres as_owner=()
    mkdir -p "$folder"
    if [ "$(id -u)" = 0 ]; then
        local owner=postgres
        id $owner >/dev/null 2>&1 || owner=nobody
        chown -R $owner "$folder"
        as_owner=(setpriv --reuid="$owner" --regid="$(id -g $owner)" --clear-groups)
        exec 9<"$folder"
        folder=/proc/self/fd/9
        cd / || exit
    fi
    export LC_ALL=C
    if [ ! -d "$folder/data" ]; then
        # Made aside, so that an interrupted start leaves no half of a database.
        rm -rf "$folder/new"
        echo "$POSTGRES_PASSWORD" >"$folder/password"
        chmod 644 "$folder/password"
        "${as_owner[@]}" "$POSTGRES_BIN/initdb" -D "$folder/new" -U hhc --pwfile="$folder/password" \
            -A scram-sha-256 -E UTF8 --locale=C --no-sync || exit
        rm "$folder/password"
        sync -f "$folder/new" 2>/dev/null || sync
        mv "$folder/new" "$folder/data"
    fi
    rm -f "$folder/data/postmaster.pid"
    exec "${as_owner[@]}" "$POSTGRES_BIN/postgres" -D "$folder/data" -p "$POSTGRES_PORT" \
        -c listen_addresses=127.0.0.1 -c unix_socket_directories= \
        -c log_min_error_statement=panic -c log_error_verbosity=terse
}

run_epmd() { exec epmd -address 127.0.0.1 -port "$EPMD_PORT"; }

run_rabbitmq() {
    local folder=$home/rabbitmq
    mkdir -p "$folder" && cd "$folder" || exit
    # RabbitMQ hands its path to a shell unescaped, and hangs on one with a quote in it.
    [ ! -d /proc/self ] || folder=/proc/self/cwd
    : >env.conf
    echo '[].' >enabled_plugins
    cat >rabbitmq.conf <<END
listeners.tcp.1 = 127.0.0.1:$RABBITMQ_PORT
default_user = hhc
default_pass = $RABBITMQ_PASSWORD
END
    # HOME holds the Erlang cookie. RUNNING_UNDER_SYSTEMD only makes the script exec the server instead of forking it.
    HOME=$folder ERL_EPMD_PORT=$EPMD_PORT RUNNING_UNDER_SYSTEMD=true LC_ALL=C.UTF-8 \
        ERL_AFLAGS='-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}' \
        RABBITMQ_NODENAME=hhc@localhost RABBITMQ_DIST_PORT=$DISTRIBUTION_PORT \
        RABBITMQ_CONF_ENV_FILE=./env.conf RABBITMQ_CONFIG_FILE=$folder/rabbitmq.conf \
        RABBITMQ_ADVANCED_CONFIG_FILE=$folder/advanced.config RABBITMQ_ENABLED_PLUGINS_FILE=$folder/enabled_plugins \
        RABBITMQ_MNESIA_BASE=$folder/data RABBITMQ_LOG_BASE=$folder/log RABBITMQ_LOGS=- \
        exec "$RABBITMQ_BIN/rabbitmq-server"
}

accepts() { (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

is_ready() {
    case $1 in
        postgres) "$POSTGRES_BIN/pg_isready" -q -h 127.0.0.1 -p "$POSTGRES_PORT" -U hhc -d postgres ;;
        epmd) accepts "$EPMD_PORT" ;;
        rabbitmq) accepts "$RABBITMQ_PORT" ;;
    esac
}

launch() {
    is_running "$1" && return
    # In a process group of its own, so that Ctrl-C reaches hhc alone and the services stop before their servers.
    set -m
    (trap - INT TERM HUP PIPE EXIT && "run_$1") </dev/null >>"$home/logs/$1.log" 2>&1 &
    set +m
    remember "$1" $!
    disown $!
}

await_ready() {
    local deadline=$((SECONDS + 120))
    until is_ready "$1"; do
        # Nothing is sent while an answer is due, so input can only mean that hhc has ended.
        read -r -t 0 && exit 0
        if ! is_running "$1" || [ $SECONDS -ge $deadline ]; then
            echo "$1 did not start. See $home/logs/$1.log, which ends: $(tail -n 3 "$home/logs/$1.log" | tr '\n' ' ')"
            return 1
        fi
        sleep 0.2
    done
}

obey() {
    local verb=$1 servers=$2 server
    if [ "$verb" = set ]; then
        printf -v "${2%% *}" %s "${2#* }"
        return
    fi
    for server in $servers; do
        wanted=${wanted/ $server / }
        case $verb in
            start) launch "$server" && wanted="$wanted$server " ;;
            stop) stop "$server" ;;
        esac
    done
    for server in $servers; do
        [ "$verb" = stop ] || await_ready "$server" || return
    done
}

trap '' INT TERM HUP PIPE
mkdir -p run logs

# After a kill, the last keeper may still be stopping its servers, or may have died and orphaned them.
await_end keeper 60
remember keeper $$
stop_all
trap stop_all EXIT
echo "done"

while true; do
    if read -r -t 2 verb arguments; then
        obey "$verb" "$arguments" && echo "done"
    elif [ $? -gt 128 ]; then
        for crashed in $wanted; do launch "$crashed"; done
    else
        exit 0
    fi
done
