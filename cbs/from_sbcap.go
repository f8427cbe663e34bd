package cbs

import (
	"slices"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/s1ap"
	"github.com/cbcodec/cbcodec/sbcap"
	"github.com/cbcodec/cbcodec/wire"
)

func (c *conversion) fromSBcAP(m wire.Message) Primitive {
	switch m := m.(type) {
	case *sbcap.WriteReplaceWarningRequest:
		return c.fromSBcAPWrite(m)
	case *sbcap.StopWarningRequest:
		area, routing := c.fromAddress(address{
			tais: m.ListOfTAIs, area: m.WarningAreaList, tais5GS: m.ListOf5GSTAIs, area5GS: m.WarningAreaList5GS, nr: m.RATSelector5GS,
		}, false)
		routing.OMCID, routing.SendIndication = clone(m.OMCID), m.SendStopWarningIndication
		return &Kill{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Area: area, All: m.StopAllIndicator, Routing: routing}
	case *sbcap.WriteReplaceWarningResponse:
		return c.confirm(ProcedureWriteReplace, m)
	case *sbcap.StopWarningResponse:
		return c.confirm(ProcedureKill, (*sbcap.WriteReplaceWarningResponse)(m))
	case *sbcap.WriteReplaceWarningIndication:
		a, _ := m.BroadcastScheduledAreaList.Get()
		b, in5GS := m.BroadcastScheduledAreaList5GS.Get()
		l := lists[cell.ECGI, cell.NCGI]{
			a.CellIDBroadcastList, a.TAIBroadcastList, a.EmergencyAreaIDBroadcastList,
			b.CellIDBroadcastList5GS, b.TAIBroadcastList5GS, b.EmergencyAreaIDBroadcastList,
		}
		return &Report{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, From5GS: in5GS && len(l.byEAI) == 0,
			Results: l.results(eutraPlain, nrPlain), EmptyNodes: slices.Concat(m.BroadcastEmptyAreaList, m.BroadcastEmptyAreaList5GS),
		}
	case *sbcap.StopWarningIndication:
		a, _ := m.BroadcastCancelledAreaList.Get()
		b, in5GS := m.BroadcastCancelledAreaList5GS.Get()
		l := lists[cell.Count[cell.ECGI], cell.Count[cell.NCGI]]{
			a.CellIDCancelledList, a.TAICancelledList, a.EmergencyAreaIDCancelledList,
			b.CellIDCancelledList5GS, b.TAICancelledList5GS, b.EmergencyAreaIDCancelledList,
		}
		return &Report{
			Procedure: ProcedureKill, MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, From5GS: in5GS && len(l.byEAI) == 0,
			Results: l.results(eutraCounted, nrCounted), EmptyNodes: slices.Concat(m.BroadcastEmptyAreaList, m.BroadcastEmptyAreaList5GS),
		}
	case *sbcap.PWSRestartIndication:
		return c.fromSBcAPRestart(m)
	case *sbcap.PWSFailureIndication:
		return failureOf(c.fromNodeIEs(m.FailedCellList, m.GlobalENBID, m.FailedCellListNR, m.GlobalGNBID))
	case *sbcap.ErrorIndication:
		return &Reject{Cause: causeIfAny(c, wire.SBcAP, m.Cause), Diagnostics: sbcapDiagnostics(m.CriticalityDiagnostics)}
	}
	return nil
}

func (c *conversion) fromSBcAPWrite(m *sbcap.WriteReplaceWarningRequest) *WriteReplace {
	area, routing := c.fromAddress(address{
		m.ListOfTAIs, m.WarningAreaList, m.GlobalENBID, m.ListOf5GSTAIs, m.WarningAreaList5GS, m.GlobalRANNodeID, m.RATSelector5GS,
	}, m.TestFlag5GS)
	routing.OMCID, routing.SendIndication = clone(m.OMCID), m.SendWriteReplaceWarningIndication
	w := c.fromWarning(&warning{
		MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
		RepetitionPeriod: m.ExtendedRepetitionPeriod.Or(m.RepetitionPeriod), NumberOfBroadcastsRequested: m.NumberOfBroadcastsRequested,
		WarningType: m.WarningType, WarningSecurityInfo: m.WarningSecurityInfo,
		DataCodingScheme: m.DataCodingScheme, WarningMessageContents: m.WarningMessageContents,
		ConcurrentWarningMessageInd: m.ConcurrentWarningMessageInd, WarningAreaCoordinates: m.WarningAreaCoordinates,
	}, area)
	w.Routing, w.Test = routing, m.TestFlag5GS
	return w
}

