package cbs

import (
	"cmp"
	"slices"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/sbcap"
	"github.com/cbcodec/cbcodec/wire"
)

var (
	sbcapLimits = limits{allCells: 1, eutraCell: maxList, trackingArea: maxList, emergencyArea: maxList, nrCell: 16384, trackingArea5GS: 1}

	// The 4G IEs are mandatory in an indication from 5GS too, and hold zeros there.
	dummyCells = []cell.ECGI{{}}
	dummyTAIs  = []cell.TAI{{}}
	dummyENB   = cell.NodeID{Kind: cell.ENB, Bits: cell.MacroENBBits}
)

// An address is the IEs that say where one request goes.
type address struct {
	tais    []cell.TAI
	area    sbcap.WarningAreaList
	enb     wire.Optional[cell.NodeID]
	tais5GS []cell.TAI5GS
	area5GS sbcap.WarningAreaList5GS
	node    wire.Optional[cell.NodeID]
	nr      bool
}

func (c *conversion) addresses(area Area, r *Routing, test bool) (addresses []address) {
	parts, everyRoute := c.split(area, sbcapLimits), routesTo(r.TrackingAreas)
	routed := map[Place]bool{}
	for _, p := range r.TrackingAreas {
		routed[p] = true
	}
	for _, part := range parts {
		to, routes := c.nodeKind(part, r, test), everyRoute
		// Only the nodes that serve a tracking area have cells in it. Sending each
		// part by every route would add nothing, and take quadratic time.
		if len(parts) > 1 && !slices.ContainsFunc(part, func(p Place) bool { return !routed[p] }) {
			routes = routesTo(part)
		}
		for _, a := range routes {
			a.nr = to == cell.GNB
			if node := optional(r.Node, r.Node != cell.NodeID{}); to == cell.ENB {
				a.enb, a.area = node, sbcap.WarningAreaList(s1apArea(part))
			} else {
				a.node, a.area5GS = node, sbcap.WarningAreaList5GS{
					CellIDList: only[cell.ECGI](part), NRCGIList: only[cell.NCGI](part),
					TAIList5GS: optional(As[cell.TAI5GS](part[0])), EmergencyAreaIDList: only[cell.EmergencyAreaID](part),
				}
			}
			addresses = append(addresses, a)
		}
	}
	return addresses
}

// routesTo returns the addresses, with no area yet, that together reach some
// tracking areas. For none it is one address, which reaches every node.
func routesTo(tais Area) []address {
	return each(cut(tais, pick(tais.kind() == trackingArea, maxList, max5GSTAIs)), func(route Area) address {
		return address{tais: only[cell.TAI](route), tais5GS: only[cell.TAI5GS](route)}
	})
}

// nodeKind picks the kind of base station that suits a whole request.
func (c *conversion) nodeKind(area Area, r *Routing, test bool) cell.NodeKind {
	for _, to := range []cell.NodeKind{cell.ENB, cell.GNB, cell.NgENB} {
		if cmp.Or(r.NodeKind, to) == to && cmp.Or(r.Node.Kind, to) == to &&
			serves(to, area.kind()) && serves(to, r.TrackingAreas.kind()) && (!test || to != cell.ENB) {
			return to
		}
	}
	c.fail(invalid("Routing", "no kind of base station suits both it and %v: one request is for 4G, for NR, or for E-UTRA on the 5G core", area[0]))
	return cell.ENB
}

func serves(node cell.NodeKind, k kind) bool {
	switch k {
	case eutraCell:
		return node != cell.GNB
	case nrCell:
		return node == cell.GNB
	case trackingArea:
		return node == cell.ENB
	case trackingArea5GS:
		return node != cell.ENB
	}
	return true
}

