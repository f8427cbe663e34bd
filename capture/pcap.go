package capture

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// The first word of a pcap file tells its byte order and time resolution.
const (
	magicMicroseconds = 0xa1b2c3d4
	magicNanoseconds  = 0xa1b23c4d
)

type pcapReader struct {
	source
	bigEndian bool
	tick      time.Duration
	link      layers.LinkType
}

func openPCAP(s source) (frameReader, error) {
	r := &pcapReader{source: s}
	return r, r.readHeader()
}

func (r *pcapReader) readHeader() error {
	const headerSize = 24
	header, err := r.take(headerSize)
	if err != nil {
		return fmt.Errorf("pcap header: %w", err)
	}
	r.tick = time.Nanosecond
	if r.bigEndian = header[0] == magicMicroseconds>>24; r.word(header) == magicMicroseconds {
		r.tick = time.Microsecond
	}
	r.link = layers.LinkType(r.word(header[20:])) // the high bits tell of a frame check sequence
	return nil
}

// isPCAPHeader tells the start of a further file, as cat leaves it, from a
// record. As one it would be an empty packet at a certain microsecond.
func isPCAPHeader(record []byte) bool {
	if rest := string(record[4:12]); rest != "\x02\x00\x04\x00\x00\x00\x00\x00" && rest != "\x00\x02\x00\x04\x00\x00\x00\x00" {
		return false
	}
	format, ok := Detect(record)
	return ok && format == PCAP
}

func (r *pcapReader) word(b []byte) uint32 {
	v := binary.LittleEndian.Uint32(b)
	if r.bigEndian {
		v = bits.ReverseBytes32(v)
	}
	return v
}

func (r *pcapReader) next() (frame, error) {
	const headerSize = 16
	record, err := r.header(headerSize)
	for err == nil && isPCAPHeader(record) {
		if err = r.readHeader(); err == nil {
			record, err = r.header(headerSize)
		}
	}
	if err != nil {
		return frame{}, err
	}
	captured, original := r.word(record[8:]), r.word(record[12:])
	if captured > maxFrame {
		return frame{}, damaged("a record claims %d octets", captured)
	}
	if record, err = r.take(headerSize + int(captured)); err != nil {
		return frame{}, err
	}
	at := time.Unix(int64(r.word(record)), int64(r.word(record[4:]))*int64(r.tick)).UTC()
	return frame{r.link, at, record[headerSize:], cutOff(captured, original)}, nil
}

// cutOff returns how many octets of a packet were not captured.
func cutOff(captured, original uint32) int {
	return int(min(max(original, captured)-captured, maxFrame))
}
