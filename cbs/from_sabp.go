package cbs

import (
	"slices"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/sabp"
	"github.com/cbcodec/cbcodec/wire"
)

func (c *conversion) fromSABP(m wire.Message) Primitive {
	switch m := m.(type) {
	case *sabp.WriteReplace:
		return c.fromSABPWrite(m)
	case *sabp.Kill:
		return &Kill{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.OldSerialNumber, Area: AreaOf(m.ServiceAreasList...)}
	case *sabp.MessageStatusQuery:
		return &StatusQuery{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.OldSerialNumber, Area: AreaOf(m.ServiceAreasList...)}
	case *sabp.LoadQuery:
		return &LoadQuery{Area: AreaOf(m.ServiceAreasList...)}
	case *sabp.Reset:
		return &Reset{Area: AreaOf(m.ServiceAreasList...)}
	case *sabp.Restart:
		return &Restart{Area: AreaOf(m.ServiceAreasList...), DataAvailable: m.RecoveryIndication == wire.Some(sabp.RecoveryIndicationDataAvailable)}
	case *sabp.Failure:
		return failureOf(AreaOf(m.ServiceAreasList...), cell.NodeID{})
	case *sabp.ErrorIndication:
		return &Reject{
			Cause: causeIfAny(c, wire.SABP, m.Cause), Diagnostics: sabpDiagnostics(m.CriticalityDiagnostics),
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber,
		}
	}
	return c.fromSABPAnswer(m)
}

func (c *conversion) fromSABPWrite(m *sabp.WriteReplace) *WriteReplace {
	w := &WriteReplace{
		MessageIdentifier: m.MessageIdentifier, SerialNumber: m.NewSerialNumber, OldSerialNumber: m.OldSerialNumber,
		Area:     AreaOf(m.ServiceAreasList...),
		Category: Category(max(slices.Index(sabpCategories, m.Category.Or(sabp.CategoryNormalPriority)), 0)),

		RepetitionPeriod: seconds(m.RepetitionPeriod), NumberOfBroadcastsRequested: m.NumberOfBroadcastsRequested,
		WarningType: m.WarningType, WarningSecurityInfo: clone(m.WarningSecurityInfo),
	}
	switch {
	case m.PagingETWSIndicator.Present && !m.WarningType.Present:
		c.fail(invalid("WarningType", "ETWS paging needs it"))
	case m.BroadcastMessageContentValidityIndicator.Present:
	case m.BroadcastMessageContent.Unused != 0:
		c.fail(invalid("BroadcastMessageContent", "it is not whole octets"))
	default:
		w.Content = c.content(wire.Some(m.DataCodingScheme), m.BroadcastMessageContent.Bytes)
	}
	return w
}

func (c *conversion) fromSABPAnswer(m wire.Message) Primitive {
	type (
		failureList = []sabp.FailureListItem
		diagnostics = wire.Optional[sabp.CriticalityDiagnostics]
	)
	failed := func(list failureList) []FailedPlace {
		return each(list, func(f sabp.FailureListItem) FailedPlace {
			return FailedPlace{PlaceOf(f.ServiceAreaIdentifier), c.cause(wire.SABP, uint8(f.Cause))}
		})
	}
	report := func(p Procedure, id bitfield.MessageID, serial bitfield.SerialNumber, f failureList, completed []sabp.NumberOfBroadcastsCompletedListItem, d diagnostics) *Report {
		return &Report{Procedure: p, MessageIdentifier: id, SerialNumber: serial, Results: each(completed, sabpResult), Failures: failed(f), Diagnostics: sabpDiagnostics(d)}
	}
	switch m := m.(type) {
	case *sabp.WriteReplaceComplete:
		return report(ProcedureWriteReplace, m.MessageIdentifier, m.NewSerialNumber, nil, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.WriteReplaceFailure:
		return report(ProcedureWriteReplace, m.MessageIdentifier, m.NewSerialNumber, m.FailureList, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.KillComplete:
		return report(ProcedureKill, m.MessageIdentifier, m.OldSerialNumber, nil, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.KillFailure:
		return report(ProcedureKill, m.MessageIdentifier, m.OldSerialNumber, m.FailureList, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.MessageStatusQueryComplete:
		return report(ProcedureStatusQuery, m.MessageIdentifier, m.OldSerialNumber, nil, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.MessageStatusQueryFailure:
		return report(ProcedureStatusQuery, m.MessageIdentifier, m.OldSerialNumber, m.FailureList, m.NumberOfBroadcastsCompletedList, m.CriticalityDiagnostics)
	case *sabp.LoadQueryComplete:
		return &LoadReport{Loads: each(m.RadioResourceLoadingList, sabpLoad), Diagnostics: sabpDiagnostics(m.CriticalityDiagnostics)}
	case *sabp.LoadQueryFailure:
		return &LoadReport{Loads: each(m.RadioResourceLoadingList, sabpLoad), Failures: failed(m.FailureList), Diagnostics: sabpDiagnostics(m.CriticalityDiagnostics)}
	case *sabp.ResetComplete:
		return &ResetReport{AreaOf(m.ServiceAreasList...), nil, sabpDiagnostics(m.CriticalityDiagnostics)}
	case *sabp.ResetFailure:
		return &ResetReport{AreaOf(m.ServiceAreasList...), failed(m.FailureList), sabpDiagnostics(m.CriticalityDiagnostics)}
	}
	return nil
}

func sabpResult(item sabp.NumberOfBroadcastsCompletedListItem) Result {
	r := Result{Place: PlaceOf(item.ServiceAreaIdentifier), Count: item.NumberOfBroadcastsCompleted, CountInfo: CountValid}
	if info, ok := item.NumberOfBroadcastsCompletedInfo.Get(); ok {
		r.CountInfo = pick(info == sabp.NumberOfBroadcastsCompletedInfoOverflow, CountOverflow, CountUnknown)
	}
	return r
}

func sabpLoad(item sabp.RadioResourceLoadingListItem) Load {
	return Load{Place: PlaceOf(item.ServiceAreaIdentifier), AvailableBandwidth: wire.Some(item.AvailableBandwidth)}
}

func sabpDiagnostics(d wire.Optional[sabp.CriticalityDiagnostics]) Diagnostics {
	items := clone(d.Value.IEsCriticalityDiagnostics)
	for i := range items {
		items[i].MessageStructure = clone(items[i].MessageStructure)
	}
	d.Value.IEsCriticalityDiagnostics = items
	return Diagnostics{SABP: d}
}
