package bitfield

import (
	"fmt"
	"strconv"
)

func checkRange(name string, v, low, high int) error {
	if v < low || v > high {
		return fmt.Errorf("%s %d is not in %d..%d", name, v, low, high)
	}
	return nil
}

func appendInt(b []byte, prefix string, v int) []byte {
	return strconv.AppendInt(append(b, prefix...), int64(v), 10)
}

func appendIf(b []byte, cond bool, s string) []byte {
	if cond {
		return append(b, s...)
	}
	return b
}

func bitIf[T ~uint8 | ~uint16](cond bool, bit T) T {
	if cond {
		return bit
	}
	return 0
}

func nameOf(names []string, typeName string, v uint8) string {
	if int(v) < len(names) && names[v] != "" {
		return names[v]
	}
	return typeName + "(" + strconv.Itoa(int(v)) + ")"
}

func appendHex(b []byte, octet byte) []byte {
	const digits = "0123456789abcdef"
	return append(b, digits[octet>>4], digits[octet&0xf])
}
