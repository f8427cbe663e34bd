package capture

import (
	"encoding/binary"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/sabp"
	"github.com/cbcodec/cbcodec/wire"
)

// headerSize is that of CBSP, and the least of SABP.
const headerSize = 4

// split returns the size of the PDU that starts data, or 0 if it is not whole.
func split(p wire.Protocol, data []byte) (n int, err error) {
	if p == wire.CBSP {
		n, _, err = cbsp.Split(data, false)
	} else {
		n, _, err = sabp.Split(data, false)
	}
	return n, err
}

// announcedSize returns the size of a PDU if its start alone tells it.
func announcedSize(p wire.Protocol, start []byte) (int, bool) {
	switch {
	case len(start) < headerSize:
	case p == wire.CBSP:
		return headerSize + int(binary.BigEndian.Uint32(start)&0xffffff), true
	case start[3] < 0x80:
		return headerSize + int(start[3]), true
	case start[3] < 0xc0 && len(start) > headerSize:
		return headerSize + 1 + int(binary.BigEndian.Uint16(start[3:])&0x3fff), true
	}
	return 0, false
}

type answer uint8

const (
	no    answer = iota
	maybe        // more octets will tell
	yes
)

// plausible tells cheaply whether data starts with a header that a node sends.
func plausible(p wire.Protocol, data []byte) answer {
	const (
		lastCBSPMessage   = 0x17
		maxCBSPLengthHigh = 3 // three full lists
		lastSABPProcedure = 9
	)
	switch {
	case len(data) < headerSize:
		return maybe
	case p == wire.CBSP && data[0] >= 1 && data[0] <= lastCBSPMessage && data[1] <= maxCBSPLengthHigh:
		return yes
	case p == wire.SABP && data[0]&^0x60 == 0 && data[1] <= lastSABPProcedure && data[2]&^0xc0 == 0 && data[3] >= 3:
		return plausibleContainer(data)
	}
	return no
}

// plausibleContainer looks at the count of IEs in a PDU of SABP. The header
// alone is not enough, since an IE starts just like it.
func plausibleContainer(data []byte) answer {
	const maxIEs, emptySize = 24, 3
	body := data[headerSize:]
	if data[3]&0xc0 == 0x80 && len(body) > 0 { // the length has two octets
		body = body[1:]
	}
	switch {
	case len(body) < emptySize:
		return maybe
	case body[0]&^0xc0 == 0 && body[1] == 0 && body[2] <= maxIEs && (body[2] > 0 || data[3] == emptySize):
		return yes
	}
	return no
}

// A checker tells the start of a PDU from the middle of one.
type checker struct {
	cbsp cbsp.Decoder
	sabp sabp.Decoder
}

// isPDU reports whether data is exactly one faultless message of a known type.
func (c *checker) isPDU(p wire.Protocol, data []byte) bool {
	if plausible(p, data) != yes {
		return false
	}
	decode := c.cbsp.Decode
	if p == wire.SABP {
		decode = c.sabp.Decode
	}
	msg, err := decode(data)
	return err == nil && msg.Name() != "Opaque" && (p == wire.SABP || len(msg.Check().Findings) == 0)
}

// starts tells whether a PDU starts data, and how many octets it decoded in
// vain. At the edge of a segment, where one is likely, a faulty PDU counts too
// if it ends with the data or where a faultless one starts.
func (c *checker) starts(p wire.Protocol, data []byte, atEdge bool, budget int64) (answer, int64) {
	header := plausible(p, data)
	if header == maybe || header == no && !atEdge {
		return header, 0
	}
	n, err := split(p, data)
	switch {
	case err != nil:
		return no, 0
	case n == 0:
		return min(header, maybe), 0
	case atEdge && n == len(data) && (header == yes || p == wire.CBSP && n > headerSize):
		return yes, 0
	case int64(n) > budget || header == no:
		return no, 0
	}
	switch valid := c.isPDU(p, data[:n]); {
	case !valid && !atEdge:
		return no, int64(n)
	case valid && (n > headerSize || n == len(data) || atEdge):
		return yes, 0
	case c.isPDU(p, data[n:min(n+headerSize, len(data))]):
		return yes, 0
	}
	// What follows must bear it out. Even a valid message without IEs turns up
	// by chance, in a cell list or in padding.
	return c.starts(p, data[n:], false, budget)
}
