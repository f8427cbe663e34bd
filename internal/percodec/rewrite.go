package percodec

import (
	"errors"
	"fmt"

	"github.com/cbcodec/cbcodec/internal/per"
	"github.com/cbcodec/cbcodec/internal/schema"
	"github.com/cbcodec/cbcodec/wire"
)

// A rewriter reads a value and writes it twice in canonical form: whole, and
// plain, without what the schema does not describe.
type rewriter struct {
	whole, plain per.Writer

	// unknown is set when the IE being read turns out to have a value with no
	// plain form: an alternative, a size or an enumeration value of a later
	// release. Half an area must not pass for an area, so the IE counts as a
	// whole (TS 38.413 clause 10.3.2).
	unknown bool
	within  []uint16 // the ids of the IEs being read
	report  wire.Report
	listed  [wire.FalselyConstructed + 1]int // findings, by verdict

	// The place of a syntax error.
	path     per.Path
	faultyIE wire.Optional[int]
}

func (w *rewriter) value(r *per.Reader, t *schema.Type) {
	switch t.Kind {
	case schema.Integer:
		w.number(r, t.Min, t.Max, "the value")
	case schema.Enumerated:
		w.unknown = w.index(r, t) >= uint64(len(t.Values)) || w.unknown
	case schema.BitString, schema.OctetString:
		w.string(r, t)
	case schema.List:
		w.list(r, t)
	case schema.Sequence:
		w.sequence(r, t)
	case schema.Choice:
		w.choice(r, t)
	case schema.IEs, schema.Extensions:
		w.container(r, t)
	case schema.SingleIE:
		var seen ieSet
		w.unknown = w.ie(r, t, &seen) < 0 || w.unknown
	}
}

func (w *rewriter) field(r *per.Reader, f *schema.Field) {
	if r.Err != nil {
		return
	}
	// The IEs of a container stand for it in a path.
	if w.value(r, f.Type); r.Err != nil && !f.Type.IsContainer() {
		w.path = w.path.In(f.Name)
	}
}

func (w *rewriter) number(r *per.Reader, lo, hi uint64, what string) uint64 {
	v := r.Number(lo, hi, what)
	w.whole.Number(v, lo, hi)
	w.plain.Number(v, lo, hi)
	return v
}

// index copies the number of an enumeration value or of an alternative.
func (w *rewriter) index(r *per.Reader, t *schema.Type) uint64 {
	i := readIndex(r, t)
	writeIndex(&w.whole, t, i)
	writeIndex(&w.plain, t, i)
	return i
}

// readIndex numbers the additions after the root values or alternatives.
func readIndex(r *per.Reader, t *schema.Type) uint64 {
	if t.Extensible && r.Bool() {
		return uint64(t.Roots()) + r.Small()
	}
	return r.Number(0, uint64(t.Roots()-1), "the index")
}

func writeIndex(w *per.Writer, t *schema.Type, i uint64) {
	roots := uint64(t.Roots())
	if t.Extensible {
		w.Bool(i >= roots)
	}
	if i >= roots {
		w.Small(i - roots)
	} else {
		w.Number(i, 0, roots-1)
	}
}

func (w *rewriter) string(r *per.Reader, t *schema.Type) {
	var short [2]byte
	content, size := readString(r, t, &short)
	if r.Err != nil {
		return
	}
	w.unknown = w.unknown || size < t.Min || size > t.Max
	writeString(&w.whole, t, content, size)
	writeString(&w.plain, t, content, size)
}

// readString returns the content of a string, which may be in short, and its
// size in units. The last octet may hold bits of the next field.
func readString(r *per.Reader, t *schema.Type, short *[2]byte) (content []byte, size uint64) {
	if t.Extensible && r.Bool() {
		for more := true; more; {
			var n uint
			n, more = r.Length()
			content, size = append(content, r.AlignedBits(n*t.UnitBits())...), size+uint64(n)
		}
		return content, size
	}
	size = r.Number(t.Min, t.Max, "the size")
	bits := uint(size) * t.UnitBits()
	if t.IsAligned() {
		return r.AlignedBits(bits), size
	}
	v := r.Bits(bits) << (16 - bits)
	*short = [2]byte{byte(v >> 8), byte(v)}
	return short[:(bits+7)/8], size
}

func writeString(w *per.Writer, t *schema.Type, content []byte, size uint64) {
	inRoot := size >= t.Min && size <= t.Max
	if t.Extensible {
		w.Bool(!inRoot)
	}
	if !inRoot {
		for left, piece := int(size), per.FragmentUnit; piece >= per.FragmentUnit; left -= piece {
			piece = w.Length(left)
			bits := uint(piece) * t.UnitBits()
			w.AlignedBits(content[:(bits+7)/8], bits)
			content = content[bits/8:]
		}
		return
	}
	w.Number(size, t.Min, t.Max)
	bits := uint(size) * t.UnitBits()
	if t.IsAligned() {
		w.AlignedBits(content, bits)
		return
	}
	var short [2]byte
	copy(short[:], content)
	w.Bits((uint64(short[0])<<8|uint64(short[1]))>>(16-bits), bits)
}

func (w *rewriter) list(r *per.Reader, t *schema.Type) {
	if t.HasGeneralLength() {
		w.fragmentedList(r, t)
		return
	}
	n := int(w.number(r, t.Min, t.Max, "the number of entries"))
	for i := 0; i < n && r.Err == nil; i++ {
		w.entry(r, t, i)
	}
}

