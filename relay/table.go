package relay

import (
	"fmt"
	"slices"

	"github.com/cbcodec/cbcodec/cell"
)

// A Node is a connected base station, as it announced itself at setup.
type Node struct {
	ID      cell.NodeID   // of kind [cell.ENB], [cell.NgENB] or [cell.GNB]
	TAIs    []cell.TAI    // the tracking areas of an eNB
	TAIs5GS []cell.TAI5GS // those of an ng-eNB or a gNB
}

// An area is a tracking area as one kind of node serves it.
type area struct {
	tai  cell.TAI5GS
	kind cell.NodeKind
}

func areaOf(tai cell.TAI) area {
	return area{cell.TAI5GS{PLMN: tai.PLMN, TAC: uint32(tai.TAC)}, cell.ENB}
}

// A Table holds the connected base stations. The zero Table is empty. Several
// relays may read one at once, but not while it changes.
type Table struct {
	ids     []cell.NodeID // in the order set
	areas   map[cell.NodeID][]area
	servers map[area][]cell.NodeID
}

// Set adds a node, or replaces the one with its id. It keeps no reference to n.
func (t *Table) Set(n Node) error {
	switch kind := n.ID.Kind; {
	case !n.ID.IsValid() || kind != cell.ENB && kind != cell.NgENB && kind != cell.GNB:
		return fmt.Errorf("relay: %q is not the id of a base station", n.ID)
	case kind == cell.ENB && len(n.TAIs5GS) > 0, kind != cell.ENB && len(n.TAIs) > 0:
		return fmt.Errorf("relay: %v cannot serve the tracking areas of the other core network", n.ID)
	}
	if t.areas == nil {
		t.areas, t.servers = map[cell.NodeID][]area{}, map[area][]cell.NodeID{}
	}
	t.Remove(n.ID)
	var areas []area
	for _, tai := range n.TAIs {
		areas = append(areas, areaOf(tai))
	}
	for _, tai := range n.TAIs5GS {
		areas = append(areas, area{tai, n.ID.Kind})
	}
	for _, a := range areas {
		t.servers[a] = append(t.servers[a], n.ID)
	}
	t.ids, t.areas[n.ID] = append(t.ids, n.ID), areas
	return nil
}

// Remove takes a node out, if it is there.
func (t *Table) Remove(id cell.NodeID) {
	if !t.has(id) {
		return
	}
	is := func(other cell.NodeID) bool { return other == id }
	for _, a := range t.areas[id] {
		if t.servers[a] = slices.DeleteFunc(t.servers[a], is); len(t.servers[a]) == 0 {
			delete(t.servers, a)
		}
	}
	t.ids = slices.DeleteFunc(t.ids, is)
	delete(t.areas, id)
}

func (t *Table) has(id cell.NodeID) bool {
	_, ok := t.areas[id]
	return ok
}
