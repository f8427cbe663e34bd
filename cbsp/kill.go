package cbsp

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/wire"
)

// Kill asks a BSC to stop a message and forget it (TS 23.041 clause 9.2.3).
type Kill struct {
	MessageIdentifier bitfield.MessageID              // the source and type of the message
	OldSerialNumber   bitfield.SerialNumber           // the serial number of the message meant
	CellList          CellList                        // the cells meant
	ChannelIndicator  wire.Optional[ChannelIndicator] // present for a CBS message, absent for an emergency message
	Extra             wire.Extra                      // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *Kill) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeKill)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.CellList.encode(&w)
	putOptional8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *Kill) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *Kill) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*Kill) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "Kill".
func (*Kill) Name() string { return "Kill" }

// Check judges the message as its receiver must.
func (m *Kill) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *Kill) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.CellList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *Kill) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m Kill) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *Kill) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*Kill) messageType() messageType { return typeKill }
func (m *Kill) extra() *wire.Extra     { return &m.Extra }

// KillComplete tells the CBC that a [Kill] succeeded in every cell (TS 23.041
// clause 9.2.4).
type KillComplete struct {
	MessageIdentifier               bitfield.MessageID              // the source and type of the message
	OldSerialNumber                 bitfield.SerialNumber           // the serial number of the message meant
	NumberOfBroadcastsCompletedList CompletedList                   // the cells that succeeded, with counts, for a CBS message; optional
	CellList                        CellList                        // the cells that succeeded, for an emergency message; optional
	ChannelIndicator                wire.Optional[ChannelIndicator] // as in the request
	Extra                           wire.Extra                      // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *KillComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeKillComplete)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	if !m.NumberOfBroadcastsCompletedList.IsZero() {
		m.NumberOfBroadcastsCompletedList.encode(&w)
	}
	if !m.CellList.IsZero() {
		m.CellList.encode(&w)
	}
	putOptional8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *KillComplete) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList)
	r.optionalList(idCellList, &m.CellList)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *KillComplete) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
		optionalList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*KillComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "KillComplete".
func (*KillComplete) Name() string { return "KillComplete" }

// Check judges the message as its receiver must.
func (m *KillComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *KillComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.NumberOfBroadcastsCompletedList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *KillComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m KillComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *KillComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*KillComplete) messageType() messageType { return typeKillComplete }
func (m *KillComplete) extra() *wire.Extra     { return &m.Extra }

// KillFailure tells the CBC that a [Kill] failed in at least one cell (TS
// 23.041 clause 9.2.4).
type KillFailure struct {
	MessageIdentifier               bitfield.MessageID              // the source and type of the message
	OldSerialNumber                 bitfield.SerialNumber           // the serial number of the message meant
	FailureList                     FailureList                     // the cells that failed, and why
	NumberOfBroadcastsCompletedList CompletedList                   // the cells that succeeded, with counts, for a CBS message; optional
	CellList                        CellList                        // the cells that succeeded, for an emergency message; optional
	ChannelIndicator                wire.Optional[ChannelIndicator] // as in the request
	Extra                           wire.Extra                      // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *KillFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeKillFailure)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.FailureList.encode(&w)
	if !m.NumberOfBroadcastsCompletedList.IsZero() {
		m.NumberOfBroadcastsCompletedList.encode(&w)
	}
	if !m.CellList.IsZero() {
		m.CellList.encode(&w)
	}
	putOptional8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *KillFailure) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	r.optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList)
	r.optionalList(idCellList, &m.CellList)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *KillFailure) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idFailureList, &m.FailureList),
		optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
		optionalList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*KillFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "KillFailure".
func (*KillFailure) Name() string { return "KillFailure" }

// Check judges the message as its receiver must.
func (m *KillFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *KillFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.NumberOfBroadcastsCompletedList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *KillFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m KillFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *KillFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*KillFailure) messageType() messageType { return typeKillFailure }
func (m *KillFailure) extra() *wire.Extra     { return &m.Extra }