func (w *rewriter) entry(r *per.Reader, list *schema.Type, i int) {
	if w.value(r, list.Elem); r.Err != nil {
		w.path = w.path.At(i)
	}
}

// fragmentedList copies a list with a general length. The sender may have cut
// it elsewhere than the canonical form does, so a first pass counts it.
func (w *rewriter) fragmentedList(r *per.Reader, t *schema.Type) {
	start, before := *r, w.mark()
	total := 0
	eachEntry(r, t, func(i int) {
		w.entry(r, t, i)
		total++
	})
	if r.Err != nil {
		return
	}
	*r = start
	w.rewind(before)

	next, piece := 0, 0
	length := func() {
		piece = w.whole.Length(total - next)
		next += w.plain.Length(total - next)
	}
	length()
	eachEntry(r, t, func(i int) {
		if w.entry(r, t, i); i+1 == next && piece >= per.FragmentUnit {
			length()
		}
	})
}

// eachEntry reads the count of a list, and calls read for each entry.
func eachEntry(r *per.Reader, t *schema.Type, read func(i int)) {
	i := 0
	for more := true; more && r.Err == nil; {
		var n uint
		if t.HasGeneralLength() {
			n, more = r.Length()
		} else {
			n, more = uint(r.Number(t.Min, t.Max, "the number of entries")), false
		}
		for ; n > 0 && r.Err == nil; n, i = n-1, i+1 {
			read(i)
		}
	}
	if uint64(i) < t.Min || uint64(i) > t.Max {
		r.Fail(fmt.Errorf("the number of entries is %d, outside %d..%d", i, t.Min, t.Max))
	}
}

// A mark is a state that a rewriter can return to.
type mark struct {
	whole, plain uint
	report       wire.Report
	listed       [wire.FalselyConstructed + 1]int
}

func (w *rewriter) mark() mark { return mark{w.whole.Pos(), w.plain.Pos(), w.report, w.listed} }

func (w *rewriter) rewind(m mark) {
	w.whole.Truncate(m.whole)
	w.plain.Truncate(m.plain)
	w.report, w.listed = m.report, m.listed
}

func (w *rewriter) sequence(r *per.Reader, t *schema.Type) {
	extended, present := readPreamble(r, t)
	writePreamble(&w.whole, t, extended, present)
	writePreamble(&w.plain, t, false, present)
	lastBit := w.plain.Pos() - 1
	for i := range t.Fields {
		f := &t.Fields[i]
		if present>>i&1 == 0 {
			continue
		}
		start := w.plain.Pos()
		// A container of extensions comes last, and cannot be empty.
		if w.field(r, f); f.Type.Kind == schema.Extensions && w.plain.Pos() == start {
			w.plain.ClearBit(lastBit)
		}
	}
	if extended {
		copyAdditions(r, &w.whole)
	}
}

// readPreamble returns whether a sequence has additions, and a bit for each
// field that it has.
func readPreamble(r *per.Reader, t *schema.Type) (extended bool, present uint64) {
	extended = t.Extensible && r.Bool()
	for i := range t.Fields {
		present |= per.Bit(!t.Fields[i].Optional || r.Bool()) << i
	}
	return extended, present
}

func writePreamble(w *per.Writer, t *schema.Type, extended bool, present uint64) {
	if t.Extensible {
		w.Bool(extended)
	}
	for i := range t.Fields {
		if t.Fields[i].Optional {
			w.Bits(present>>i, 1)
		}
	}
}

// copyAdditions copies the bitmap and the open types that a later release put
// at the end of a sequence.
func copyAdditions(r *per.Reader, w *per.Writer) {
	var n uint
	if !r.Bool() {
		n = uint(r.Bits(6)) + 1
	} else if n, _ = r.Length(); n == 0 || n >= per.FragmentUnit {
		r.Fail(errors.New("a sequence must announce 1 to 16383 additions"))
		return
	}
	if n <= 64 {
		w.Bits(uint64(n-1), 7)
	} else {
		w.Bool(true)
		w.Length(int(n))
	}
	present := uint64(0)
	for ; n > 0 && r.Err == nil; n-- {
		bit := r.Bits(1)
		w.Bits(bit, 1)
		present += bit
	}
	for ; present > 0 && r.Err == nil; present-- {
		w.Open(r.Open().Bytes)
	}
}

func (w *rewriter) choice(r *per.Reader, t *schema.Type) {
	switch i := w.index(r, t); {
	case i < uint64(t.Roots()):
		w.field(r, &t.Fields[i])
	case i < uint64(len(t.Fields)):
		w.open(r, r.Open(), &t.Fields[i])
	default:
		w.whole.Open(r.Open().Bytes)
		w.unknown = true
	}
}

// open copies an open type, which r has just read, of a known field.
func (w *rewriter) open(r *per.Reader, v per.OpenValue, f *schema.Field) {
	if r.Err == nil {
		whole, plain := w.whole.BeginOpen(), w.plain.BeginOpen()
		inner := per.NewReader(v.Bytes)
		w.value(&inner, f.Type)
		r.Finish(v, &inner)
		w.whole.EndOpen(whole)
		w.plain.EndOpen(plain)
	}
	if r.Err != nil {
		w.path = w.path.In(f.Name)
	}
}
