package s1ap_test

import (
	"testing"

	"github.com/cbcodec/cbcodec/internal/codectest"
	"github.com/cbcodec/cbcodec/internal/tables"
	"github.com/cbcodec/cbcodec/s1ap"
)

func TestCodec(t *testing.T) {
	codectest.Run(t, codectest.Codec{
		Schema:     tables.S1AP,
		Decode:     s1ap.Decode,
		DecodeJSON: s1ap.DecodeJSON,
		NewDecoder: func(maxSize int) codectest.DecodeFunc { return (&s1ap.Decoder{MaxSize: maxSize}).Decode },
		Reply:      s1ap.Reply,
	})
}
