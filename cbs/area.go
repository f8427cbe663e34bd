package cbs

import (
	"cmp"
	"slices"
)

// An Area is some places, of one kind or several.
type Area []Place

// AreaOf returns the area of the given cells or groups of cells.
func AreaOf[T Identity](ids ...T) Area { return each(ids, PlaceOf[T]) }

// Everywhere returns the area of [AllCells].
func Everywhere() Area { return Area{AllCells()} }

func (a Area) validate() error {
	switch {
	case len(a) == 0:
		return invalid("Area", "it is empty: name some places, or Everywhere")
	case slices.Contains(a, Place{}):
		return invalid("Area", "it holds the zero Place")
	case len(a) > 1 && slices.Contains(a, AllCells()):
		return invalid("Area", "it has other places beside all cells")
	}
	return nil
}

// kind returns that of the first place, which after a split is that of all.
func (a Area) kind() kind {
	if len(a) == 0 {
		return nowhere
	}
	return a[0].kind
}

// each returns f of every element, and nil for none.
func each[From, To any](from []From, f func(From) To) []To {
	if len(from) == 0 {
		return nil
	}
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = f(v)
	}
	return to
}

// groupBy gathers the elements with equal keys, in the order first met.
func groupBy[T any, K comparable](all []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, v := range all {
		i, ok := index[key(v)]
		if !ok {
			i, index[key(v)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], v)
	}
	return groups
}

// only returns the places of a that are a T.
func only[T Identity](a Area) (ids []T) {
	for _, p := range a {
		if id, ok := As[T](p); ok {
			ids = append(ids, id)
		}
	}
	return ids
}

// must returns p as a T, which is all that the target takes here.
func must[T Identity](c *conversion, p Place) T {
	id, ok := As[T](p)
	if !ok {
		c.cannot("%v where it takes a %s", p, kindNames[PlaceOf(id).kind])
	}
	return id
}

func all[T Identity](c *conversion, a Area) []T {
	return each(a, func(p Place) T { return must[T](c, p) })
}

// limits tells how many places of each kind one message takes.
type limits map[kind]int

const maxList = 65535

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
