package cbs

import (
	"bytes"
	"slices"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/wire"
)

func (c *conversion) fromCBSP(m wire.Message) Primitive {
	switch m := m.(type) {
	case *cbsp.WriteReplace:
		return c.fromCBSPWrite(m)
	case *cbsp.Kill:
		return &Kill{
			MessageIdentifier: m.MessageIdentifier, SerialNumber: m.OldSerialNumber, Area: gsmArea(m.CellList),
			Service: serviceOf(m.MessageIdentifier, m.ChannelIndicator), ExtendedChannel: extended(m.ChannelIndicator.Or(0)),
		}
	case *cbsp.MessageStatusQuery:
		return &StatusQuery{m.MessageIdentifier, m.OldSerialNumber, gsmArea(m.CellList), extended(m.ChannelIndicator)}
	case *cbsp.LoadQuery:
		return &LoadQuery{gsmArea(m.CellList), extended(m.ChannelIndicator)}
	case *cbsp.Reset:
		return &Reset{gsmArea(m.CellList)}
	case *cbsp.SetDRX:
		return &SetDRX{gsmArea(m.CellList), m.SchedulePeriod, m.ReservedSlots, extended(m.ChannelIndicator)}
	case *cbsp.Restart:
		return &Restart{Area: gsmArea(m.CellList), DataAvailable: m.RecoveryIndication == cbsp.RecoveryIndicationDataAvailable, Service: gsmService(m.BroadcastMessageType)}
	case *cbsp.Failure:
		return &Failure{Failures: c.gsmFailures(m.FailureList), Service: gsmService(m.BroadcastMessageType)}
	case *cbsp.ErrorIndication:
		return &Reject{
			Cause: c.cause(wire.CBSP, uint8(m.Cause)), MessageIdentifier: m.MessageIdentifier,
			SerialNumber: m.NewSerialNumber, OldSerialNumber: m.OldSerialNumber, ExtendedChannel: mapOptional(m.ChannelIndicator, extended),
		}
	}
	return c.fromCBSPAnswer(m)
}

func (c *conversion) fromCBSPAnswer(m wire.Message) Primitive {
	report := func(p Procedure, id bitfield.MessageID, serial bitfield.SerialNumber, on wire.Optional[cbsp.ChannelIndicator],
		failures cbsp.FailureList, completed cbsp.CompletedList, cells cbsp.CellList,
	) *Report {
		// It succeeded, whereas a report with no results means the opposite.
		if len(failures) == 0 && completed.IsZero() && cells.IsZero() {
			cells.Discriminator = cbsp.AllCells
		}
		return &Report{
			Procedure: p, MessageIdentifier: id, SerialNumber: serial, Service: serviceOf(id, on), ExtendedChannel: extended(on.Or(0)),
			Results: append(gsmResults(completed), each(gsmArea(cells), resultAt)...), Failures: c.gsmFailures(failures),
		}
	}
	switch m := m.(type) {
	case *cbsp.WriteReplaceComplete:
		r := report(ProcedureWriteReplace, m.MessageIdentifier, m.NewSerialNumber, m.ChannelIndicator, nil, m.NumberOfBroadcastsCompletedList, m.CellList)
		r.OldSerialNumber = m.OldSerialNumber
		return r
	case *cbsp.WriteReplaceFailure:
		r := report(ProcedureWriteReplace, m.MessageIdentifier, m.NewSerialNumber, m.ChannelIndicator, m.FailureList, m.NumberOfBroadcastsCompletedList, m.CellList)
		r.OldSerialNumber = m.OldSerialNumber
		return r
	case *cbsp.KillComplete:
		return report(ProcedureKill, m.MessageIdentifier, m.OldSerialNumber, m.ChannelIndicator, nil, m.NumberOfBroadcastsCompletedList, m.CellList)
	case *cbsp.KillFailure:
		return report(ProcedureKill, m.MessageIdentifier, m.OldSerialNumber, m.ChannelIndicator, m.FailureList, m.NumberOfBroadcastsCompletedList, m.CellList)
	case *cbsp.MessageStatusQueryComplete:
		return report(ProcedureStatusQuery, m.MessageIdentifier, m.OldSerialNumber, wire.Some(m.ChannelIndicator), nil, m.NumberOfBroadcastsCompletedList, cbsp.CellList{})
	case *cbsp.MessageStatusQueryFailure:
		return report(ProcedureStatusQuery, m.MessageIdentifier, m.OldSerialNumber, wire.Some(m.ChannelIndicator), m.FailureList, m.NumberOfBroadcastsCompletedList, cbsp.CellList{})
	case *cbsp.LoadQueryComplete:
		return &LoadReport{Loads: gsmLoads(m.RadioResourceLoadingList), ExtendedChannel: extended(m.ChannelIndicator)}
	case *cbsp.LoadQueryFailure:
		return &LoadReport{Loads: gsmLoads(m.RadioResourceLoadingList), Failures: c.gsmFailures(m.FailureList), ExtendedChannel: extended(m.ChannelIndicator)}
	case *cbsp.ResetComplete:
		return &ResetReport{Area: gsmArea(m.CellList)}
	case *cbsp.ResetFailure:
		return &ResetReport{Area: gsmArea(m.CellList), Failures: c.gsmFailures(m.FailureList)}
	case *cbsp.SetDRXComplete:
		return &SetDRXReport{gsmArea(m.CellList), nil, extended(m.ChannelIndicator)}
	case *cbsp.SetDRXFailure:
		return &SetDRXReport{gsmArea(m.CellList), c.gsmFailures(m.FailureList), extended(m.ChannelIndicator)}
	}
	return nil
}

