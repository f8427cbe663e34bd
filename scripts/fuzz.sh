#!/usr/bin/env bash
# Runs every fuzz target in turn, since go test takes one at a time.
#
#   scripts/fuzz.sh DURATION
set -euo pipefail
cd "$(dirname "$0")/.."

duration=$1
targets=$(go test -list '^Fuzz' ./... | awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }')
[[ -n $targets ]] || { echo "there is no fuzz target" >&2; exit 1; }
log=$(mktemp)
trap 'rm -f "$log"' EXIT

fuzz() { go test "$1" -run '^$' -fuzz "^$2\$" -fuzztime "$duration" -fuzzminimizetime 100x </dev/null | tee "$log"; }

while read -r package target; do
	echo "$package $target"
	reruns=0
	until fuzz "$package" "$target"; do
		# Go 1.26 now and then reports its own time limit as a failure, with no input.
		if ((++reruns > 3)) || ! grep -q 'context deadline exceeded' "$log" || grep -q 'Failing input' "$log"; then
			exit 1
		fi
	done
done <<<"$targets"
