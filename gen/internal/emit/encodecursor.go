package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cbcodec/cbcodec/internal/per"
)

// A writeCursor is the encoder's twin of a readCursor. Fixed fields gather in
// one word, which is stored when it is full or the position is needed.
type writeCursor struct {
	aligned bool     // p is a multiple of 8
	ahead   uint     // the position is p+ahead
	from    uint     // the word starts at p+from
	terms   []string // of the word
}

// An encoder writes the body of an encoding function.
type encoder struct {
	code
	writeCursor
	g     *generator
	fail  string              // the statement that returns the fault %s
	path  []string            // the Go fields that lead to the current one
	sizes map[*goField]string // the locals that hold the growth of IEs

	// In a run, b starts at the entry, whose preamble has been written.
	inRun, inPreamble bool
	octets            uint // that the stores of a run need
}

func (e *encoder) startsOctet() bool { return e.aligned && e.from%8 == 0 }

// put writes the n bits of x, or zeros if x is "" or "0".
func (e *encoder) put(x string, n uint) {
	if e.inPreamble {
		return
	}
	if used := e.ahead + n - e.from; used > 64 || used > 57 && !e.startsOctet() {
		e.flush()
	}
	e.ahead += n
	if x != "" && x != "0" && n > 0 {
		e.terms = append(slices.Clip(e.terms), shifted(x, "<<", 64-(e.ahead-e.from)))
	}
}

func (e *encoder) flush() {
	word := "0"
	if len(e.terms) > 0 {
		word = strings.Join(e.terms, "|")
	}
	switch octet := e.from / 8; {
	case e.ahead == e.from:
	case e.inRun && e.startsOctet():
		e.linef("per.PutWord(%s, %s)", strings.TrimSuffix(fmt.Sprintf("b[%d:]", octet), "[0:]"), word)
	case e.inRun && word == "0" && e.ahead <= per.Align(e.from):
		// The last store has cleared the rest of this octet.
	case e.inRun:
		e.linef("per.Put(b, %d, %s)", e.from, word)
	case e.startsOctet():
		e.linef("per.Store(b, %s, %s)", plus("p/8", octet), word)
	default:
		e.linef("per.Put(b, %s, %s)", plus("p", e.from), word)
	}
	e.octets, e.from, e.terms = max(e.octets, e.from/8+8), e.ahead, nil
}

// align needs to write no padding: every store ends in zeros.
func (e *encoder) align() {
	e.inPreamble = false
	switch {
	case !e.aligned:
		e.linef("p = per.Align(%s)", e.position())
		e.aligned = true
	case e.from == e.ahead:
		e.ahead = per.Align(e.ahead)
		e.from = e.ahead
	default:
		e.ahead = per.Align(e.ahead)
	}
}

// position returns the expression for the position, which the caller then
// assigns to p, or moves p past.
func (e *encoder) position() string {
	e.flush()
	x := plus("p", e.ahead)
	e.writeCursor = writeCursor{aligned: e.aligned && e.ahead%8 == 0}
	return x
}

// commit brings p up to the position.
func (e *encoder) commit() {
	if ahead := e.ahead; e.position() != "p" {
		e.linef("p += %d", ahead)
	}
}

// failure returns the statement that reports a fault at the current field.
func (e *encoder) failure(fault string) string {
	if e.inRun {
		return e.fail
	}
	if len(e.path) > 0 {
		fault += fmt.Sprintf(".In(%q)", strings.Join(e.path, "."))
	}
	return fmt.Sprintf(e.fail, fault)
}

// call moves p by a function that takes the position after b.
func (e *encoder) call(function, argument string) {
	e.guardf(e.failure("fault"), "p, fault = %s(b, %s, %s); fault != nil", function, e.position(), argument)
	e.aligned = false
}

// checkRange refuses a Go integer of so many bits that is not from lo to hi.
func (e *encoder) checkRange(x string, width uint, lo, hi uint64, fault string) {
	var outside []string
	if lo > 0 {
		outside = append(outside, fmt.Sprint(x, " < ", lo))
	}
	if hi < 1<<width-1 {
		outside = append(outside, fmt.Sprint(x, " > ", hi))
	}
	if lo == hi {
		outside = []string{fmt.Sprint(x, " != ", lo)}
	}
	if len(outside) > 0 {
		e.guardf(e.failure(fault), "%s", strings.Join(outside, " || "))
	}
}

// number writes the uint64 x as a whole number from lo to hi.
func (e *encoder) number(x string, lo, hi uint64) {
	if lo > 0 {
		x = fmt.Sprintf("(%s-%d)", x, lo)
	}
	bits, aligned, counted := per.NumberLayout(hi - lo)
	if aligned {
		e.align()
	}
	if !counted {
		e.put(x, bits)
		return
	}
	octets := e.local("octets")
	e.linef("%s := per.OctetLen(%s)", octets, x)
	e.put("uint64("+octets+"-1)", bits)
	e.align()
	e.variable(x, "8*"+octets)
	e.aligned = true
}

// variable writes as many bits of x as an expression tells, from an octet
// boundary.
func (e *encoder) variable(x, bits string) {
	e.commit()
	e.linef("per.Store(b, p/8, %s<<(64-%s))", x, bits)
	e.linef("p += %s", bits)
	e.aligned = false
}
