package emit

func (e *encoder) list(t *goType, x string) {
	entries := e.g.function("encode", "Entries", t.elem, e.g.encodeEntries)
	e.checkSize(t, "len("+x+")", "entries")
	if !t.HasGeneralLength() {
		e.number("uint64(len("+x+"))", t.Min, t.Max)
		e.call(entries, x)
		return
	}
	e.commit()
	e.openf("for done, piece := 0, per.FragmentUnit; piece >= per.FragmentUnit; done += piece")
	e.linef("piece, p = per.StoreLength(b, p, len(%s)-done)", x)
	e.guardf(e.failure("fault.After(done)"), "p, fault = %s(b, p, %s[done:done+piece]); fault != nil", entries, x)
	e.close()
	e.aligned = false
}

// encodeEntries writes the function that encodes a slice of t. Runs do most of
// the work where t has them; the entry at which a run stops is written alone,
// or found to be at fault.
func (g *generator) encodeEntries(c *code, name string, t *goType) {
	e := &encoder{g: g, fail: "return 0, %s.At(i)"}
	e.value(t, "v[i]")
	e.commit()

	c.openf("func %s(b []byte, p uint, v []%s) (uint, *per.Fault)", name, t.name)
	if r, ok := t.run(); ok {
		c.openf("for i := 0; i < len(v); i++")
		c.openf("if n := %s(per.StartRun(b, p, %d), v[i:]); n > 0", g.function("encode", "Run", t, g.encodeRun), r.preamble)
		r.advance(c)
	} else {
		c.openf("for i := range v")
	}
	c.WriteString(declaring(e.String(), "fault", "*per.Fault"))
	c.close()
	c.linef("return p, nil")
	c.close()
}

func (g *generator) encodeRun(c *code, name string, t *goType) {
	r, _ := t.run()
	r.function(c, name, t, func(stop, _ string, entries ...string) (string, uint) {
		e := &encoder{g: g, fail: stop, inRun: true}
		for k, entry := range entries {
			start := 8 * r.stride * uint(k)
			e.writeCursor, e.inPreamble = writeCursor{aligned: true, ahead: start, from: start}, true
			e.inline(t, entry)
			e.put("", r.preamble)
			e.flush()
		}
		return e.String(), e.octets
	})
}
