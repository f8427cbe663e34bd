package capture

import (
	"bytes"
	"hash/crc32"

	"github.com/cbcodec/cbcodec/wire"
)

// maxWindow is how far from the expected sequence number a segment of the same
// connection can lie.
const maxWindow = 64 << 20

func (s *session) tcp(p *packet) {
	if len(p.data) < 4 {
		s.unreadable(p)
		return
	}
	r := p.ports()
	protocol := s.tcpProtocol(r)
	if protocol == 0 || !s.found {
		s.others.addPort("TCP port %d", r)
	}
	if protocol == 0 {
		return
	}
	if !s.unwrap(&s.headers.tcp, p) {
		const sizeAt = 12 // without data after the header, nothing is lost
		if p.missing > 0 && (len(p.data) <= sizeAt || len(p.data)+p.missing > int(p.data[sizeAt]>>4)*4) {
			s.report(p.frame, "%s: %v %v ends in the TCP header", p.cause, protocol, r)
		} else if p.missing == 0 {
			s.report(p.frame, "%v %v: the TCP header is damaged", protocol, r)
		}
		return
	}
	s.tcpSegment(r, protocol, p)
}

// tcpSegment takes the data that follows the header just read.
func (s *session) tcpSegment(r route, protocol wire.Protocol, p *packet) {
	h := &s.headers.tcp
	if peer := s.connections.get(r.reverse()); peer != nil && h.RST {
		peer.ended = true
	} else if peer != nil && h.ACK {
		peer.acknowledge(s, h.Ack, p.stamp)
	}
	if t, seq := s.tcpStream(r, protocol, p); t != nil {
		if t.ended = t.ended || h.FIN; seq == t.base && t.opening.size == 0 {
			t.opening = fingerprintOf(p.data)
		}
		t.add(s, segment{p.stamp, t.offset(seq), p.data, p.missing, p.cause})
	}
}

// tcpStream returns the stream of the segment just read and the sequence number
// of its data, or nil if it adds nothing.
func (s *session) tcpStream(r route, protocol wire.Protocol, p *packet) (*tcpStream, uint32) {
	h, t := &s.headers.tcp, s.connections.get(r)
	seq, size := h.Seq, len(p.data)+p.missing
	open := func(opened bool) {
		t = &tcpStream{base: seq, since: p.frame, opened: opened, framer: framer{protocol: protocol, route: r, lost: !opened}}
		s.connections.put(s, r, t)
	}
	switch {
	case h.RST:
		if t != nil {
			t.ended = true
		}
		return nil, 0
	case h.SYN:
		if seq++; t == nil || t.base != seq || t.ended {
			open(true)
		}
		t.reopened = t.next > 0 && size == 0
	case size == 0:
		// Only a FIN tells that data before it was not captured.
		if t == nil || !h.FIN || t.offset(seq)-t.next > maxWindow {
			return nil, 0
		}
	case t == nil && size == 1 && !h.PSH && !bytes.ContainsFunc(p.data, func(c rune) bool { return c != 0 }):
		return nil, 0 // a keep-alive probe
	case t == nil || max(t.offset(seq)-t.next, t.next-t.offset(seq)) > maxWindow:
		open(false)
	case t.reopened && seq == t.base:
		open(true)
	case seq == t.base && t.opening.contradicts(p.data):
		open(false)
	default:
		t.reopened = false
	}
	return t, seq
}

// A fingerprint tells a retransmission of a segment from other data under the
// same sequence number. That comes from a new connection whose handshake was not
// captured, or from a tool that wraps every PDU in the same header.
type fingerprint struct {
	header [headerSize]byte
	size   int // 0 if there is nothing to compare with
	sum    uint32
}

func fingerprintOf(data []byte) fingerprint {
	if len(data) < headerSize {
		return fingerprint{}
	}
	return fingerprint{[headerSize]byte(data), len(data), crc32.Checksum(data, castagnoli)}
}

func (f fingerprint) contradicts(data []byte) bool {
	if f.size == 0 || len(data) < headerSize {
		return false
	}
	return [headerSize]byte(data) != f.header || len(data) >= f.size && fingerprintOf(data[:f.size]) != f
}
