package cbsp

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/cbcodec/cbcodec/internal/jsonval"
	"github.com/cbcodec/cbcodec/wire"
)

// A field ties an IE to its place in one message. Everything but the ordinary
// encoding and decoding works from a message's fields.
type field struct {
	id       ieID
	required bool
	value
}

// A value is the place of one IE in a message.
type value interface {
	reset()
	present() bool
	equal(other value) bool
	// decode reads the value of one IE.
	decode(v []byte) outcome
	// fault tells why a value that is present does not encode, or returns nil.
	fault() *wire.EncodeError
	// encode appends the IE of a value that is present and has no fault.
	encode(w *writer)
	appendJSON(b []byte) []byte
	// readJSON takes whatever the field can hold, in range or not.
	readJSON(v *jsonval.Value) error
}

func rangeFault(path string, v, lo, hi int) *wire.EncodeError {
	if v >= lo && v <= hi {
		return nil
	}
	return &wire.EncodeError{Field: path, Value: strconv.Itoa(v), Allowed: fmt.Sprintf("%d..%d", lo, hi)}
}

func appendHex(b, octets []byte) []byte {
	return append(jsonval.AppendHex(append(b, '"'), octets), '"')
}

type unsigned interface{ ~uint8 | ~uint16 }

// A number is an IE of one or two octets.
type number[T unsigned] struct {
	id  ieID
	v   *T
	set *bool // nil if the IE is mandatory
}

func mandatory[T unsigned](id ieID, v *T) field { return field{id, true, number[T]{id, v, nil}} }

func optional[T unsigned](id ieID, o *wire.Optional[T]) field {
	return field{id, false, number[T]{id, &o.Value, &o.Present}}
}

func (n number[T]) store(v T, present bool) {
	if *n.v = v; n.set != nil {
		*n.set = present
	}
}

func (n number[T]) reset()        { n.store(0, false) }
func (n number[T]) present() bool { return n.set == nil || *n.set }

func (n number[T]) equal(other value) bool {
	o, _ := other.(number[T])
	return n.present() == o.present() && (!n.present() || *n.v == *o.v)
}

func (n number[T]) decode(octets []byte) outcome {
	var v uint16
	for _, octet := range octets {
		v = v<<8 | uint16(octet)
	}
	v &^= ieSpecs[n.id].spare
	if n.store(T(v), true); !inRange(n.id, v) {
		return outOfRange
	}
	return ordinary
}

func (n number[T]) fault() *wire.EncodeError {
	return rangeFault("", int(*n.v), int(ieSpecs[n.id].min), int(ieSpecs[n.id].max))
}

func (n number[T]) encode(w *writer) {
	if ieSpecs[n.id].size == 1 {
		put8(w, n.id, uint8(*n.v))
	} else {
		put16(w, n.id, uint16(*n.v))
	}
}

func (n number[T]) appendJSON(b []byte) []byte { return strconv.AppendUint(b, uint64(*n.v), 10) }

func (n number[T]) readJSON(j *jsonval.Value) error {
	v, err := j.Uint(0, uint64(^T(0)))
	if err != nil {
		_, err = j.Uint(uint64(ieSpecs[n.id].min), uint64(ieSpecs[n.id].max))
	}
	n.store(T(v), true)
	return err
}

// emergency is the Emergency Indicator, whose only defined value is 1.
type emergency struct{ set *bool }

func (e emergency) reset()                     { *e.set = false }
func (e emergency) present() bool              { return *e.set }
func (e emergency) equal(other value) bool     { return *e.set == other.present() }
func (e emergency) fault() *wire.EncodeError   { return nil }
func (e emergency) encode(w *writer)           { put8(w, idEmergencyIndicator, uint8(1)) }
func (e emergency) appendJSON(b []byte) []byte { return append(b, '1') }

func (e emergency) decode(v []byte) outcome {
	if *e.set = v[0] == 1; !*e.set {
		return unreadable
	}
	return ordinary
}

