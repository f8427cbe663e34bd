package cbs

import (
	"cmp"
	"slices"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/payload"
	"github.com/cbcodec/cbcodec/wire"
)

var (
	gsmLimits = limits{allCells: 1, gsmCell: 9362, localCell: 16383, bareCI: 32767, locationArea: 13106, bareLAC: 32767}
	// gsmKinds is indexed by discriminator.
	gsmKinds = []kind{
		cbsp.ByCGI: gsmCell, cbsp.ByLACAndCI: localCell, cbsp.ByCI: bareCI,
		cbsp.ByLAI: locationArea, cbsp.ByLAC: bareLAC, cbsp.AllCells: allCells,
	}
	gsmCategories = []cbsp.Category{cbsp.CategoryNormalPriority, cbsp.CategoryHighPriority, cbsp.CategoryBackgroundPriority}
	gsmCountInfos = []cbsp.CountInfo{cbsp.CountUnknown, cbsp.CountValid, cbsp.CountOverflow, cbsp.CountUnknown}
)

func (c *conversion) toCBSP(p Primitive) []wire.Message {
	perList := func(a Area, build func(cbsp.CellList) wire.Message) []wire.Message {
		return each(c.split(a, gsmLimits), func(part Area) wire.Message { return build(c.cellList(part)) })
	}
	switch p := p.(type) {
	case *WriteReplace:
		return c.cbspWrite(p)
	case *Kill:
		if c.unrouted(&p.Routing); p.All {
			return c.toCBSP(&Reset{p.Area})
		}
		var messages []wire.Message
		for _, s := range services(p.Service, isETWS(p.MessageIdentifier)) {
			messages = append(messages, perList(p.Area, func(cells cbsp.CellList) wire.Message {
				return &cbsp.Kill{
					MessageIdentifier: p.MessageIdentifier, OldSerialNumber: p.SerialNumber,
					CellList: cells, ChannelIndicator: serviceChannel(s, p.ExtendedChannel),
				}
			})...)
		}
		return messages
	case *StatusQuery:
		return perList(p.Area, func(cells cbsp.CellList) wire.Message {
			return &cbsp.MessageStatusQuery{
				MessageIdentifier: p.MessageIdentifier, OldSerialNumber: p.SerialNumber,
				CellList: cells, ChannelIndicator: channel(p.ExtendedChannel),
			}
		})
	case *LoadQuery:
		return perList(p.Area, func(cells cbsp.CellList) wire.Message {
			return &cbsp.LoadQuery{CellList: cells, ChannelIndicator: channel(p.ExtendedChannel)}
		})
	case *Reset:
		return perList(p.Area, func(cells cbsp.CellList) wire.Message { return &cbsp.Reset{CellList: cells} })
	case *SetDRX:
		return perList(p.Area, func(cells cbsp.CellList) wire.Message {
			return &cbsp.SetDRX{
				CellList: cells, ChannelIndicator: channel(p.ExtendedChannel),
				SchedulePeriod: p.SchedulePeriod, ReservedSlots: p.ReservedSlots,
			}
		})
	case *Restart:
		c.nodeless(p)
		recovery := pick(p.DataAvailable, cbsp.RecoveryIndicationDataAvailable, cbsp.RecoveryIndicationDataLost)
		var messages []wire.Message
		for _, s := range services(p.Service, true) {
			messages = append(messages, perList(p.Area, func(cells cbsp.CellList) wire.Message {
				return &cbsp.Restart{CellList: cells, BroadcastMessageType: broadcastType(s), RecoveryIndication: recovery}
			})...)
		}
		return messages
	case *Failure:
		return c.cbspFailure(p)
	}
	return []wire.Message{c.cbspAnswer(p)}
}

