package cbsp

import (
	"fmt"
	"slices"
	"sync"

	"github.com/cbcodec/cbcodec/wire"
)

// A fault is a field that does not encode. Its id is 0 if no one field is to
// blame.
type fault struct {
	id      ieID
	problem wire.Problem
	err     *wire.EncodeError
}

// A merger is the general encoder. It lays the edited fields of a message over
// the PDU that the message keeps. With no such PDU, every field counts as edited.
type merger struct {
	m      message
	fields []field
	kept   []byte
	edited idSet
	octets [idLimit][]byte // of each edited IE; none if it is absent or faulty
	faults []fault
}

// merge returns the PDU of m, which lacks the fields that have faults. The
// forced fields count as edited, whatever they hold.
func merge(m message, forced idSet) ([]byte, []fault) {
	g := merger{m: m, fields: m.fields(), kept: m.extra().Bytes(), edited: forced}
	if !g.findEdits() {
		g.fail(0, wire.NotUnderstood, &wire.EncodeError{Field: "Extra", Value: "what it keeps", Allowed: "a PDU of this message"})
		return nil, g.faults
	}
	g.encodeEdits()
	pdu := g.splice()
	if pdu == nil {
		g.fail(0, wire.NotUnderstood, &wire.EncodeError{Value: "so many octets", Allowed: fmt.Sprintf("a body of at most %d", maxBodySize)})
		return nil, g.faults
	}
	g.checkPresence(idsIn(pdu))
	return pdu, g.faults
}

func (g *merger) fail(id ieID, problem wire.Problem, err *wire.EncodeError) {
	if !slices.ContainsFunc(g.faults, func(f fault) bool { return f.id == id }) {
		err.Protocol, err.Message, err.Field = wire.CBSP, g.m.Name(), ieSpecs[id].name+err.Field
		g.faults = append(g.faults, fault{id, problem, err})
	}
}

// findEdits reports false if what the message keeps is not a PDU of its type.
func (g *merger) findEdits() bool {
	if len(g.kept) == 0 {
		g.edited = ^idSet(0)
		return true
	}
	received := newMessage(g.m.messageType())
	if checkHeader(g.kept, headerSize+maxBodySize) != nil || g.kept[0] != g.m.messageType() {
		return false
	}
	if _, err := inspect(received, g.kept); err != nil {
		return false
	}
	for i, was := range received.fields() {
		if !g.fields[i].equal(was.value) {
			g.edited |= setOf(was.id)
		}
	}
	return true
}

func (g *merger) encodeEdits() {
	for _, f := range g.fields {
		if !g.edited.has(f.id) || !f.present() {
			continue
		}
		if err := f.fault(); err != nil {
			g.fail(f.id, wire.NotUnderstood, err)
			continue
		}
		var w writer
		f.encode(&w)
		g.octets[f.id] = w.buf
	}
}

// splice returns nil if the body grows past what the header can announce.
func (g *merger) splice() []byte {
	pdu := append(make([]byte, 0, len(g.kept)+fixedRoom), g.m.messageType(), 0, 0, 0)
	was, next := idsIn(g.kept), 0
	// An added IE goes before the first one that follows it in the standard order.
	addUpTo := func(end int) {
		for ; next < end; next++ {
			if id := g.fields[next].id; !was.has(id) {
				pdu = append(pdu, g.octets[id]...)
			}
		}
	}
	for e := range eachIE(g.kept) {
		i := slices.IndexFunc(g.fields, func(f field) bool { return f.id == e.id })
		if addUpTo(i); !known(e.id) {
			addUpTo(len(g.fields))
		}
		if i < 0 || !g.edited.has(e.id) {
			pdu = append(pdu, e.whole...)
		} else {
			pdu = append(pdu, g.octets[e.id]...)
			if e.id == idPage {
				g.octets[idPage] = nil // all the pages go where the first one was
			}
		}
		if len(pdu) > headerSize+maxBodySize {
			return nil
		}
	}
	addUpTo(len(g.fields))
	if len(pdu) > headerSize+maxBodySize {
		return nil
	}
	w := writer{buf: pdu}
	w.end(nil, wire.Extra{})
	return pdu
}

// checkPresence faults an IE that is wrongly absent or present, unless the
// message came that way.
func (g *merger) checkPresence(seen idSet) {
	rules := conditionsOf(g.m, seen)
	var was idSet
	var before conditions
	var excused idSet
	if len(g.kept) > 0 {
		was = idsIn(g.kept)
		before = conditionsOf(g.m, was)
		excused = ^was
	}
	for _, f := range g.fields {
		switch {
		case f.id == idNumberOfPages: // it comes and goes with the pages
		case !seen.has(f.id) && (f.required || rules.required.has(f.id)):
			if !excused.has(f.id) || !f.required && !before.required.has(f.id) {
				g.fail(f.id, wire.Missing, &wire.EncodeError{Value: "nothing", Allowed: wanted(f.id)})
			}
		case rules.foreign.has(f.id) && f.present(), rules.clashing.has(f.id) && !before.clashing.has(f.id):
			g.fail(f.id, wire.NotUnderstood, &wire.EncodeError{Value: "a value", Allowed: "the fields of one form, CBS or emergency"})
		}
	}
}

func wanted(id ieID) string {
	switch id {
	case idCellList, idCompletedList, idLoadingList:
		return "at least one cell, or AllCells"
	case idFailureList:
		return "at least one cell"
	case idPage:
		return "1..15 pages"
	case idSchedulePeriod:
		return "SchedulePeriod, ReservedSlots or both"
	case idChannelIndicator, idEmergencyIndicator:
		return "ChannelIndicator for a CBS message, or EmergencyIndicator"
	case idWarningType, idWarningPeriod:
		return "WarningType and WarningPeriod in an emergency message"
	}
	return "Category, RepetitionPeriod, NumberOfBroadcastsRequested and DataCodingScheme in a CBS message"
}

// appendGeneral encodes a message that is not ordinary, or tells why it cannot.
func appendGeneral(b []byte, m message) ([]byte, error) {
	pdu, faults := merge(m, 0)
	if len(faults) > 0 {
		return b, faults[0].err
	}
	return append(b, pdu...), nil
}

var scratch = sync.Pool{New: func() any { return new([]byte) }}

// encodes reports whether m encodes.
func encodes(m wire.Message) bool {
	buf, _ := scratch.Get().(*[]byte)
	defer scratch.Put(buf)
	var err error
	*buf, err = m.AppendBinary((*buf)[:0])
	return err == nil
}

// check judges the PDU that m encodes to. A field that does not encode is fatal.
func check(m message) wire.Report {
	if m.extra().IsZero() && encodes(m) {
		return wire.Report{}
	}
	pdu, faults := merge(m, 0)
	var fs findings
	var faulty idSet
	for _, f := range faults {
		fs.add(finding(f.id, f.problem, nil), true)
		faulty |= setOf(f.id)
	}
	if pdu == nil {
		return fs.Report
	}
	// What merge returns has no syntax error.
	report, _ := inspect(newMessage(m.messageType()), pdu)
	for _, f := range report.Findings {
		if !faulty.has(ieID(f.ID)) {
			fs.add(f, f.Criticality == wire.CriticalityReject)
		}
	}
	return fs.Report
}
