package relay

import (
	"errors"
	"fmt"

	"github.com/cbcodec/cbcodec/cbs"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/s1ap"
	"github.com/cbcodec/cbcodec/sbcap"
	"github.com/cbcodec/cbcodec/wire"
)

// Convert returns m in another protocol, as one message or several, which may share
// memory with m. The notes tell a person what did not carry over exactly.
//
// Between SBc-AP and S1AP or NGAP it does what a [Relay] does, or the reverse: the
// content is copied unread, and the answer of one node is an indication. The target
// decides, whatever the RAT selector says. Any other pair goes through package
// [cbs], with periods rounded.
//
// What the target cannot express is a [*cbs.UnsupportedError]. That holds for any
// area, and for a request with the test flag.
func Convert(m wire.Message, to wire.Protocol, opts cbs.Options) (messages []wire.Message, notes []string, err error) {
	if m != nil && m.Protocol() == to {
		return []wire.Message{m}, nil, nil
	}
	if err := cbs.Understood(m); err != nil {
		return nil, nil, err
	}
	c := converter{from: m.Protocol(), to: to, opts: opts}
	for _, f := range m.Check().Findings {
		c.note("%v, and is left out", f)
	}
	if messages, err = c.convert(m); err != nil {
		return nil, nil, err
	}
	for _, m := range messages {
		if _, err := m.MarshalBinary(); err != nil {
			return nil, nil, err
		}
	}
	return messages, c.notes, nil
}

type converter struct {
	from, to wire.Protocol
	opts     cbs.Options
	notes    []string
}

func (c *converter) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

func isRAN(p wire.Protocol) bool { return p == wire.S1AP || p == wire.NGAP }

func (c *converter) convert(m wire.Message) ([]wire.Message, error) {
	if q, ok := requestOf(m); ok && isRAN(c.to) {
		return c.toRAN(&q)
	}
	if write, stop, ok := writeToSBcAP(m); ok && c.to == wire.SBcAP {
		return c.addressed(write, stop)
	}
	p, err := cbs.FromMessage(m, c.opts)
	if err != nil {
		return nil, err
	}
	switch p := p.(type) {
	case *cbs.WriteReplace:
		for _, rounding := range p.Round(c.to) {
			c.note("%v", rounding)
		}
	case *cbs.Kill:
		c.selectRAT(p)
	case *cbs.Report:
		if c.from == wire.SBcAP && isRAN(c.to) {
			return c.toAnswers(p)
		} else if isRAN(c.from) && c.to == wire.SBcAP {
			c.asIndication(p)
		}
	}
	return cbs.ToMessages(p, c.to, c.opts)
}

func (c *converter) toRAN(q *request) ([]wire.Message, error) {
	hasArea := q.hasArea4G() || q.hasArea5GS()
	var lacking string
	switch {
	case q.test:
		lacking = "a request with the test flag, which must never be broadcast"
	case q.hasArea4G() && q.hasArea5GS():
		lacking = "both a 4G and a 5GS warning area"
	case c.to == wire.S1AP && len(q.area5GS.NRCGIList) > 0:
		lacking = "the area: " + cbs.PlaceOf(q.area5GS.NRCGIList[0]).String()
	case c.to == wire.S1AP && q.area5GS.TAIList5GS.Present:
		lacking = "the area: " + cbs.PlaceOf(q.area5GS.TAIList5GS.Value).String()
	case c.to == wire.NGAP && len(q.area.TAIListForWarning) > 0:
		lacking = "the area: " + cbs.PlaceOf(q.area.TAIListForWarning[0]).String()
	case !hasArea && (c.to == wire.S1AP && q.routed5GS() || c.to == wire.NGAP && q.routed4G()):
		lacking = "the area: tracking areas or a node of the other core network"
	}
	if lacking != "" {
		return nil, &cbs.UnsupportedError{Protocol: c.to, What: lacking}
	}
	const pickedOnly = "send it only to the nodes that the request picks by tracking area or id"
	switch {
	case !q.routed4G() && !q.routed5GS():
	case !hasArea:
		c.note("the result has no area: " + pickedOnly)
	case q.enb.Present || q.node.Present || len(q.area.EmergencyAreaIDList)+len(q.area5GS.EmergencyAreaIDList) > 0:
		c.note("the area of the result may reach further nodes: " + pickedOnly)
	}
	if q.traced {
		c.note("the OMC id is for the core network's trace record, and is left out")
	}
	return []wire.Message{new(translator).translate(q, c.to)}, nil
}

