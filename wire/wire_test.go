package wire_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/cbcodec/cbcodec/wire"
)

func TestParseProtocol(t *testing.T) {
	for text, want := range map[string]wire.Protocol{"cbsp": wire.CBSP, "SABP": wire.SABP, "SBc-AP": wire.SBcAP, " s1_ap ": wire.S1AP, "NG AP": wire.NGAP, "": 0, "x2ap": 0} {
		if have, err := wire.ParseProtocol(text); have != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %v, %v", text, have, err)
		}
	}
}

func TestNames(t *testing.T) {
	protocols, err := json.Marshal(wire.Protocols())
	have := fmt.Sprintln(string(protocols), err, wire.Protocol(0), wire.Criticality(3), wire.CriticalityNotify, wire.Outcome, wire.FalselyConstructed,
		wire.Finding{ID: 9000, Within: []uint16{122}})
	const want = `["cbsp","sabp","sbcap","s1ap","ngap"] <nil> Protocol(0) Criticality(3) notify outcome falsely-constructed IE 9000 in IE 122 is not understood` + "\n"
	if have != want {
		t.Errorf("have %swant %s", have, want)
	}
}

func TestAbsentOptionalHidesItsValue(t *testing.T) {
	if v, ok := (wire.Optional[int]{Value: 7}).Get(); v != 0 || ok {
		t.Errorf("Get gives %d, %v", v, ok)
	}
}

func ExampleOptional() {
	var count wire.Optional[uint16]
	fmt.Println(count.Or(1))

	count = wire.Some[uint16](30)
	if n, ok := count.Get(); ok {
		fmt.Println(n)
	}
	// Output:
	// 1
	// 30
}