func (c *conversion) fromCBSPWrite(m *cbsp.WriteReplace) *WriteReplace {
	w := &WriteReplace{
		MessageIdentifier: m.MessageIdentifier, SerialNumber: m.NewSerialNumber, OldSerialNumber: m.OldSerialNumber,
		Area: gsmArea(m.CellList),
	}
	if m.EmergencyIndicator {
		w.WarningType, w.NumberOfBroadcastsRequested = m.WarningType, 1
		w.WarningPeriod, _ = m.WarningPeriod.Value.Duration()
		if len(bytes.Trim(m.WarningSecurityInfo, "\x00")) > 0 {
			w.WarningSecurityInfo = bytes.Clone(m.WarningSecurityInfo)
		}
		return w
	}
	var err error
	if w.RepetitionPeriod, err = m.RepetitionPeriod.Value.Duration(c.PeriodReading); err != nil {
		c.fail(invalid("RepetitionPeriod", "%v", err))
	}
	w.NumberOfBroadcastsRequested, w.ExtendedChannel = m.NumberOfBroadcastsRequested.Value, extended(m.ChannelIndicator.Value)
	w.Category = Category(slices.Index(gsmCategories, m.Category.Value))
	w.Content.DataCodingScheme = m.DataCodingScheme.Value
	w.Content.Pages = clone(m.Pages)
	return w
}

// gsmPlace takes a cell that the codec has checked.
func gsmPlace(d cbsp.Discriminator, c cell.CGI) Place {
	p := PlaceOf(c)
	p.kind = gsmKinds[d]
	return p
}

func gsmArea(l cbsp.CellList) Area {
	if l.Discriminator == cbsp.AllCells {
		return Everywhere()
	}
	return each(l.Cells, func(c cell.CGI) Place { return gsmPlace(l.Discriminator, c) })
}

func gsmResults(l cbsp.CompletedList) []Result {
	if l.Discriminator == cbsp.AllCells && len(l.Cells) == 0 {
		return []Result{noCountAnywhere}
	}
	return each(l.Cells, func(c cbsp.CompletedCell) Result {
		info := CountValid + CountInfo(min(c.Info, cbsp.CountUnknown))
		return Result{Place: gsmPlace(l.Discriminator, c.Cell), Count: c.Count, CountInfo: info}
	})
}

func gsmLoads(l cbsp.LoadingList) []Load {
	return each(l.Cells, func(c cbsp.LoadedCell) Load {
		return Load{Place: gsmPlace(l.Discriminator, c.Cell), Percent: wire.Some([2]uint8{c.Load1, c.Load2})}
	})
}

func (c *conversion) gsmFailures(l cbsp.FailureList) []FailedPlace {
	return each(l, func(f cbsp.FailedCell) FailedPlace {
		return FailedPlace{gsmPlace(f.Discriminator, f.Cell), c.cause(wire.CBSP, uint8(f.Cause))}
	})
}

func gsmService(t cbsp.BroadcastMessageType) Service {
	return pick(t == cbsp.BroadcastEmergency, ServiceEmergency, ServiceCBS)
}

func extended(c cbsp.ChannelIndicator) bool { return c == cbsp.ChannelExtended }
