package sabp_test

import (
	"testing"

	"github.com/cbcodec/cbcodec/internal/codectest"
	"github.com/cbcodec/cbcodec/internal/tables"
	"github.com/cbcodec/cbcodec/sabp"
)

func TestCodec(t *testing.T) {
	codectest.Run(t, codectest.Codec{
		Schema:     tables.SABP,
		Decode:     sabp.Decode,
		DecodeJSON: sabp.DecodeJSON,
		NewDecoder: func(maxSize int) codectest.DecodeFunc { return (&sabp.Decoder{MaxSize: maxSize}).Decode },
		Reply:      sabp.Reply,
	})
}
