package cbsp

import "github.com/cbcodec/cbcodec/wire"

// Reset asks a BSC to stop and forget every message in some cells (TS 23.041
// clause 9.2.11).
type Reset struct {
	CellList CellList   // the cells meant
	Extra    wire.Extra // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *Reset) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeReset)
	m.CellList.encode(&w)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *Reset) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *Reset) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
	}
}

// Protocol returns [wire.CBSP].
func (*Reset) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "Reset".
func (*Reset) Name() string { return "Reset" }

// Check judges the message as its receiver must.
func (m *Reset) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *Reset) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.CellList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *Reset) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m Reset) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *Reset) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*Reset) messageType() messageType { return typeReset }
func (m *Reset) extra() *wire.Extra     { return &m.Extra }

// ResetComplete tells the CBC that a [Reset] succeeded in every cell (TS 23.041
// clause 9.2.24).
type ResetComplete struct {
	CellList CellList   // the cells that succeeded
	Extra    wire.Extra // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *ResetComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeResetComplete)
	m.CellList.encode(&w)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *ResetComplete) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *ResetComplete) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
	}
}

// Protocol returns [wire.CBSP].
func (*ResetComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "ResetComplete".
func (*ResetComplete) Name() string { return "ResetComplete" }

// Check judges the message as its receiver must.
func (m *ResetComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *ResetComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *ResetComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m ResetComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *ResetComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*ResetComplete) messageType() messageType { return typeResetComplete }
func (m *ResetComplete) extra() *wire.Extra     { return &m.Extra }

// ResetFailure tells the CBC that a [Reset] failed in at least one cell (TS
// 23.041 clause 9.2.25).
type ResetFailure struct {
	FailureList FailureList // the cells that failed, and why
	CellList    CellList    // the cells that succeeded; optional
	Extra       wire.Extra  // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *ResetFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeResetFailure)
	m.FailureList.encode(&w)
	if !m.CellList.IsZero() {
		m.CellList.encode(&w)
	}
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *ResetFailure) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	r.optionalList(idCellList, &m.CellList)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *ResetFailure) fields() []field {
	return []field{
		mandatoryList(idFailureList, &m.FailureList),
		optionalList(idCellList, &m.CellList),
	}
}

// Protocol returns [wire.CBSP].
func (*ResetFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "ResetFailure".
func (*ResetFailure) Name() string { return "ResetFailure" }

// Check judges the message as its receiver must.
func (m *ResetFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *ResetFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.CellList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *ResetFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m ResetFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *ResetFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*ResetFailure) messageType() messageType { return typeResetFailure }
func (m *ResetFailure) extra() *wire.Extra     { return &m.Extra }
