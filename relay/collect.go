package relay

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cbcodec/cbcodec/cbs"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/wire"
)

// A collection gathers the answers to one request.
type collection struct {
	reference
	deadline time.Time
	answers  []answer // in the order asked
	index    map[cell.NodeID]int
	waiting  int // the sum of what is due
}

type answer struct {
	node    cell.NodeID
	due     int // how many answers are still to come
	results []cbs.Result
}

func (r *Relay) find(ref reference) int {
	return slices.IndexFunc(r.pending, func(c *collection) bool { return c.reference == ref })
}

// await reports whether there is room to wait for the nodes. A request that is
// sent again, or in several parts, joins the collection of the first.
func (r *Relay) await(now time.Time, ref reference, nodes []cell.NodeID) bool {
	i := r.find(ref)
	if i < 0 {
		if i = len(r.pending); i >= cmp.Or(r.MaxPending, DefaultMaxPending) {
			return false
		}
		if len(r.spare) == 0 {
			r.spare = append(r.spare, &collection{index: map[cell.NodeID]int{}})
		}
		last := len(r.spare) - 1
		r.pending, r.spare = append(r.pending, r.spare[last]), r.spare[:last]
	}
	c := r.pending[i]
	c.reference, c.deadline = ref, now.Add(cmp.Or(r.Timeout, DefaultTimeout))
	for _, node := range nodes {
		k, ok := c.index[node]
		if !ok {
			k = len(c.answers)
			c.index[node], c.answers = k, append(c.answers, answer{node: node})
		}
		c.answers[k].due++
		c.waiting++
	}
	return true
}

// FromNode handles a message from a base station, and returns the indications for
// every CBC, which the caller owns.
//
// A restart or a failure is passed on at once. The answers to a request are kept
// until the last has come; one that nobody waits for, or waits for no longer, gives
// nothing. A faulty answer is an error, and leaves its node silent.
func (r *Relay) FromNode(node cell.NodeID, m wire.Message) ([]wire.Message, error) {
	if err := r.check(m, r.Protocol); err != nil {
		return nil, err
	}
	p, err := cbs.FromMessage(m, cbs.Options{})
	if err != nil {
		return nil, err
	}
	switch p := p.(type) {
	case *cbs.Restart, *cbs.Failure:
		return cbs.ToMessages(p, wire.SBcAP, cbs.Options{})
	case *cbs.Report:
		// One answer that does not encode must not cost the others their indication.
		if _, err := m.MarshalBinary(); err != nil {
			return nil, err
		}
		return r.collect(node, p)
	}
	return nil, fmt.Errorf("relay: %w: %s from a base station is not relayed", errors.ErrUnsupported, m.Name())
}

func (r *Relay) collect(node cell.NodeID, report *cbs.Report) ([]wire.Message, error) {
	i := r.find(reference{report.Procedure, report.MessageIdentifier, report.SerialNumber})
	if i < 0 {
		return nil, nil
	}
	c := r.pending[i]
	k, ok := c.index[node]
	if !ok || c.answers[k].due == 0 {
		return nil, nil
	}
	ungroup(report.Results)
	c.answers[k].add(report.Results)
	if c.waiting--; c.waiting > 0 {
		return nil, nil
	}
	return r.finish(i)
}

// add leaves out what an earlier answer of the node has said, which bounds the
// memory by the node's cells however often a request is repeated.
func (a *answer) add(results []cbs.Result) {
	if a.due--; len(a.results) > 0 {
		known := map[[2]cbs.Place]bool{}
		for _, old := range a.results {
			known[[2]cbs.Place{old.Place, old.Within}] = true
		}
		results = slices.DeleteFunc(results, func(r cbs.Result) bool { return known[[2]cbs.Place{r.Place, r.Within}] })
	}
	a.results = append(a.results, results...)
}

// ungroup lists by cell what SBc-AP has no list by area for: E-UTRA cells in a 5GS
// tracking area, and NR cells in an emergency area. It reports whether there were
// any.
func ungroup(results []cbs.Result) (changed bool) {
	for i, r := range results {
		_, nr := cbs.As[cell.NCGI](r.Place)
		_, byTAI := cbs.As[cell.TAI5GS](r.Within)
		_, byEAI := cbs.As[cell.EmergencyAreaID](r.Within)
		if nr && byEAI || !nr && byTAI {
			results[i].Within, changed = cbs.Place{}, true
		}
	}
	return changed
}

// finish ends a collection. A node with no results, silent or not, is an empty area.
func (r *Relay) finish(i int) ([]wire.Message, error) {
	c := r.pending[i]
	report := &cbs.Report{Procedure: c.procedure, MessageIdentifier: c.id, SerialNumber: c.serial, From5GS: r.Protocol == wire.NGAP}
	for _, a := range c.answers {
		if report.Results = append(report.Results, a.results...); len(a.results) == 0 {
			report.EmptyNodes = append(report.EmptyNodes, a.node)
		}
	}
	clear(c.answers)
	clear(c.index)
	c.answers, c.waiting = c.answers[:0], 0
	r.pending, r.spare = slices.Delete(r.pending, i, i+1), append(r.spare, c)
	return cbs.ToMessages(report, wire.SBcAP, cbs.Options{})
}

// Advance lets time pass, and returns the indications whose wait has ended. They
// list the silent nodes as empty areas, since nothing is known to be on air there.
func (r *Relay) Advance(now time.Time) (indications []wire.Message, err error) {
	for i := 0; i < len(r.pending); {
		if now.Before(r.pending[i].deadline) {
			i++
			continue
		}
		messages, failure := r.finish(i)
		indications, err = append(indications, messages...), errors.Join(err, failure)
	}
	return indications, err
}

// Deadline returns when to call [Relay.Advance] next, and false if no request
// waits.
func (r *Relay) Deadline() (deadline time.Time, ok bool) {
	for _, c := range r.pending {
		if !ok || c.deadline.Before(deadline) {
			deadline, ok = c.deadline, true
		}
	}
	return deadline, ok
}
