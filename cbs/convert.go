package cbs

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/wire"
)

// A Primitive is a pointer to one of the request, answer or indication types of
// this package.
type Primitive interface {
	// Validate checks the rules that hold in every protocol. Its error is an
	// [*InvalidError].
	Validate() error

	name() string
}

func (*WriteReplace) name() string { return "a write" }
func (*Kill) name() string         { return "a kill" }
func (*StatusQuery) name() string  { return "a status query" }
func (*LoadQuery) name() string    { return "a load query" }
func (*Reset) name() string        { return "a reset" }
func (*SetDRX) name() string       { return "a DRX request" }
func (*Report) name() string       { return "a report" }
func (*Confirm) name() string      { return "the confirmation of an MME or a PWS-IWF" }
func (*LoadReport) name() string   { return "a load report" }
func (*ResetReport) name() string  { return "a reset report" }
func (*SetDRXReport) name() string { return "a DRX report" }
func (*Restart) name() string      { return "a restart" }
func (*Failure) name() string      { return "a failure indication" }
func (*Reject) name() string       { return "an error indication" }

// Options suit a conversion to a peer. The zero Options follow the specs.
type Options struct {
	// PeriodReading is how a CBSP peer lays out the repetition period.
	PeriodReading cbsp.PeriodReading
	// MaxPlaces is the most places in the area of one message; 0 is as many as
	// the protocol takes. A BSC can report on no more than 6,553 cells at once.
	MaxPlaces int
}

// ToMessages validates p and returns the messages that carry it in one protocol,
// in the order to send them. Each is sure to encode. They may share memory with p
// and with each other.
func ToMessages(p Primitive, to wire.Protocol, opts Options) ([]wire.Message, error) {
	if p == nil {
		return nil, errors.New("no primitive")
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	c := conversion{Options: opts, to: to}
	var messages []wire.Message
	switch to {
	case wire.CBSP:
		messages = c.toCBSP(p)
	case wire.SABP:
		messages = c.toSABP(p)
	case wire.SBcAP:
		messages = c.toSBcAP(p)
	case wire.S1AP:
		messages = c.toS1AP(p)
	case wire.NGAP:
		messages = c.toNGAP(p)
	default:
		return nil, fmt.Errorf("unknown protocol %v", to)
	}
	var buf []byte
	for i := 0; i < len(messages) && c.err == nil; i++ {
		buf, c.err = messages[i].AppendBinary(buf[:0])
	}
	if c.err != nil {
		return nil, c.err
	}
	return messages, nil
}

// FromMessage returns the primitive that m carries, which shares no memory with m.
// It fails where [Understood] does. It does not validate, so that a faulty request
// can still be looked at.
func FromMessage(m wire.Message, opts Options) (Primitive, error) {
	if err := Understood(m); err != nil {
		return nil, err
	}
	c := conversion{Options: opts}
	var p Primitive
	switch m.Protocol() {
	case wire.CBSP:
		p = c.fromCBSP(m)
	case wire.SABP:
		p = c.fromSABP(m)
	case wire.SBcAP:
		p = c.fromSBcAP(m)
	case wire.S1AP:
		p = c.fromS1AP(m)
	case wire.NGAP:
		p = c.fromNGAP(m)
	}
	if p == nil {
		c.cannot("%v.%s", m.Protocol(), m.Name())
	}
	if c.err != nil {
		return nil, c.err
	}
	return p, nil
}

// narrowingIEs are those of SBc-AP that keep a warning from going everywhere: the
// areas, tracking areas, nodes and coordinates, the RAT selector and the test flag.
var narrowingIEs = []uint16{14, 15, 28, 34, 35, 36, 38, 46, 47}

// Understood returns nil if the fields of m tell all that the sender meant by the
// IEs that its protocol defines.
//
// That is stricter than the verdict. A receiver may ignore an area that it cannot
// read, but the field is then empty, which means all cells. The error is a
// [*wire.RejectError] or an [*InvalidError].
func Understood(m wire.Message) error {
	const maxListed = 256
	if m == nil {
		return errors.New("no message")
	}
	report := m.Check()
	if report.Verdict >= wire.Reject {
		return &wire.RejectError{Protocol: m.Protocol(), Message: m.Name(), Report: report}
	}
	if m.Protocol() == wire.CBSP {
		return nil // an area is mandatory there, so one that is not read has been rejected
	}
	if len(report.Findings) >= maxListed {
		return invalid(m.Name(), "so many IEs are unknown that others may have gone unread")
	}
	for _, f := range report.Findings {
		switch {
		case len(f.Within) > 0, f.Name == "CriticalityDiagnostics":
		case f.Name != "":
			return invalid(f.Name, "IE %d is %v", f.ID, f.Problem)
		case m.Protocol() == wire.SBcAP && slices.Contains(narrowingIEs, f.ID):
			return invalid(m.Name(), "IE %d is out of place, and narrows the request", f.ID)
		}
	}
	return nil
}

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

// unrouted fails if r asks for what only an MME or a PWS-IWF does.
func (c *conversion) unrouted(r *Routing) {
	c.lacks("routing by tracking area", len(r.TrackingAreas) > 0)
	c.lacks("routing to one node", r.Node != cell.NodeID{})
	c.lacks("an OMC id", len(r.OMCID) > 0)
}

// before4G fails if w has what only 4G and 5G do.
func (c *conversion) before4G(w *WriteReplace) {
	c.unrouted(&w.Routing)
	c.lacks("a test request", w.Test)
	c.lacks("warning area coordinates", w.WarningAreaCoordinates.HasShapes() || w.WarningAreaCoordinates.MaxWaitSeconds.Present)
	c.lacks("a warning that replaces all others", !w.concurrent() && !isETWS(w.MessageIdentifier))
}

// afterGSM fails if a primitive has what only GSM does.
func (c *conversion) afterGSM(s Service, extendedChannel bool) {
	c.lacks("the extended channel", extendedChannel)
	if s != ServiceAll {
		c.cannot("the %v service alone", s)
	}
}

// nodeless fails if r has what only 4G and 5G do.
func (c *conversion) nodeless(r *Restart) {
	c.lacks("a base station", r.Node != cell.NodeID{})
	c.lacks("tracking or emergency areas", len(r.TrackingAreas)+len(r.EmergencyAreas) > 0)
}

// controllerReport fails if r has what a BSC or an RNC does not report.
func (c *conversion) controllerReport(r *Report) {
	c.diagnostics(r.Diagnostics)
	c.lacks("a failure that names no cell", len(r.Results)+len(r.Failures) == 0)
	c.lacks("a list of base stations", len(r.EmptyNodes) > 0)
	c.lacks("results by area", slices.ContainsFunc(r.Results, func(r Result) bool { return r.Within != Place{} }))
}

// failedArea returns the places of f, for a protocol that gives no causes.
func (c *conversion) failedArea(f *Failure) Area {
	c.afterGSM(f.Service, false)
	return each(f.Failures, func(p FailedPlace) Place {
		c.lacks("the cause of a cell's failure", p.Cause != CauseNone && p.Cause != CauseBroadcastNotOperational)
		return p.Place
	})
}

func failureOf(a Area, node cell.NodeID) *Failure {
	return &Failure{Node: node, Failures: each(a, func(p Place) FailedPlace { return FailedPlace{p, CauseBroadcastNotOperational} })}
}
