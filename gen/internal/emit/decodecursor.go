package emit

import (
	"fmt"
	"math/bits"

	"github.com/cbcodec/cbcodec/internal/per"
)

// A readCursor is what the generator knows about the position of the code that
// it writes. The variable p lags behind by a constant, and w holds a window of
// the input, so a stretch of fixed fields costs one load and some shifts.
type readCursor struct {
	aligned  bool   // p is a multiple of 8
	ahead    uint   // the position is p+ahead
	from, to uint   // w holds the bits from p+from to p+to
	zeros    uint64 // bits of w that must be zero and are not yet checked
}

// A decoder writes the body of a decoding function.
type decoder struct {
	code
	readCursor
	g    *generator
	fail string // the statement for input that is not plain

	// In a run, b starts at the entry, whose preamble has been read.
	inRun, inPreamble bool
	octets            uint // that the loads of a run need
}

// window makes sure that w holds the next n bits.
func (d *decoder) window(n uint) {
	if d.ahead+n <= d.to {
		return
	}
	d.checkZeros()
	if !d.aligned {
		d.from, d.to = d.ahead, d.ahead+57
		d.linef("w = per.Peek(b, %s)", plus("p", d.from))
		return
	}
	octet := d.ahead / 8
	d.from, d.to, d.octets = 8*octet, 8*octet+64, octet+8
	switch {
	case !d.inRun:
		d.linef("w = per.Load(b, %s)", plus("p/8", octet))
	case octet == 0:
		d.linef("w = per.Word(b)")
	default:
		d.linef("w = per.Word(b[%d:])", octet)
	}
}

// take returns the expression for the next n bits, valid until the next take.
// The caller converts it to an integer of so many bits.
func (d *decoder) take(n, width uint) string {
	if n == 0 {
		return "0"
	}
	d.window(n)
	d.checkZeros()
	x := shifted("w", ">>", 64-(d.ahead+n-d.from))
	if d.ahead != d.from && n != width {
		x += fmt.Sprintf("&%#x", uint64(1)<<n-1)
	}
	d.ahead += n
	return x
}

// zero requires the next n bits to be zero.
func (d *decoder) zero(n uint) {
	if n == 0 || d.inPreamble {
		return
	}
	d.window(n)
	d.ahead += n
	d.zeros |= (1<<n - 1) << (64 - (d.ahead - d.from))
}

func (d *decoder) checkZeros() {
	if d.zeros != 0 {
		shift := uint(bits.TrailingZeros64(d.zeros))
		switch {
		case d.zeros>>shift == 1<<(64-shift)-1:
			d.failIf("w>>%d != 0", shift)
		case d.zeros < 1<<31:
			d.failIf("w&%#x != 0", d.zeros)
		default:
			d.failIf("w>>%d&%#x != 0", shift, d.zeros>>shift)
		}
		d.zeros = 0
	}
}

func (d *decoder) failIf(condition string, args ...any) { d.guardf(d.fail, condition, args...) }

func (d *decoder) align() {
	d.inPreamble = false
	if d.aligned {
		d.ahead = per.Align(d.ahead)
		return
	}
	d.checkZeros()
	d.linef("p = per.Align(%s)", plus("p", d.ahead))
	d.readCursor = readCursor{aligned: true}
}

// position returns the expression for the position, which the caller then
// assigns to p, or moves p past.
func (d *decoder) position() string {
	d.checkZeros()
	x := plus("p", d.ahead)
	d.readCursor = readCursor{aligned: d.aligned && d.ahead%8 == 0}
	return x
}

// commit brings p up to the position.
func (d *decoder) commit() {
	if ahead := d.ahead; d.position() != "p" {
		d.linef("p += %d", ahead)
	}
}

// call moves p by a function that takes the position after b.
func (d *decoder) call(function, arguments string) {
	d.failIf("p = %s(b, %s, %s); p == per.Failed", function, d.position(), arguments)
	d.aligned = false
}

// number returns the expression for a whole number from lo to hi, as the Go
// integer typ of so many bits.
func (d *decoder) number(lo, hi uint64, typ string, width uint) string {
	size, aligned, counted := per.NumberLayout(hi - lo)
	var x string
	if counted {
		octets := d.local("octets")
		d.linef("%s := %s", octets, d.number(1, uint64(per.OctetLen(hi-lo)), "uint", 0))
		d.align()
		x, size = d.variable("8*"+octets), 8*per.OctetLen(hi-lo)
		d.aligned = true
	} else {
		if aligned {
			d.align()
		}
		if hi-lo != 1<<size-1 || lo != 0 {
			width = 0
		}
		x = d.take(size, width)
	}
	if hi-lo != 1<<size-1 {
		d.failIf("%s > %d", x, hi-lo)
	}
	if typ != "uint64" {
		x = typ + "(" + x + ")"
	}
	return plus(x, lo)
}

// variable reads as many bits as an expression tells, from an octet boundary.
func (d *decoder) variable(size string) string {
	d.commit()
	d.linef("w = per.Load(b, p/8) >> (64 - %s)", size)
	d.linef("p += %s", size)
	d.aligned = false
	return "w"
}
