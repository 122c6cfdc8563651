#!/bin/sh
# Installs hact and runs its tests.
set -eu
cd "$(dirname "$0")/.."

sh tools/install.sh test
. tools/library.sh
Rscript tools/test.R
