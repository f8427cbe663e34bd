#!/usr/bin/env bash
# Runs every benchmark once per round, so that a slow spell of the machine hits
# all contenders alike, and prints the ratios of benchstat's medians.
#
#   ROUNDS=10 BENCHTIME=50ms BENCH=. bench/run.sh
set -euo pipefail
cd "$(dirname "$0")"

tags=osmocom
if ! pkg-config --exists libosmogsm 2>/dev/null; then
	echo "libosmocore-dev is not installed, so CBSP has no peer" >&2
	tags=
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go test -c -tags "$tags" -o "$work/bench" .

for ((round = 1; round <= ${ROUNDS:=10}; round++)); do
	echo "round $round of $ROUNDS" >&2
	"$work/bench" -test.run '^$' -test.bench "${BENCH:-.}" -test.benchtime "${BENCHTIME:-50ms}" >>"$work/results" ||
		{ tail -20 "$work/results" >&2; exit 1; }
done
echo "$(go env GOVERSION), $(sed -n '/^cpu: /{s///;s/ *$//p;q;}' "$work/results"), medians of $ROUNDS rounds"
go tool benchstat -format csv "$work/results" 2>/dev/null | go run ./ratios
