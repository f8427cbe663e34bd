package sbcap_test

import (
	"fmt"
	"log"

	"github.com/cbcodec/cbcodec/sbcap"
)

// A CBC stops all warnings.
func Example() {
	request := sbcap.StopWarningRequest{MessageIdentifier: 4370, SerialNumber: 0x3000, StopAllIndicator: true}
	pdu, err := request.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", pdu)
	// Output:
	// 00010014000003000500021112000b00023000001b000100
}
