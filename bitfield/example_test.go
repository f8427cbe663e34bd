package bitfield_test

import (
	"fmt"

	"github.com/cbcodec/cbcodec/bitfield"
)

func Example() {
	fmt.Println(bitfield.MessageID(4370))
	fmt.Println(bitfield.SerialNumber(0x46a0))
	fmt.Println(bitfield.DCS(0x07))
	fmt.Println(bitfield.PageParameter(0x23))
	// Output:
	// 4370 (CMAS presidential alert)
	// 18080 (scope plmn, message code 106, update 0)
	// 0x07 (GSM 7-bit, da)
	// page 2 of 3
}

func ExampleNewWarningType() {
	fmt.Println(bitfield.NewWarningType(bitfield.ETWSTsunami, true, true))
	// Output: 0x0380 (tsunami, alert, popup) <nil>
}

func ExampleSerialNumber_NextUpdate() {
	s, _ := bitfield.NewSerialNumber(bitfield.ScopeArea, 7, 15)
	fmt.Println(s.NextUpdate())
	// Output: 32880 (scope area, message code 7, update 0)
}
