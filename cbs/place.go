package cbs

import (
	"fmt"

	"github.com/cbcodec/cbcodec/cell"
)

// A LocalCell is a GSM cell of the BSC's own network.
type LocalCell struct {
	LAC uint16 // location area code
	CI  uint16 // cell identity
}

// A CI is a GSM cell that a BSC knows by its cell identity alone.
type CI uint16

// A LAC is a location area of the BSC's own network.
type LAC uint16

// An Identity is any way to name a cell or a group of cells.
type Identity interface {
	cell.CGI | cell.LAI | LocalCell | CI | LAC | cell.SAI |
		cell.ECGI | cell.TAI | cell.NCGI | cell.TAI5GS | cell.EmergencyAreaID
}

type kind uint8

const (
	nowhere kind = iota
	allCells
	gsmCell
	locationArea
	localCell
	bareCI
	bareLAC
	serviceArea
	eutraCell
	trackingArea
	nrCell
	trackingArea5GS
	emergencyArea
)

var kindNames = [...]string{
	"no place", "all cells", "GSM cell", "location area", "GSM cell", "GSM cell", "location area", "service area",
	"E-UTRA cell", "4G tracking area", "NR cell", "5GS tracking area", "emergency area",
}

// A Place is a cell or a group of cells of any generation. It is comparable. The
// zero Place is no place.
type Place struct {
	cell uint64
	area uint32
	plmn cell.PLMN
	kind kind
}

// AllCells returns the place that stands for every cell of whoever gets the
// message.
func AllCells() Place { return Place{kind: allCells} }

// PlaceOf returns the place that id names.
func PlaceOf[T Identity](id T) Place {
	switch id := any(id).(type) {
	case cell.CGI:
		return Place{uint64(id.CI), uint32(id.LAC), id.PLMN, gsmCell}
	case cell.LAI:
		return Place{0, uint32(id.LAC), id.PLMN, locationArea}
	case LocalCell:
		return Place{cell: uint64(id.CI), area: uint32(id.LAC), kind: localCell}
	case CI:
		return Place{cell: uint64(id), kind: bareCI}
	case LAC:
		return Place{area: uint32(id), kind: bareLAC}
	case cell.SAI:
		return Place{uint64(id.SAC), uint32(id.LAC), id.PLMN, serviceArea}
	case cell.ECGI:
		return Place{uint64(id.CellID), 0, id.PLMN, eutraCell}
	case cell.TAI:
		return Place{0, uint32(id.TAC), id.PLMN, trackingArea}
	case cell.NCGI:
		return Place{id.CellID, 0, id.PLMN, nrCell}
	case cell.TAI5GS:
		return Place{0, id.TAC, id.PLMN, trackingArea5GS}
	case cell.EmergencyAreaID:
		return Place{area: uint32(id), kind: emergencyArea}
	}
	return Place{}
}

// As returns the identity that p was made of, and false if that is not a T.
func As[T Identity](p Place) (T, bool) {
	var id T
	if PlaceOf(id).kind != p.kind {
		return id, false
	}
	switch id := any(&id).(type) {
	case *cell.CGI:
		*id = p.cgi()
	case *cell.LAI:
		*id = cell.LAI{PLMN: p.plmn, LAC: uint16(p.area)}
	case *LocalCell:
		*id = LocalCell{uint16(p.area), uint16(p.cell)}
	case *CI:
		*id = CI(p.cell)
	case *LAC:
		*id = LAC(p.area)
	case *cell.SAI:
		*id = cell.SAI{PLMN: p.plmn, LAC: uint16(p.area), SAC: uint16(p.cell)}
	case *cell.ECGI:
		*id = cell.ECGI{PLMN: p.plmn, CellID: uint32(p.cell)}
	case *cell.TAI:
		*id = cell.TAI{PLMN: p.plmn, TAC: uint16(p.area)}
	case *cell.NCGI:
		*id = cell.NCGI{PLMN: p.plmn, CellID: p.cell}
	case *cell.TAI5GS:
		*id = cell.TAI5GS{PLMN: p.plmn, TAC: p.area}
	case *cell.EmergencyAreaID:
		*id = cell.EmergencyAreaID(p.area)
	}
	return id, true
}

func (p Place) cgi() cell.CGI { return cell.CGI{PLMN: p.plmn, LAC: uint16(p.area), CI: uint16(p.cell)} }

// Equal reports whether p == q. It lets go-cmp compare places with no option.
func (p Place) Equal(q Place) bool { return p == q }

// String gives the kind and the identity, such as "NR cell 262-01-67108865".
func (p Place) String() string {
	name := kindNames[p.kind]
	switch p.kind {
	case gsmCell, serviceArea:
		return fmt.Sprintf("%s %v-%d-%d", name, p.plmn, p.area, p.cell)
	case locationArea, trackingArea, trackingArea5GS:
		return fmt.Sprintf("%s %v-%d", name, p.plmn, p.area)
	case eutraCell, nrCell:
		return fmt.Sprintf("%s %v-%d", name, p.plmn, p.cell)
	case localCell:
		return fmt.Sprintf("%s %d-%d", name, p.area, p.cell)
	case bareCI:
		return fmt.Sprintf("%s %d", name, p.cell)
	case bareLAC, emergencyArea:
		return fmt.Sprintf("%s %d", name, p.area)
	}
	return name
}
