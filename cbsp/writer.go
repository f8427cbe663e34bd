package cbsp

import (
	"slices"

	"github.com/cbcodec/cbcodec/wire"
)

// A writer appends the IEs of an ordinary message. It only notes that a field
// does not fit: the general encoder then finds which, and why.
type writer struct {
	buf    []byte
	failed bool
}

// fixedRoom is more than the header and the fixed-size IEs of any message take,
// pages aside.
const fixedRoom = 80

// room returns a buffer for a message with so many octets in lists and pages.
func room(size int) []byte { return make([]byte, 0, fixedRoom+size) }

func begin(b []byte, t messageType) writer { return writer{buf: append(b, t, 0, 0, 0)} }

// end completes the PDU that was begun after b, and reports whether it is good.
func (w *writer) end(b []byte, extra wire.Extra) bool {
	header := (*[headerSize]byte)(w.buf[len(b):])
	size := len(w.buf) - len(b) - headerSize
	header[1], header[2], header[3] = byte(size>>16), byte(size>>8), byte(size)
	return !w.failed && extra.IsZero()
}

func (w *writer) require(ok bool) {
	if !ok {
		w.failed = true
	}
}

func put8[T ~uint8](w *writer, id ieID, v T) {
	w.require(inRange(id, uint16(v)))
	w.buf = append(w.buf, id, uint8(v))
}

// put16 checks nothing: but for the repetition period, any two octets are valid.
func put16[T ~uint16](w *writer, id ieID, v T) { w.buf = append(w.buf, id, byte(v>>8), byte(v)) }

func putOptional8[T ~uint8](w *writer, id ieID, v wire.Optional[T]) {
	if v.Present {
		put8(w, id, v.Value)
	}
}

func putOptional16[T ~uint16](w *writer, id ieID, v wire.Optional[T]) {
	if v.Present {
		put16(w, id, v.Value)
	}
}

func (w *writer) pages(pages []Page) {
	start := len(w.buf)
	w.buf = slices.Grow(w.buf, len(pages)*pageIESize)[:start+len(pages)*pageIESize]
	b := w.buf[start:]
	for i := range pages {
		page, e := &pages[i], (*[pageIESize]byte)(b[i*pageIESize:])
		w.require(page.Length <= pageSize)
		e[0], e[1] = idPage, page.Length
		copyPage((*[pageSize]byte)(e[2:]), &page.Content)
	}
}

// copyPage copies in pieces that the compiler moves inline; a whole page would
// cost a call.
func copyPage(dst, src *[pageSize]byte) {
	*(*[16]byte)(dst[0:]) = [16]byte(src[0:])
	*(*[16]byte)(dst[16:]) = [16]byte(src[16:])
	*(*[16]byte)(dst[32:]) = [16]byte(src[32:])
	*(*[16]byte)(dst[48:]) = [16]byte(src[48:])
	*(*[16]byte)(dst[64:]) = [16]byte(src[64:])
	*(*[2]byte)(dst[80:]) = [2]byte(src[80:])
}

func (w *writer) securityInfo(info []byte) {
	if len(info) == securityInfoSize {
		w.buf = append(append(w.buf, idWarningSecurityInfo), info...)
	} else {
		w.require(len(info) == 0)
	}
}
