package capture

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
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
	const microseconds, nanoseconds = 0xa1b2c3d4, 0xa1b23c4d
	if len(start) < 4 {
		return 0, false
	}
	magic := binary.BigEndian.Uint32(start)
	switch max(magic, bits.ReverseBytes32(magic)) {
	case bits.ReverseBytes32(microseconds), nanoseconds:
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
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutFile
	}
	return err
}

func openFile(source io.Reader) (frameReader, error) {
	r := bufio.NewReaderSize(source, bufferSize)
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
		return &ngReader{r: r}, nil
	}
	file, err := pcapgo.NewReader(r)
	if err != nil {
		return nil, fmt.Errorf("pcap header: %w", cut(err))
	}
	// pcapgo takes any frame up to the snap length, which the file chooses.
	file.SetSnaplen(maxFrame)
	return pcapReader{file}, nil
}

type pcapReader struct{ file *pcapgo.Reader }

func (r pcapReader) next() (frame, error) {
	data, info, err := r.file.ZeroCopyReadPacketData()
	switch {
	case err == nil:
		return frame{r.file.LinkType(), info.Timestamp, data, min(info.Length-len(data), maxFrame)}, nil
	case errors.Is(err, io.EOF) && info.CaptureLength == 0:
		return frame{}, io.EOF
	case info.CaptureLength < 0 || info.CaptureLength > min(maxFrame, info.Length):
		return frame{}, fmt.Errorf("the file is damaged: a record claims %d octets of a packet of %d",
			uint32(info.CaptureLength), uint32(info.Length))
	}
	return frame{}, cut(err)
}
