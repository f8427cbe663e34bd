package cbs

import (
	"bytes"
	"errors"
	"slices"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/wire"
)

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
	if len(report.Findings) >= maxListed {
		return invalid(m.Name(), "so many IEs are unknown that others may have gone unread")
	}
	for _, f := range report.Findings {
		switch {
		case m.Protocol() == wire.CBSP:
			// An area is mandatory there, so one that is not read has been rejected.
			if field := hiddenBy(f, m); field != "" {
				return invalid(field, "it may lie behind the unknown IE %d", f.ID)
			}
		case len(f.Within) > 0, f.Name == "CriticalityDiagnostics":
		case f.Name != "":
			return invalid(f.Name, "IE %d is %v", f.ID, f.Problem)
		case m.Protocol() == wire.SBcAP && slices.Contains(narrowingIEs, f.ID):
			return invalid(m.Name(), "IE %d is out of place, and narrows the request", f.ID)
		}
	}
	return nil
}

// hiddenBy names an absent field of a CBSP message that may be in the octets after
// an unknown IE, and whose absence has a meaning: a kill with no channel stops the
// primary notification instead of the text.
func hiddenBy(f wire.Finding, m wire.Message) string {
	const channelIE, schedulePeriodIE, reservedSlotsIE, lastIE = 0x12, 0x14, 0x15, 0x18
	if f.ID >= 1 && f.ID <= lastIE {
		return "" // its size is known, so it hides nothing
	}
	hides := func(id byte, present bool) bool { return !present && bytes.IndexByte(f.Value, id) >= 0 }
	hasChannel := true
	switch m := m.(type) {
	case *cbsp.Kill:
		hasChannel = m.ChannelIndicator.Present
	case *cbsp.KillComplete:
		hasChannel = m.ChannelIndicator.Present
	case *cbsp.KillFailure:
		hasChannel = m.ChannelIndicator.Present
	case *cbsp.WriteReplaceComplete:
		hasChannel = m.ChannelIndicator.Present
	case *cbsp.WriteReplaceFailure:
		hasChannel = m.ChannelIndicator.Present
	case *cbsp.SetDRX:
		if hides(schedulePeriodIE, m.SchedulePeriod.Present) {
			return "SchedulePeriod"
		}
		return pick(hides(reservedSlotsIE, m.ReservedSlots.Present), "ReservedSlots", "")
	}
	return pick(hides(channelIE, hasChannel), "ChannelIndicator", "")
}
