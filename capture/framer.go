package capture

import (
	"github.com/cbcodec/cbcodec/wire"
)

// A framer cuts the ordered octets of a TCP stream into PDUs.
type framer struct {
	protocol wire.Protocol
	route    route
	buffer   []byte
	at       stamp // the latest frame that has added to the stream
	discard  int64 // octets still to come of a PDU that had a gap

	// While lost, the framer does not know where a PDU starts.
	lost    bool
	scanned int    // octets of buffer at which none does
	skipped int64  // such octets that are no longer in buffer
	since   int    // the frame in which the search began
	marks   []mark // the frames that buffer came in
	spent   int64  // octets decoded in vain
}

// A mark tells the frame that brought a buffer up to a length.
type mark struct {
	end int
	stamp
}

func (f *framer) cost() int { return cap(f.buffer) + len(f.marks)*pieceCost }

func (f *framer) write(s *session, data []byte, at stamp) {
	if at.frame > f.at.frame {
		f.at = at
	}
	n := min(f.discard, int64(len(data)))
	if f.discard, data = f.discard-n, data[n:]; len(data) == 0 {
		return
	}
	if f.lost && f.scanned < len(f.buffer) && s.checker.isPDU(f.protocol, data) {
		f.drain(s, true) // what the search was waiting for was no PDU
	}
	if !f.lost && len(f.buffer) == 0 {
		data = f.cut(s, data)
	}
	f.buffer = append(f.buffer, data...)
	if f.lost {
		f.marks = append(f.marks, mark{len(f.buffer), f.at})
	}
	f.drain(s, false)
}

// cut emits the PDUs at the start of data, and returns the rest.
func (f *framer) cut(s *session, data []byte) []byte {
	for len(data) > 0 {
		n, err := split(f.protocol, data)
		if f.lost = err != nil; n == 0 {
			break
		}
		at, end := f.at, len(f.buffer)-len(data)+n
		for len(f.marks) > 0 && f.marks[0].end < end {
			f.marks = f.marks[1:]
		}
		if len(f.marks) > 0 {
			at = f.marks[0].stamp
		}
		s.emit(f.protocol, data[:n], at, f.route)
		data = data[n:]
	}
	return data
}

// drain emits what the buffer holds. With final, it waits for no more octets
// to tell whether something is a PDU.
func (f *framer) drain(s *session, final bool) {
	for !f.lost || f.search(s, final) {
		f.scanned = len(f.buffer) - len(f.cut(s, f.buffer[f.scanned:]))
		if !f.lost {
			f.marks = nil
			f.dropScanned()
			return
		}
		f.skipped = -int64(f.scanned) // those were PDUs
	}
	// Skipped octets are kept for a while, in case earlier ones turn up.
	if f.scanned > bufferSize && f.scanned >= len(f.buffer)/2 {
		f.skipped += int64(f.scanned)
		f.dropScanned()
	}
}

func (f *framer) dropScanned() {
	if f.scanned == 0 {
		return
	}
	marks := f.marks[:0]
	for _, m := range f.marks {
		if m.end -= f.scanned; m.end > 0 {
			marks = append(marks, m)
		}
	}
	rest := f.buffer[f.scanned:]
	if f.buffer = f.buffer[:0]; cap(f.buffer) > bufferSize {
		f.buffer = nil
	}
	f.buffer, f.marks, f.scanned = append(f.buffer, rest...), marks, 0
}

// search moves scanned to the next PDU, and reports whether there is one.
func (f *framer) search(s *session, final bool) bool {
	if f.since == 0 {
		f.since = f.at.frame
	}
	for ; f.scanned < len(f.buffer); f.scanned++ {
		// Decoding every candidate would take quadratic time.
		const effort = 64
		budget := effort*(f.skipped+int64(len(f.buffer))) - f.spent
		answer, spent := s.checker.starts(f.protocol, f.buffer[f.scanned:], f.scanned == 0 && f.skipped == 0, budget)
		if f.spent += spent; answer == yes {
			f.reportSkipped(s, "before the next PDU")
			f.lost = false
			return true
		}
		if answer == maybe && !final {
			break
		}
	}
	return false
}

func (f *framer) reportSkipped(s *session, where string) {
	if n := f.skipped + int64(f.scanned); n > 0 {
		s.report(f.since, "%v %v: skipped %d octets of the TCP stream %s", f.protocol, f.route, n, where)
	}
	f.skipped, f.since, f.spent = 0, 0, 0
}

// untouched reports whether nothing has come yet of the n octets written, so
// that they can be written again.
func (f *framer) untouched(n int64) bool { return int64(len(f.buffer)) == n && n <= bufferSize }

func (f *framer) reset() { *f = framer{protocol: f.protocol, route: f.route, lost: true} }

// settle emits all that is whole, and leaves in the buffer the start of a PDU
// or nothing.
func (f *framer) settle(s *session) {
	if f.drain(s, true); f.lost {
		f.reportSkipped(s, "that hold no whole PDU")
		f.reset()
	}
}

// gap goes on after n octets that were not captured.
func (f *framer) gap(s *session, n int64, frame int, cause string) {
	f.settle(s)
	rest := f.discard
	if size, ok := announcedSize(f.protocol, f.buffer); ok {
		rest = int64(size - len(f.buffer))
	}
	if skipped := int64(len(f.buffer)) + max(rest-n, 0); skipped > 0 && f.discard == 0 {
		s.report(frame, "%s: %v %v lacks %d octets; skipped %d more of the same PDU", cause, f.protocol, f.route, n, skipped)
	} else {
		s.report(frame, "%s: %v %v lacks %d octets", cause, f.protocol, f.route, n)
	}
	if f.reset(); n <= rest { // the PDU's header has told where the next one starts
		f.lost, f.discard = false, rest-n
	}
}

func (f *framer) end(s *session) {
	if f.settle(s); len(f.buffer) > 0 {
		s.report(f.at.frame, "%v %v: the TCP stream ends inside a PDU; skipped its first %d octets", f.protocol, f.route, len(f.buffer))
	}
}
