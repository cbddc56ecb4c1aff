#!/bin/sh
# Installs the named Debian packages, and says so first. The Makefile calls it.
set -eu
[ $# -gt 0 ] || exit 0
if ! command -v apt-get >/dev/null; then
    echo "Install your system's equivalents of these Debian packages: $*" >&2
    exit 0
fi
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
echo "Unsplit needs system packages that are missing. Installing with apt-get: $*"
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
