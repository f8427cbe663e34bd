#!/usr/bin/env bash
# Compares cbcodec with tshark on one capture of alerts, then runs cbcodec on
# ten times that capture. Needs Go, tshark and GNU time.
#
#   bench/capture.sh [ALERTS [PROTOCOL]]      by default 100000 and ngap
set -euo pipefail
export LC_ALL=C

alerts=${1:-100000}
protocol=${2:-ngap}
cd "$(dirname "$0")/.."
gnu_time=$(type -P gtime || type -P time) || { echo "GNU time is needed" >&2; exit 1; }
type -P tshark >/dev/null || { echo "tshark is needed" >&2; exit 1; }

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cbcodec=$work/cbcodec
CGO_ENABLED=0 go build -o "$cbcodec" ./cmd/cbcodec

alert=$(grep '"name": *"alert"' "testdata/vectors/$protocol/workloads.jsonl" | sed 's/.*"hex": *"\([0-9a-f]*\)".*/\1/')

# build FILE COUNT
build() {
	awk -v n="$2" -v pdu="$alert" 'BEGIN { while (n-- > 0) print pdu }' |
		"$cbcodec" convert -p "$protocol" --to "$protocol" -o "$1"
	[[ $("$cbcodec" roundtrip "$1") == "$2 PDUs: $2 identical"* ]] || { echo "$1 does not round-trip" >&2; exit 1; }
}

# measure LABEL COMMAND... prints the fastest of $RUNS runs, and leaves its time
# in $seconds. A run before them warms the caches and gives the peak memory.
# Output is discarded, for both tools.
measure() {
	local label=$1 start
	shift
	"$gnu_time" -f %M -o "$work/memory" "$@" >/dev/null 2>"$work/errors" || { cat "$work/errors" >&2; exit 1; }
	seconds=$(for ((run = 0; run < RUNS; run++)); do
		start=$EPOCHREALTIME
		"$@" >/dev/null 2>&1
		echo "$start $EPOCHREALTIME"
	done | awk '{ print $2 - $1 }' | sort -g | sed -n 1p)
	printf '%-34s %9.3f s %7d MiB\n' "$label" "$seconds" $(($(<"$work/memory") / 1024))
}

ratio() { awk -v a="$1" -v b="$2" 'BEGIN { printf "%.1f", a / b }'; }

build "$work/one.pcap" "$alerts"
build "$work/ten.pcap" $((10 * alerts))
# Writing the files back would slow the first runs.
sync
# tshark must really dissect what it is timed on.
tshark -r "$work/one.pcap" -c 10 -Y "$protocol" 2>/dev/null | grep -i 'write-\?replace' >/dev/null

tshark --version 2>/dev/null | sed -n 1p
echo "$alerts $protocol alerts, $(($(wc -c <"$work/one.pcap") >> 20)) MiB; the fastest of ${RUNS:=3} runs"
measure "tshark -T ek" tshark -r "$work/one.pcap" -T ek
ek=$seconds
measure "cbcodec decode --json" "$cbcodec" decode --json "$work/one.pcap"
json=$seconds
measure "tshark" tshark -r "$work/one.pcap"
plain=$seconds
measure "cbcodec roundtrip" "$cbcodec" roundtrip "$work/one.pcap"
roundtrip=$seconds
measure "cbcodec decode --json, ten times" "$cbcodec" decode --json "$work/ten.pcap"
json10=$seconds
measure "cbcodec roundtrip, ten times" "$cbcodec" roundtrip "$work/ten.pcap"
roundtrip10=$seconds

echo "decode --json: $(ratio "$ek" "$json") times as fast as tshark -T ek; ten times the capture takes $(ratio "$json10" "$json") times as long"
echo "roundtrip: $(ratio "$plain" "$roundtrip") times as fast as tshark; ten times the capture takes $(ratio "$roundtrip10" "$roundtrip") times as long"
