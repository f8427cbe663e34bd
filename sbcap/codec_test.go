package sbcap_test

import (
	"testing"

	"github.com/cbcodec/cbcodec/internal/codectest"
	"github.com/cbcodec/cbcodec/internal/tables"
	"github.com/cbcodec/cbcodec/sbcap"
)

func TestCodec(t *testing.T) {
	codectest.Run(t, codectest.Codec{
		Schema:     tables.SBcAP,
		Decode:     sbcap.Decode,
		DecodeJSON: sbcap.DecodeJSON,
		NewDecoder: func(maxSize int) codectest.DecodeFunc { return (&sbcap.Decoder{MaxSize: maxSize}).Decode },
		Reply:      sbcap.Reply,
	})
}
