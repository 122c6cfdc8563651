#!/bin/sh
# Installs those of the named Debian packages that are missing and on offer. Without apt or the
# right to use it, it does nothing: callers check for what they need, or fall back on CRAN.
# It exits with 75 if apt stays locked.
set -eu

command -v apt-get >/dev/null || exit 0
missing=""
for package in "$@"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=""
if [ "$(id -u)" -ne 0 ]; then
  command -v sudo >/dev/null && sudo -v || exit 0
  as_root=sudo
fi

# apt's own timeout covers only dpkg's lock, so a busy apt is asked again, for up to 20 minutes.
patiently() {
  tries=0
  until output=$($as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1); do
    tries=$((tries + 1))
    if ! echo "$output" | grep -qE 'Could not get lock|Unable to (lock|acquire)'; then
      echo "$output" >&2
      return 1
    fi
    [ "$tries" -gt 1 ] || echo "Waiting for another program to finish with apt..." >&2
    [ "$tries" -lt 240 ] || { echo "$output" >&2; exit 75; }
    sleep 5
  done
}

patiently update -qq || true
offered=""
for package in $missing; do
  if apt-cache show "$package" >/dev/null 2>&1; then offered="$offered $package"; fi
done
# shellcheck disable=SC2086
[ -z "$offered" ] || patiently install -y -qq --no-install-recommends $offered
