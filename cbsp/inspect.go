package cbsp

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/cbcodec/cbcodec/wire"
)

// A conditional message has IEs that others call for or rule out.
type conditional interface {
	conditions(seen idSet) conditions
}

type conditions struct {
	required idSet // besides the mandatory IEs
	foreign  idSet // defined for the message, but not for this form of it
	clashing idSet // present, and at odds with another IE
}

func conditionsOf(m message, seen idSet) conditions {
	if c, ok := m.(conditional); ok {
		return c.conditions(seen)
	}
	return conditions{}
}

// findings collects a report.
type findings struct {
	wire.Report
	counts [wire.FalselyConstructed + 1]int
	most   int // how many there can be, if known; growing by steps would take twice the memory
}

func (fs *findings) add(f wire.Finding, fatal bool) {
	const maxListed = 256
	if f.Criticality = wire.CriticalityIgnore; fatal {
		f.Criticality = wire.CriticalityReject
	}
	verdict := f.Verdict()
	fs.Verdict = max(fs.Verdict, verdict)
	if fs.counts[verdict]++; fs.counts[verdict] <= maxListed {
		if fs.Findings == nil {
			fs.Findings = make([]wire.Finding, 0, min(fs.most, 3*maxListed))
		}
		f.Value = bytes.Clone(f.Value)
		fs.Findings = append(fs.Findings, f)
	}
}

func finding(id ieID, problem wire.Problem, value []byte) wire.Finding {
	return wire.Finding{ID: uint16(id), Name: ieSpecs[id].name, Problem: problem, Value: value}
}

// inspect is the general decoder. It fills the fields of m from a PDU with a
// sound header, whatever the order of its IEs, and judges it. After a syntax
// error m holds the IEs before the fault.
func inspect(m message, pdu []byte) (wire.Report, error) {
	fields, seen := m.fields(), idsIn(pdu)
	rules := conditionsOf(m, seen)
	var own [idLimit]*field
	for i, f := range fields {
		if f.reset(); !rules.foreign.has(f.id) {
			own[f.id] = &fields[i]
		}
	}
	fs := findings{most: len(fields)}
	for range eachIE(pdu) {
		fs.most++
	}
	var (
		read   idSet
		pages  int
		unkept unkeptLists
	)
	for offset := headerSize; offset < len(pdu); {
		e, whole := ieAt(pdu, offset)
		if !whole {
			return wire.Report{}, syntaxIn(m, e, fmt.Errorf("the PDU ends inside the IE: %w", io.ErrUnexpectedEOF))
		}
		offset += len(e.whole)
		if !known(e.id) || own[e.id] == nil {
			fs.add(wire.Finding{ID: uint16(e.id), Problem: wire.NotUnderstood, Value: e.value}, false)
			continue
		}
		var o outcome
		if f := own[e.id]; read.has(e.id) && e.id != idPage {
			o = unkept.decode(e)
			fs.add(finding(e.id, wire.Repeated, nil), true)
		} else if o = f.decode(e.value); o >= outOfRange || rules.clashing.has(e.id) {
			harmless := o == outOfRange && ieSpecs[e.id].advisory || o == noEntries && !f.required
			fs.add(finding(e.id, wire.NotUnderstood, e.value), !harmless)
		}
		if o == malformed {
			return wire.Report{}, syntaxIn(m, e, listSyntax(e))
		}
		if read |= setOf(e.id); e.id == idPage {
			pages++
		}
	}
	if read.has(idNumberOfPages) && pages > 0 {
		if count := firstValue(pdu, idNumberOfPages); int(count[0]) != pages || pages > maxPages {
			fs.add(finding(idNumberOfPages, wire.NotUnderstood, count), true)
		}
	}
	for _, f := range fields {
		if !seen.has(f.id) && (f.required || rules.required.has(f.id)) {
			fs.add(finding(f.id, wire.Missing, nil), true)
		}
	}
	return fs.Report, nil
}

// unkeptLists checks the syntax of repeated lists, which no field holds.
type unkeptLists struct {
	cells     CellList
	completed CompletedList
	loading   LoadingList
	failures  FailureList
}

func (u *unkeptLists) decode(e ie) outcome {
	switch e.id {
	case idCellList:
		return u.cells.decode(e.value)
	case idCompletedList:
		return u.completed.decode(e.value)
	case idLoadingList:
		return u.loading.decode(e.value)
	case idFailureList:
		return u.failures.decode(e.value)
	}
	return ordinary
}

func listSyntax(e ie) error {
	switch {
	case len(e.value) == 0:
		return errors.New("the list has no discriminator")
	case e.id == idCellList && Discriminator(e.value[0]&lowNibble) == AllCells:
		return errors.New("octets follow the discriminator for all cells")
	}
	return errors.New("the list ends inside an entry")
}

func syntaxIn(m message, e ie, cause error) error {
	return &wire.SyntaxError{
		Protocol: wire.CBSP, Message: m.Name(),
		IE: wire.Some(int(e.id)), Field: ieSpecs[e.id].name, Offset: e.offset, Err: cause,
	}
}
