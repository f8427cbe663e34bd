package cbsp

import (
	"fmt"
	"slices"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/internal/jsonval"
	"github.com/cbcodec/cbcodec/wire"
)

// A list is one of the four lists of cells.
type list interface {
	decode(v []byte) outcome
	encode(w *writer)
	size() int
	table() table
	setTable(t table)
}

// A table is a list in a shape that all four share.
type table struct {
	d    Discriminator // unless each row has its own
	rows []row
}

type row struct {
	d    Discriminator
	cell cell.CGI
	tail [2]uint16
}

// A column is a number that follows the identity in each entry.
type column struct {
	name, key  string
	max, limit uint16 // what is defined, and what the field can hold
}

var columns = [idLimit][]column{
	idCompletedList: {{"Count", "count", 0xffff, 0xffff}, {"Info", "info", uint16(CountUnknown), 0xff}},
	idLoadingList:   {{"Load1", "load1", maxLoad, 0xff}, {"Load2", "load2", maxLoad, 0xff}},
	idFailureList:   {{"Cause", "cause", uint16(maxCause), 0xff}},
}

func convert[From, To any](from []From, f func(From) To) []To {
	if len(from) == 0 {
		return nil
	}
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = f(v)
	}
	return to
}

func (l *CellList) table() table {
	return table{l.Discriminator, convert(l.Cells, func(c cell.CGI) row { return row{d: l.Discriminator, cell: c} })}
}

func (l *CellList) setTable(t table) {
	*l = CellList{t.d, convert(t.rows, func(r row) cell.CGI { return r.cell })}
}

func (l *CompletedList) table() table {
	return table{l.Discriminator, convert(l.Cells, func(c CompletedCell) row {
		return row{l.Discriminator, c.Cell, [2]uint16{c.Count, uint16(c.Info)}}
	})}
}

func (l *CompletedList) setTable(t table) {
	*l = CompletedList{t.d, convert(t.rows, func(r row) CompletedCell {
		return CompletedCell{r.cell, r.tail[0], CountInfo(r.tail[1])}
	})}
}

func (l *LoadingList) table() table {
	return table{l.Discriminator, convert(l.Cells, func(c LoadedCell) row {
		return row{l.Discriminator, c.Cell, [2]uint16{uint16(c.Load1), uint16(c.Load2)}}
	})}
}

func (l *LoadingList) setTable(t table) {
	*l = LoadingList{t.d, convert(t.rows, func(r row) LoadedCell {
		return LoadedCell{r.cell, uint8(r.tail[0]), uint8(r.tail[1])}
	})}
}

func (l *FailureList) table() table {
	return table{rows: convert(*l, func(c FailedCell) row {
		return row{c.Discriminator, c.Cell, [2]uint16{uint16(c.Cause)}}
	})}
}

func (l *FailureList) setTable(t table) {
	*l = convert(t.rows, func(r row) FailedCell { return FailedCell{r.d, r.cell, Cause(r.tail[0])} })
}

type listValue struct {
	id ieID
	list
}

func mandatoryList(id ieID, l list) field { return field{id, true, listValue{id, l}} }
func optionalList(id ieID, l list) field  { return field{id, false, listValue{id, l}} }

func (t table) present() bool { return len(t.rows) > 0 || t.d == AllCells }

func (l listValue) reset()        { l.decode(nil) }
func (l listValue) present() bool { return l.table().present() }

func (l listValue) equal(other value) bool {
	o, _ := other.(listValue)
	a, b := l.table(), o.table()
	return a.present() == b.present() && slices.Equal(a.rows, b.rows)
}

const discriminators = "0, 1, 2, 4, 5 or 6"

func (l listValue) fault() *wire.EncodeError {
	t := l.table()
	entries, identity := ".Cells", ".Cell"
	switch l.id {
	case idFailureList:
		entries = ""
	case idCellList:
		identity = ""
	}
	count := fmt.Sprintf("%d entries", len(t.rows))
	switch {
	case !t.d.valid():
		return &wire.EncodeError{Field: ".Discriminator", Value: fmt.Sprint(uint8(t.d)), Allowed: discriminators}
	case l.id == idCellList && t.d == AllCells && len(t.rows) > 0:
		return &wire.EncodeError{Field: entries, Value: count, Allowed: "none with AllCells"}
	case l.size() > maxListSize:
		return &wire.EncodeError{Field: entries, Value: count, Allowed: "as many as fit 65535 octets"}
	}
	for i, r := range t.rows {
		if err := r.fault(identity, columns[l.id]); err != nil {
			err.Field = fmt.Sprintf("%s[%d]%s", entries, i, err.Field)
			return err
		}
	}
	return nil
}

