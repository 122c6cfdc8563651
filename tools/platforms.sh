#!/bin/sh
# Builds the core without R for ARM Linux and for Windows, runs tools/platforms.cpp on both, under
# qemu and wine, and compares each number with this machine's. Needs Debian on x86-64.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
sh "$root/tools/apt.sh" g++-aarch64-linux-gnu qemu-user g++-mingw-w64-x86-64-posix wine wine64
eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
work=$(mktemp -d)
export WINEPREFIX="$work/wine" WINEDEBUG=-all
trap 'wineserver -w; rm -rf "$work"' EXIT
cd "$work"

# With the flags that R gives a package.
build() {
  mkdir "$1"
  (
    cd "$1"
    find "$root/src/core" "$root/tools/platforms.cpp" -name '*.cpp' |
      xargs -P 2 -I{} "$2" -std=gnu++17 -O2 -DNDEBUG -Wall -Werror -Wno-psabi -I"$root/src" \
        -isystem "$eigen" -c {}
    "$2" -static ./*.o -o cases.exe
  )
}

# Solvers stop at a tolerance, so rounding can move a result by that much.
compare() {
  name=$1
  shift
  "$@" >found.txt || { cat found.txt; exit 1; }
  tr -d '\r' <found.txt | paste here.txt - | awk -v name="$name" '
    $1 != $3 { lacking = 1 }
    { gap = $4 / $2 - 1; if (gap < 0) gap = -gap; if (gap >= worst) { worst = gap; where = $1 } }
    END {
      printf "%s: %d cases, furthest from this machine by %.1e, in %s\n", name, NR, worst, where
      exit lacking || !(worst <= 1e-6)
    }'
}

build here "${CXX:-g++}"
here/cases.exe >here.txt || { cat here.txt; exit 1; }
compare "Portable kernels" env HACT_PORTABLE=1 here/cases.exe

build arm aarch64-linux-gnu-g++
compare "ARM Linux, under qemu" qemu-aarch64 arm/cases.exe

build windows x86_64-w64-mingw32-g++-posix
compare "Windows, under wine" wine windows/cases.exe
compare "Windows, portable kernels" env HACT_PORTABLE=1 wine windows/cases.exe
