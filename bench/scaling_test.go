package bench

import (
	"bytes"
	"fmt"
	"sync"
	"testing"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/internal/vectors"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/wire"
)

func marshal(b *testing.B, m wire.Message) []byte {
	pdu, err := m.MarshalBinary()
	if err != nil {
		b.Fatal(err)
	}
	return pdu
}

func BenchmarkCells(b *testing.B) {
	for _, n := range []int{256, 1024, 4096, 16384, 65535} {
		var m ngap.PWSCancelRequest
		for i := range n {
			m.WarningAreaList.NRCGIListForWarning = append(m.WarningAreaList.NRCGIListForWarning,
				cell.NCGI{PLMN: cell.MustParsePLMN("262-01"), CellID: uint64(i)})
		}
		decode, encode := reused(new(ngap.Decoder).Decode, marshal(b, &m))
		run(b, fmt.Sprintf("cells=%d/op=decode", n), decode)
		run(b, fmt.Sprintf("cells=%d/op=encode", n), encode)
	}
}

// BenchmarkGoroutines shares the same decoding work among the goroutines.
func BenchmarkGoroutines(b *testing.B) {
	pdu := vectors.Workload(b, wire.NGAP, "alert").PDU
	for _, goroutines := range []int{1, 2} {
		b.Run(fmt.Sprint("goroutines=", goroutines), func(b *testing.B) {
			var wg sync.WaitGroup
			for range goroutines {
				wg.Go(func() {
					decode, _ := reused(new(ngap.Decoder).Decode, pdu)
					if err := decode(b.N / goroutines); err != nil {
						b.Error(err)
					}
				})
			}
			wg.Wait()
		})
	}
}

func BenchmarkOpaque(b *testing.B) {
	const downlinkNASTransport = 4
	for _, size := range []int{100, 1000, 10000} {
		pdu := marshal(b, &ngap.Opaque{ProcedureCode: downlinkNASTransport, Value: bytes.Repeat([]byte{0xa5}, size)})
		decode, _ := reused(new(ngap.Decoder).Decode, pdu)
		run(b, fmt.Sprintf("octets=%d/op=decode", size), decode)
		run(b, fmt.Sprintf("octets=%d/op=copy", size), copying(pdu))
	}
}
