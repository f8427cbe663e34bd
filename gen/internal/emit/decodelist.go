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

func (g *generator) decodeRun(c *code, name string, t *goType) {
	r, _ := t.run()
	r.function(c, name, t, func(stop, stopAfter string, entries ...string) (string, uint) {
		d := &decoder{g: g, inRun: true}
		for k, entry := range entries {
			d.readCursor = readCursor{aligned: true, ahead: 8 * r.stride * uint(k)}
			d.fail, d.inPreamble = stop, true
			d.inline(t, entry)
			d.checkZeros()
			d.fail = stopAfter
			d.zero(r.preamble)
			d.checkZeros()
		}
		return declaring(d.String(), "w", "uint64"), d.octets
	})
}