func (c *conversion) cbspWrite(w *WriteReplace) (messages []wire.Message) {
	c.before4G(w)
	var forms []cbsp.WriteReplace
	if w.WarningType.Present {
		period := cbsp.Unlimited
		if w.WarningPeriod > 0 {
			period = cbsp.NearestPeriod(w.WarningPeriod)
		}
		if nearest, _ := period.Duration(); nearest != w.WarningPeriod {
			c.cannot("a warning period of %v: the nearest is %v", w.WarningPeriod, nearest)
		}
		// Osmocom refuses the message without this IE, so zeros stand for none.
		info := make([]byte, payload.SecurityInfoSize)
		copy(info, w.WarningSecurityInfo)
		forms = append(forms, cbsp.WriteReplace{
			EmergencyIndicator: true, WarningType: w.WarningType, WarningSecurityInfo: info, WarningPeriod: wire.Some(period),
		})
	}
	c.lacks("security information without a warning type", len(w.WarningSecurityInfo) > 0 && !w.WarningType.Present)
	c.lacks("a category for a primary notification", w.Category != CategoryNormalPriority && !w.hasContent())
	if w.hasContent() {
		c.steps(w.RepetitionPeriod)
		period, err := cbsp.NewRepetitionPeriod(cmp.Or(w.RepetitionPeriod, cbsp.RepetitionUnit), c.PeriodReading)
		c.fail(err)
		forms = append(forms, cbsp.WriteReplace{
			ChannelIndicator: wire.Some(channel(w.ExtendedChannel)), Category: wire.Some(gsmCategories[w.Category]),
			RepetitionPeriod: wire.Some(period), NumberOfBroadcastsRequested: wire.Some(w.NumberOfBroadcastsRequested),
			DataCodingScheme: wire.Some(w.Content.DataCodingScheme),
			Pages:            w.Content.Pages,
		})
	}
	for _, form := range forms {
		for _, part := range c.split(w.Area, gsmLimits) {
			m := form
			m.MessageIdentifier, m.NewSerialNumber, m.OldSerialNumber = w.MessageIdentifier, w.SerialNumber, w.OldSerialNumber
			m.CellList = c.cellList(part)
			messages = append(messages, &m)
		}
	}
	return messages
}

func (c *conversion) cbspFailure(f *Failure) (messages []wire.Message) {
	const maxFailures = 7281
	c.lacks("a base station", f.Node.Kind != 0)
	failures := c.failureList(each(f.Failures, func(p FailedPlace) FailedPlace {
		return FailedPlace{p.Place, cmp.Or(p.Cause, CauseBroadcastNotOperational)}
	}))
	for _, s := range services(f.Service, true) {
		for part := range slices.Chunk(failures, maxFailures) {
			messages = append(messages, &cbsp.Failure{FailureList: part, BroadcastMessageType: broadcastType(s)})
		}
	}
	return messages
}

func (c *conversion) cbspAnswer(p Primitive) wire.Message {
	switch p := p.(type) {
	case *Report:
		return c.cbspReport(p)
	case *LoadReport:
		c.diagnostics(p.Diagnostics)
		loads := cbsp.LoadingList{
			Discriminator: c.discriminator(each(p.Loads, func(l Load) Place { return l.Place })),
			Cells: each(p.Loads, func(l Load) cbsp.LoadedCell {
				c.lacks("a load in bit/s", !l.Percent.Present)
				return cbsp.LoadedCell{Cell: l.Place.cgi(), Load1: l.Percent.Value[0], Load2: l.Percent.Value[1]}
			}),
		}
		if len(p.Failures) == 0 {
			return &cbsp.LoadQueryComplete{RadioResourceLoadingList: loads, ChannelIndicator: channel(p.ExtendedChannel)}
		}
		return &cbsp.LoadQueryFailure{FailureList: c.failureList(p.Failures), RadioResourceLoadingList: loads, ChannelIndicator: channel(p.ExtendedChannel)}
	case *ResetReport:
		if c.diagnostics(p.Diagnostics); len(p.Failures) == 0 {
			return &cbsp.ResetComplete{CellList: c.cellList(p.Area)}
		}
		return &cbsp.ResetFailure{FailureList: c.failureList(p.Failures), CellList: c.cellList(p.Area)}
	case *SetDRXReport:
		if len(p.Failures) == 0 {
			return &cbsp.SetDRXComplete{CellList: c.cellList(p.Area), ChannelIndicator: channel(p.ExtendedChannel)}
		}
		return &cbsp.SetDRXFailure{FailureList: c.failureList(p.Failures), CellList: c.cellList(p.Area), ChannelIndicator: channel(p.ExtendedChannel)}
	case *Reject:
		c.diagnostics(p.Diagnostics)
		return &cbsp.ErrorIndication{
			Cause: cbsp.Cause(c.causeCode(p.Cause)), MessageIdentifier: p.MessageIdentifier,
			NewSerialNumber: p.SerialNumber, OldSerialNumber: p.OldSerialNumber,
			ChannelIndicator: mapOptional(p.ExtendedChannel, channel),
		}
	}
	c.cannot("%s", p.name())
	return nil
}

