package tlv

import (
	"reflect"
	"slices"

	"github.com/cbcodec/cbcodec/cbsp"
	"github.com/cbcodec/cbcodec/fuzz/internal/draw"
	"github.com/cbcodec/cbcodec/wire"
)

// A form is a message with its IEs in sending order. A message with conditional
// IEs has several.
type form struct {
	messageType byte
	goType      reflect.Type
	ies         []byte
}

// optional marks an identifier in a form.
const optional = 0x80

func formOf[M any](messageType byte, ies ...byte) form {
	return form{messageType, reflect.TypeFor[M](), ies}
}

var forms = []form{
	formOf[cbsp.WriteReplace](0x01, messageID, newSerial, optional|oldSerial, cellList, channel, category, repetition, requested, pageCount, dcs, page),
	formOf[cbsp.WriteReplace](0x01, messageID, newSerial, optional|oldSerial, cellList, emergency, warningType, optional|securityInfo, warningPeriod),
	formOf[cbsp.WriteReplaceComplete](0x02, messageID, newSerial, optional|oldSerial, optional|completedList, optional|cellList, optional|channel),
	formOf[cbsp.WriteReplaceFailure](0x03, messageID, newSerial, optional|oldSerial, failureList, optional|completedList, optional|cellList, optional|channel),
	formOf[cbsp.Kill](0x04, messageID, oldSerial, cellList, optional|channel),
	formOf[cbsp.KillComplete](0x05, messageID, oldSerial, completedList, optional|cellList, optional|channel),
	formOf[cbsp.KillComplete](0x05, messageID, oldSerial, cellList, optional|channel),
	formOf[cbsp.KillFailure](0x06, messageID, oldSerial, failureList, optional|completedList, optional|cellList, optional|channel),
	formOf[cbsp.LoadQuery](0x07, cellList, channel),
	formOf[cbsp.LoadQueryComplete](0x08, loadingList, channel),
	formOf[cbsp.LoadQueryFailure](0x09, failureList, channel, optional|loadingList),
	formOf[cbsp.MessageStatusQuery](0x0a, messageID, oldSerial, cellList, channel),
	formOf[cbsp.MessageStatusQueryComplete](0x0b, messageID, oldSerial, completedList, channel),
	formOf[cbsp.MessageStatusQueryFailure](0x0c, messageID, oldSerial, failureList, channel, optional|completedList),
	formOf[cbsp.SetDRX](0x0d, cellList, channel, schedulePeriod, optional|reservedSlots),
	formOf[cbsp.SetDRX](0x0d, cellList, channel, reservedSlots),
	formOf[cbsp.SetDRXComplete](0x0e, cellList, channel),
	formOf[cbsp.SetDRXFailure](0x0f, failureList, optional|cellList, channel),
	formOf[cbsp.Reset](0x10, cellList),
	formOf[cbsp.ResetComplete](0x11, cellList),
	formOf[cbsp.ResetFailure](0x12, failureList, optional|cellList),
	formOf[cbsp.Restart](0x13, cellList, broadcastType, recovery),
	formOf[cbsp.Failure](0x14, failureList, broadcastType),
	formOf[cbsp.ErrorIndication](0x15, cause, optional|messageID, optional|newSerial, optional|oldSerial, optional|channel),
	formOf[cbsp.KeepAlive](0x16, keepAlivePeriod),
	formOf[cbsp.KeepAliveComplete](0x17),
}

// A Goal is a list that is as long as its length allows. The zero Goal is none.
type Goal struct {
	list byte
	by   cbsp.Discriminator
}

// Goals returns each list with each discriminator that names cells.
func Goals() (goals []Goal) {
	for _, list := range []byte{cellList, completedList, failureList, loadingList} {
		for _, by := range discriminators {
			if by != cbsp.AllCells {
				goals = append(goals, Goal{list, by})
			}
		}
	}
	return goals
}

// Random returns a valid message that meets the goal, and its PDU.
func Random(d *draw.Dice, goal Goal) (wire.Message, []byte) {
	b := builder{Dice: d, goal: goal}
	f := forms[d.Deal("forms", len(forms))]
	for goal.list != 0 && !slices.ContainsFunc(f.ies, b.wants) {
		f = draw.Pick(d, forms...)
	}
	m := reflect.New(f.goType)
	for _, id := range f.ies {
		if id&optional != 0 && !b.wants(id) && d.RandBool() {
			continue
		}
		id &^= optional
		if value := b.ie(id); ieSpecs[id].field != "" {
			set(m.Elem().FieldByName(ieSpecs[id].field), reflect.ValueOf(value))
		}
	}
	message, _ := reflect.TypeAssert[wire.Message](m)
	return message, join(f.messageType, b.ies)
}

func set(field, value reflect.Value) {
	if value.CanUint() && field.Kind() == reflect.Struct { // a wire.Optional
		field.FieldByName("Present").SetBool(true)
		field = field.FieldByName("Value")
	}
	field.Set(value.Convert(field.Type()))
}

// A builder makes the IEs of one message.
type builder struct {
	*draw.Dice
	goal  Goal
	ies   []ie
	pages uint64
}

func (b *builder) wants(id byte) bool { return id&^optional == b.goal.list }

func (b *builder) add(id byte, value ...byte) { b.ies = append(b.ies, newIE(id, value)) }

// ie adds an IE, and returns the value of its field.
func (b *builder) ie(id byte) any {
	spec := ieSpecs[id]
	switch {
	case isList(id):
		return b.list(id)
	case id == page:
		pages := make([]cbsp.Page, b.pages)
		for i := range pages {
			pages[i] = cbsp.Page{Length: uint8(b.Number(id, 0, pageSize)), Content: [pageSize]byte(b.Octets(pageSize))}
			b.add(id, append([]byte{pages[i].Length}, pages[i].Content[:]...)...)
		}
		return pages
	case id == securityInfo:
		octets := b.Octets(spec.size)
		b.add(id, octets...)
		return octets
	case id == emergency:
		b.add(id, 1)
		return true
	}
	n := b.Number(id, spec.lo, spec.hi)
	if id == pageCount {
		b.pages = n
	} else if id == repetition && b.Deal("readings", 2) == 0 {
		n = n>>4<<8 | n&0xf // cbsp.ReadingSplit
	}
	b.add(id, []byte{byte(n >> 8), byte(n)}[2-spec.size:]...)
	return n
}
