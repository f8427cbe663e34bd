package capture_test

import (
	"bytes"
	"fmt"
	"log"
	"os"

	"github.com/cbcodec/cbcodec/capture"
	"github.com/cbcodec/cbcodec/wire"
)

func ExampleReader() {
	file, err := os.Open("../testdata/captures/osmo-bsc.pcap")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()

	counts := map[wire.Protocol]int{}
	for pdu, err := range capture.NewReader(file).All() {
		if err != nil {
			log.Print(err) // something was lost; the rest is still read
			continue
		}
		counts[pdu.Protocol]++
	}
	fmt.Println(counts)
	// Output: map[cbsp:17]
}

func ExampleWriter() {
	var file bytes.Buffer
	w := capture.NewWriter(&file, capture.PCAPNG)
	keepAliveComplete := []byte{0x17, 0, 0, 0}
	if err := w.Write(capture.PDU{Protocol: wire.CBSP, Data: keepAliveComplete}); err != nil {
		log.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}

	for pdu, err := range capture.NewReader(&file).All() {
		fmt.Printf("frame %d to %v: %x %v\n", pdu.Frame, pdu.Dst, pdu.Data, err)
	}
	// Output: frame 4 to 192.0.2.2:48049: 17000000 <nil>
}
