package cbs

import "slices"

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
