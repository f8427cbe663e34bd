package cbs

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/payload"
	"github.com/cbcodec/cbcodec/sabp"
	"github.com/cbcodec/cbcodec/wire"
)

// sabpCategories is indexed by Category.
var sabpCategories = []sabp.Category{sabp.CategoryNormalPriority, sabp.CategoryHighPriority, sabp.CategoryBackgroundPriority}

func (c *conversion) perServiceAreas(a Area, build func([]cell.SAI) wire.Message) []wire.Message {
	return each(c.split(a, limits{serviceArea: maxList}), func(part Area) wire.Message { return build(c.serviceAreas(part)) })
}

func (c *conversion) serviceAreas(a Area) []cell.SAI { return all[cell.SAI](c, a) }

func (c *conversion) toSABP(p Primitive) []wire.Message {
	switch p := p.(type) {
	case *WriteReplace:
		return c.sabpWrite(p)
	case *Kill:
		c.afterGSM(p.Service, p.ExtendedChannel)
		if c.unrouted(&p.Routing); p.All {
			return c.toSABP(&Reset{p.Area})
		}
		return c.perServiceAreas(p.Area, func(sais []cell.SAI) wire.Message {
			return &sabp.Kill{MessageIdentifier: p.MessageIdentifier, OldSerialNumber: p.SerialNumber, ServiceAreasList: sais}
		})
	case *StatusQuery:
		c.afterGSM(ServiceAll, p.ExtendedChannel)
		return c.perServiceAreas(p.Area, func(sais []cell.SAI) wire.Message {
			return &sabp.MessageStatusQuery{MessageIdentifier: p.MessageIdentifier, OldSerialNumber: p.SerialNumber, ServiceAreasList: sais}
		})
	case *LoadQuery:
		c.afterGSM(ServiceAll, p.ExtendedChannel)
		return c.perServiceAreas(p.Area, func(sais []cell.SAI) wire.Message { return &sabp.LoadQuery{ServiceAreasList: sais} })
	case *Reset:
		return c.perServiceAreas(p.Area, func(sais []cell.SAI) wire.Message { return &sabp.Reset{ServiceAreasList: sais} })
	case *Restart:
		c.afterGSM(p.Service, false)
		c.nodeless(p)
		recovery := wire.Some(pick(p.DataAvailable, sabp.RecoveryIndicationDataAvailable, sabp.RecoveryIndicationDataLost))
		return c.perServiceAreas(p.Area, func(sais []cell.SAI) wire.Message {
			return &sabp.Restart{ServiceAreasList: sais, RecoveryIndication: recovery}
		})
	case *Failure:
		c.lacks("a base station", p.Node != cell.NodeID{})
		return c.perServiceAreas(c.failedArea(p), func(sais []cell.SAI) wire.Message { return &sabp.Failure{ServiceAreasList: sais} })
	}
	return []wire.Message{c.sabpAnswer(p)}
}

func (c *conversion) sabpWrite(w *WriteReplace) []wire.Message {
	c.before4G(w)
	c.afterGSM(ServiceAll, w.ExtendedChannel)
	c.lacks("a warning period", w.WarningPeriod != 0)
	for _, sai := range only[cell.SAI](w.Area) {
		if sai.LAC == 0 || sai.LAC == 0xfffe {
			c.fail(invalid("Area", "service area %v has a reserved LAC", sai))
		}
	}
	content := w.Content
	if !w.hasContent() {
		// The IE is mandatory; the validity indicator tells the RNC to disregard it.
		content = payload.Content{DataCodingScheme: bitfield.DCSGSM7, Pages: make([]payload.Page, 1)}
	}
	cbData, err := content.AppendCBData(nil)
	c.fail(err)
	return c.perServiceAreas(w.Area, func(sais []cell.SAI) wire.Message {
		return &sabp.WriteReplace{
			MessageIdentifier: w.MessageIdentifier, NewSerialNumber: w.SerialNumber, OldSerialNumber: w.OldSerialNumber,
			ServiceAreasList: sais, Category: optional(sabpCategories[w.Category], w.Category != CategoryNormalPriority),
			RepetitionPeriod: max(c.steps(w.RepetitionPeriod), 1), NumberOfBroadcastsRequested: w.NumberOfBroadcastsRequested,
			DataCodingScheme: content.DataCodingScheme, BroadcastMessageContent: wire.BitString{Bytes: cbData},
			WarningSecurityInfo: w.WarningSecurityInfo, WarningType: w.WarningType,
			PagingETWSIndicator:                      optional(sabp.PagingETWSIndicatorPaging, w.WarningType.Present),
			BroadcastMessageContentValidityIndicator: optional(sabp.BroadcastMessageContentNotValid, !w.hasContent()),
		}
	})
}

