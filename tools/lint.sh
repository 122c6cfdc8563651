#!/bin/sh
# Style and static checks. Usage: sh tools/lint.sh [r|format|warnings|tidy]...
set -eu
cd "$(dirname "$0")/.."

sources=$(find src tools -name '*.cpp' ! -name RcppExports.cpp)
headers=$(find src tools -name '*.h')
# As system headers, other projects' code is not held to these checks.
includes=$(Rscript -e 'cat(paste("-isystem", c(R.home("include"),
  vapply(c("Rcpp", "RcppEigen"), function(p) system.file("include", package = p), ""))))')
flags="-std=c++17 -DNDEBUG -Isrc $includes"

# shellcheck disable=SC2086
for check in ${*:-r format warnings tidy}; do
  echo "-- $check"
  case $check in
    r) Rscript tools/lint.R ;;
    format) clang-format --dry-run --Werror $sources $headers ;;
    warnings)
      if grep -rnE '#include <R(cpp|internals|math|\.h)' src/core; then exit 1; fi
      echo "$sources" | xargs -P 2 -I{} "${CXX:-g++}" $flags -O2 -c {} -o /dev/null \
        -Wall -Wextra -Wpedantic -Wshadow -Werror ;;
    tidy) echo "$sources" | xargs -P 2 -I{} clang-tidy --quiet {} -- $flags -Wall -Wextra -Wpedantic ;;
    *) echo "Unknown check: $check" >&2; exit 2 ;;
  esac
done
