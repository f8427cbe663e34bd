package capture

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/cbcodec/cbcodec/wire"
)

// Chunk types and sizes (RFC 9260; RFC 8260 for I-DATA).
const (
	chunkData    = 0
	chunkInit    = 1
	chunkInitAck = 2
	chunkIData   = 64

	sctpHeaderSize  = 12
	dataHeaderSize  = 16
	iDataHeaderSize = 20

	flagEnd       = 1
	flagBegin     = 2
	flagUnordered = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A chunk is a DATA or I-DATA chunk.
type chunk struct {
	tsn   uint32
	place fragmentKey
	flags uint8
	ppid  uint32
	data  []byte
}

// parseChunk returns false if b is no data chunk, or too short for one.
func parseChunk(b []byte) (chunk, bool) {
	if len(b) < dataHeaderSize {
		return chunk{}, false
	}
	be := binary.BigEndian
	c := chunk{tsn: be.Uint32(b[4:]), flags: b[1], place: fragmentKey{stream: be.Uint16(b[8:])}}
	switch {
	case b[0] == chunkData:
		c.place.sequence, c.ppid, c.data = c.tsn, be.Uint32(b[12:]), b[dataHeaderSize:]
	case b[0] == chunkIData && len(b) >= iDataHeaderSize:
		c.place.unordered, c.place.message, c.data = c.flags&flagUnordered != 0, be.Uint32(b[12:]), b[iDataHeaderSize:]
		if c.flags&flagBegin != 0 {
			c.ppid = be.Uint32(b[16:])
		} else {
			c.place.sequence = be.Uint32(b[16:])
		}
	default:
		return chunk{}, false
	}
	return c, true
}

func (s *session) sctp(p *packet) {
	if len(p.data) < sctpHeaderSize {
		if p.missing > 0 && (len(p.data) < 4 || s.sctpProtocol(p.ports(), 0) != 0) {
			s.report(p.frame, "%s: an SCTP packet from %v to %v ends in its header", p.cause, p.src, p.dst)
		}
		s.unreadable(p)
		return
	}
	key := pathKey{p.ports(), binary.BigEndian.Uint32(p.data[4:])}
	p.skip(sctpHeaderSize)
	if !s.found {
		s.others.addPort("SCTP port %d", key.route)
	}
	for len(p.data) >= 4 {
		size := int(p.uint16At(2))
		if size < 4 || size > len(p.data) {
			break
		}
		if c, ok := parseChunk(p.data[:size]); ok {
			s.sctpData(key, c, p.stamp)
		} else if kind := p.data[0]; (kind == chunkInit || kind == chunkInitAck) && size >= 8 {
			// A new association may get the ports and tags of an old one.
			tag := binary.BigEndian.Uint32(p.data[4:])
			s.associations.forget(s, pathKey{key.route, tag})
			s.associations.forget(s, pathKey{key.reverse(), tag})
		}
		step := min(padded(size), len(p.data))
		p.data, p.missing = p.data[step:], max(p.missing-(padded(size)-step), 0)
	}
	if len(p.data) >= 4 || p.missing > 0 {
		s.sctpRest(key, p)
	}
}

// sctpRest reports the part of a packet that is not whole chunks, unless it
// can have held nothing new of ours.
func (s *session) sctpRest(key pathKey, p *packet) {
	path := s.associations.paths.get(key)
	c, isData := parseChunk(p.data)
	protocol := s.sctpProtocol(key.route, c.ppid)
	if protocol == 0 && path != nil && !isData {
		protocol = path.flow.protocol
	}
	if protocol == 0 {
		return
	}
	if p.missing == 0 {
		s.report(p.frame, "%v %v: an SCTP chunk claims %d octets and the packet has %d left",
			protocol, key.route, p.uint16At(2), len(p.data))
		return
	}
	if len(p.data) >= 4 && padded(int(p.uint16At(2))) >= len(p.data)+p.missing { // the last chunk
		if kind := p.data[0]; kind != chunkData && kind != chunkIData {
			return
		}
		if isData && path != nil && path.flow.seen.find(c.tsn) != 0 {
			return
		}
	}
	s.report(p.frame, "%s: %v %v lacks the end of an SCTP packet", p.cause, protocol, key.route)
}

func (s *session) sctpData(key pathKey, c chunk, at stamp) {
	protocol := s.sctpProtocol(key.route, c.ppid)
	if protocol == 0 && c.ppid == 0 && c.flags&flagBegin == 0 {
		// Only the first fragment in I-DATA has the identifier.
		if path := s.associations.paths.get(key); path != nil {
			protocol = path.flow.protocol
		}
	}
	if protocol == 0 || len(c.data) == 0 {
		s.others.add("SCTP payload protocol %d", int(c.ppid&0x7fffffff))
		return
	}
	flow := s.associations.admit(s, key, c.tsn, crc32.Checksum(c.data, castagnoli)|1)
	if flow == nil {
		return
	}
	flow.protocol = protocol
	if c.flags&(flagBegin|flagEnd) == flagBegin|flagEnd {
		s.emit(protocol, c.data, at, key.route)
		return
	}
	before := flow.fragments.cost
	flow.fragments.add(s, c, origin{protocol, key.route, at})
	s.associations.paths.held += flow.fragments.cost - before
}

// An origin tells where a piece of a PDU came from.
type origin struct {
	protocol wire.Protocol
	route    route
	stamp
}
