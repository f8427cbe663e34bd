package cbsp

import (
	"slices"
	"strconv"

	"github.com/cbcodec/cbcodec/internal/jsonval"
	"github.com/cbcodec/cbcodec/wire"
)

const rawKey = "raw"

// separate appends a comma, unless b has just opened an object or an array.
func separate(b []byte) []byte {
	if last := b[len(b)-1]; last == '{' || last == '[' {
		return b
	}
	return append(b, ',')
}

func appendKey(b []byte, key string) []byte {
	return append(append(append(separate(b), '"'), key...), '"', ':')
}

func appendNumber(b []byte, key string, n int) []byte {
	return strconv.AppendInt(appendKey(b, key), int64(n), 10)
}

// openJSON starts the JSON of a message, with room for that of a usual PDU.
func openJSON(name string, pdu []byte) []byte {
	return append(appendKey(append(make([]byte, 0, 256+4*len(pdu)), '{'), name), '{')
}

func marshalJSON(m message) ([]byte, error) {
	pdu, err := m.MarshalBinary()
	if err != nil {
		return nil, err
	}
	b, seen := openJSON(m.Name(), pdu), idsIn(pdu)
	for _, f := range m.fields() {
		switch {
		case !seen.has(f.id) || !f.present():
		case f.id == idNumberOfPages:
			b = appendNumber(b, ieSpecs[f.id].key, int(firstValue(pdu, f.id)[0]))
		default:
			b = f.appendJSON(appendKey(b, ieSpecs[f.id].key))
		}
	}
	if !m.extra().IsZero() {
		b = appendHex(appendKey(b, rawKey), pdu)
	}
	return append(b, '}', '}'), nil
}

// messageNames has the name of each message at its type code, and "Opaque" at 0.
var messageNames = func() (names [typeLimit]string) {
	names[0] = new(Opaque).Name()
	for t := messageType(1); t < typeLimit; t++ {
		names[t] = newMessage(t).Name()
	}
	return names
}()

// DecodeJSON returns the message that data describes: an object whose one key is
// the name of the message. Its error is a [*wire.JSONError].
func DecodeJSON(data []byte) (wire.Message, error) {
	pdu, err := pduFromJSON(data, "")
	if err != nil {
		return nil, err
	}
	d := Decoder{MaxSize: len(pdu)}
	m, _ := d.Decode(pdu) // at worst a verdict, which is for Check to give
	return m, nil
}

func unmarshalJSON(m message, data []byte) error {
	pdu, err := pduFromJSON(data, m.Name())
	if err == nil {
		_ = decodeBody(m, pdu) // at worst a verdict, which is for Check to give
	}
	return err
}

// pduFromJSON encodes the message in data, which must have the given name if
// there is one.
func pduFromJSON(data []byte, name string) ([]byte, error) {
	root, err := jsonval.Parse(data)
	if err != nil {
		return nil, err
	}
	members, err := root.Object(messageNames[:]...)
	if err != nil {
		return nil, err
	}
	given := func(v *jsonval.Value) bool { return v != nil }
	t := slices.IndexFunc(members, given)
	switch {
	case t < 0 || slices.ContainsFunc(members[t+1:], given):
		return nil, root.Errorf("want exactly one key, the name of the message")
	case name != "" && name != messageNames[t]:
		return nil, root.Errorf("%w: want %s, have %s", wire.ErrOtherMessage, name, messageNames[t])
	case t == 0:
		return opaqueFromJSON(members[t])
	}
	return fieldsFromJSON(newMessage(messageType(t)), members[t])
}

func fieldsFromJSON(m message, j *jsonval.Value) ([]byte, error) {
	fields := m.fields()
	keys := convert(fields, func(f field) string { return ieSpecs[f.id].key })
	members, err := j.Object(append(keys, rawKey)...)
	if err != nil {
		return nil, err
	}
	var raw []byte
	if member := members[len(fields)]; member != nil {
		if raw, err = member.Hex(headerSize, headerSize+maxBodySize); err != nil {
			return nil, err
		}
		*m.extra() = wire.NewExtra(raw)
	}
	var given [idLimit]*jsonval.Value
	var forced idSet
	kept := idsIn(raw)
	for i, f := range fields {
		switch given[f.id] = members[i]; {
		case members[i] != nil:
			if err := f.readJSON(members[i]); err != nil {
				return nil, err
			}
			// A key for an IE that was missing adds it, even with the value zero.
			forced |= setOf(f.id) &^ kept
		case f.required && (raw == nil || f.present() && kept.has(f.id)):
			return nil, j.Missing(keys[i])
		}
	}
	return mergeJSON(m, j, &given, forced)
}

// mergeJSON encodes m, and places any error at the member that caused it.
func mergeJSON(m message, j *jsonval.Value, given *[idLimit]*jsonval.Value, forced idSet) ([]byte, error) {
	var count uint64
	var err error
	pages := -1
	if w, ok := m.(*WriteReplace); ok && given[idNumberOfPages] != nil {
		if count, err = given[idNumberOfPages].Uint(0, 0xff); err != nil {
			return nil, err
		}
		pages = len(w.Pages)
		if was := firstValue(w.Extra.Bytes(), idNumberOfPages); int(count) == pages && was != nil && int(was[0]) != pages {
			forced |= setOf(idNumberOfPages)
		}
	}
	pdu, faults := merge(m, forced)
	if len(faults) > 0 {
		f := faults[0]
		switch {
		case given[f.id] != nil:
			j = given[f.id]
		case f.problem == wire.Missing:
			return nil, j.Errorf("key %q is missing: %w", ieSpecs[f.id].key, f.err)
		}
		return nil, j.Errorf("%w", f.err)
	}
	if sent := firstValue(pdu, idNumberOfPages); pages >= 0 && (sent == nil || uint64(sent[0]) != count) {
		return nil, given[idNumberOfPages].Errorf("want the number of pages, %d, have %d", pages, count)
	}
	return pdu, nil
}
