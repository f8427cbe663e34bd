package capture

import (
	"slices"

	"github.com/cbcodec/cbcodec/wire"
)

// A flow is one direction of an SCTP association. With multi-homing it has
// several paths, which share the ports and the verification tag.
type flow struct {
	protocol  wire.Protocol // of the latest chunk
	latest    uint32        // its TSN
	seen      history
	fragments fragments
	paths     []pathKey
}

type pathKey struct {
	route
	tag uint32
}

type flowKey struct {
	srcPort, dstPort uint16
	tag              uint32
}

func (k pathKey) flowKey() flowKey { return flowKey{k.src.Port(), k.dst.Port(), k.tag} }

type path struct {
	key  pathKey
	flow *flow
}

type associations struct {
	paths      table[pathKey, *path]
	flows      map[flowKey]*flow // the newest, for a new path to join
	remembered int               // slots in all histories
}

// admit returns the flow of a chunk, or nil if the chunk has been seen before.
// Its sum is never 0.
func (a *associations) admit(s *session, key pathKey, tsn, sum uint32) *flow {
	p := a.paths.get(key)
	if p == nil || p.flow.contradicts(tsn, sum) {
		p = a.open(s, key, tsn, sum)
	}
	f := p.flow
	if f.seen.find(tsn) == sum {
		return nil
	}
	const maxRemembered = 2 << 20
	before := len(f.seen)
	f.seen.add(tsn, sum, a.remembered < maxRemembered)
	a.remembered += len(f.seen) - before
	f.latest = tsn
	return f
}

// contradicts reports whether f has had other data under this TSN. Then the
// chunk is no retransmission, but belongs to another association.
func (f *flow) contradicts(tsn, sum uint32) bool {
	old := f.seen.find(tsn)
	return old != 0 && old != sum
}

// mayUse reports whether a new path with f's ports and tag can be one of f's.
// No real association has the tag 0: tools that wrap hex in headers use it.
func (f *flow) mayUse(key pathKey, tsn uint32) bool {
	const maxPaths = 64
	near := tsn-f.latest+maxHistory <= 2*maxHistory
	return near && key.tag != 0 && len(f.paths) < maxPaths && !slices.Contains(f.paths, pathKey{key.reverse(), key.tag})
}

func (a *associations) open(s *session, key pathKey, tsn, sum uint32) *path {
	a.paths.remove(s, key)
	f := a.flows[key.flowKey()]
	if f == nil || f.contradicts(tsn, sum) || !f.mayUse(key, tsn) {
		f = new(flow)
		if a.flows == nil {
			a.flows = map[flowKey]*flow{}
		}
		a.flows[key.flowKey()] = f
	}
	f.paths = append(f.paths, key)
	p := &path{key, f}
	a.paths.put(s, key, p)
	return p
}

// forget ends the flow that uses a path.
func (a *associations) forget(s *session, key pathKey) {
	if p := a.paths.get(key); p != nil {
		for len(p.flow.paths) > 0 {
			a.paths.remove(s, p.flow.paths[0])
		}
	}
}

func (p *path) close(s *session) {
	a, f := &s.associations, p.flow
	if f.paths = slices.DeleteFunc(f.paths, func(k pathKey) bool { return k == p.key }); len(f.paths) > 0 {
		return
	}
	if a.flows[p.key.flowKey()] == f {
		delete(a.flows, p.key.flowKey())
	}
	a.remembered -= len(f.seen)
	a.paths.held -= f.fragments.cost
	f.fragments.abandon(s, nil)
}

const maxHistory = 1 << 15

// A history holds a checksum of each recent chunk, at its TSN modulo the
// length, which is a power of two.
type history []struct{ tsn, sum uint32 }

// find returns 0 for a TSN that it does not hold.
func (h history) find(tsn uint32) uint32 {
	if len(h) == 0 {
		return 0
	}
	if slot := h[tsn&uint32(len(h)-1)]; slot.tsn == tsn {
		return slot.sum
	}
	return 0
}

// add grows h, up to a limit, rather than overwrite a slot.
func (h *history) add(tsn, sum uint32, roomy bool) {
	const first, assured = 16, 256
	for n := len(*h); n == 0 || (*h)[tsn&uint32(n-1)].sum != 0 && (n < assured || roomy && n < maxHistory); n = len(*h) {
		old := *h
		*h = make(history, max(first, 2*n))
		for _, slot := range old {
			if slot.sum != 0 {
				(*h)[slot.tsn&uint32(len(*h)-1)] = slot
			}
		}
	}
	slot := &(*h)[tsn&uint32(len(*h)-1)]
	slot.tsn, slot.sum = tsn, sum
}
