package s1ap_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/cbcodec/cbcodec/s1ap"
)

// An IE of a later release is reported, and survives an edit.
func Example() {
	pdu, _ := hex.DecodeString("002b0014000003006f00021112007000023000fde84001aa")

	var kill s1ap.KillRequest
	if err := kill.UnmarshalBinary(pdu); err != nil {
		log.Fatal(err)
	}
	fmt.Println(kill.MessageIdentifier, kill.Check())

	kill.MessageIdentifier = 4371
	pdu, err := kill.AppendBinary(pdu[:0])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", pdu)
	// Output:
	// 4370 (CMAS presidential alert) {accept [IE 65000 is not understood]}
	// 002b0014000003006f00021113007000023000fde84001aa
}
