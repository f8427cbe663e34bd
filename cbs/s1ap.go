package cbs

import (
	"slices"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/s1ap"
	"github.com/cbcodec/cbcodec/wire"
)

var s1apLimits = limits{allCells: 1, eutraCell: maxList, trackingArea: maxList, emergencyArea: maxList}

func s1apArea(a Area) s1ap.WarningAreaList {
	return s1ap.WarningAreaList{CellIDList: only[cell.ECGI](a), TAIListForWarning: only[cell.TAI](a), EmergencyAreaIDList: only[cell.EmergencyAreaID](a)}
}

func areaOfS1AP(l s1ap.WarningAreaList) Area {
	return slices.Concat(AreaOf(l.CellIDList...), AreaOf(l.TAIListForWarning...), AreaOf(l.EmergencyAreaIDList...))
}

func (c *conversion) toS1AP(p Primitive) []wire.Message {
	switch p := p.(type) {
	case *WriteReplace:
		parts, w := c.split(p.Area, s1apLimits), c.warning(p)
		basic, extended := twoPeriods(w.RepetitionPeriod)
		return each(parts, func(part Area) wire.Message {
			return &s1ap.WriteReplaceWarningRequest{
				MessageIdentifier: w.MessageIdentifier, SerialNumber: w.SerialNumber, WarningAreaList: s1apArea(part),
				RepetitionPeriod: basic, ExtendedRepetitionPeriod: extended, NumberOfBroadcastsRequested: w.NumberOfBroadcastsRequested,
				WarningType: w.WarningType, WarningSecurityInfo: w.WarningSecurityInfo,
				DataCodingScheme: w.DataCodingScheme, WarningMessageContents: w.WarningMessageContents,
				ConcurrentWarningMessageInd: w.ConcurrentWarningMessageInd, WarningAreaCoordinates: w.WarningAreaCoordinates,
			}
		})
	case *Kill, *Reset:
		k := c.stop(p)
		return each(c.split(k.Area, s1apLimits), func(part Area) wire.Message {
			return &s1ap.KillRequest{MessageIdentifier: k.MessageIdentifier, SerialNumber: k.SerialNumber, WarningAreaList: s1apArea(part), KillAllWarningMessages: k.All}
		})
	case *Report:
		return c.perBatch(p, func(b batch) wire.Message { return c.s1apReport(p, b) })
	case *Restart:
		return each(c.restartedCells(p), func(part Area) wire.Message {
			return &s1ap.PWSRestartIndication{
				ECGIListForRestart: all[cell.ECGI](c, part), GlobalENBID: asKind(p.Node, cell.ENB),
				TAIListForRestart: all[cell.TAI](c, p.TrackingAreas), EmergencyAreaIDListForRestart: all[cell.EmergencyAreaID](c, p.EmergencyAreas),
			}
		})
	case *Failure:
		return each(c.nodeCells(c.failedArea(p), p.Node), func(part Area) wire.Message {
			return &s1ap.PWSFailureIndication{PWSFailedECGIList: all[cell.ECGI](c, part), GlobalENBID: asKind(p.Node, cell.ENB)}
		})
	case *Reject:
		c.bareReject(p)
		cause := s1ap.Cause{Protocol: optionalCause[s1ap.CauseProtocol](c, p.Cause)}
		return []wire.Message{&s1ap.ErrorIndication{Cause: cause, CriticalityDiagnostics: c.diagnostics(p.Diagnostics).S1AP}}
	}
	c.cannot("%s", p.name())
	return nil
}

