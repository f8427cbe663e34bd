#!/bin/sh
# Runs a 32-bit test binary: directly where the kernel can, or else in QEMU.
if "$1" -test.list '^$' >/dev/null 2>&1; then
	exec "$@"
fi
# QEMU 7 loses a goroutine's thread-local storage in a preemption signal.
GODEBUG=asyncpreemptoff=1 exec qemu-i386 "$@"
