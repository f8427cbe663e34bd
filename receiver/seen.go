package receiver

import (
	"slices"
	"time"

	"github.com/cbcodec/cbcodec/payload"
)

// seen is a broadcast that is dropped if it comes again.
type seen struct {
	key
	again Reason
	until time.Time
	area  payload.Area // for a trigger that shares it with other warnings
}

func (r *Receiver) findSeen(k key) int {
	return slices.IndexFunc(r.seen, func(s seen) bool { return s.key == k })
}

func (r *Receiver) remember(now time.Time, b broadcast, again Reason) {
	if r.findSeen(b.key) >= 0 {
		return
	}
	if len(r.seen) >= positiveOr(r.config.MaxShown, DefaultMaxShown) {
		i := victim(r.seen)
		r.seen = slices.Delete(r.seen, i, i+1)
	}
	r.seen = append(r.seen, seen{b.key, again, now.Add(r.config.duplicateWindow(b.place.Network)), b.area})
}

func (k key) isWarning() bool { return k.MessageIdentifier.IsPublicWarning() }

// victim picks the entry of a full list that makes way, so that a flood of
// ordinary messages cannot push out the warnings.
func victim[T interface{ isWarning() bool }](list []T) int {
	return max(0, slices.IndexFunc(list, func(v T) bool { return !v.isWarning() }))
}
