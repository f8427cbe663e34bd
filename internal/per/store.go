package per

import (
	"encoding/binary"
	"math/bits"
)

// PutWord writes w to the first eight octets of b.
func PutWord(b []byte, w uint64) {
	// With BigEndian, the compiler splits a partly constant word into four stores.
	binary.LittleEndian.PutUint64(b, bits.ReverseBytes64(w))
}

// Store writes w to the eight octets from b[i] on. A field fills the top of w,
// and the zeros below it are the padding that may have to follow.
func Store(b []byte, i uint, w uint64) { PutWord(b[i:i+8], w) }

// Put is Store at bit position p, for up to 57 bits. It keeps the bits before.
func Put(b []byte, p uint, w uint64) {
	b = b[p/8 : p/8+8]
	PutWord(b, uint64(b[0]&^(0xff>>(p%8)))<<56|w>>(p%8))
}

// Bit returns 1 for true.
func Bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// StartRun writes a list entry's preamble of zeros at p, and returns the room
// for that entry and those that follow.
func StartRun(b []byte, p, preamble uint) []byte {
	Put(b, p, 0)
	return b[(p+preamble+7)/8:]
}

// StoreCount writes a count of IEs at the aligned position p, and nothing else.
func StoreCount(b []byte, p uint, n uint16) { binary.BigEndian.PutUint16(b[p/8:], n) }

// StoreLength writes, after p, the general length for the first piece of n
// units. It returns the units in that piece and the position after the length.
// Another length must follow a piece of FragmentUnit or more.
func StoreLength(b []byte, p uint, n int) (piece int, next uint) {
	word, size, units := formatLength(uint(n))
	Store(b, (p+7)/8, word)
	return int(units), Align(p) + 8*size
}

// Reserve returns where to start the value of an open type whose length goes
// at the aligned position p, given about how many octets the value has. A wrong
// guess costs [Close] a move.
func Reserve(p uint, size int64) uint {
	if size < 0x80 || size >= FragmentUnit {
		return p + 8
	}
	return p + 16
}

// Close completes an open type. Its length goes at the aligned position at, and
// its value has been written from start to end. It returns the position after.
func Close(b []byte, at, start, end uint) uint {
	i, from, n := at/8, start/8, (end-start+7)/8
	switch {
	case n < 0x80 && from == i+1:
		b[i] = byte(n)
	case n-0x80 < FragmentUnit-0x80 && from == i+2:
		binary.BigEndian.PutUint16(b[i:], uint16(0x8000|n))
	default:
		return 8 * frame(b, i, from, n)
	}
	return 8 * (from + n)
}

// CloseShort is Close for a value of under 128 octets that starts at start.
func CloseShort(b []byte, start, end uint) uint {
	b[start/8-1] = byte((end - start + 7) / 8)
	return Align(end)
}

// frame moves the n octets at b[from] to follow their length at b[i], in
// fragments if need be, and returns the index after them.
func frame(b []byte, i, from, n uint) uint {
	word, size, piece := formatLength(n)
	if piece >= FragmentUnit && from != i+size {
		copy(b[i+size:], b[from:from+n])
		from = i + size
	}
	end := i + size + piece
	if piece >= FragmentUnit {
		end = frameRest(b, end, end, n-piece)
	} else {
		copy(b[i+size:], b[from:from+n])
	}
	putLength(b[i:], word, size)
	return end
}

// frameRest is frame for the pieces after the first. They all move right, so
// the last goes first.
func frameRest(b []byte, i, from, n uint) uint {
	word, size, piece := formatLength(n)
	end := i + size + piece
	if piece >= FragmentUnit {
		end = frameRest(b, end, from+piece, n-piece)
	}
	copy(b[i+size:], b[from:from+piece])
	putLength(b[i:], word, size)
	return end
}

func putLength(b []byte, word uint64, size uint) {
	b[0] = byte(word >> 56)
	if size == 2 {
		b[1] = byte(word >> 48)
	}
}
