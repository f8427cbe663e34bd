package tlv

import (
	"encoding/binary"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/cell"
)

var discriminators = []cbsp.Discriminator{cbsp.ByCGI, cbsp.ByLACAndCI, cbsp.ByCI, cbsp.ByLAI, cbsp.ByLAC, cbsp.AllCells}

// A listBuilder makes the value of one list.
type listBuilder struct {
	*builder
	id     byte
	octets []byte
}

// list adds a list, and returns the value of its field.
func (b *builder) list(id byte) any {
	l := &listBuilder{builder: b, id: id}
	defer func() { b.add(id, l.octets...) }()
	if id == failureList {
		return cbsp.FailureList(entries(l, func() cbsp.FailedCell {
			by := l.discriminator()
			return cbsp.FailedCell{Discriminator: by, Cell: l.cell(by), Cause: cbsp.Cause(l.octet("failure cause", 15))}
		}))
	}
	by := l.discriminator()
	switch id {
	case completedList:
		return cbsp.CompletedList{Discriminator: by, Cells: cells(l, by, func(c cell.CGI) cbsp.CompletedCell {
			return cbsp.CompletedCell{Cell: c, Count: l.word("count"), Info: cbsp.CountInfo(l.octet("info", 2))}
		})}
	case loadingList:
		return cbsp.LoadingList{Discriminator: by, Cells: cells(l, by, func(c cell.CGI) cbsp.LoadedCell {
			return cbsp.LoadedCell{Cell: c, Load1: l.octet("load 1", 100), Load2: l.octet("load 2", 100)}
		})}
	}
	return cbsp.CellList{Discriminator: by, Cells: cells(l, by, func(c cell.CGI) cell.CGI { return c })}
}

func cells[E any](l *listBuilder, by cbsp.Discriminator, entry func(cell.CGI) E) []E {
	if by == cbsp.AllCells {
		return nil
	}
	return entries(l, func() E { return entry(l.cell(by)) })
}

// entries makes a few entries or, for the goal, as many as fit.
func entries[E any](l *listBuilder, entry func() E) (all []E) {
	for n := l.Count(); n > 0 || l.wants(l.id); n-- {
		before := len(l.octets)
		if all = append(all, entry()); len(l.octets)+len(l.octets)-before > maxListSize {
			break
		}
	}
	return all
}

func (l *listBuilder) discriminator() cbsp.Discriminator {
	by := l.goal.by
	if !l.wants(l.id) {
		by = discriminators[l.Deal(l.id, len(discriminators))]
	}
	l.octets = append(l.octets, byte(by))
	return by
}

func (l *listBuilder) octet(name string, hi uint64) uint8 {
	n := uint8(l.Number(name, 0, hi))
	l.octets = append(l.octets, n)
	return n
}

func (l *listBuilder) word(name string) uint16 {
	n := uint16(l.Number(name, 0, 0xffff))
	l.octets = binary.BigEndian.AppendUint16(l.octets, n)
	return n
}

func (l *listBuilder) cell(by cbsp.Discriminator) (c cell.CGI) {
	if by == cbsp.ByCGI || by == cbsp.ByLAI {
		mcc, mnc := l.PLMN()
		plmn := []byte{0, mcc[1]<<4 | mcc[0], mnc[2]<<4 | mcc[2], mnc[1]<<4 | mnc[0]}
		c.PLMN, l.octets = cell.PLMNFromTS24008(binary.BigEndian.Uint32(plmn)), append(l.octets, plmn[1:]...)
	}
	if by != cbsp.ByCI && by != cbsp.AllCells {
		c.LAC = l.word("LAC")
	}
	if by <= cbsp.ByCI {
		c.CI = l.word("CI")
	}
	return c
}
