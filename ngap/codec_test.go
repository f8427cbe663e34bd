package ngap_test

import (
	"testing"

	"github.com/cbcodec/cbcodec/internal/codectest"
	"github.com/cbcodec/cbcodec/internal/tables"
	"github.com/cbcodec/cbcodec/ngap"
)

func TestCodec(t *testing.T) {
	codectest.Run(t, codectest.Codec{
		Schema:     tables.NGAP,
		Decode:     ngap.Decode,
		DecodeJSON: ngap.DecodeJSON,
		NewDecoder: func(maxSize int) codectest.DecodeFunc { return (&ngap.Decoder{MaxSize: maxSize}).Decode },
		Reply:      ngap.Reply,
	})
}
