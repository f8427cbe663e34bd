//go:build osmocom

package bench

import "github.com/cbcodec/cbcodec/bench/osmo"

func init() {
	libosmocore = func(pdu []byte) (decode, encode loop) {
		if osmo.Decode(pdu, 1) == nil {
			decode = func(n int) error { return osmo.Decode(pdu, n) }
		}
		if osmo.Encode(pdu, 1) == nil {
			encode = func(n int) error { return osmo.Encode(pdu, n) }
		}
		return decode, encode
	}
}
