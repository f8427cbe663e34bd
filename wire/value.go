package wire

// Optional is a value that may be absent. The zero Optional is absent.
//
// It holds the value in place, so an optional field costs no allocation.
type Optional[T any] struct {
	Value   T    // ignored unless Present is set
	Present bool // whether there is a value
}

// Some returns an Optional that holds v.
func Some[T any](v T) Optional[T] { return Optional[T]{Value: v, Present: true} }

// Get returns the value and true, or the zero value and false if it is absent.
func (o Optional[T]) Get() (T, bool) {
	var zero T
	return o.Or(zero), o.Present
}

// Or returns the value, or fallback if it is absent.
func (o Optional[T]) Or(fallback T) T {
	if o.Present {
		return o.Value
	}
	return fallback
}

// A BitString is a string of bits that need not fill its last octet. For whole
// octets, set Bytes alone. An empty BitString is absent.
type BitString struct {
	Bytes  []byte // the bits, highest first
	Unused uint8  // how many low bits of the last octet are left over, 0..7; they must be zero
}

// Len returns the number of bits.
func (s BitString) Len() int { return 8*len(s.Bytes) - int(s.Unused) }