func (c *conversion) toSBcAP(p Primitive) []wire.Message {
	switch p := p.(type) {
	case *WriteReplace:
		return c.sbcapWrite(p)
	case *Kill, *Reset:
		k := c.stop(p)
		return each(c.addresses(k.Area, &k.Routing, false), func(a address) wire.Message {
			return &sbcap.StopWarningRequest{
				MessageIdentifier: k.MessageIdentifier, SerialNumber: k.SerialNumber, StopAllIndicator: k.All,
				ListOfTAIs: a.tais, WarningAreaList: a.area, ListOf5GSTAIs: a.tais5GS, WarningAreaList5GS: a.area5GS, RATSelector5GS: a.nr,
				OMCID: k.Routing.OMCID, SendStopWarningIndication: k.Routing.SendIndication,
			}
		})
	case *Confirm:
		m := sbcap.WriteReplaceWarningResponse{
			MessageIdentifier: p.MessageIdentifier, SerialNumber: p.SerialNumber,
			Cause: sbcap.Cause(c.causeCode(p.Cause)), CriticalityDiagnostics: c.diagnostics(p.Diagnostics).SBcAP,
			UnknownTrackingAreaList: only[cell.TAI](p.UnknownTrackingAreas), Unknown5GSTrackingAreaList: only[cell.TAI5GS](p.UnknownTrackingAreas),
		}
		c.lacks("an unknown place that is no tracking area", len(m.UnknownTrackingAreaList)+len(m.Unknown5GSTrackingAreaList) < len(p.UnknownTrackingAreas))
		return []wire.Message{pick[wire.Message](p.Procedure == ProcedureKill, (*sbcap.StopWarningResponse)(&m), &m)}
	case *Report:
		return c.sbcapIndications(p)
	case *Restart:
		return each(c.restartedCells(p), func(part Area) wire.Message { return c.sbcapRestart(p, part) })
	case *Failure:
		return each(c.nodeCells(c.failedArea(p), p.Node), func(part Area) wire.Message {
			m := new(sbcap.PWSFailureIndication)
			m.FailedCellList, m.GlobalENBID, m.FailedCellListNR, m.GlobalGNBID = nodeIEs(part, p.Node)
			return m
		})
	case *Reject:
		c.bareReject(p)
		return []wire.Message{&sbcap.ErrorIndication{Cause: optionalCause[sbcap.Cause](c, p.Cause), CriticalityDiagnostics: c.diagnostics(p.Diagnostics).SBcAP}}
	}
	c.cannot("%s", p.name())
	return nil
}

func (c *conversion) sbcapWrite(p *WriteReplace) []wire.Message {
	addresses, w := c.addresses(p.Area, &p.Routing, p.Test), c.warning(p)
	basic, extended := twoPeriods(w.RepetitionPeriod)
	return each(addresses, func(a address) wire.Message {
		return &sbcap.WriteReplaceWarningRequest{
			MessageIdentifier: w.MessageIdentifier, SerialNumber: w.SerialNumber,
			ListOfTAIs: a.tais, WarningAreaList: a.area, GlobalENBID: a.enb,
			ListOf5GSTAIs: a.tais5GS, WarningAreaList5GS: a.area5GS, GlobalRANNodeID: a.node, RATSelector5GS: a.nr,
			RepetitionPeriod: basic, ExtendedRepetitionPeriod: extended, NumberOfBroadcastsRequested: w.NumberOfBroadcastsRequested,
			WarningType: w.WarningType, WarningSecurityInfo: w.WarningSecurityInfo,
			DataCodingScheme: w.DataCodingScheme, WarningMessageContents: w.WarningMessageContents,
			ConcurrentWarningMessageInd: w.ConcurrentWarningMessageInd, WarningAreaCoordinates: w.WarningAreaCoordinates,
			OMCID: p.Routing.OMCID, SendWriteReplaceWarningIndication: p.Routing.SendIndication, TestFlag5GS: p.Test,
		}
	})
}

func nodeIEs(cells Area, node cell.NodeID) (eutra []cell.ECGI, enb cell.NodeID, nr []cell.NCGI, gnb wire.Optional[cell.NodeID]) {
	if cells.kind() == nrCell {
		return clone(dummyCells), dummyENB, only[cell.NCGI](cells), wire.Some(node)
	}
	return only[cell.ECGI](cells), asKind(node, cell.ENB), nil, gnb
}

func (c *conversion) sbcapRestart(r *Restart, cells Area) wire.Message {
	m := &sbcap.PWSRestartIndication{EmergencyAreaIDListForRestart: all[cell.EmergencyAreaID](c, r.EmergencyAreas)}
	m.RestartedCellList, m.GlobalENBID, m.RestartedCellListNR, m.GlobalGNBID = nodeIEs(cells, r.Node)
	if r.Node.Kind == cell.ENB {
		m.TAIListForRestart = all[cell.TAI](c, r.TrackingAreas)
	} else {
		m.TAIListForRestart, m.ListOf5GSTAIForRestart = clone(dummyTAIs), all[cell.TAI5GS](c, r.TrackingAreas)
	}
	return m
}

