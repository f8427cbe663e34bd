package sabp_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/cbcodec/cbcodec/sabp"
)

// A CBC reads what an RNC sends over TCP.
func Example() {
	conn := bytes.NewReader([]byte{0x00, 0x07, 0x40, 0x08, 0x00, 0x00, 0x01, 0x00, 0x02, 0x40, 0x01, 0x0c})

	var d sabp.Decoder
	for r := sabp.NewReader(conn); ; {
		pdu, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		msg, err := d.Decode(pdu)
		if err != nil {
			log.Fatal(err)
		}
		if m, ok := msg.(*sabp.ErrorIndication); ok {
			fmt.Println("the RNC reports", m.Cause.Value)
		}
	}
	// Output:
	// the RNC reports transfer-syntax-error
}
