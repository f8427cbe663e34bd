package cbsp

import (
	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/wire"
)

// WriteReplace asks a BSC to broadcast a message, perhaps in place of another
// (TS 23.041 clause 9.2.2). It has two forms, and takes all the fields of one
// and none of the other: a CBS message has pages, and an emergency message is an
// ETWS primary notification.
type WriteReplace struct {
	MessageIdentifier bitfield.MessageID                   // the source and type of the message
	NewSerialNumber   bitfield.SerialNumber                // the serial number of the message to write
	OldSerialNumber   wire.Optional[bitfield.SerialNumber] // that of the message to replace, if any
	CellList          CellList                             // where to broadcast

	// The CBS form.

	ChannelIndicator            wire.Optional[ChannelIndicator] // the channel to broadcast on
	Category                    wire.Optional[Category]         // the priority
	RepetitionPeriod            wire.Optional[RepetitionPeriod] // the time between broadcasts; not 0
	NumberOfBroadcastsRequested wire.Optional[uint16]           // how often to broadcast; 0 is until killed
	DataCodingScheme            wire.Optional[bitfield.DCS]     // the alphabet and language of the pages
	Pages                       []Page                          // 1..15; the encoder adds their number

	// The emergency form.

	EmergencyIndicator  bool                                // set in this form
	WarningType         wire.Optional[bitfield.WarningType] // the kind of disaster, and how to alert
	WarningSecurityInfo []byte                              // 50 octets; optional, but Osmocom insists on it
	WarningPeriod       wire.Optional[Period]               // how long to broadcast, codes 0..186

	Extra wire.Extra // what the fields cannot hold
}

// AppendBinary appends the PDU to b.
func (m *WriteReplace) AppendBinary(b []byte) ([]byte, error) {
	w := begin(b, typeWriteReplace)
	put16(&w, idMessageIdentifier, m.MessageIdentifier)
	put16(&w, idNewSerialNumber, m.NewSerialNumber)
	putOptional16(&w, idOldSerialNumber, m.OldSerialNumber)
	m.CellList.encode(&w)
	switch {
	case m.isCBS():
		put8(&w, idChannelIndicator, m.ChannelIndicator.Value)
		put8(&w, idCategory, m.Category.Value)
		put16(&w, idRepetitionPeriod, m.RepetitionPeriod.Value)
		put16(&w, idBroadcastsRequested, m.NumberOfBroadcastsRequested.Value)
		put8(&w, idNumberOfPages, uint8(len(m.Pages)))
		put8(&w, idDataCodingScheme, m.DataCodingScheme.Value)
		w.pages(m.Pages)
	case m.isEmergency():
		put8(&w, idEmergencyIndicator, uint8(1))
		put16(&w, idWarningType, m.WarningType.Value)
		w.securityInfo(m.WarningSecurityInfo)
		put8(&w, idWarningPeriod, m.WarningPeriod.Value)
	default:
		w.failed = true
	}
	if !w.end(b, m.Extra) {
		return appendGeneral(b, m)
	}
	return w.buf, nil
}

func (m *WriteReplace) isCBS() bool {
	return m.ChannelIndicator.Present && m.Category.Present && m.RepetitionPeriod.Present && m.RepetitionPeriod.Value != 0 &&
		m.NumberOfBroadcastsRequested.Present && m.DataCodingScheme.Present && len(m.Pages) > 0 && len(m.Pages) <= maxPages &&
		!m.EmergencyIndicator && !m.WarningType.Present && len(m.WarningSecurityInfo) == 0 && !m.WarningPeriod.Present
}

func (m *WriteReplace) isEmergency() bool {
	return m.EmergencyIndicator && m.WarningType.Present && m.WarningPeriod.Present &&
		!m.ChannelIndicator.Present && !m.Category.Present && !m.RepetitionPeriod.Present &&
		!m.NumberOfBroadcastsRequested.Present && !m.DataCodingScheme.Present && len(m.Pages) == 0
}

