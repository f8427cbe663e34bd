package cbsp_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/wire"
)

func Example() {
	request := cbsp.Kill{
		MessageIdentifier: 4370,
		OldSerialNumber:   0x3000,
		CellList:          cbsp.CellList{Discriminator: cbsp.ByLACAndCI, Cells: []cell.CGI{{LAC: 23, CI: 1001}}},
		ChannelIndicator:  wire.Some(cbsp.ChannelBasic),
	}
	pdu, err := request.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", pdu)
	// Output: 040000100e111202300004000501001703e91200
}

func ExampleReader() {
	conn := bytes.NewReader([]byte("\x16\x00\x00\x02\x18\x1a" + "\x10\x00\x00\x00"))
	r := cbsp.NewReader(conn)
	var d cbsp.Decoder
	for {
		pdu, err := r.Next()
		if err != nil {
			return
		}
		msg, err := d.Decode(pdu)
		reply, proceed := cbsp.Reply(pdu, err)
		if indication, ok := reply.(*cbsp.ErrorIndication); ok {
			fmt.Println("answer with", indication.Cause)
		}
		if keepAlive, ok := msg.(*cbsp.KeepAlive); ok && proceed {
			fmt.Println("next keep-alive in", keepAlive.KeepAlivePeriod)
		}
	}
	// Output:
	// next keep-alive in 1m0s
	// answer with missing-mandatory-element
}
