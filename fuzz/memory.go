package fuzz

import (
	"fmt"
	"runtime"
	"runtime/metrics"

	"github.com/cbcodec/cbcodec/wire"
)

// CheckMemory decodes any octets as protocol p, and returns an error if that
// panics, or allocates more than 32 times their size plus 64 KiB.
//
// Go counts the allocations of the whole process, so do not call it beside
// goroutines that allocate much, such as parallel tests.
func CheckMemory(p wire.Protocol, pdu []byte) error {
	return check(p, pdu, func(c *codec, pdu []byte) error {
		return checkMemory(len(pdu), func() { _, _ = c.decode(pdu) })
	})
}

// checkMemory takes a rough count, and stops the world for an exact one only if
// that comes near the limit. Of those it takes the least, as others allocate too.
func checkMemory(size int, run func()) error {
	limit := 32*uint64(size) + 64<<10
	used := allocated(roughTotal, run)
	if used <= limit/2 {
		return nil
	}
	for range 3 {
		if used = allocated(exactTotal, run); used <= limit {
			return nil
		}
	}
	return fmt.Errorf("it takes %d octets of memory, the limit is %d", used, limit)
}

func allocated(total func() uint64, run func()) uint64 {
	before := total()
	run()
	return total() - before
}

// roughTotal counts small objects a span at a time.
func roughTotal() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

func exactTotal() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}
