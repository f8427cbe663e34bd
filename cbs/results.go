package cbs

import (
	"math"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/wire"
)

func (r Result) place() Place { return r.Place }

func resultAt(p Place) Result { return Result{Place: p} }

// An entry converts between a Result and an element of a 4G or 5G list.
type entry[E any] struct {
	kind   kind
	result func(E) Result
	of     func(Result) E
}

var (
	eutraPlain, eutraCounted = entries[cell.ECGI]()
	nrPlain, nrCounted       = entries[cell.NCGI]()
)

func entries[C cell.ECGI | cell.NCGI]() (entry[C], entry[cell.Count[C]]) {
	plain := entry[C]{
		kind:   PlaceOf(*new(C)).kind,
		result: func(id C) Result { return resultAt(PlaceOf(id)) },
		of:     func(r Result) C { id, _ := As[C](r.Place); return id },
	}
	return plain, entry[cell.Count[C]]{
		kind: plain.kind,
		result: func(c cell.Count[C]) Result {
			info := pick(c.NumberOfBroadcasts == math.MaxUint16, CountOverflow, CountValid)
			return Result{Place: PlaceOf(c.Cell), Count: c.NumberOfBroadcasts, CountInfo: pick(c.NumberOfBroadcasts == 0, CountUnknown, info)}
		},
		of: func(r Result) cell.Count[C] {
			counts := [...]uint16{CountValid: r.Count, CountOverflow: math.MaxUint16, CountUnknown: 0}
			return cell.Count[C]{Cell: plain.of(r), NumberOfBroadcasts: counts[r.CountInfo]}
		},
	}
}

func (e entry[E]) results(list []E) []Result { return each(list, e.result) }

func groupResults[A Identity, E any](e entry[E], groups []cell.Group[A, E]) (results []Result) {
	for _, g := range groups {
		for _, element := range g.Cells {
			r := e.result(element)
			r.Within = PlaceOf(g.Area)
			results = append(results, r)
		}
	}
	return results
}

// A shape tells which list a result belongs in.
type shape struct{ place, within kind }

func (r Result) shape() shape { return shape{r.Place.kind, r.Within.kind} }

// A batch holds the results for one message, until its lists have taken them.
type batch map[shape][]Result

func (b batch) take(s shape) []Result {
	results := b[s]
	delete(b, s)
	return results
}

func (e entry[E]) list(b batch) []E { return each(b.take(shape{place: e.kind}), e.of) }

func groups[A Identity, E any](e entry[E], b batch) []cell.Group[A, E] {
	results := b.take(shape{e.kind, PlaceOf(*new(A)).kind})
	return each(groupBy(results, func(r Result) Place { return r.Within }), func(same []Result) cell.Group[A, E] {
		area, _ := As[A](same[0].Within)
		return cell.Group[A, E]{Area: area, Cells: each(same, e.of)}
	})
}

// batches shares out the results of r among at least n messages.
func (c *conversion) batches(r *Report, n int) (batches []batch) {
	c.afterGSM(r.Service, r.ExtendedChannel)
	c.lacks("the answer to a status query", r.Procedure == ProcedureStatusQuery)
	c.lacks("the old serial number in a report", r.OldSerialNumber.Present)
	c.lacks("a list of failures", len(r.Failures) > 0)
	runs, most5GSTAIs := [][]Result{r.Results}, max5GSTAIs
	if c.to != wire.SBcAP {
		// Their answers hold one kind of list.
		runs, most5GSTAIs = groupBy(r.Results, Result.shape), maxList
		c.lacks("a list of base stations", len(r.EmptyNodes) > 0)
	}
	for _, run := range runs {
		size, tais := maxList, map[Place]bool{}
		for _, result := range run {
			c.lacks("a count in the answer to a write", r.Procedure == ProcedureWriteReplace && result.Count != 0)
			byTAI := result.Within.kind == trackingArea5GS
			if size == maxList || byTAI && len(tais) == most5GSTAIs && !tais[result.Within] {
				batches, size, tais = append(batches, batch{}), 0, map[Place]bool{}
			}
			if byTAI {
				tais[result.Within] = true
			}
			b := batches[len(batches)-1]
			b[result.shape()] = append(b[result.shape()], result)
			size++
		}
	}
	for len(batches) < max(n, 1) {
		batches = append(batches, batch{})
	}
	return batches
}

// taken fails if a result of r found no list.
func (c *conversion) taken(r *Report, batches []batch) {
	left := map[shape]bool{}
	for _, b := range batches {
		for s := range b {
			left[s] = true
		}
	}
	for _, result := range r.Results {
		if left[result.shape()] {
			c.cannot("a result for %v%s", result.Place, pick(result.Within == Place{}, "", " within "+result.Within.String()))
			return
		}
	}
}

// perBatch builds one answer of a base station for each batch of r.
func (c *conversion) perBatch(r *Report, build func(batch) wire.Message) []wire.Message {
	batches := c.batches(r, 1)
	defer c.taken(r, batches)
	return each(batches, build)
}
