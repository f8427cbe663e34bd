package payload

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cbcodec/cbcodec/wire"
)

// The coordinates are a run of elements (ATIS-0700041). The header of each has
// 4 bits of tag, 10 of length in octets, header included, and 2 reserved.
const (
	tagWait    = 1
	tagPolygon = 2
	tagCircle  = 3

	elementHeader = 2
	waitSize      = elementHeader + 1
	circleSize    = elementHeader + 8

	coordinateBits = 22
	coordinateMask = 1<<coordinateBits - 1
	pointBits      = 2 * coordinateBits
	radiusBits     = 20
	radiusMask     = 1<<radiusBits - 1
)

func polygonSize(points int) int { return elementHeader + (11*points+1)/2 }

func appendElementHeader(dst []byte, tag, size int) []byte {
	return binary.BigEndian.AppendUint16(dst, uint16(tag<<12|size<<2))
}

// bits returns the 44 bits of a valid point.
func (p Point) bits() uint64 {
	lat := min(uint32((p.Lat+90)/LatStep), coordinateMask)
	lon := min(uint32((p.Lon+180)/LonStep), coordinateMask)
	return uint64(lat)<<coordinateBits | uint64(lon)
}

// pointFromBits reads the low 44 bits of v.
func pointFromBits(v uint64) Point {
	return Point{
		Lat: float64(int32(v>>coordinateBits&coordinateMask))*LatStep - 90,
		Lon: float64(int32(v&coordinateMask))*LonStep - 180,
	}
}

// AppendBinary appends the Warning Area Coordinates: the polygons, the circles
// and then the wait time. The zero Area appends nothing.
func (a Area) AppendBinary(dst []byte) ([]byte, error) {
	if err := a.check(); err != nil {
		return dst, fmt.Errorf("warning area: %w", err)
	}
	size, points := circleSize*len(a.Circles), 0
	for _, p := range a.Polygons {
		size, points = size+polygonSize(len(p)), points+len(p)
	}
	if a.MaxWaitSeconds.Present {
		size += waitSize
	}
	if size > MaxAreaSize {
		return dst, fmt.Errorf("warning area: %d polygon points and %d circles take %d octets, but only %d fit (185 points)",
			points, len(a.Circles), size, MaxAreaSize)
	}
	dst = slices.Grow(dst, size)
	for _, p := range a.Polygons {
		dst = appendPolygon(dst, p)
	}
	for _, c := range a.Circles {
		radius := uint64(math.Ceil(c.RadiusMeters / RadiusStepMeters))
		dst = binary.BigEndian.AppendUint64(appendElementHeader(dst, tagCircle, circleSize), c.Center.bits()<<radiusBits|radius)
	}
	if seconds, ok := a.MaxWaitSeconds.Get(); ok {
		dst = append(appendElementHeader(dst, tagWait, waitSize), seconds)
	}
	return dst, nil
}

// appendPolygon writes two points, which make 11 octets, at a time.
func appendPolygon(dst []byte, p Polygon) []byte {
	dst = appendElementHeader(dst, tagPolygon, polygonSize(len(p)))
	for ; len(p) >= 2; p = p[2:] {
		first, second := p[0].bits(), p[1].bits()
		dst = binary.BigEndian.AppendUint64(dst, first<<20|second>>24)
		dst = append(dst, byte(second>>16), byte(second>>8), byte(second))
	}
	if len(p) == 1 {
		last := p[0].bits() << 4
		dst = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint32(dst, uint32(last>>16)), uint16(last))
	}
	return dst
}

// MarshalBinary returns what [Area.AppendBinary] appends.
func (a Area) MarshalBinary() ([]byte, error) { return a.AppendBinary(nil) }

// UnmarshalBinary reads Warning Area Coordinates, reusing the capacity that a
// has. Of several wait times the last counts. After an error, a holds the shapes
// before the fault: that is only part of the area, so do not filter on it.
func (a *Area) UnmarshalBinary(data []byte) error {
	*a = Area{Polygons: a.Polygons[:0], Circles: a.Circles[:0]}
	if len(data) > MaxAreaSize {
		return fmt.Errorf("warning area of %d octets: want at most %d", len(data), MaxAreaSize)
	}
	for at := 0; at < len(data); {
		size, err := a.readElement(data[at:])
		if err != nil {
			return fmt.Errorf("warning area: at offset %d: %w", at, err)
		}
		at += size
	}
	return nil
}

func (a *Area) readElement(data []byte) (size int, err error) {
	if len(data) < elementHeader {
		return 0, errors.New("one octet is left over")
	}
	header := int(binary.BigEndian.Uint16(data))
	tag, size := header>>12, header>>2&0x3ff
	switch {
	case tag < tagWait || tag > tagCircle:
		return 0, fmt.Errorf("unknown tag %d", tag)
	case size > len(data):
		return 0, fmt.Errorf("element of %d octets, but %d are left", size, len(data))
	case tag == tagWait && size == waitSize:
		a.MaxWaitSeconds = wire.Some(data[elementHeader])
	case tag == tagWait:
		return 0, fmt.Errorf("wait time of %d octets: want %d", size, waitSize)
	case tag == tagCircle && size == circleSize:
		v := binary.BigEndian.Uint64(data[elementHeader:])
		a.Circles = append(a.Circles, Circle{pointFromBits(v >> radiusBits), float64(v&radiusMask) * RadiusStepMeters})
	case tag == tagCircle:
		return 0, fmt.Errorf("circle of %d octets: want %d", size, circleSize)
	case size < polygonSize(minPolygonPoints):
		return 0, fmt.Errorf("polygon of %d octets: want at least %d points", size, minPolygonPoints)
	default:
		n := len(a.Polygons)
		a.Polygons = slices.Grow(a.Polygons, 1)[:n+1]
		a.Polygons[n] = readPolygon(a.Polygons[n][:0], data[elementHeader:size])
	}
	return size, nil
}

func readPolygon(p Polygon, data []byte) Polygon {
	p = slices.Grow(p, 8*len(data)/pointBits)
	for ; len(data) >= 11; data = data[11:] {
		p = append(p, pointFromBits(binary.BigEndian.Uint64(data)>>20), pointFromBits(binary.BigEndian.Uint64(data[3:])))
	}
	if len(data) >= 6 {
		last := uint64(binary.BigEndian.Uint32(data))<<16 | uint64(binary.BigEndian.Uint16(data[4:]))
		p = append(p, pointFromBits(last>>4))
	}
	return p
}