func (c *conversion) cbspReport(r *Report) wire.Message {
	c.controllerReport(r)
	var counted []Result
	var uncounted Area
	for _, result := range r.Results {
		if result.CountInfo != CountAbsent || r.Procedure == ProcedureStatusQuery {
			counted = append(counted, result)
		} else {
			uncounted = append(uncounted, result.Place)
		}
	}
	completed, cells, failures := c.completedList(counted), c.cellList(uncounted), c.failureList(r.Failures)
	id, serial, on := r.MessageIdentifier, r.SerialNumber, serviceChannel(r.Service, r.ExtendedChannel)
	switch failed := len(failures) > 0; {
	case r.Procedure == ProcedureWriteReplace && failed:
		return &cbsp.WriteReplaceFailure{
			MessageIdentifier: id, NewSerialNumber: serial, OldSerialNumber: r.OldSerialNumber,
			FailureList: failures, NumberOfBroadcastsCompletedList: completed, CellList: cells, ChannelIndicator: on,
		}
	case r.Procedure == ProcedureWriteReplace:
		return &cbsp.WriteReplaceComplete{
			MessageIdentifier: id, NewSerialNumber: serial, OldSerialNumber: r.OldSerialNumber,
			NumberOfBroadcastsCompletedList: completed, CellList: cells, ChannelIndicator: on,
		}
	case r.Procedure == ProcedureKill && failed:
		return &cbsp.KillFailure{MessageIdentifier: id, OldSerialNumber: serial, FailureList: failures, NumberOfBroadcastsCompletedList: completed, CellList: cells, ChannelIndicator: on}
	case r.Procedure == ProcedureKill:
		return &cbsp.KillComplete{MessageIdentifier: id, OldSerialNumber: serial, NumberOfBroadcastsCompletedList: completed, CellList: cells, ChannelIndicator: on}
	}
	c.lacks("the status of a primary notification", !on.Present)
	if len(failures) > 0 {
		return &cbsp.MessageStatusQueryFailure{MessageIdentifier: id, OldSerialNumber: serial, FailureList: failures, NumberOfBroadcastsCompletedList: completed, ChannelIndicator: on.Value}
	}
	return &cbsp.MessageStatusQueryComplete{MessageIdentifier: id, OldSerialNumber: serial, NumberOfBroadcastsCompletedList: completed, ChannelIndicator: on.Value}
}

// discriminator returns the one that names all of a.
func (c *conversion) discriminator(a Area) cbsp.Discriminator {
	for _, p := range a {
		if gsmLimits[p.kind] == 0 {
			c.cannot("the area: %v", p)
			return 0
		} else if p.kind != a.kind() {
			c.cannot("%v and %v in one list", a[0], p)
		}
	}
	if len(a) == 0 {
		return 0
	}
	return cbsp.Discriminator(slices.Index(gsmKinds, a.kind()))
}

func (c *conversion) cellList(a Area) cbsp.CellList {
	d := c.discriminator(a)
	if d == cbsp.AllCells {
		return cbsp.CellList{Discriminator: d}
	}
	return cbsp.CellList{Discriminator: d, Cells: each(a, Place.cgi)}
}

// noCountAnywhere is what a list for all cells says when it has no entry.
var noCountAnywhere = Result{Place: AllCells(), CountInfo: CountUnknown}

func (c *conversion) completedList(results []Result) cbsp.CompletedList {
	list := cbsp.CompletedList{Discriminator: c.discriminator(each(results, Result.place))}
	if len(results) != 1 || results[0] != noCountAnywhere {
		list.Cells = each(results, func(r Result) cbsp.CompletedCell {
			return cbsp.CompletedCell{Cell: r.Place.cgi(), Count: r.Count, Info: gsmCountInfos[r.CountInfo]}
		})
	}
	return list
}

func (c *conversion) failureList(failures []FailedPlace) cbsp.FailureList {
	return each(failures, func(f FailedPlace) cbsp.FailedCell {
		return cbsp.FailedCell{Discriminator: c.discriminator(Area{f.Place}), Cell: f.Place.cgi(), Cause: cbsp.Cause(c.causeCode(f.Cause))}
	})
}

// services spells out ServiceAll, the emergency first as it is the more urgent.
func services(s Service, emergency bool) []Service {
	switch {
	case s != ServiceAll:
		return []Service{s}
	case emergency:
		return []Service{ServiceEmergency, ServiceCBS}
	}
	return []Service{ServiceCBS}
}

// serviceOf is the reverse of serviceChannel. Only ETWS has two services.
func serviceOf(id bitfield.MessageID, on wire.Optional[cbsp.ChannelIndicator]) Service {
	return pick(on.Present, pick(isETWS(id), ServiceCBS, ServiceAll), ServiceEmergency)
}

func serviceChannel(s Service, extended bool) wire.Optional[cbsp.ChannelIndicator] {
	return optional(channel(extended), s != ServiceEmergency)
}

func channel(extended bool) cbsp.ChannelIndicator {
	return pick(extended, cbsp.ChannelExtended, cbsp.ChannelBasic)
}

func broadcastType(s Service) cbsp.BroadcastMessageType {
	return pick(s == ServiceEmergency, cbsp.BroadcastEmergency, cbsp.BroadcastCBS)
}
