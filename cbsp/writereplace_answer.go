package cbsp

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/wire"
)

// WriteReplaceComplete tells the CBC that a [WriteReplace] succeeded in every
// cell (TS 23.041 clause 9.2.4).
type WriteReplaceComplete struct {
	MessageIdentifier               bitfield.MessageID                   // the source and type of the message
	NewSerialNumber                 bitfield.SerialNumber                // the serial number of the message written
	OldSerialNumber                 wire.Optional[bitfield.SerialNumber] // that of the message replaced, if any
	NumberOfBroadcastsCompletedList CompletedList                        // the broadcasts made of the message replaced; optional
	CellList                        CellList                             // the cells that succeeded; optional
	ChannelIndicator                wire.Optional[ChannelIndicator]      // as in the request
	Extra                           wire.Extra                           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *WriteReplaceComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeWriteReplaceComplete)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idNewSerialNumber, m.NewSerialNumber)
	putOptional16(&w, idOldSerialNumber, m.OldSerialNumber)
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

func (m *WriteReplaceComplete) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.NewSerialNumber = get16[bitfield.SerialNumber](&r, idNewSerialNumber)
	m.OldSerialNumber = getOptional16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList)
	r.optionalList(idCellList, &m.CellList)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *WriteReplaceComplete) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idNewSerialNumber, &m.NewSerialNumber),
		optional(idOldSerialNumber, &m.OldSerialNumber),
		optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
		optionalList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*WriteReplaceComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "WriteReplaceComplete".
func (*WriteReplaceComplete) Name() string { return "WriteReplaceComplete" }

// Check judges the message as its receiver must.
func (m *WriteReplaceComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *WriteReplaceComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.NumberOfBroadcastsCompletedList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *WriteReplaceComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m WriteReplaceComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *WriteReplaceComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*WriteReplaceComplete) messageType() messageType { return typeWriteReplaceComplete }
func (m *WriteReplaceComplete) extra() *wire.Extra     { return &m.Extra }

// WriteReplaceFailure tells the CBC that a [WriteReplace] failed in at least
// one cell (TS 23.041 clause 9.2.4).
type WriteReplaceFailure struct {
	MessageIdentifier               bitfield.MessageID                   // the source and type of the message
	NewSerialNumber                 bitfield.SerialNumber                // the serial number of the message written
	OldSerialNumber                 wire.Optional[bitfield.SerialNumber] // that of the message replaced, if any
	FailureList                     FailureList                          // the cells that failed, and why
	NumberOfBroadcastsCompletedList CompletedList                        // the broadcasts made of the message replaced; optional
	CellList                        CellList                             // the cells that succeeded; optional
	ChannelIndicator                wire.Optional[ChannelIndicator]      // as in the request
	Extra                           wire.Extra                           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *WriteReplaceFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeWriteReplaceFailure)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idNewSerialNumber, m.NewSerialNumber)
	putOptional16(&w, idOldSerialNumber, m.OldSerialNumber)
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

func (m *WriteReplaceFailure) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.NewSerialNumber = get16[bitfield.SerialNumber](&r, idNewSerialNumber)
	m.OldSerialNumber = getOptional16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	r.optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList)
	r.optionalList(idCellList, &m.CellList)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *WriteReplaceFailure) fields() []field {
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idNewSerialNumber, &m.NewSerialNumber),
		optional(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idFailureList, &m.FailureList),
		optionalList(idCompletedList, &m.NumberOfBroadcastsCompletedList),
		optionalList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*WriteReplaceFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "WriteReplaceFailure".
func (*WriteReplaceFailure) Name() string { return "WriteReplaceFailure" }

// Check judges the message as its receiver must.
func (m *WriteReplaceFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *WriteReplaceFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.NumberOfBroadcastsCompletedList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *WriteReplaceFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m WriteReplaceFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *WriteReplaceFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*WriteReplaceFailure) messageType() messageType { return typeWriteReplaceFailure }
func (m *WriteReplaceFailure) extra() *wire.Extra     { return &m.Extra }