func (e emergency) readJSON(j *jsonval.Value) error {
	_, err := j.Uint(1, 1)
	*e.set = true
	return err
}

type securityInfo struct{ octets *[]byte }

func (s securityInfo) reset()                     { *s.octets = (*s.octets)[:0] }
func (s securityInfo) present() bool              { return len(*s.octets) > 0 }
func (s securityInfo) encode(w *writer)           { w.securityInfo(*s.octets) }
func (s securityInfo) appendJSON(b []byte) []byte { return appendHex(b, *s.octets) }

func (s securityInfo) equal(other value) bool {
	o, _ := other.(securityInfo)
	return bytes.Equal(*s.octets, *o.octets)
}

func (s securityInfo) decode(v []byte) outcome {
	*s.octets = append((*s.octets)[:0], v...)
	return ordinary
}

func (s securityInfo) fault() *wire.EncodeError {
	if len(*s.octets) == securityInfoSize {
		return nil
	}
	return &wire.EncodeError{Value: fmt.Sprintf("%d octets", len(*s.octets)), Allowed: "50 octets"}
}

func (s securityInfo) readJSON(j *jsonval.Value) (err error) {
	*s.octets, err = j.Hex(securityInfoSize, securityInfoSize)
	return err
}

// pageList is all the Message Content IEs of a message.
type pageList struct{ pages *[]Page }

func (p pageList) reset()           { *p.pages = (*p.pages)[:0] }
func (p pageList) present() bool    { return len(*p.pages) > 0 }
func (p pageList) encode(w *writer) { w.pages(*p.pages) }

func (p pageList) equal(other value) bool {
	o, _ := other.(pageList)
	return slices.Equal(*p.pages, *o.pages)
}

// decode adds a page.
func (p pageList) decode(v []byte) outcome {
	if *p.pages = append(*p.pages, Page{v[0], [pageSize]byte(v[1:])}); v[0] > pageSize {
		return outOfRange
	}
	return ordinary
}

func (p pageList) fault() *wire.EncodeError {
	if len(*p.pages) > maxPages {
		return &wire.EncodeError{Value: fmt.Sprintf("%d pages", len(*p.pages)), Allowed: "1..15 pages"}
	}
	for i, page := range *p.pages {
		if page.Length > pageSize {
			return rangeFault(fmt.Sprintf("[%d].Length", i), int(page.Length), 0, pageSize)
		}
	}
	return nil
}

func (p pageList) appendJSON(b []byte) []byte {
	b = append(b, '[')
	for _, page := range *p.pages {
		b = appendNumber(append(separate(b), '{'), "length", int(page.Length))
		b = append(appendHex(appendKey(b, "content"), page.Content[:]), '}')
	}
	return append(b, ']')
}

func (p pageList) readJSON(j *jsonval.Value) error {
	elements, err := j.Array(1, maxBodySize/pageIESize)
	if err != nil {
		return err
	}
	for _, element := range elements {
		members, err := element.Required("length", "content")
		if err != nil {
			return err
		}
		length, err := members[0].Uint(0, 0xff)
		if err != nil {
			return err
		}
		content, err := members[1].Hex(pageSize, pageSize)
		if err != nil {
			return err
		}
		*p.pages = append(*p.pages, Page{uint8(length), [pageSize]byte(content)})
	}
	return nil
}

// pageCount is the Number of Pages, which follows from the pages. It is edited
// whenever they are.
type pageCount struct{ pageList }

func (c pageCount) reset()                        {}
func (c pageCount) decode([]byte) outcome         { return ordinary }
func (c pageCount) fault() *wire.EncodeError      { return nil }
func (c pageCount) encode(w *writer)              { put8(w, idNumberOfPages, uint8(len(*c.pages))) }
func (c pageCount) readJSON(*jsonval.Value) error { return nil }

func (c pageCount) equal(other value) bool {
	o, _ := other.(pageCount)
	return c.pageList.equal(o.pageList)
}
