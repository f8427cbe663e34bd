package cbs

import (
	"fmt"

	"github.com/cbcodec/cbcodec/wire"
)

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func optional[T any](v T, present bool) wire.Optional[T] {
	return pick(present, wire.Some(v), wire.Optional[T]{})
}

func mapOptional[From, To any](o wire.Optional[From], f func(From) To) wire.Optional[To] {
	if !o.Present {
		return wire.Optional[To]{}
	}
	return wire.Some(f(o.Value))
}

// clone returns nil for no elements, so that a primitive does not show whether its
// message came from a reused decoder.
func clone[T any](s []T) []T { return append([]T(nil), s...) }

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

func nameOf(typeName string, v uint8, names ...string) string {
	if int(v) < len(names) {
		return names[v]
	}
	return fmt.Sprintf("%s(%d)", typeName, v)
}
