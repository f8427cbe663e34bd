package emit

import "fmt"

func (d *decoder) list(t *goType, x string) {
	entries := d.g.function("decode", "Entries", t.elem, d.g.decodeEntries)
	count := d.local("count")
	if !t.HasGeneralLength() {
		d.linef("%s := %s", count, d.number(t.Min, t.Max, "uint", 0))
		d.commit()
		d.failIf("!per.Fits(b, p, %s, %d)", count, t.elem.minBits())
		d.linef("%s = per.Resize(%[1]s, %s)", x, count)
		d.call(entries, x)
		return
	}
	d.commit()
	t.clear(&d.code, x)
	d.openf("for more := true; more;")
	d.linef("var %s uint", count)
	d.linef("%s, p, more = per.LoadLength(b, p)", count)
	d.failIf("p == per.Failed || !per.Fits(b, p, %s, %d)", count, t.elem.minBits())
	d.linef("%s = per.Extend(%[1]s, %s)", x, count)
	d.call(entries, fmt.Sprintf("%s[len(%[1]s)-int(%s):]", x, count))
	d.close()
	d.failIf("len(%s) < %d || len(%[1]s) > %[3]d", x, t.Min, t.Max)
}

// decodeEntries writes the function that fills a slice of t. Runs do most of
// the work where t has them; the entry at which a run stops is read alone.
func (g *generator) decodeEntries(c *code, name string, t *goType) {
	d := &decoder{g: g, fail: failed}
	d.value(t, "v[i]")
	d.commit()

	c.openf("func %s(b []byte, p uint, v []%s) uint", name, t.name)
	if r, ok := t.run(); ok {
		c.openf("for i := 0; i < len(v); i++")
		c.openf("if n := %s(per.Run(b, p, %d), v[i:]); n > 0", g.function("decode", "Run", t, g.decodeRun), r.preamble)
		r.advance(c)
	} else {
		c.openf("for i := range v")
	}
	c.WriteString(declaring(d.String(), "w", "uint64"))
	c.close()
	c.linef("return p")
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

// loop writes a function that codes a run and returns how many entries it has.
func (r run) loop(c *code, name string, t *goType, octets uint, body string) {
	c.openf("func %s(b []byte, v []%s) int", name, t.name)
	c.openf("for i := range v")
	// With an octet to spare, the compiler knows that b never becomes empty.
	c.guardf("return i", "len(b) < %d", max(octets, r.stride+1))
	c.linef("%sb = b[%d:]", body, r.stride)
	c.close()
	c.linef("return len(v)")
	c.close()
}

func (g *generator) decodeRun(c *code, name string, t *goType) {
	r, _ := t.run()
	d := &decoder{g: g, fail: "return i", inRun: true, inPreamble: true}
	d.aligned = true
	d.inline(t, "v[i]")
	d.checkZeros()
	d.fail = "return i + 1"
	d.zero(r.preamble)
	d.checkZeros()
	r.loop(c, name, t, d.octets, declaring(d.String(), "w", "uint64"))
}
