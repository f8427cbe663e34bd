package fuzz

import (
	"errors"
	"fmt"
	"hash/crc32"
	"reflect"
	"sync"

	"github.com/cbcodec/cbcodec/wire"
)

// earlier returns what a decoder may have seen before: valid and mutated PDUs of
// every protocol, by the name of their message.
var earlier = sync.OnceValue(func() map[*codec]map[string][]sample {
	all := map[*codec]map[string][]sample{}
	for p, c := range codecs {
		all[c] = map[string][]sample{}
		for i, pdu := range Seeds(p) {
			if mutant, ok := AddUnknownIE.Apply(p, pdu, uint64(i)); ok && i%4 == 0 {
				pdu = mutant
			}
			if m, err := c.decode(pdu); err == nil {
				all[c][m.Name()] = append(all[c][m.Name()], sample{message: m, pdu: pdu})
			}
		}
	}
	return all
})

// checkReuse decodes pdu between two other PDUs of its type. The input alone
// picks them, so that a failure can be repeated.
func (c *codec) checkReuse(pdu []byte, want wire.Message, wantErr error) error {
	name := ""
	if syntax, ok := errors.AsType[*wire.SyntaxError](wantErr); ok {
		name = syntax.Message
	} else {
		name = want.Name()
	}
	others, decode := earlier()[c][name], c.newDecoder()
	if len(others) == 0 { // an opaque PDU, or octets without a header
		_, _ = decode(pdu)
		return checkSameResult("a reused decoder", decode, pdu, want, wantErr)
	}
	pick, n := crc32.ChecksumIEEE(pdu), uint32(len(others))
	before, after := others[pick%n], others[pick/n%n]

	target := zeroLike(before.message)
	unmarshal := func(pdu []byte) (wire.Message, error) { return target, target.UnmarshalBinary(pdu) }
	for what, reused := range map[string]decodeFunc{"a reused decoder": decode, "a reused message": unmarshal} {
		_, _ = reused(before.pdu)
		if err := checkSameResult(what, reused, pdu, want, wantErr); err != nil {
			return fmt.Errorf("after %x: %w", before.pdu, err)
		}
		have, _ := reused(after.pdu)
		if err := wantEqual("the next message of "+what, have, after.message); err != nil {
			return fmt.Errorf("before %x: %w", after.pdu, err)
		}
	}
	return nil
}

func checkSameResult(what string, decode decodeFunc, pdu []byte, want wire.Message, wantErr error) error {
	have, err := decode(pdu)
	if fmt.Sprint(err) != fmt.Sprint(wantErr) {
		return fmt.Errorf("%s gives the error %q, a fresh one %q", what, fmt.Sprint(err), fmt.Sprint(wantErr))
	}
	if want == nil {
		return nil
	}
	return wantEqual("the result of "+what, have, want)
}

// checkEdit gives one field of m the value that it has in another message.
func (c *codec) checkEdit(pdu []byte, m wire.Message) error {
	donors := earlier()[c][m.Name()]
	if len(donors) == 0 {
		return nil
	}
	pick, n := crc32.ChecksumIEEE(pdu), uint32(len(donors))
	edited := withExtraOf(m, m)
	to, from := reflect.ValueOf(edited).Elem(), reflect.ValueOf(donors[pick%n].message).Elem()
	i := int(pick / n % uint32(to.NumField()))
	name := to.Type().Field(i).Name
	if name == "Extra" {
		return nil
	}
	to.Field(i).Set(from.Field(i))
	encoded, err := edited.MarshalBinary()
	if errors.As(err, new(*wire.EncodeError)) && c.schema == nil {
		return nil // in CBSP, fields depend on one another
	}
	received, _ := c.decode(encoded)
	if err != nil || received == nil {
		return errors.Join(fmt.Errorf("with an edit to %s, the message gives %.400x, which is no PDU", name, encoded), err)
	}
	return wantEqual("after an edit to "+name+", the received message", withExtraOf(edited, received), edited)
}
