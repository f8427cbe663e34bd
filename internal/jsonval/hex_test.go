package jsonval

import (
	"encoding/hex"
	"testing"
)

func TestAppendHex(t *testing.T) {
	var data []byte
	for i := range 5 * 256 {
		data = append(data, byte(i/5))
		if got := string(AppendHex([]byte("x"), data)); got != "x"+hex.EncodeToString(data) {
			t.Fatalf("%x gives %s", data, got)
		}
	}
}
