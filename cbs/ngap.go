package cbs

import (
	"slices"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/wire"
)

var ngapLimits = limits{allCells: 1, eutraCell: maxList, nrCell: maxList, trackingArea5GS: maxList, emergencyArea: maxList}

func ngapArea(a Area) ngap.WarningAreaList {
	return ngap.WarningAreaList{
		EUTRACGIListForWarning: only[cell.ECGI](a), NRCGIListForWarning: only[cell.NCGI](a),
		TAIListForWarning: only[cell.TAI5GS](a), EmergencyAreaIDList: only[cell.EmergencyAreaID](a),
	}
}

func areaOfNGAP(l ngap.WarningAreaList) Area {
	return slices.Concat(cellsOf(l.EUTRACGIListForWarning, l.NRCGIListForWarning), AreaOf(l.TAIListForWarning...), AreaOf(l.EmergencyAreaIDList...))
}

func cellsOf(eutra []cell.ECGI, nr []cell.NCGI) Area {
	return append(AreaOf(eutra...), AreaOf(nr...)...)
}

func (c *conversion) toNGAP(p Primitive) []wire.Message {
	switch p := p.(type) {
	case *WriteReplace:
		parts, w := c.split(p.Area, ngapLimits), c.warning(p)
		return each(parts, func(part Area) wire.Message {
			m := w
			m.WarningAreaList = ngapArea(part)
			return &m
		})
	case *Kill, *Reset:
		k := c.stop(p)
		return each(c.split(k.Area, ngapLimits), func(part Area) wire.Message {
			return &ngap.PWSCancelRequest{MessageIdentifier: k.MessageIdentifier, SerialNumber: k.SerialNumber, WarningAreaList: ngapArea(part), CancelAllWarningMessages: k.All}
		})
	case *Report:
		return c.perBatch(p, func(b batch) wire.Message { return c.ngapReport(p, b) })
	case *Restart:
		return each(c.restartedCells(p), func(part Area) wire.Message {
			return &ngap.PWSRestartIndication{
				CellIDListForRestart: ngap.CellIDListForRestart{EUTRACGIListForRestart: only[cell.ECGI](part), NRCGIListForRestart: only[cell.NCGI](part)},
				GlobalRANNodeID:      asKind(p.Node, cell.NgENB),
				TAIListForRestart:    all[cell.TAI5GS](c, p.TrackingAreas), EmergencyAreaIDListForRestart: all[cell.EmergencyAreaID](c, p.EmergencyAreas),
			}
		})
	case *Failure:
		return each(c.nodeCells(c.failedArea(p), p.Node), func(part Area) wire.Message {
			return &ngap.PWSFailureIndication{
				PWSFailedCellIDList: ngap.PWSFailedCellIDList{EUTRACGIPWSFailedList: only[cell.ECGI](part), NRCGIPWSFailedList: only[cell.NCGI](part)},
				GlobalRANNodeID:     asKind(p.Node, cell.NgENB),
			}
		})
	case *Reject:
		c.bareReject(p)
		cause := ngap.Cause{Protocol: optionalCause[ngap.CauseProtocol](c, p.Cause)}
		return []wire.Message{&ngap.ErrorIndication{Cause: cause, CriticalityDiagnostics: c.diagnostics(p.Diagnostics).NGAP}}
	}
	c.cannot("%s", p.name())
	return nil
}

