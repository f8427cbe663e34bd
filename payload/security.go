package payload

import (
	"fmt"
	"time"
)

// SecurityInfoSize is the size of an encoded [SecurityInfo] in octets.
const SecurityInfoSize = timestampSize + 43

const (
	timestampSize = 7
	quarterHour   = 15 * 60 // the zone's unit, in seconds
	maxQuarters   = 79
	westOfUTC     = 0x08 // in the zone's octet
)

// SecurityInfo is the warning security information of ETWS (TS 23.041 clause
// 9.3.25). The zero SecurityInfo is 50 zero octets, which is what most send.
type SecurityInfo struct {
	// Timestamp is in 2000..2099, in a zone that is a whole number of quarter
	// hours from UTC. Fractions of a second are not sent.
	Timestamp time.Time
	// Signature is carried as it is: no algorithm is specified.
	Signature [43]byte
}

// AppendBinary appends the 50 octets.
func (s SecurityInfo) AppendBinary(dst []byte) ([]byte, error) {
	var stamp [timestampSize]byte
	if t := s.Timestamp; !t.IsZero() {
		_, offset := t.Zone()
		quarters := max(offset, -offset) / quarterHour
		if t.Year() < 2000 || t.Year() > 2099 {
			return dst, fmt.Errorf("timestamp in the year %d: want 2000..2099", t.Year())
		}
		if offset%quarterHour != 0 || quarters > maxQuarters {
			return dst, fmt.Errorf("timestamp %d s from UTC: want whole quarter hours, at most %d", offset, maxQuarters)
		}
		for i, v := range [...]int{t.Year() - 2000, int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), quarters} {
			stamp[i] = byte(v%10<<4 | v/10) // the tens are in the low nibble
		}
		if offset < 0 {
			stamp[timestampSize-1] |= westOfUTC
		}
	}
	return append(append(dst, stamp[:]...), s.Signature[:]...), nil
}

// MarshalBinary returns what [SecurityInfo.AppendBinary] appends.
func (s SecurityInfo) MarshalBinary() ([]byte, error) { return s.AppendBinary(nil) }

// UnmarshalBinary reads the 50 octets. If the timestamp is no real time, the
// signature is set all the same.
func (s *SecurityInfo) UnmarshalBinary(data []byte) error {
	*s = SecurityInfo{}
	if err := checkSecurityInfo(data); err != nil {
		return err
	}
	copy(s.Signature[:], data[timestampSize:])
	stamp := [timestampSize]byte(data)
	if stamp == [timestampSize]byte{} {
		return nil
	}
	t, ok := readTimestamp(stamp)
	if !ok {
		return fmt.Errorf("timestamp %x is no date and time", stamp)
	}
	s.Timestamp = t
	return nil
}

func readTimestamp(stamp [timestampSize]byte) (time.Time, bool) {
	unit := quarterHour
	if zone := &stamp[timestampSize-1]; *zone&westOfUTC != 0 {
		unit, *zone = -unit, *zone&^westOfUTC
	}
	var v [timestampSize]int
	for i, octet := range stamp {
		if octet>>4 > 9 || octet&0xf > 9 {
			return time.Time{}, false
		}
		v[i] = int(octet&0xf*10 + octet>>4)
	}
	t := time.Date(2000+v[0], time.Month(v[1]), v[2], v[3], v[4], v[5], 0, time.FixedZone("", v[6]*unit))
	// Date would turn 31 April into 1 May.
	return t, [...]int{int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second()} == [5]int(v[1:])
}
