package cbsp

import "github.com/cbcodec/cbcodec/wire"

// SetDRX sets the schedule that lets handsets sleep between pages (TS 23.041
// clause 9.2.13). It needs SchedulePeriod, ReservedSlots or both.
type SetDRX struct {
	CellList         CellList             // the cells meant
	ChannelIndicator ChannelIndicator     // the broadcast channel meant
	SchedulePeriod   wire.Optional[uint8] // the length of a DRX cycle in slots, 0..40
	ReservedSlots    wire.Optional[uint8] // the slots of a cycle kept free for high priority, 0..40
	Extra            wire.Extra           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *SetDRX) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeSetDRX)
	m.CellList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	putOptional8(&w, idSchedulePeriod, m.SchedulePeriod)
	putOptional8(&w, idReservedSlots, m.ReservedSlots)
	w.require(m.SchedulePeriod.Present || m.ReservedSlots.Present)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *SetDRX) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.SchedulePeriod = getOptional8[uint8](&r, idSchedulePeriod)
	m.ReservedSlots = getOptional8[uint8](&r, idReservedSlots)
	r.require(m.SchedulePeriod.Present || m.ReservedSlots.Present)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *SetDRX) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
		optional(idSchedulePeriod, &m.SchedulePeriod),
		optional(idReservedSlots, &m.ReservedSlots),
	}
}

func (*SetDRX) conditions(seen idSet) conditions {
	if seen.has(idReservedSlots) {
		return conditions{}
	}
	return conditions{required: setOf(idSchedulePeriod)}
}

// Protocol returns [wire.CBSP].
func (*SetDRX) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "SetDRX".
func (*SetDRX) Name() string { return "SetDRX" }

// Check judges the message as its receiver must.
func (m *SetDRX) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *SetDRX) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.CellList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *SetDRX) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m SetDRX) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *SetDRX) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*SetDRX) messageType() messageType { return typeSetDRX }
func (m *SetDRX) extra() *wire.Extra     { return &m.Extra }

// SetDRXComplete tells the CBC that a [SetDRX] succeeded in every cell (TS
// 23.041 clause 9.2.14).
type SetDRXComplete struct {
	CellList         CellList         // the cells that succeeded
	ChannelIndicator ChannelIndicator // the broadcast channel meant
	Extra            wire.Extra       // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *SetDRXComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeSetDRXComplete)
	m.CellList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *SetDRXComplete) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *SetDRXComplete) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*SetDRXComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "SetDRXComplete".
func (*SetDRXComplete) Name() string { return "SetDRXComplete" }

// Check judges the message as its receiver must.
func (m *SetDRXComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *SetDRXComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *SetDRXComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m SetDRXComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *SetDRXComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*SetDRXComplete) messageType() messageType { return typeSetDRXComplete }
func (m *SetDRXComplete) extra() *wire.Extra     { return &m.Extra }

// SetDRXFailure tells the CBC that a [SetDRX] failed in at least one cell (TS
// 23.041 clause 9.2.14).
type SetDRXFailure struct {
	FailureList      FailureList      // the cells that failed, and why
	CellList         CellList         // the cells that succeeded; optional
	ChannelIndicator ChannelIndicator // the broadcast channel meant
	Extra            wire.Extra       // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *SetDRXFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeSetDRXFailure)
	m.FailureList.encode(&w)
	if !m.CellList.IsZero() {
		m.CellList.encode(&w)
	}
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *SetDRXFailure) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	r.optionalList(idCellList, &m.CellList)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *SetDRXFailure) fields() []field {
	return []field{
		mandatoryList(idFailureList, &m.FailureList),
		optionalList(idCellList, &m.CellList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*SetDRXFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "SetDRXFailure".
func (*SetDRXFailure) Name() string { return "SetDRXFailure" }

// Check judges the message as its receiver must.
func (m *SetDRXFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *SetDRXFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *SetDRXFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m SetDRXFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *SetDRXFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*SetDRXFailure) messageType() messageType { return typeSetDRXFailure }
func (m *SetDRXFailure) extra() *wire.Extra     { return &m.Extra }
