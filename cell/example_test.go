package cell_test

import (
	"fmt"

	"github.com/cbcodec/cbcodec/cell"
)

func ExamplePLMN() {
	p := cell.MustParsePLMN("310-410")
	fmt.Printf("%s %s %06x %06x\n", p.MCC(), p.MNC(), p.PER(), p.TS24008())
	// Output: 310 410 134001 130014
}

func ExampleParseECGI() {
	fmt.Println(cell.ParseECGI("262-01-0x100001"))
	_, err := cell.ParseECGI("262-01")
	fmt.Println(err)
	// Output:
	// 262-01-1048577 <nil>
	// invalid ECGI "262-01": CellID is missing (the form is MCC-MNC-CellID)
}

func ExampleNodeID() {
	fmt.Println(cell.NodeID{PLMN: cell.MustParsePLMN("262-01"), Kind: cell.NgENB, ID: 7, Bits: cell.MacroENBBits})
	// Output: 262-01-ng-enb-7/20
}
