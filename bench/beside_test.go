package bench

import (
	"fmt"

	"github.com/free5gc/ngap/message"

	"github.com/cbcodec/cbcodec/ngap"
)

// This is the use beside free5gc/ngap that docs/library.md shows.
func Example_besideFree5GC() {
	handleFree5GC := func(m message.Message, err error) error {
		fmt.Printf("%T\n", m)
		return err
	}
	var d ngap.Decoder
	handle := func(pdu []byte) error {
		msg, err := d.Decode(pdu)
		if _, other := msg.(*ngap.Opaque); other {
			return handleFree5GC(message.Parse(pdu))
		}
		return err
	}
	overloadStop := []byte{0x00, 0x17, 0x00, 0x03, 0x00, 0x00, 0x00}
	fmt.Println(handle(overloadStop))
	// Output:
	// *message.OverloadStop
	// <nil>
}
