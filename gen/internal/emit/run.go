package emit

import (
	"fmt"
	"slices"
)

// A run is how plain list entries repeat. Each starts an octet, and shares its
// last octets with the preamble of the next, so one loop over whole words codes
// them with no arithmetic on bit positions.
type run struct {
	preamble, body uint // in bits
	stride         uint // in octets
}

func (t *goType) run() (run, bool) {
	pieces, ok := t.pieces(true)
	first := slices.IndexFunc(pieces, func(p piece) bool { return !p.preamble && p.bits > 0 })
	if !ok || first < 0 || !pieces[first].aligned {
		return run{}, false
	}
	r := run{preamble: totalBits(pieces[:first]), body: totalBits(pieces[first:])}
	r.stride = (r.body + r.preamble + 7) / 8
	return r, true
}

// A runBody returns the code for consecutive entries of a run, and the octets
// that it touches. It uses the statement stop if an entry is not plain, and
// stopAfter if the one after it is not.
type runBody func(stop, stopAfter string, entries ...string) (code string, octets uint)

// function writes a function that codes a run and returns how many entries it
// has. It takes four at a time, which saves a third of the instructions, and
// then the rest.
func (r run) function(c *code, name string, t *goType, body runBody) {
	// Inlined, the loops would lose their registers to the caller's variables.
	c.linef("//go:noinline")
	c.openf("func %s(b []byte, v []%s) int", name, t.name)
	c.linef("n := len(v)")

	// With an octet and an entry to spare, the compiler knows that no slice
	// becomes empty, and needs no check for that.
	four, octets := body("break", "break", "v[0]", "v[1]", "v[2]", "v[3]")
	c.openf("for len(v) > 4 && len(b) >= %d", max(octets, 4*r.stride+1))
	c.linef("%sb, v = b[%d:], v[4:]", four, 4*r.stride)
	c.close()

	const done = "return n - len(v) + i"
	one, octets := body(done, done+" + 1", "v[i]")
	c.openf("for i := range v")
	c.guardf(done, "len(b) < %d", max(octets, r.stride+1))
	c.linef("%sb = b[%d:]", one, r.stride)
	c.close()
	c.linef("return n")
	c.close()
}

// advance ends the block that moves p and i past a run of n entries.
func (r run) advance(c *code) {
	end := fmt.Sprintf("per.Align(%s) + %d*uint(n)", plus("p", r.preamble), 8*r.stride)
	if spare := 8*r.stride - r.body; spare > 0 {
		end += fmt.Sprint(" - ", spare)
	}
	c.linef("p = %s", end)
	c.guardf("break", "i += n; i == len(v)")
	c.close()
}
