package capture

import (
	"fmt"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/s1ap"
	"github.com/cbcodec/cbcodec/sabp"
	"github.com/cbcodec/cbcodec/sbcap"
	"github.com/cbcodec/cbcodec/wire"
)

// Decode returns what the Decode function of p's protocol makes of its data: a
// message that the caller owns, an error, or both for a [*wire.RejectError].
func (p PDU) Decode() (wire.Message, error) {
	switch p.Protocol {
	case wire.CBSP:
		return cbsp.Decode(p.Data)
	case wire.SABP:
		return sabp.Decode(p.Data)
	case wire.SBcAP:
		return sbcap.Decode(p.Data)
	case wire.S1AP:
		return s1ap.Decode(p.Data)
	case wire.NGAP:
		return ngap.Decode(p.Data)
	}
	return nil, fmt.Errorf("capture: there is no codec for %v", p.Protocol)
}
