package cbs

import (
	"cmp"
	"slices"
)

// limits tells how many places of each kind one message takes.
type limits map[kind]int

const (
	maxList    = 65535
	max5GSTAIs = 2048 // in one list of SBc-AP
)

// split cuts a into parts of one kind that fit a message each.
func (c *conversion) split(a Area, most limits) (parts []Area) {
	for _, same := range groupBy(a, func(p Place) kind { return p.kind }) {
		limit := most[same[0].kind]
		if limit == 0 {
			c.cannot("the area: %v", same[0])
			return nil
		}
		if c.MaxPlaces > 0 {
			limit = min(limit, c.MaxPlaces)
		}
		parts = append(parts, cut(same, limit)...)
	}
	return parts
}

// cut keeps the cells of a base station together where the limit allows.
func cut(a Area, limit int) (parts []Area) {
	k := a.kind()
	byNode := len(a) > limit && (k == eutraCell || k == nrCell)
	if byNode {
		slices.SortStableFunc(a, func(p, q Place) int { return cmp.Compare(p.node(), q.node()) })
	}
	for len(a) > limit {
		n := limit
		for byNode && n > 0 && a[n-1].node() == a[limit].node() {
			n--
		}
		n = cmp.Or(n, limit)
		parts, a = append(parts, a[:n]), a[n:]
	}
	return append(parts, a)
}

// node is the same for all cells of a base station: it has the PLMN, and as many
// bits of the cell as the shortest node id.
func (p Place) node() uint64 {
	cellBits := 28 - 18
	if p.kind == nrCell {
		cellBits = 36 - 22
	}
	return uint64(p.plmn.PER())<<32 | p.cell>>cellBits
}
