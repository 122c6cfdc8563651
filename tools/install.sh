#!/bin/sh
# Installs hact and all that it needs. Usage: sh tools/install.sh [run|test|develop]
set -eu
cd "$(dirname "$0")/.."

command -v Rscript >/dev/null && command -v g++ >/dev/null || sh tools/apt.sh r-base-dev
command -v Rscript >/dev/null || { echo "Install R first." >&2; exit 1; }
Rscript tools/dependencies.R "${1:-run}"
. tools/library.sh

log=$(mktemp)
trap 'rm -f "$log"' EXIT
echo "Compiling hact, which takes a minute or two..."
MAKEFLAGS="${MAKEFLAGS:--j2}" R CMD INSTALL . >"$log" 2>&1 || { cat "$log"; exit 1; }
