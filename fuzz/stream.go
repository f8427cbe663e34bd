package fuzz

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cbcodec/cbcodec/fuzz/internal/draw"
	"github.com/cbcodec/cbcodec/fuzz/internal/pertree"
	"github.com/cbcodec/cbcodec/fuzz/internal/tlv"
	"github.com/cbcodec/cbcodec/wire"
)

// CheckStream reads any octets as a TCP stream of p, which is CBSP or SABP. The
// seed picks how they arrive, with timeouts in between, and a size limit. It
// returns an error if one of these fails to hold.
//
//   - Nothing panics, and the input is not written to.
//   - The Reader and Split give the PDUs that the headers announce, however the
//     octets arrive.
//   - They tell a clean end from a cut PDU, an oversized one and a bad header.
//   - The Reader keeps to the limit of [CheckMemory], with the same caveat.
func CheckStream(p wire.Protocol, data []byte, seed uint64) error {
	return check(p, data, func(c *codec, data []byte) error {
		if c.split == nil {
			return errors.New("the protocol does not run over a stream")
		}
		d := draw.New(seed)
		limit, most := draw.Pick(d, wire.DefaultMaxSize, 8+d.Intn(300)), draw.Pick(d, 1, 7, 5000)
		reader := c.newReader(&trickle{Dice: d, rest: data, most: most}, limit)
		return errors.Join(
			c.checkCuts("the Reader", data, limit, reader),
			c.checkCuts("Split", data, wire.DefaultMaxSize, c.scanner(data)),
			checkMemory(len(data), func() { drain(c.newReader(bytes.NewReader(data), 0)) }),
		)
	})
}

func drain(next nextFunc) {
	for err := error(nil); err == nil; {
		_, err = next()
	}
}

func (c *codec) scanner(data []byte) nextFunc {
	s := bufio.NewScanner(bytes.NewReader(data))
	s.Buffer(make([]byte, 64), 2*wire.DefaultMaxSize)
	s.Split(c.split)
	return func() ([]byte, error) {
		if s.Scan() {
			return s.Bytes(), nil
		} else if s.Err() == nil {
			return nil, io.EOF
		}
		return nil, s.Err()
	}
}

// A trickle gives its octets a few at a time, and times out now and then.
type trickle struct {
	*draw.Dice
	rest []byte
	most int
}

func (t *trickle) Read(b []byte) (int, error) {
	n := copy(b[:min(len(b), 1+t.Intn(t.most))], t.rest)
	switch t.rest = t.rest[n:]; {
	case len(t.rest) == 0 && (n == 0 || t.RandBool()):
		return n, io.EOF
	case t.OneIn(8):
		return n, os.ErrDeadlineExceeded
	}
	return n, nil
}

var errBadHeader = errors.New("a bad header")

func (c *codec) checkCuts(what string, data []byte, limit int, next nextFunc) error {
	for offset := 0; ; {
		pdu, err := next()
		if errors.Is(err, os.ErrDeadlineExceeded) {
			continue
		}
		want, wantErr := c.cut(data[offset:], limit)
		if !errors.Is(streamError(err), wantErr) {
			return fmt.Errorf("at offset %d, %s gives the error %q, want %q", offset, what, fmt.Sprint(err), fmt.Sprint(wantErr))
		}
		if err := wantOctets("a PDU from "+what, pdu, want); err != nil || wantErr != nil {
			return err
		}
		offset += len(pdu)
	}
}

// streamError returns the kind of a stream's error, as cut names it.
func streamError(err error) error {
	syntax, ok := errors.AsType[*wire.SyntaxError](err)
	switch {
	case !ok && (err == nil || errors.Is(err, io.EOF)):
		return err
	case !ok:
		return errors.ErrUnsupported
	case errors.Is(err, wire.ErrTooLarge), errors.Is(err, io.ErrUnexpectedEOF):
		return syntax.Err
	}
	return errBadHeader
}

// cut returns the PDU that starts data, or how the stream ends.
func (c *codec) cut(data []byte, limit int) ([]byte, error) {
	size, ok := tlv.Size(data), true
	if c.schema != nil {
		size, ok = pertree.Size(data)
	}
	switch {
	case len(data) == 0:
		return nil, io.EOF
	case size > limit:
		return nil, wire.ErrTooLarge
	case !ok:
		return nil, errBadHeader
	case size > len(data):
		return nil, io.ErrUnexpectedEOF
	}
	return data[:size], nil
}
