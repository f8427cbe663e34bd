package capture

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/cbcodec/cbcodec/wire"
)

// A fragmentKey places a fragment: its neighbours differ by one in sequence.
type fragmentKey struct {
	stream    uint16
	unordered bool
	message   uint32 // I-DATA only
	sequence  uint32 // the TSN in DATA, the fragment number in I-DATA
}

func (k fragmentKey) plus(n int32) fragmentKey {
	k.sequence += uint32(n)
	return k
}

type piece struct {
	data []byte
	next *piece
}

// A run is consecutive fragments of one PDU.
type run struct {
	origin       // of the latest fragment
	first, last  fragmentKey
	head, tail   *piece
	begins, ends bool
	size, pieces int
}

func (r *run) cost() int { return r.size + r.pieces*pieceCost }

// fragments puts SCTP user messages together, in constant time per fragment
// whatever their order.
type fragments struct {
	byFirst, byLast map[fragmentKey]*run
	cost            int
}

func (f *fragments) add(s *session, c chunk, from origin) {
	const maxCost = 4 * wire.DefaultMaxSize
	if f.byFirst == nil {
		f.byFirst, f.byLast = map[fragmentKey]*run{}, map[fragmentKey]*run{}
	}
	if f.byFirst[c.place] != nil || f.byLast[c.place] != nil {
		return
	}
	p := &piece{data: bytes.Clone(c.data)}
	r := &run{from, c.place, c.place, p, p, c.flags&flagBegin != 0, c.flags&flagEnd != 0, len(c.data), 1}
	if left := f.byLast[r.first.plus(-1)]; left != nil && !left.ends && !r.begins {
		f.remove(left)
		left.tail.next = r.head
		r.first, r.head, r.begins, r.protocol = left.first, left.head, left.begins, left.protocol
		r.size, r.pieces = r.size+left.size, r.pieces+left.pieces
	}
	if right := f.byFirst[r.last.plus(1)]; right != nil && !right.begins && !r.ends {
		f.remove(right)
		r.tail.next = right.head
		r.last, r.tail, r.ends = right.last, right.tail, right.ends
		r.size, r.pieces = r.size+right.size, r.pieces+right.pieces
	}
	switch {
	case r.size > wire.DefaultMaxSize || r.cost() > maxCost/2:
		s.report(r.frame, "%v %v: %w: %d octets so far, in %d SCTP fragments", r.protocol, r.route, wire.ErrTooLarge, r.size, r.pieces)
	case r.begins && r.ends:
		data := make([]byte, 0, r.size)
		for p := r.head; p != nil; p = p.next {
			data = append(data, p.data...)
		}
		s.emit(r.protocol, data, r.stamp, r.route)
	default:
		f.byFirst[r.first], f.byLast[r.last] = r, r
		if f.cost += r.cost(); f.cost > maxCost {
			f.abandon(s, r)
		}
	}
}

func (f *fragments) remove(r *run) {
	delete(f.byFirst, r.first)
	delete(f.byLast, r.last)
	f.cost -= r.cost()
}

// abandon reports and drops every run but keep.
func (f *fragments) abandon(s *session, keep *run) {
	var lost []*run
	for _, r := range f.byFirst {
		if r != keep {
			lost = append(lost, r)
		}
	}
	slices.SortFunc(lost, func(a, b *run) int {
		return cmp.Or(a.frame-b.frame, cmp.Compare(a.first.sequence, b.first.sequence))
	})
	for _, r := range lost {
		f.remove(r)
		side, number := "before", r.first.sequence
		if r.begins {
			side, number = "after", r.last.sequence
		}
		s.report(r.frame, "%v %v: the SCTP fragment %s number %d is missing; skipped %d octets of a PDU",
			r.protocol, r.route, side, number, r.size)
	}
}
