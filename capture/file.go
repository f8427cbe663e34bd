package capture

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	maxFrame   = 16 << 20
	bufferSize = 64 << 10
)

// A Format is a kind of capture file.
type Format uint8

// The formats.
const (
	PCAP   Format = iota // libpcap's, which tcpdump writes
	PCAPNG               // Wireshark's
)

// Detect returns the format of an uncompressed file from its first four
// octets, and false if it is no capture.
func Detect(start []byte) (Format, bool) {
	if len(start) < 4 {
		return 0, false
	}
	magic := binary.BigEndian.Uint32(start)
	switch max(magic, bits.ReverseBytes32(magic)) {
	case bits.ReverseBytes32(magicMicroseconds), magicNanoseconds:
		return PCAP, true
	case blockSection:
		return PCAPNG, true
	}
	return 0, false
}

// A frame is one packet of a file. Its data is valid until the next is read.
type frame struct {
	link    layers.LinkType
	time    time.Time
	data    []byte
	missing int // octets that the snap length cut off
}

// A frameReader returns io.EOF at a clean end, and is not called after an error.
type frameReader interface{ next() (frame, error) }

var errCutFile = fmt.Errorf("the file is cut short: %w", io.ErrUnexpectedEOF)

// cut is for an error at a place where the file may not end.
func cut(err error) error {
	if err != nil && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)) {
		return errCutFile
	}
	return err
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the file is damaged: "+format, args...)
}

func openFile(file io.Reader) (frameReader, error) {
	r := bufio.NewReaderSize(file, bufferSize)
	start, err := r.Peek(4)
	if err == nil && start[0] == 0x1f && start[1] == 0x8b {
		var plain io.Reader
		if plain, err = gzip.NewReader(r); err != nil {
			return nil, cut(err)
		}
		r = bufio.NewReaderSize(plain, bufferSize)
		start, err = r.Peek(4)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, cut(err)
	}
	switch format, ok := Detect(start); {
	case !ok:
		return nil, ErrFormat
	case format == PCAPNG:
		return &ngReader{source: source{Reader: r}}, nil
	}
	return openPCAP(source{Reader: r})
}

// A source is a file that is read without copying. pcapgo's readers copy each
// packet.
type source struct {
	*bufio.Reader
	large []byte
}

// take returns the next n octets, valid until the next read.
func (s *source) take(n int) ([]byte, error) {
	if n <= s.Size() {
		data, err := s.Peek(n)
		if err == nil {
			_, err = s.Discard(n)
		}
		return data, cut(err)
	}
	// The buffer grows with what arrives, not with what a header claims.
	for s.large = s.large[:0]; len(s.large) < n; {
		have, step := len(s.large), min(n-len(s.large), bufferSize)
		s.large = slices.Grow(s.large, step)[:have+step]
		if _, err := io.ReadFull(s, s.large[have:]); err != nil {
			return nil, cut(err)
		}
	}
	return s.large, nil
}

// header returns the next n octets without consuming them, or io.EOF at a
// clean end.
func (s *source) header(n int) ([]byte, error) {
	data, err := s.Peek(n)
	if len(data) == 0 && errors.Is(err, io.EOF) {
		return nil, io.EOF
	}
	return data, cut(err)
}
