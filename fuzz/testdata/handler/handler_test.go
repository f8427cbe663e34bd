// Package handler is the example in docs/fuzzing.md: a project that fuzzes its
// own handler.
package handler

import (
	"testing"

	"github.com/cbcodec/cbcodec/fuzz"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/wire"
)

func FuzzHandler(f *testing.F) {
	for seed, pdu := range fuzz.Seeds(wire.NGAP) {
		f.Add(pdu, uint64(seed))
	}
	f.Fuzz(func(t *testing.T, pdu []byte, seed uint64) {
		if err := fuzz.CheckMessage(handle(fuzz.Mutate(wire.NGAP, pdu, seed))); err != nil {
			t.Fatal(err)
		}
	})
}

// handle is a gNB that takes every warning. It returns its answer, or nil.
func handle(pdu []byte) wire.Message {
	m, err := ngap.Decode(pdu)
	if reply, proceed := ngap.Reply(pdu, err); reply != nil || !proceed {
		return reply
	}
	if request, ok := m.(*ngap.WriteReplaceWarningRequest); ok {
		return &ngap.WriteReplaceWarningResponse{MessageIdentifier: request.MessageIdentifier, SerialNumber: request.SerialNumber}
	}
	return nil
}