func (m *WriteReplace) decode(body []byte) bool {
	r := reader{rest: body}
	m.MessageIdentifier = get16[bitfield.MessageID](&r, idMessageIdentifier)
	m.NewSerialNumber = get16[bitfield.SerialNumber](&r, idNewSerialNumber)
	m.OldSerialNumber = getOptional16[bitfield.SerialNumber](&r, idOldSerialNumber)
	r.require(m.CellList.decode(r.list(idCellList)) == ordinary)

	m.ChannelIndicator = getOptional8[ChannelIndicator](&r, idChannelIndicator)
	m.Category = getOptional8[Category](&r, idCategory)
	m.RepetitionPeriod = getOptional16[RepetitionPeriod](&r, idRepetitionPeriod)
	m.NumberOfBroadcastsRequested = getOptional16[uint16](&r, idBroadcastsRequested)
	count := getOptional8[uint8](&r, idNumberOfPages)
	m.DataCodingScheme = getOptional8[bitfield.DCS](&r, idDataCodingScheme)
	if m.Pages = m.Pages[:0]; count.Present {
		m.Pages = r.pages(m.Pages, int(count.Value))
	}

	m.EmergencyIndicator = getOptional8[uint8](&r, idEmergencyIndicator).Present
	m.WarningType = getOptional16[bitfield.WarningType](&r, idWarningType)
	m.WarningSecurityInfo = r.securityInfo(m.WarningSecurityInfo)
	m.WarningPeriod = getOptional8[Period](&r, idWarningPeriod)
	m.Extra = wire.Extra{}
	return r.done() && (m.isCBS() || m.isEmergency())
}

func (m *WriteReplace) fields() []field {
	pages := pageList{&m.Pages}
	return []field{
		mandatory(idMessageIdentifier, &m.MessageIdentifier),
		mandatory(idNewSerialNumber, &m.NewSerialNumber),
		optional(idOldSerialNumber, &m.OldSerialNumber),
		mandatoryList(idCellList, &m.CellList),
		optional(idChannelIndicator, &m.ChannelIndicator),
		optional(idCategory, &m.Category),
		optional(idRepetitionPeriod, &m.RepetitionPeriod),
		optional(idBroadcastsRequested, &m.NumberOfBroadcastsRequested),
		{id: idNumberOfPages, value: pageCount{pages}},
		optional(idDataCodingScheme, &m.DataCodingScheme),
		{id: idPage, value: pages},
		{id: idEmergencyIndicator, value: emergency{&m.EmergencyIndicator}},
		optional(idWarningType, &m.WarningType),
		{id: idWarningSecurityInfo, value: securityInfo{&m.WarningSecurityInfo}},
		optional(idWarningPeriod, &m.WarningPeriod),
	}
}

func (*WriteReplace) conditions(seen idSet) conditions {
	cbs := setOf(idChannelIndicator, idCategory, idRepetitionPeriod, idBroadcastsRequested, idNumberOfPages, idDataCodingScheme, idPage)
	etws := setOf(idEmergencyIndicator, idWarningType, idWarningPeriod)
	switch channel, emergency := seen.has(idChannelIndicator), seen.has(idEmergencyIndicator); {
	case channel && emergency:
		return conditions{clashing: setOf(idEmergencyIndicator)}
	case channel:
		return conditions{required: cbs, foreign: etws | setOf(idWarningSecurityInfo)}
	case emergency:
		return conditions{required: etws, foreign: cbs}
	case seen&cbs == 0 && seen&etws != 0:
		return conditions{required: etws}
	}
	return conditions{required: cbs}
}

// Protocol returns [wire.CBSP].
func (*WriteReplace) Protocol() wire.Protocol { return wire.CBSP }

// Name returns "WriteReplace".
func (*WriteReplace) Name() string { return "WriteReplace" }

// Check judges the message as its receiver must.
func (m *WriteReplace) Check() wire.Report { return check(m) }

// MarshalBinary returns the PDU.
func (m *WriteReplace) MarshalBinary() ([]byte, error) {
	return m.AppendBinary(room(m.CellList.size() + min(len(m.Pages), maxPages)*pageIESize))
}

// UnmarshalBinary decodes pdu into m, with the errors of [Decode] and
// [wire.ErrOtherMessage]. Any but a [*wire.RejectError] leaves m zero.
func (m *WriteReplace) UnmarshalBinary(pdu []byte) error {
	return zeroUnlessFilled(m, unmarshalBinary(m, pdu))
}

// MarshalJSON returns the message as JSON.
func (m WriteReplace) MarshalJSON() ([]byte, error) { return marshalJSON(&m) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *WriteReplace) UnmarshalJSON(data []byte) error { return unmarshalJSON(m, data) }

func (*WriteReplace) messageType() messageType { return typeWriteReplace }
func (m *WriteReplace) extra() *wire.Extra     { return &m.Extra }
