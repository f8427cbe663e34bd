package cbsp

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/wire"
)

// Restart tells the CBC that some cells can broadcast again (TS 23.041 clause
// 9.2.10).
type Restart struct {
	CellList             CellList             // the cells that restarted
	BroadcastMessageType BroadcastMessageType // the service concerned
	RecoveryIndication   RecoveryIndication   // whether the cells still hold their messages
	Extra                wire.Extra           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *Restart) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeRestart)
	m.CellList.encode(&w)
	put8(&w, idBroadcastMessageType, m.BroadcastMessageType)
	put8(&w, idRecoveryIndication, m.RecoveryIndication)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *Restart) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.BroadcastMessageType = get8[BroadcastMessageType](&r, idBroadcastMessageType)
	m.RecoveryIndication = get8[RecoveryIndication](&r, idRecoveryIndication)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *Restart) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
		mandatory(idBroadcastMessageType, &m.BroadcastMessageType),
		mandatory(idRecoveryIndication, &m.RecoveryIndication),
	}
}

// Protocol returns [wire.CBSP].
func (*Restart) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "Restart".
func (*Restart) Name() string { return "Restart" }

// Check judges the message as its receiver must.
func (m *Restart) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *Restart) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.CellList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *Restart) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m Restart) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *Restart) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*Restart) messageType() messageType { return typeRestart }
func (m *Restart) extra() *wire.Extra     { return &m.Extra }

// Failure tells the CBC that some cells cannot broadcast (TS 23.041 clause
// 9.2.12).
type Failure struct {
	FailureList          FailureList          // the cells that failed, and why
	BroadcastMessageType BroadcastMessageType // the service concerned
	Extra                wire.Extra           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *Failure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeFailure)
	m.FailureList.encode(&w)
	put8(&w, idBroadcastMessageType, m.BroadcastMessageType)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *Failure) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	m.BroadcastMessageType = get8[BroadcastMessageType](&r, idBroadcastMessageType)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *Failure) fields() []field {
	return []field{
		mandatoryList(idFailureList, &m.FailureList),
		mandatory(idBroadcastMessageType, &m.BroadcastMessageType),
	}
}

// Protocol returns [wire.CBSP].
func (*Failure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "Failure".
func (*Failure) Name() string { return "Failure" }

// Check judges the message as its receiver must.
func (m *Failure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *Failure) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.FailureList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *Failure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m Failure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *Failure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*Failure) messageType() messageType { return typeFailure }
func (m *Failure) extra() *wire.Extra     { return &m.Extra }

// ErrorIndication tells the CBC of a faulty message that no failure message can
// answer (TS 23.041 clause 9.2.9).
type ErrorIndication struct {
	Cause             Cause                                // what was wrong
	MessageIdentifier wire.Optional[bitfield.MessageID]    // as in the faulty message
	NewSerialNumber   wire.Optional[bitfield.SerialNumber] // as in the faulty message
	OldSerialNumber   wire.Optional[bitfield.SerialNumber] // as in the faulty message
	ChannelIndicator  wire.Optional[ChannelIndicator]      // as in the faulty message
	Extra             wire.Extra                           // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *ErrorIndication) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeErrorIndication)
	put8(&w, idCause, m.Cause)
	putOptional16(&w, idMessageIdentifier, m.MessageIdentifier)
	putOptional16(&w, idNewSerialNumber, m.NewSerialNumber)
	putOptional16(&w, idOldSerialNumber, m.OldSerialNumber)
	putOptional8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *ErrorIndication) decode(body []byte) bool {
	r := reader{rest: body}
	m.Cause = get8[Cause](&r, idCause)
	m.MessageIdentifier = getOptional16[bitfield.MessageID](&r, idMessageIdentifier)
	m.NewSerialNumber = getOptional16[bitfield.SerialNumber](&r, idNewSerialNumber)
	m.OldSerialNumber = getOptional16[bitfield.SerialNumber](&r, idOldSerialNumber)
	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *ErrorIndication) fields() []field {
	return []field{
		mandatory(idCause, &m.Cause),
		optional(idMessageIdentifier, &m.MessageIdentifier),
		optional(idNewSerialNumber, &m.NewSerialNumber),
		optional(idOldSerialNumber, &m.OldSerialNumber),
		optional(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*ErrorIndication) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "ErrorIndication".
func (*ErrorIndication) Name() string { return "ErrorIndication" }

// Check judges the message as its receiver must.
func (m *ErrorIndication) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *ErrorIndication) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(0)) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *ErrorIndication) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m ErrorIndication) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *ErrorIndication) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*ErrorIndication) messageType() messageType { return typeErrorIndication }
func (m *ErrorIndication) extra() *wire.Extra     { return &m.Extra }