func (c *conversion) ngapReport(r *Report, b batch) wire.Message {
	diagnostics := c.diagnostics(r.Diagnostics).NGAP
	if r.Procedure == ProcedureKill {
		return &ngap.PWSCancelResponse{
			MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber, CriticalityDiagnostics: diagnostics,
			BroadcastCancelledAreaList: ngap.BroadcastCancelledAreaList{
				CellIDCancelledEUTRA:          eutraCounted.list(b),
				TAICancelledEUTRA:             groups[cell.TAI5GS](eutraCounted, b),
				EmergencyAreaIDCancelledEUTRA: groups[cell.EmergencyAreaID](eutraCounted, b),
				CellIDCancelledNR:             nrCounted.list(b),
				TAICancelledNR:                groups[cell.TAI5GS](nrCounted, b),
				EmergencyAreaIDCancelledNR:    groups[cell.EmergencyAreaID](nrCounted, b),
			},
		}
	}
	return &ngap.WriteReplaceWarningResponse{
		MessageIdentifier: r.MessageIdentifier, SerialNumber: r.SerialNumber, CriticalityDiagnostics: diagnostics,
		BroadcastCompletedAreaList: ngap.BroadcastCompletedAreaList{
			CellIDBroadcastEUTRA:          eutraPlain.list(b),
			TAIBroadcastEUTRA:             groups[cell.TAI5GS](eutraPlain, b),
			EmergencyAreaIDBroadcastEUTRA: groups[cell.EmergencyAreaID](eutraPlain, b),
			CellIDBroadcastNR:             nrPlain.list(b),
			TAIBroadcastNR:                groups[cell.TAI5GS](nrPlain, b),
			EmergencyAreaIDBroadcastNR:    groups[cell.EmergencyAreaID](nrPlain, b),
		},
	}
}

func (c *conversion) fromNGAP(m wire.Message) Primitive {
	switch m := m.(type) {
	case *ngap.WriteReplaceWarningRequest:
		return c.fromWarning(m, areaOfNGAP(m.WarningAreaList))
	case *ngap.PWSCancelRequest:
		return &Kill{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Area: orEverywhere(areaOfNGAP(m.WarningAreaList)), All: m.CancelAllWarningMessages}
	case *ngap.WriteReplaceWarningResponse:
		l := m.BroadcastCompletedAreaList
		return &Report{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
			From5GS: true, Diagnostics: ngapDiagnostics(m.CriticalityDiagnostics),
			Results: slices.Concat(
				eutraPlain.results(l.CellIDBroadcastEUTRA), groupResults(eutraPlain, l.TAIBroadcastEUTRA), groupResults(eutraPlain, l.EmergencyAreaIDBroadcastEUTRA),
				nrPlain.results(l.CellIDBroadcastNR), groupResults(nrPlain, l.TAIBroadcastNR), groupResults(nrPlain, l.EmergencyAreaIDBroadcastNR)),
		}
	case *ngap.PWSCancelResponse:
		l := m.BroadcastCancelledAreaList
		return &Report{
			Procedure: ProcedureKill, MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
			From5GS: true, Diagnostics: ngapDiagnostics(m.CriticalityDiagnostics),
			Results: slices.Concat(
				eutraCounted.results(l.CellIDCancelledEUTRA), groupResults(eutraCounted, l.TAICancelledEUTRA), groupResults(eutraCounted, l.EmergencyAreaIDCancelledEUTRA),
				nrCounted.results(l.CellIDCancelledNR), groupResults(nrCounted, l.TAICancelledNR), groupResults(nrCounted, l.EmergencyAreaIDCancelledNR)),
		}
	case *ngap.PWSRestartIndication:
		return &Restart{
			Area: cellsOf(m.CellIDListForRestart.EUTRACGIListForRestart, m.CellIDListForRestart.NRCGIListForRestart), Node: m.GlobalRANNodeID,
			TrackingAreas: AreaOf(m.TAIListForRestart...), EmergencyAreas: AreaOf(m.EmergencyAreaIDListForRestart...),
		}
	case *ngap.PWSFailureIndication:
		return failureOf(cellsOf(m.PWSFailedCellIDList.EUTRACGIPWSFailedList, m.PWSFailedCellIDList.NRCGIPWSFailedList), m.GlobalRANNodeID)
	case *ngap.ErrorIndication:
		c.lacks("an error about one handset", m.AMFUENGAPID.Present || m.RANUENGAPID.Present || m.FiveGSTMSI.Present)
		c.lacks("a cause outside the protocol group", m.Cause.RadioNetwork.Present || m.Cause.Transport.Present || m.Cause.NAS.Present || m.Cause.Misc.Present)
		return &Reject{Cause: causeIfAny(c, wire.NGAP, m.Cause.Protocol), Diagnostics: ngapDiagnostics(m.CriticalityDiagnostics)}
	}
	return nil
}

func ngapDiagnostics(d wire.Optional[ngap.CriticalityDiagnostics]) Diagnostics {
	d.Value.IEsCriticalityDiagnostics = clone(d.Value.IEsCriticalityDiagnostics)
	return Diagnostics{NGAP: d}
}
