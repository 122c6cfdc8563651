#!/bin/sh
# Builds the core without R, under AddressSanitizer and UBSan, and runs it on both kernel paths.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
sanitizers="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
# shellcheck disable=SC2086
find "$root/src/core" "$root/tools/sanitize.cpp" -name '*.cpp' |
  xargs -P 2 -I{} "${CXX:-g++}" -std=c++17 -O1 -g -D_GLIBCXX_ASSERTIONS $sanitizers \
    -I"$root/src" -isystem "$eigen" -c {}
# shellcheck disable=SC2086
"${CXX:-g++}" $sanitizers ./*.o -o exercise
./exercise
HACT_PORTABLE=1 ./exercise
