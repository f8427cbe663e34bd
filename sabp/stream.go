package sabp

import (
	"io"

	"github.com/cbcodec/cbcodec/internal/stream"
	"github.com/cbcodec/cbcodec/wire"
)

// Port is the TCP port of SABP.
const Port = 3452

var framing = stream.Framing{Protocol: wire.SABP, Size: codec.Size}

// Split is a [bufio.SplitFunc] that gives one PDU at a time. It refuses a PDU
// past [wire.DefaultMaxSize] at the first length that goes past it: a long PDU
// announces itself 64 KiB at a time. A Scanner needs a larger buffer than its
// default for PDUs past 64 KiB; a [Reader] does not.
func Split(data []byte, atEOF bool) (int, []byte, error) { return framing.Split(data, atEOF) }

// A Reader cuts a TCP stream into PDUs.
type Reader struct {
	// MaxSize is the largest PDU to take, in octets; 0 means [wire.DefaultMaxSize].
	MaxSize int

	r   io.Reader
	buf stream.Buffer
}

// NewReader returns a Reader that reads from r, and may read ahead.
func NewReader(r io.Reader) *Reader { return &Reader{r: r} }

// Next returns the next PDU, valid until the next call. The error is [io.EOF] if
// the stream ends between PDUs. It is a [*wire.SyntaxError] that wraps
// [io.ErrUnexpectedEOF] if it ends inside one, or [wire.ErrTooLarge] if a length
// announces too much; octets that start no PDU are one too, and the stream is
// then of no more use. After an error of the stream, such as a timeout, Next
// may be called again and loses nothing.
func (r *Reader) Next() ([]byte, error) { return r.buf.Next(r.r, framing, r.MaxSize) }
