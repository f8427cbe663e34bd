#!/usr/bin/env bash
# Runs every fuzz target in turn, since go test takes one at a time.
#
#   scripts/fuzz.sh DURATION
set -euo pipefail
cd "$(dirname "$0")/.."

targets=$(go test -list '^Fuzz' ./... | awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }')
[[ -n $targets ]] || { echo "there is no fuzz target" >&2; exit 1; }
while read -r package target; do
	echo "$package $target"
	go test "$package" -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 100x </dev/null
done <<<"$targets"
