package cbsp

import "github.com/cbcodec/cbcodec/wire"

// LoadQuery asks a BSC how busy the broadcast channel of some cells is (TS
// 23.041 clause 9.2.5).
type LoadQuery struct {
	CellList         CellList         // the cells meant
	ChannelIndicator ChannelIndicator // the broadcast channel meant
	Extra            wire.Extra       // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *LoadQuery) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeLoadQuery)
	m.CellList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *LoadQuery) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *LoadQuery) fields() []field {
	return []field{
		mandatoryList(idCellList, &m.CellList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*LoadQuery) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "LoadQuery".
func (*LoadQuery) Name() string { return "LoadQuery" }

// Check judges the message as its receiver must.
func (m *LoadQuery) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *LoadQuery) MarshalBinary() ([]byte, error) { return m.AppendBinary(room(m.CellList.size())) }

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *LoadQuery) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m LoadQuery) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *LoadQuery) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*LoadQuery) messageType() messageType { return typeLoadQuery }
func (m *LoadQuery) extra() *wire.Extra     { return &m.Extra }

// LoadQueryComplete answers a [LoadQuery] for every cell (TS 23.041 clause
// 9.2.6).
type LoadQueryComplete struct {
	RadioResourceLoadingList LoadingList      // the load of each cell
	ChannelIndicator         ChannelIndicator // the broadcast channel meant
	Extra                    wire.Extra       // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *LoadQueryComplete) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeLoadQueryComplete)
	m.RadioResourceLoadingList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *LoadQueryComplete) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.RadioResourceLoadingList.decode(r.list(idLoadingList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *LoadQueryComplete) fields() []field {
	return []field{
		mandatoryList(idLoadingList, &m.RadioResourceLoadingList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
	}
}

// Protocol returns [wire.CBSP].
func (*LoadQueryComplete) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "LoadQueryComplete".
func (*LoadQueryComplete) Name() string { return "LoadQueryComplete" }

// Check judges the message as its receiver must.
func (m *LoadQueryComplete) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *LoadQueryComplete) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.RadioResourceLoadingList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *LoadQueryComplete) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m LoadQueryComplete) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *LoadQueryComplete) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*LoadQueryComplete) messageType() messageType { return typeLoadQueryComplete }
func (m *LoadQueryComplete) extra() *wire.Extra     { return &m.Extra }

// LoadQueryFailure answers a [LoadQuery] that failed in at least one cell (TS
// 23.041 clause 9.2.6).
type LoadQueryFailure struct {
	FailureList              FailureList      // the cells that failed, and why
	ChannelIndicator         ChannelIndicator // the broadcast channel meant
	RadioResourceLoadingList LoadingList      // the load of the other cells; optional
	Extra                    wire.Extra       // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *LoadQueryFailure) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeLoadQueryFailure)
	m.FailureList.encode(&w)
	put8(&w, idChannelIndicator, m.ChannelIndicator)
	if !m.RadioResourceLoadingList.IsZero() {
		m.RadioResourceLoadingList.encode(&w)
	}
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *LoadQueryFailure) decode(body []byte) bool {
	r := reader{rest: body}
	r.require(m.FailureList.decode(r.list(idFailureList)) == ordinary)
	m.ChannelIndicator = get8[ChannelIndicator](&r, idChannelIndicator)
	r.optionalList(idLoadingList, &m.RadioResourceLoadingList)
	m.Extra = wire.Extra{}
	return r.done()
}

func (m *LoadQueryFailure) fields() []field {
	return []field{
		mandatoryList(idFailureList, &m.FailureList),
		mandatory(idChannelIndicator, &m.ChannelIndicator),
		optionalList(idLoadingList, &m.RadioResourceLoadingList),
	}
}

// Protocol returns [wire.CBSP].
func (*LoadQueryFailure) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "LoadQueryFailure".
func (*LoadQueryFailure) Name() string { return "LoadQueryFailure" }

// Check judges the message as its receiver must.
func (m *LoadQueryFailure) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *LoadQueryFailure) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.FailureList.size() + m.RadioResourceLoadingList.size()))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *LoadQueryFailure) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m LoadQueryFailure) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *LoadQueryFailure) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*LoadQueryFailure) messageType() messageType { return typeLoadQueryFailure }
func (m *LoadQueryFailure) extra() *wire.Extra     { return &m.Extra }