func (c *conversion) sabpAnswer(p Primitive) wire.Message {
	switch p := p.(type) {
	case *Report:
		return c.sabpReport(p)
	case *LoadReport:
		c.afterGSM(ServiceAll, p.ExtendedChannel)
		diagnostics := c.diagnostics(p.Diagnostics).SABP
		loads := each(p.Loads, func(l Load) sabp.RadioResourceLoadingListItem {
			sai := must[cell.SAI](c, l.Place)
			c.lacks("a load in percent", l.Percent.Present)
			return sabp.RadioResourceLoadingListItem{ServiceAreaIdentifier: sai, AvailableBandwidth: l.AvailableBandwidth.Value}
		})
		if len(p.Failures) == 0 {
			return &sabp.LoadQueryComplete{RadioResourceLoadingList: loads, CriticalityDiagnostics: diagnostics}
		}
		return &sabp.LoadQueryFailure{FailureList: c.sabpFailures(p.Failures), RadioResourceLoadingList: loads, CriticalityDiagnostics: diagnostics}
	case *ResetReport:
		diagnostics := c.diagnostics(p.Diagnostics).SABP
		if len(p.Failures) == 0 {
			return &sabp.ResetComplete{ServiceAreasList: c.serviceAreas(p.Area), CriticalityDiagnostics: diagnostics}
		}
		return &sabp.ResetFailure{FailureList: c.sabpFailures(p.Failures), ServiceAreasList: c.serviceAreas(p.Area), CriticalityDiagnostics: diagnostics}
	case *Reject:
		c.lacks("an old serial number or a channel here", p.OldSerialNumber.Present || p.ExtendedChannel.Or(false))
		return &sabp.ErrorIndication{
			MessageIdentifier: p.MessageIdentifier, SerialNumber: p.SerialNumber,
			Cause: optionalCause[sabp.Cause](c, p.Cause), CriticalityDiagnostics: c.diagnostics(p.Diagnostics).SABP,
		}
	}
	c.cannot("%s", p.name())
	return nil
}

func (c *conversion) sabpReport(r *Report) wire.Message {
	c.controllerReport(r)
	c.afterGSM(r.Service, r.ExtendedChannel)
	c.lacks("the old serial number in a report", r.OldSerialNumber.Present)
	completed := each(r.Results, func(r Result) sabp.NumberOfBroadcastsCompletedListItem {
		info := pick(r.CountInfo == CountOverflow, sabp.NumberOfBroadcastsCompletedInfoOverflow, sabp.NumberOfBroadcastsCompletedInfoUnknown)
		return sabp.NumberOfBroadcastsCompletedListItem{
			ServiceAreaIdentifier: must[cell.SAI](c, r.Place), NumberOfBroadcastsCompleted: r.Count,
			NumberOfBroadcastsCompletedInfo: optional(info, r.CountInfo >= CountOverflow),
		}
	})
	id, serial, failures, diagnostics := r.MessageIdentifier, r.SerialNumber, c.sabpFailures(r.Failures), r.Diagnostics.SABP
	switch failed := len(failures) > 0; {
	case r.Procedure == ProcedureWriteReplace && failed:
		return &sabp.WriteReplaceFailure{MessageIdentifier: id, NewSerialNumber: serial, FailureList: failures, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
	case r.Procedure == ProcedureWriteReplace:
		return &sabp.WriteReplaceComplete{MessageIdentifier: id, NewSerialNumber: serial, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
	case r.Procedure == ProcedureKill && failed:
		return &sabp.KillFailure{MessageIdentifier: id, OldSerialNumber: serial, FailureList: failures, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
	case r.Procedure == ProcedureKill:
		return &sabp.KillComplete{MessageIdentifier: id, OldSerialNumber: serial, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
	case failed:
		return &sabp.MessageStatusQueryFailure{MessageIdentifier: id, OldSerialNumber: serial, FailureList: failures, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
	}
	return &sabp.MessageStatusQueryComplete{MessageIdentifier: id, OldSerialNumber: serial, NumberOfBroadcastsCompletedList: completed, CriticalityDiagnostics: diagnostics}
}

func (c *conversion) sabpFailures(failures []FailedPlace) []sabp.FailureListItem {
	return each(failures, func(f FailedPlace) sabp.FailureListItem {
		return sabp.FailureListItem{ServiceAreaIdentifier: must[cell.SAI](c, f.Place), Cause: sabp.Cause(c.causeCode(f.Cause))}
	})
}
