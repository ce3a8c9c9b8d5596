#!/usr/bin/env bash
# Installs what the pages' checks and browser tests need, or says what to install.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

refuse() {
    echo "The pages' tests need $1" >&2
    exit 1
}

if ! command -v npm >/dev/null || ! printf '%s\n' v20.19.0 "$(node --version)" | sort --check=quiet -V; then
    refuse "Node.js 20.19 or later, with npm: https://nodejs.org/en/download"
fi

if [ -z "${HHC_CHROMIUM:-}" ] && ! command -v chromium >/dev/null; then
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    echo "Installing chromium…" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" apt-get install -qq --yes --no-install-recommends -o DPkg::Lock::Timeout=300 \
        chromium fonts-dejavu-core </dev/null >&2 ||
        refuse "Chromium. Put chromium on the PATH, or set HHC_CHROMIUM to the path of Chromium or Chrome."
fi

node install.js --dev >&2