func (c *conversion) fromAddress(a address, test bool) (Area, Routing) {
	area := areaOfS1AP(s1ap.WarningAreaList(a.area))
	area5GS := append(cellsOf(a.area5GS.CellIDList, a.area5GS.NRCGIList), AreaOf(a.area5GS.EmergencyAreaIDList...)...)
	if tai, ok := a.area5GS.TAIList5GS.Get(); ok {
		area5GS = append(area5GS, PlaceOf(tai))
	}
	if len(area5GS) == 0 && len(a.tais5GS) == 0 && !a.node.Present && !a.nr && !test {
		return orEverywhere(area), Routing{TrackingAreas: AreaOf(a.tais...), Node: a.enb.Or(cell.NodeID{})}
	}
	if len(area) > 0 || len(a.tais) > 0 || a.enb.Present {
		c.fail(invalid("Routing", "the request mixes 4G and 5GS IEs"))
	}
	return orEverywhere(area5GS), Routing{
		TrackingAreas: AreaOf(a.tais5GS...), Node: a.node.Or(cell.NodeID{}), NodeKind: pick(a.nr, cell.GNB, cell.NgENB),
	}
}

func (c *conversion) confirm(p Procedure, m *sbcap.WriteReplaceWarningResponse) *Confirm {
	return &Confirm{
		Procedure: p, MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
		Cause: c.cause(wire.SBcAP, uint8(m.Cause)), Diagnostics: sbcapDiagnostics(m.CriticalityDiagnostics),
		UnknownTrackingAreas: append(AreaOf(m.UnknownTrackingAreaList...), AreaOf(m.Unknown5GSTrackingAreaList...)...),
	}
}

func allZero[T comparable](list []T) bool {
	return !slices.ContainsFunc(list, func(v T) bool { return v != *new(T) })
}

func (c *conversion) fromNodeIEs(eutra []cell.ECGI, enb cell.NodeID, nr []cell.NCGI, gnb wire.Optional[cell.NodeID]) (Area, cell.NodeID) {
	switch {
	case len(nr) == 0 && !gnb.Present:
		return AreaOf(eutra...), enb
	case len(nr) == 0 || !gnb.Present:
		c.fail(invalid("GlobalGNBID", "it and the NR cells go together"))
	case !allZero(eutra):
		c.fail(invalid("Area", "the indication has both E-UTRA and NR cells"))
	}
	return AreaOf(nr...), gnb.Value
}

func (c *conversion) fromSBcAPRestart(m *sbcap.PWSRestartIndication) *Restart {
	r := &Restart{TrackingAreas: AreaOf(m.TAIListForRestart...), EmergencyAreas: AreaOf(m.EmergencyAreaIDListForRestart...)}
	r.Area, r.Node = c.fromNodeIEs(m.RestartedCellList, m.GlobalENBID, m.RestartedCellListNR, m.GlobalGNBID)
	if len(m.ListOf5GSTAIForRestart) > 0 || r.Node.Kind == cell.GNB {
		if !allZero(m.TAIListForRestart) {
			c.fail(invalid("TrackingAreas", "the indication mixes 4G and 5GS IEs"))
		}
		r.TrackingAreas, r.Node = AreaOf(m.ListOf5GSTAIForRestart...), asKind(r.Node, cell.NgENB)
	}
	return r
}

func sbcapDiagnostics(d wire.Optional[sbcap.CriticalityDiagnostics]) Diagnostics {
	d.Value.IEsCriticalityDiagnostics = clone(d.Value.IEsCriticalityDiagnostics)
	return Diagnostics{SBcAP: d}
}