func (c *conversion) s1apReport(r *Report, b batch) wire.Message {
	diagnostics := c.diagnostics(r.Diagnostics).S1AP
	if r.Procedure == ProcedureKill {
		return &s1ap.KillResponse{
			MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber, CriticalityDiagnostics: diagnostics,
			BroadcastCancelledAreaList: s1ap.BroadcastCancelledAreaList{
				CellIDCancelled:          eutraCounted.list(b),
				TAICancelled:             groups[cell.TAI](eutraCounted, b),
				EmergencyAreaIDCancelled: groups[cell.EmergencyAreaID](eutraCounted, b),
			},
		}
	}
	return &s1ap.WriteReplaceWarningResponse{
		MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber, CriticalityDiagnostics: diagnostics,
		BroadcastCompletedAreaList: s1ap.BroadcastCompletedAreaList{
			CellIDBroadcast:          eutraPlain.list(b),
			TAIBroadcast:             groups[cell.TAI](eutraPlain, b),
			EmergencyAreaIDBroadcast: groups[cell.EmergencyAreaID](eutraPlain, b),
		},
	}
}

func (c *conversion) fromS1AP(m wire.Message) Primitive {
	switch m := m.(type) {
	case *s1ap.WriteReplaceWarningRequest:
		return c.fromWarning(&warning{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
			RepetitionPeriod: m.ExtendedRepetitionPeriod.Or(m.RepetitionPeriod), NumberOfBroadcastsRequested: m.NumberOfBroadcastsRequested,
			WarningType: m.WarningType, WarningSecurityInfo: m.WarningSecurityInfo,
			DataCodingScheme: m.DataCodingScheme, WarningMessageContents: m.WarningMessageContents,
			ConcurrentWarningMessageInd: m.ConcurrentWarningMessageInd, WarningAreaCoordinates: m.WarningAreaCoordinates,
		}, areaOfS1AP(m.WarningAreaList))
	case *s1ap.KillRequest:
		return &Kill{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Area: orEverywhere(areaOfS1AP(m.WarningAreaList)), All: m.KillAllWarningMessages}
	case *s1ap.WriteReplaceWarningResponse:
		l := m.BroadcastCompletedAreaList
		return &Report{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Diagnostics: s1apDiagnostics(m.CriticalityDiagnostics),
			Results: slices.Concat(eutraPlain.results(l.CellIDBroadcast), groupResults(eutraPlain, l.TAIBroadcast), groupResults(eutraPlain, l.EmergencyAreaIDBroadcast)),
		}
	case *s1ap.KillResponse:
		l := m.BroadcastCancelledAreaList
		return &Report{
			Procedure: ProcedureKill, MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Diagnostics: s1apDiagnostics(m.CriticalityDiagnostics),
			Results: slices.Concat(eutraCounted.results(l.CellIDCancelled), groupResults(eutraCounted, l.TAICancelled), groupResults(eutraCounted, l.EmergencyAreaIDCancelled)),
		}
	case *s1ap.PWSRestartIndication:
		return &Restart{
			Area: AreaOf(m.ECGIListForRestart...), Node: m.GlobalENBID,
			TrackingAreas: AreaOf(m.TAIListForRestart...), EmergencyAreas: AreaOf(m.EmergencyAreaIDListForRestart...),
		}
	case *s1ap.PWSFailureIndication:
		return failureOf(AreaOf(m.PWSFailedECGIList...), m.GlobalENBID)
	case *s1ap.ErrorIndication:
		c.lacks("an error about one handset", m.MMEUES1APID.Present || m.ENBUES1APID.Present || m.STMSI.Present)
		c.lacks("a cause outside the protocol group", m.Cause.RadioNetwork.Present || m.Cause.Transport.Present || m.Cause.NAS.Present || m.Cause.Misc.Present)
		return &Reject{Cause: causeIfAny(c, wire.S1AP, m.Cause.Protocol), Diagnostics: s1apDiagnostics(m.CriticalityDiagnostics)}
	}
	return nil
}

func s1apDiagnostics(d wire.Optional[s1ap.CriticalityDiagnostics]) Diagnostics {
	d.Value.IEsCriticalityDiagnostics = clone(d.Value.IEsCriticalityDiagnostics)
	return Diagnostics{S1AP: d}
}
