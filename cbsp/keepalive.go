package cbsp

import "github.com/cbcodec/cbcodec/wire"

// KeepAlive asks a BSC to show that the link is up.
type KeepAlive struct {
	KeepAlivePeriod Period     // the time until the next KeepAlive, codes 1..38 (1 s to 2 min)
	Extra           wire.Extra // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *KeepAlive) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeKeepAlive)
	put8(&w, idKeepAlivePeriod, m.KeepAlivePeriod)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *KeepAlive) decode(body []byte) bool {
	r := reader{rest: body}
	m.KeepAlivePeriod = get8[Period](&r, idKeepAlivePeriod)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *KeepAlive) fields() []field {
	return []field{
		mandatory(idKeepAlivePeriod, &m.KeepAlivePeriod),
	}
}

// Protocol returns [wire.CBSP].
func (*KeepAlive) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "KeepAlive".
func (*KeepAlive) Name() string { return "KeepAlive" }

// Check judges the message as its receiver must.
func (m *KeepAlive) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *KeepAlive) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(0)) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *KeepAlive) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m KeepAlive) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *KeepAlive) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*KeepAlive) messageType() messageType { return typeKeepAlive }
func (m *KeepAlive) extra() *wire.Extra     { return &m.Extra }

// KeepAliveComplete answers a [KeepAlive].
type KeepAliveComplete struct {
	Extra wire.Extra // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *KeepAliveComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeKeepAliveComplete)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *KeepAliveComplete) decode(body []byte) bool {
	r := reader{rest: body}
	m.Extra = wire.Extra{}
	return r.done()
}

func (*KeepAliveComplete) fields() []field { return nil }

// Protocol returns [wire.CBSP].
func (*KeepAliveComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "KeepAliveComplete".
func (*KeepAliveComplete) Name() string { return "KeepAliveComplete" }

// Check judges the message as its receiver must.
func (m *KeepAliveComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *KeepAliveComplete) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(0)) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *KeepAliveComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m KeepAliveComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *KeepAliveComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*KeepAliveComplete) messageType() messageType { return typeKeepAliveComplete }
func (m *KeepAliveComplete) extra() *wire.Extra     { return &m.Extra }
