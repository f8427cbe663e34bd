package cell

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// maxText is room for any text form, so that String allocates only its result.
const maxText = 48

func appendPart(b []byte, v uint64) []byte { return strconv.AppendUint(append(b, '-'), v, 10) }

// A reader takes a text form apart at its hyphens, and keeps the first error.
type reader struct {
	text string
	rest string
	more bool
	err  error
}

func newReader(s string) reader { return reader{text: s, rest: strings.TrimSpace(s), more: true} }

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) part(name string) (part string) {
	part, r.rest, r.more = strings.Cut(r.rest, "-")
	if part == "" {
		r.fail(errors.New(name + " is missing"))
	}
	return part
}

func (r *reader) number(name string, bits uint8) uint64 { return r.toNumber(r.part(name), name, bits) }

func (r *reader) toNumber(s, name string, bits uint8) uint64 {
	digits, isHex := cutHexPrefix(s)
	base := 10
	if isHex {
		base = 16
	}
	v, err := strconv.ParseUint(digits, base, 64)
	if limit := uint64(1)<<bits - 1; errors.Is(err, strconv.ErrSyntax) {
		r.fail(fmt.Errorf("%s %.20q is not a decimal or 0x hex number", name, s))
	} else if v > limit {
		r.fail(fmt.Errorf("%s %.20s is not in 0..%d", name, s, limit))
	}
	return v
}

func cutHexPrefix(s string) (string, bool) {
	if len(s) >= 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		return s[2:], true
	}
	return s, false
}

// finish returns v if r has read the whole text without an error.
func finish[T any](r *reader, v T, typeName, form string) (T, error) {
	if r.more {
		r.fail(errors.New("too many parts"))
	}
	if r.err != nil {
		var zero T
		return zero, fmt.Errorf("invalid %s %.60q: %w (the form is %s)", typeName, r.text, r.err, form)
	}
	return v, nil
}

func unmarshal[T any](dst *T, text []byte, parse func(string) (T, error)) error {
	v, err := parse(string(text))
	if err == nil {
		*dst = v
	}
	return err
}
