#!/bin/sh
# Installs hact, solves the paper's three economies, prints them and saves a plot.
set -eu
cd "$(dirname "$0")/.."

sh tools/install.sh run
. tools/library.sh
Rscript tools/demo.R