func (c *conversion) sbcapIndications(r *Report) (messages []wire.Message) {
	const mostENBs = 256
	c.lacks("criticality diagnostics in an indication", !r.Diagnostics.IsZero())
	isENB := func(n cell.NodeID) bool { return n.Kind == cell.ENB }
	enbs := slices.Collect(slices.Chunk(slices.DeleteFunc(clone(r.EmptyNodes), func(n cell.NodeID) bool { return !isENB(n) }), mostENBs))
	others := slices.Collect(slices.Chunk(slices.DeleteFunc(clone(r.EmptyNodes), isENB), maxList))
	batches := c.batches(r, max(len(enbs), len(others)))
	enbs, others = slices.Grow(enbs, len(batches))[:len(batches)], slices.Grow(others, len(batches))[:len(batches)]
	for i, b := range batches {
		if r.Procedure == ProcedureKill {
			l := listsOf(eutraCounted, nrCounted, b, r.From5GS)
			messages = append(messages, &sbcap.StopWarningIndication{
				MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber,
				BroadcastEmptyAreaList: enbs[i], BroadcastEmptyAreaList5GS: others[i],
				BroadcastCancelledAreaList: optional(sbcap.BroadcastCancelledAreaList{
					CellIDCancelledList: l.cells, TAICancelledList: l.byTAI, EmergencyAreaIDCancelledList: l.byEAI,
				}, l.any4G()),
				BroadcastCancelledAreaList5GS: optional(sbcap.BroadcastCancelledAreaList5GS{
					CellIDCancelledList5GS: l.cells5GS, TAICancelledList5GS: l.byTAI5GS, EmergencyAreaIDCancelledList: l.byEAI5GS,
				}, l.any5GS()),
			})
			continue
		}
		l := listsOf(eutraPlain, nrPlain, b, r.From5GS)
		messages = append(messages, &sbcap.WriteReplaceWarningIndication{
			MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber,
			BroadcastEmptyAreaList: enbs[i], BroadcastEmptyAreaList5GS: others[i],
			BroadcastScheduledAreaList: optional(sbcap.BroadcastScheduledAreaList{
				CellIDBroadcastList: l.cells, TAIBroadcastList: l.byTAI, EmergencyAreaIDBroadcastList: l.byEAI,
			}, l.any4G()),
			BroadcastScheduledAreaList5GS: optional(sbcap.BroadcastScheduledAreaList5GS{
				CellIDBroadcastList5GS: l.cells5GS, TAIBroadcastList5GS: l.byTAI5GS, EmergencyAreaIDBroadcastList: l.byEAI5GS,
			}, l.any5GS()),
		})
	}
	c.taken(r, batches)
	return messages
}

// lists are the six result lists of an indication, with E-UTRA and NR entries.
type lists[E, N any] struct {
	cells    []E
	byTAI    []cell.Group[cell.TAI, E]
	byEAI    []cell.Group[cell.EmergencyAreaID, E]
	cells5GS []N
	byTAI5GS []cell.Group[cell.TAI5GS, N]
	byEAI5GS []cell.Group[cell.EmergencyAreaID, E]
}

func (l lists[E, N]) any4G() bool  { return len(l.cells)+len(l.byTAI)+len(l.byEAI) > 0 }
func (l lists[E, N]) any5GS() bool { return len(l.cells5GS)+len(l.byTAI5GS)+len(l.byEAI5GS) > 0 }

func listsOf[E, N any](eutra entry[E], nr entry[N], b batch, from5GS bool) lists[E, N] {
	l := lists[E, N]{
		cells: eutra.list(b), byTAI: groups[cell.TAI](eutra, b), byEAI: groups[cell.EmergencyAreaID](eutra, b),
		cells5GS: nr.list(b), byTAI5GS: groups[cell.TAI5GS](nr, b),
	}
	if from5GS {
		l.byEAI, l.byEAI5GS = nil, l.byEAI
	}
	return l
}

func (l lists[E, N]) results(eutra entry[E], nr entry[N]) []Result {
	return slices.Concat(eutra.results(l.cells), groupResults(eutra, l.byTAI), groupResults(eutra, l.byEAI),
		groupResults(eutra, l.byEAI5GS), nr.results(l.cells5GS), groupResults(nr, l.byTAI5GS))
}
