package cbs

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/payload"
	"github.com/cbcodec/cbcodec/wire"
)

// A Draft is a warning as a person states it. What it leaves open, [Compose] fills
// in to suit the protocol.
type Draft struct {
	MessageIdentifier bitfield.MessageID    // the source and type of the warning
	SerialNumber      bitfield.SerialNumber // which warning of that type, and which version
	Text              string                // in UTF-8; "" for an ETWS primary notification alone
	Language          string                // of Text, as an ISO 639-1 code, or ""

	// Cells are in the text form of the protocol's own kind of cell: a CGI for
	// CBSP, a SAI for SABP, an ECGI for S1AP and SBc-AP, and an NCGI for NGAP. The
	// prefix "nr:" or "eutra:" picks the other kind, and so does, for SBc-AP, an id
	// that only NR can hold. With no cells and no TAIs the warning goes everywhere.
	Cells []string
	// TAIs are tracking areas, MCC-MNC-TAC. They are the area, or, for SBc-AP
	// beside Cells, only pick the base stations. SBc-AP takes them as 4G unless a
	// cell is NR, a TAC needs 24 bits, or one has the prefix "5gs:".
	TAIs []string
	// Coordinates make handsets show the warning only inside some shapes.
	Coordinates payload.Area

	// Period is the time between broadcasts of Text, by default a minute. For a
	// primary notification alone on CBSP it is how long that lasts, by default
	// until stopped.
	Period wire.Optional[time.Duration]
	// Count is how often to broadcast Text. By default that is until stopped, or
	// 65535 times where the protocol cannot say so, or once if Period is 0.
	Count wire.Optional[uint16]
	// ETWS adds a primary notification of this danger, with alert and popup.
	ETWS wire.Optional[bitfield.ETWSType]
	// Concurrent is as in [WriteReplace].
	Concurrent wire.Optional[bool]
	// Stop gives the request that stops this warning.
	Stop bool
}

// Compose returns the requests for a draft in one protocol. It rounds a period
// that the protocol cannot hit, and tells so.
func Compose(d Draft, to wire.Protocol, opts Options) ([]wire.Message, []Rounding, error) {
	area, routing, err := d.places(to)
	if err != nil {
		return nil, nil, err
	}
	if d.Stop {
		kill := &Kill{MessageIdentifier: d.MessageIdentifier, SerialNumber: d.SerialNumber, Area: area, Routing: routing}
		if hasText := d.Text != ""; to == wire.CBSP && hasText != d.ETWS.Present {
			kill.Service = pick(hasText, ServiceCBS, ServiceEmergency)
		}
		messages, err := ToMessages(kill, to, opts)
		return messages, nil, err
	}
	w, err := d.write(to)
	if err != nil {
		return nil, nil, err
	}
	w.Area, w.Routing = area, routing
	roundings := w.Round(to)
	messages, err := ToMessages(w, to, opts)
	if err != nil || !d.Period.Present {
		roundings = nil
	}
	return messages, roundings, err
}

func (d *Draft) write(to wire.Protocol) (*WriteReplace, error) {
	w := &WriteReplace{
		MessageIdentifier: d.MessageIdentifier, SerialNumber: d.SerialNumber,
		WarningAreaCoordinates: d.Coordinates, Concurrent: d.Concurrent,
	}
	if danger, ok := d.ETWS.Get(); ok {
		t, err := bitfield.NewWarningType(danger, true, true)
		if err != nil {
			return nil, err
		}
		w.WarningType = wire.Some(t)
	}
	if d.Text == "" {
		w.RepetitionPeriod, w.NumberOfBroadcastsRequested = d.Period.Or(0), d.Count.Or(1)
		if to == wire.CBSP && d.ETWS.Present {
			w.WarningPeriod = d.Period.Or(0)
		}
		return w, nil
	}
	var count uint16
	switch w.RepetitionPeriod = d.Period.Or(time.Minute); {
	case w.RepetitionPeriod == 0:
		count = 1
	case to >= wire.SBcAP && !w.concurrent():
		count = math.MaxUint16
	}
	w.NumberOfBroadcastsRequested = d.Count.Or(count)
	return w, w.Content.SetText(d.Text, payload.TextOptions{Language: d.Language})
}

func (d *Draft) places(to wire.Protocol) (area Area, routing Routing, err error) {
	cells, err := parseAll(d.Cells, func(s string) (Place, error) { return parseCell(s, to) })
	if err != nil {
		return nil, routing, err
	}
	isNR := func(p Place) bool { return p.kind == nrCell }
	if to == wire.SBcAP && slices.ContainsFunc(cells, isNR) {
		// Small ids in a list of NR cells are not a reason to send them to LTE.
		cells, _ = parseAll(d.Cells, func(s string) (Place, error) { return parseCell(s, wire.NGAP) })
	}
	fiveGS := to == wire.NGAP || to == wire.SBcAP && slices.ContainsFunc(cells, isNR)
	tais, err := parseAll(d.TAIs, func(s string) (Place, error) {
		s, marked := cutPrefix(s, "5gs:")
		tai, err := cell.ParseTAI5GS(s)
		fiveGS = fiveGS || marked || tai.TAC > math.MaxUint16
		return PlaceOf(tai), err
	})
	for i := range tais {
		tais[i].kind = pick(fiveGS, trackingArea5GS, trackingArea)
	}
	if to == wire.SBcAP {
		routing.TrackingAreas = tais
	}
	switch {
	case len(cells) == 0 && len(tais) == 0:
		return Everywhere(), routing, err
	case len(cells) == 0:
		return tais, routing, err
	case len(tais) > 0 && to != wire.SBcAP && err == nil:
		err = &UnsupportedError{to, "both cells and tracking areas"}
	}
	return cells, routing, err
}

func parseAll(texts []string, parse func(string) (Place, error)) (Area, error) {
	area := make(Area, len(texts))
	for i, s := range texts {
		var err error
		if area[i], err = parse(s); err != nil {
			return nil, err
		}
	}
	return area, nil
}

func cutPrefix(s, prefix string) (string, bool) {
	if rest, ok := strings.CutPrefix(strings.ToLower(strings.TrimSpace(s)), prefix); ok {
		return rest, true
	}
	return s, false
}

func parseCell(s string, to wire.Protocol) (Place, error) {
	if rest, ok := cutPrefix(s, "nr:"); ok {
		return placed(cell.ParseNCGI(rest))
	}
	if rest, ok := cutPrefix(s, "eutra:"); ok {
		return placed(cell.ParseECGI(rest))
	}
	switch to {
	case wire.CBSP:
		return placed(cell.ParseCGI(s))
	case wire.SABP:
		return placed(cell.ParseSAI(s))
	case wire.S1AP:
		return placed(cell.ParseECGI(s))
	case wire.NGAP:
		return placed(cell.ParseNCGI(s))
	case wire.SBcAP:
		p, err := placed(cell.ParseECGI(s))
		if nr, nrErr := cell.ParseNCGI(s); err != nil && nrErr == nil {
			return PlaceOf(nr), nil
		}
		return p, err
	}
	return Place{}, fmt.Errorf("unknown protocol %v", to)
}

func placed[T Identity](id T, err error) (Place, error) { return PlaceOf(id), err }
