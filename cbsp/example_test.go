package cbsp_test

import (
	"bytes"
	"fmt"
	"log"
	"time"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/payload"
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

func ExampleWriteReplace() {
	var content payload.Content
	if err := content.SetText("Hello", payload.TextOptions{Language: "en"}); err != nil {
		log.Fatal(err)
	}
	period, err := cbsp.NewRepetitionPeriod(cbsp.NearestRepetition(time.Minute), cbsp.ReadingOsmocom)
	if err != nil {
		log.Fatal(err)
	}
	request := cbsp.WriteReplace{
		MessageIdentifier:           4370,
		NewSerialNumber:             0x3000,
		CellList:                    cbsp.CellList{Discriminator: cbsp.AllCells},
		ChannelIndicator:            wire.Some(cbsp.ChannelBasic),
		Category:                    wire.Some(cbsp.CategoryNormalPriority),
		RepetitionPeriod:            wire.Some(period),
		NumberOfBroadcastsRequested: wire.Some[uint16](0), // until killed
		DataCodingScheme:            wire.Some(content.DataCodingScheme),
		Pages:                       content.Pages,
	}
	pdu, err := request.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.35x...\n", pdu)
	// Output: 0100006c0e1112033000040001061200050206002007000013010c010105c8329bfd6e...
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
