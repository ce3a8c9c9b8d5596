#!/usr/bin/env bash
# Adds a RabbitMQ user who can send the events of one agency and hear its updates, and nothing else.
# Usage: rabbitmq-user.sh AGENCY USER, with the password on standard input. RABBITMQCTL replaces the command.
set -euo pipefail
agency=${1:-} user=${2:-}
if ! [[ $agency =~ ^[a-z0-9-]+$ && $user =~ ^[a-z0-9][a-z0-9-]*$ && $user != hhc && $user != amq ]]; then
    echo "Usage: $0 AGENCY USER" >&2
    echo "Both are lower-case letters, digits and hyphens, and the user is neither hhc nor amq." >&2
    exit 2
fi
read -ra ctl <<<"${RABBITMQCTL:-rabbitmqctl}"
queues="$user\\..*"

"${ctl[@]}" add_user "$user"

# Topics first: without them, a user who may use an exchange may use every routing key.
"${ctl[@]}" set_topic_permissions "$user" hhc.events "^$agency\$" '^$'
"${ctl[@]}" set_topic_permissions "$user" hhc.updates '^$' "^$agency\\."
"${ctl[@]}" set_permissions "$user" "^$queues\$" "^(hhc\\.events|$queues)\$" "^(hhc\\.updates|$queues)\$"
