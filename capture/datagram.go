package capture

import (
	"bytes"
	"maps"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

type datagramKey struct {
	src, dst netip.Addr
	id       uint32
	protocol layers.IPProtocol
}

// A datagram is an IP packet that comes in fragments. It is kept after it is
// whole, to know a fragment that was captured twice.
type datagram struct {
	key    datagramKey
	latest packet         // the last fragment to arrive, without its data
	pieces map[int][]byte // by offset
	data   []byte         // the pieces that are contiguous from offset 0
	size   int            // 0 until the last fragment tells it
	reach  int            // the furthest end of a piece
	octets int            // in pieces
	cause  string         // why it is not whole
	whole  bool
}

func (d *datagram) cost() int { return 2*d.octets + len(d.pieces)*pieceCost }

// expireDatagrams gives up on fragments as a host would, so that none is joined
// to a later packet with the same identification. A busy sender comes round to
// one well within a host's timeout, so packets count as well as time.
func (s *session) expireDatagrams(now stamp) {
	const timeout, maxDistance = 30 * time.Second, 1 << 15
	for e := s.datagrams.oldest(); e != nil; e = s.datagrams.oldest() {
		if then := e.value.latest.stamp; now.time.Sub(then.time).Abs() <= timeout && now.frame-then.frame <= maxDistance {
			return
		}
		s.datagrams.remove(s, e.key)
	}
}

func (s *session) ipFragment(key datagramKey, offset int, more bool, p *packet) {
	s.others.add("fragments of IP protocol %d", int(key.protocol))
	d := s.datagrams.get(key)
	var known bool
	if d != nil {
		var old []byte
		if old, known = d.pieces[offset]; known && bytes.HasPrefix(old, p.data) {
			return
		}
		known = known && !bytes.HasPrefix(p.data, old)
	}
	if d == nil || d.whole || known { // the identification is in use again
		d = &datagram{key: key, pieces: map[int][]byte{}, cause: cutByFragment}
		s.datagrams.put(s, key, d)
	}
	before := d.cost()
	d.add(offset, more, p)
	s.datagrams.held += d.cost() - before
	if d.whole = d.size > 0 && len(d.data) >= d.size; d.whole {
		p.data, p.missing = d.data[:d.size], 0
		s.transport(key.protocol, p)
	}
}

func (d *datagram) add(offset int, more bool, p *packet) {
	d.octets += len(p.data) - len(d.pieces[offset])
	d.pieces[offset] = bytes.Clone(p.data)
	d.reach = max(d.reach, offset+len(p.data))
	if !more {
		d.size = offset + len(p.data) + p.missing
	}
	if p.missing > 0 {
		d.cause = p.cause
	}
	// Offsets are multiples of 8, and pieces may overlap.
	for at := offset; at <= len(d.data) && at < d.reach; at += 8 {
		if piece := d.pieces[at]; at+len(piece) > len(d.data) {
			d.data = append(d.data, piece[len(d.data)-at:]...)
		} else if at == offset {
			break
		}
	}
	d.latest = *p
	d.latest.data = nil
}

// close hands the start of an unfinished datagram on as a cut packet. The
// transport takes what is whole in it, and knows whether the rest matters.
func (d *datagram) close(s *session) {
	s.datagrams.held -= d.cost()
	switch p := &d.latest; {
	case d.whole:
	case len(d.data) > 0:
		p.data, p.missing, p.cause = d.data, max(d.size, d.reach, len(d.data)+1)-len(d.data), d.cause
		s.transport(d.key.protocol, p)
	case d.key.protocol == layers.IPProtocolSCTP:
		s.report(p.frame, "%s: an SCTP packet from %v to %v lacks its first %d octets",
			d.cause, p.src, p.dst, slices.Min(slices.Collect(maps.Keys(d.pieces))))
	}
}
