package cbsp

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/wire"
)

// MessageStatusQuery asks a BSC how often it has broadcast a message (TS 23.041
// clause 9.2.7).
type MessageStatusQuery struct {
	MessageIdentifier bitfield.MessageID    // the source and type of the message
	OldSerialNumber   bitfield.SerialNumber // the serial number of the message meant
	CellList          CellList              // the cells meant
	ChannelIndicator  ChannelIndicator      // the broadcast channel meant
	Extra             wire.Extra            // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *MessageStatusQuery) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeMessageStatusQuery)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.CellList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *MessageStatusQuery) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *MessageStatusQuery) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idCellList, &m.CellList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*MessageStatusQuery) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "MessageStatusQuery".
func (*MessageStatusQuery) Name() string { return "MessageStatusQuery" }

// Check judges the message as its receiver must.
func (m *MessageStatusQuery) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *MessageStatusQuery) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *MessageStatusQuery) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m MessageStatusQuery) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *MessageStatusQuery) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*MessageStatusQuery) messageType() messageType { return typeMessageStatusQuery }
func (m *MessageStatusQuery) extra() *wire.Extra     { return &m.Extra }

// MessageStatusQueryComplete answers a [MessageStatusQuery] for every cell (TS
// 23.041 clause 9.2.8).
type MessageStatusQueryComplete struct {
	MessageIdentifier               bitfield.MessageID    // the source and type of the message
	OldSerialNumber                 bitfield.SerialNumber // the serial number of the message meant
	NumberOfBroadcastsCompletedList CompletedList         // the broadcasts made in each cell
	ChannelIndicator                ChannelIndicator      // the broadcast channel meant
	Extra                           wire.Extra            // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *MessageStatusQueryComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeMessageStatusQueryComplete)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.NumberOfBroadcastsCompletedList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *MessageStatusQueryComplete) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.NumberOfBroadcastsCompletedList.decode(r.list(idCompletedList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *MessageStatusQueryComplete) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*MessageStatusQueryComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "MessageStatusQueryComplete".
func (*MessageStatusQueryComplete) Name() string { return "MessageStatusQueryComplete" }

// Check judges the message as its receiver must.
func (m *MessageStatusQueryComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *MessageStatusQueryComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.NumberOfBroadcastsCompletedList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *MessageStatusQueryComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m MessageStatusQueryComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *MessageStatusQueryComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*MessageStatusQueryComplete) messageType() messageType { return typeMessageStatusQueryComplete }
func (m *MessageStatusQueryComplete) extra() *wire.Extra     { return &m.Extra }

// MessageStatusQueryFailure answers a [MessageStatusQuery] that failed in at
// least one cell (TS 23.041 clause 9.2.8).
type MessageStatusQueryFailure struct {
	MessageIdentifier               bitfield.MessageID    // the source and type of the message
	OldSerialNumber                 bitfield.SerialNumber // the serial number of the message meant
	FailureList                     FailureList           // the cells that failed, and why
	ChannelIndicator                ChannelIndicator      // the broadcast channel meant
	NumberOfBroadcastsCompletedList CompletedList         // the broadcasts made in the other cells; optional
	Extra                           wire.Extra            // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *MessageStatusQueryFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeMessageStatusQueryFailure)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.FailureList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !m.NumberOfBroadcastsCompletedList.IsZero() {
		m.NumberOfBroadcastsCompletedList.encode(&w)
	}
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *MessageStatusQueryFailure) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.OldSerialNumber = get16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	r.optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *MessageStatusQueryFailure) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idFailureList, &m.FailureList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
		optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
	}
}

// Protocol returns [wire.CBSP].
func (*MessageStatusQueryFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "MessageStatusQueryFailure".
func (*MessageStatusQueryFailure) Name() string { return "MessageStatusQueryFailure" }

// Check judges the message as its receiver must.
func (m *MessageStatusQueryFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *MessageStatusQueryFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.NumberOfBroadcastsCompletedList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *MessageStatusQueryFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m MessageStatusQueryFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *MessageStatusQueryFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*MessageStatusQueryFailure) messageType() messageType { return typeMessageStatusQueryFailure }
func (m *MessageStatusQueryFailure) extra() *wire.Extra     { return &m.Extra }