func (r row) fault(identity string, tail []column) *wire.EncodeError {
	if !r.d.valid() {
		return &wire.EncodeError{Field: ".Discriminator", Value: fmt.Sprint(uint8(r.d)), Allowed: discriminators}
	}
	if !r.d.carries(r.cell) {
		allowed := fmt.Sprintf("zero in the parts that discriminator %v leaves out", r.d)
		return &wire.EncodeError{Field: identity, Value: r.cell.String(), Allowed: allowed}
	}
	for i, c := range tail {
		if r.tail[i] > c.max {
			return rangeFault("."+c.name, int(r.tail[i]), 0, int(c.max))
		}
	}
	return nil
}

func (l listValue) appendJSON(b []byte) []byte {
	t, mixed := l.table(), l.id == idFailureList
	if !mixed {
		b = appendKey(appendNumber(append(b, '{'), "discriminator", int(t.d)), "cells")
	}
	b = append(b, '[')
	for _, r := range t.rows {
		b = append(separate(b), '{')
		if mixed {
			b = appendNumber(b, "discriminator", int(r.d))
		}
		if r.d.hasPLMN() {
			b, _ = r.cell.PLMN.AppendText(append(appendKey(b, "plmn"), '"'))
			b = append(b, '"')
		}
		if r.d.hasLAC() {
			b = appendNumber(b, "lac", int(r.cell.LAC))
		}
		if r.d.hasCI() {
			b = appendNumber(b, "ci", int(r.cell.CI))
		}
		for i, c := range columns[l.id] {
			b = appendNumber(b, c.key, int(r.tail[i]))
		}
		b = append(b, '}')
	}
	if b = append(b, ']'); !mixed {
		b = append(b, '}')
	}
	return b
}

func (l listValue) readJSON(j *jsonval.Value) error {
	var t table
	if l.id != idFailureList {
		members, err := j.Required("discriminator", "cells")
		if err != nil {
			return err
		}
		if t.d, err = readDiscriminator(members[0]); err != nil {
			return err
		}
		j = members[1]
	}
	least := 1
	if t.d == AllCells {
		least = 0
	}
	elements, err := j.Array(least, maxListSize/2)
	if err != nil {
		return err
	}
	t.rows = make([]row, len(elements))
	for i, element := range elements {
		t.rows[i].d = t.d
		if err := t.rows[i].readJSON(element, l.id); err != nil {
			return err
		}
	}
	l.setTable(t)
	return nil
}

func readDiscriminator(j *jsonval.Value) (Discriminator, error) {
	d, err := j.Uint(0, uint64(AllCells))
	if err == nil && !Discriminator(d).valid() {
		err = j.Errorf("want %s, have %d", discriminators, d)
	}
	return Discriminator(d), err
}

func (r *row) readJSON(j *jsonval.Value, id ieID) error {
	keys := []string{"plmn", "lac", "ci"}
	numbers := []*uint16{1: &r.cell.LAC, &r.cell.CI, &r.tail[0], &r.tail[1]}
	limits := []uint16{1: 0xffff, 0xffff}
	for _, c := range columns[id] {
		keys, limits = append(keys, c.key), append(limits, c.limit)
	}
	if id == idFailureList {
		keys = append(keys, "discriminator")
	}
	members, err := j.Object(keys...)
	if err != nil {
		return err
	}
	if last := members[len(keys)-1]; id == idFailureList {
		if last == nil {
			return j.Missing("discriminator")
		}
		if r.d, err = readDiscriminator(last); err != nil {
			return err
		}
	}
	used := []bool{r.d.hasPLMN(), r.d.hasLAC(), r.d.hasCI(), true, true}
	for i, member := range members[:len(limits)] {
		switch {
		case member == nil && used[i]:
			err = j.Missing(keys[i])
		case member == nil:
		case !used[i]:
			err = member.Errorf("discriminator %d (%v) has no %s", uint8(r.d), r.d, keys[i])
		case i == 0:
			r.cell.PLMN, err = readPLMN(member)
		default:
			var n uint64
			n, err = member.Uint(0, uint64(limits[i]))
			*numbers[i] = uint16(n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readPLMN(j *jsonval.Value) (cell.PLMN, error) {
	text, err := j.Text()
	if err != nil {
		return cell.PLMN{}, err
	}
	plmn, err := cell.ParsePLMN(text)
	if err != nil {
		return plmn, j.Errorf("%w", err)
	}
	return plmn, nil
}
