package capture

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cbcodec/cbcodec/wire"
)

// A Reader finds the PDUs in one capture. Make one with [NewReader].
type Reader struct {
	// Ports gives a protocol to ports other than the registered ones. An SCTP
	// payload protocol identifier of one of the five protocols still wins.
	Ports map[uint16]wire.Protocol

	source io.Reader
}

// NewReader returns a Reader of the capture in r, which it buffers itself.
func NewReader(r io.Reader) *Reader { return &Reader{source: r} }

// All reads the capture, once. It yields each PDU with a nil error, and each
// fault with a zero PDU. The loop may go on after any error: the sequence ends
// by itself when nothing more can be read.
func (r *Reader) All() iter.Seq2[PDU, error] {
	return func(yield func(PDU, error) bool) {
		file, err := openFile(r.source)
		if err != nil {
			yield(PDU{}, err)
			return
		}
		s := session{ports: r.Ports, yield: yield}
		s.run(file)
	}
}

// A session is the state of one pass over a capture.
type session struct {
	ports   map[uint16]wire.Protocol
	yield   func(PDU, error) bool
	stopped bool // the caller has left the loop
	found   bool // something of our protocols has been yielded
	others  census

	headers      headers
	datagrams    table[datagramKey, *datagram]
	associations associations
	connections  table[route, *tcpStream]
	checker      checker
}

func (s *session) run(file frameReader) {
	var frames int
	var err error
	for !s.stopped {
		var f frame
		if f, err = file.next(); err != nil {
			break
		}
		frames++
		now := stamp{frames, f.time}
		s.expireDatagrams(now)
		s.link(f.link, &packet{stamp: now, data: f.data, missing: f.missing, cause: cutBySnapLength})
		s.trim()
	}
	if s.stopped {
		return
	}
	// Datagrams go first: what they hold may still complete a stream.
	s.datagrams.clear(s)
	s.associations.paths.clear(s)
	s.connections.clear(s)
	switch {
	case !errors.Is(err, io.EOF):
		s.send(PDU{}, &FrameError{frames + 1, err})
	case !s.found:
		s.send(PDU{}, fmt.Errorf("%w: %s", ErrNoPDUs, s.others.describe(frames)))
	}
}

// trim keeps the state within its limits. It runs between frames, so that
// nothing is dropped while it is in use.
func (s *session) trim() {
	const maxDatagrams, maxFlows = 4096, 16384
	s.datagrams.trim(s, maxDatagrams)
	s.associations.paths.trim(s, maxFlows)
	s.connections.trim(s, maxFlows)
}

func (s *session) send(pdu PDU, err error) {
	s.found = true
	s.stopped = s.stopped || !s.yield(pdu, err)
}

func (s *session) emit(p wire.Protocol, data []byte, at stamp, r route) {
	s.send(PDU{Protocol: p, Data: data[:len(data):len(data)], Frame: at.frame, Time: at.time, Src: r.src, Dst: r.dst}, nil)
}

func (s *session) report(frame int, format string, args ...any) {
	s.send(PDU{}, &FrameError{frame, fmt.Errorf(format, args...)})
}