// writeToSBcAP takes apart a write request for a base station: into SBc-AP's with
// no area, and a stop request with the same area.
func writeToSBcAP(m wire.Message) (write sbcap.WriteReplaceWarningRequest, stop wire.Message, ok bool) {
	switch m := m.(type) {
	case *s1ap.WriteReplaceWarningRequest:
		return sbcap.WriteReplaceWarningRequest{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
			RepetitionPeriod: m.RepetitionPeriod, ExtendedRepetitionPeriod: m.ExtendedRepetitionPeriod,
			NumberOfBroadcastsRequested: m.NumberOfBroadcastsRequested, ConcurrentWarningMessageInd: m.ConcurrentWarningMessageInd,
			WarningType: m.WarningType, WarningSecurityInfo: m.WarningSecurityInfo, WarningAreaCoordinates: m.WarningAreaCoordinates,
			DataCodingScheme: m.DataCodingScheme, WarningMessageContents: m.WarningMessageContents,
		}, &s1ap.KillRequest{WarningAreaList: m.WarningAreaList}, true
	case *ngap.WriteReplaceWarningRequest:
		write = sbcap.WriteReplaceWarningRequest{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
			RepetitionPeriod:            min(m.RepetitionPeriod, longestBasicPeriod),
			NumberOfBroadcastsRequested: m.NumberOfBroadcastsRequested, ConcurrentWarningMessageInd: m.ConcurrentWarningMessageInd,
			WarningType: m.WarningType, WarningSecurityInfo: m.WarningSecurityInfo, WarningAreaCoordinates: m.WarningAreaCoordinates,
			DataCodingScheme: m.DataCodingScheme, WarningMessageContents: m.WarningMessageContents,
		}
		if m.RepetitionPeriod > longestBasicPeriod {
			write.ExtendedRepetitionPeriod = wire.Some(m.RepetitionPeriod)
		}
		return write, &ngap.PWSCancelRequest{WarningAreaList: m.WarningAreaList}, true
	}
	return write, nil, false
}

// addressed gives write the area of stop, which converts with no regard to content
// and is split as SBc-AP needs.
func (c *converter) addressed(write sbcap.WriteReplaceWarningRequest, stop wire.Message) ([]wire.Message, error) {
	messages, err := c.convert(stop)
	for i, m := range messages {
		part, ok := m.(*sbcap.StopWarningRequest)
		if !ok {
			return nil, errors.New("relay: a stop request did not convert to one")
		}
		w := write
		w.WarningAreaList, w.WarningAreaList5GS, w.RATSelector5GS = part.WarningAreaList, part.WarningAreaList5GS, part.RATSelector5GS
		messages[i] = &w
	}
	return messages, err
}

// selectRAT addresses a request from NGAP to a PWS-IWF. Only cells tell whether it
// was for a gNB or an ng-eNB.
func (c *converter) selectRAT(k *cbs.Kill) {
	if c.from != wire.NGAP || c.to != wire.SBcAP {
		return
	}
	_, eutra := cbs.As[cell.ECGI](k.Area[0])
	_, nr := cbs.As[cell.NCGI](k.Area[0])
	switch {
	case eutra:
		k.Routing.NodeKind = cell.NgENB
	case nr:
	case k.Area[0] == cbs.AllCells():
		c.note("the result has no RAT selector: a PWS-IWF needs one to send it to gNBs")
	default:
		k.Routing.NodeKind = cell.GNB
		c.note("the result has the RAT selector: a PWS-IWF sends it to gNBs only")
	}
}

func (c *converter) asIndication(r *cbs.Report) {
	if ungroup(r.Results) {
		c.note("sbcap has no list by area for these cells, so they are listed one by one")
	}
	if !r.Diagnostics.IsZero() {
		r.Diagnostics = cbs.Diagnostics{}
		c.note("the criticality diagnostics are for the core network, and are left out")
	}
}

// toAnswers turns an indication into the answers of base stations. All the empty
// ones look the same, so there is one of those.
func (c *converter) toAnswers(r *cbs.Report) ([]wire.Message, error) {
	empty := len(r.EmptyNodes)
	r.EmptyNodes = nil
	messages, err := cbs.ToMessages(r, c.to, c.opts)
	if err != nil || empty == 0 {
		return messages, err
	}
	c.note("an answer does not name its node: the one with no area stands for the empty areas (%d)", empty)
	if len(r.Results) == 0 {
		return messages, nil
	}
	r.Results = nil
	last, err := cbs.ToMessages(r, c.to, c.opts)
	return append(messages, last...), err
}
