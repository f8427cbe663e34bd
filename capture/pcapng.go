package capture

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// The block types of pcapng that matter here.
const (
	blockInterface      = 1
	blockObsoletePacket = 2
	blockSimplePacket   = 3
	blockEnhancedPacket = 6
	blockSection        = 0x0a0d0d0a
)

// An ngReader reads pcapng. That of pcapgo would keep every name record and
// secret of the file, and trusts a packet's length over that of its block.
type ngReader struct {
	source
	order      binary.ByteOrder
	interfaces []ngInterface
}

type ngInterface struct {
	link       layers.LinkType
	snapLength uint32
	perSecond  uint64 // ticks of a timestamp
	offset     int64  // seconds to add to one
}

func (r *ngReader) next() (frame, error) {
	for {
		kind, body, err := r.block()
		if err != nil {
			return frame{}, err
		}
		switch kind {
		case blockSection:
			if major := r.order.Uint16(body[4:]); major != 1 {
				return frame{}, fmt.Errorf("pcapng version %d is not supported", major)
			}
			r.interfaces = r.interfaces[:0]
		case blockInterface:
			if err := r.addInterface(body); err != nil {
				return frame{}, err
			}
		case blockEnhancedPacket, blockObsoletePacket, blockSimplePacket:
			return r.packet(kind, body)
		}
	}
}

// fixedSize is the least that the body of a block holds, or 0 for a type that
// is skipped.
func fixedSize(kind uint32) uint32 {
	switch kind {
	case blockSection:
		return 16
	case blockInterface:
		return 8
	case blockSimplePacket:
		return 4
	case blockEnhancedPacket, blockObsoletePacket:
		return 20
	}
	return 0
}

// block reads one block, and returns what lies between its two lengths.
func (r *ngReader) block() (kind uint32, body []byte, err error) {
	const framing, byteOrderMagic, maxSkipped = 12, 0x1a2b3c4d, 1 << 30
	head, err := r.header(framing)
	if err != nil {
		return 0, nil, err
	}
	if binary.BigEndian.Uint32(head) == blockSection {
		switch binary.BigEndian.Uint32(head[8:]) {
		case byteOrderMagic:
			r.order = binary.BigEndian
		case bits.ReverseBytes32(byteOrderMagic):
			r.order = binary.LittleEndian
		default:
			return 0, nil, damaged("a section header has no byte-order mark")
		}
	}
	kind, size := r.order.Uint32(head), r.order.Uint32(head[4:])
	fixed := fixedSize(kind)
	if size < framing+fixed || size > maxSkipped || fixed > 0 && size > maxFrame {
		return 0, nil, damaged("a block of type %d claims %d octets", kind, size)
	}
	if fixed == 0 {
		_, err = r.Discard(int(size))
		return kind, nil, cut(err)
	}
	block, err := r.take(int(size))
	if err != nil {
		return 0, nil, err
	}
	if again := r.order.Uint32(block[size-4:]); again != size {
		return 0, nil, damaged("a block starts with the length %d and ends with %d", size, again)
	}
	return kind, block[8 : size-4], nil
}

func (r *ngReader) addInterface(body []byte) error {
	const maxInterfaces, optionResolution, optionOffset = 1 << 16, 9, 14
	if len(r.interfaces) == maxInterfaces {
		return fmt.Errorf("a section has more than %d interfaces", maxInterfaces)
	}
	in := ngInterface{link: layers.LinkType(r.order.Uint16(body)), snapLength: r.order.Uint32(body[4:]), perSecond: 1e6}
	for options := body[8:]; len(options) >= 4; {
		code, size := r.order.Uint16(options), int(r.order.Uint16(options[2:]))
		if code == 0 || 4+size > len(options) {
			break
		}
		switch value := options[4:]; {
		case code == optionResolution && size == 1:
			if in.perSecond = ticksPerSecond(value[0]); in.perSecond == 0 {
				return damaged("an interface has the time resolution %#x", value[0])
			}
		case code == optionOffset && size == 8:
			in.offset = int64(r.order.Uint64(value))
		}
		options = options[min(4+padded(size), len(options)):]
	}
	r.interfaces = append(r.interfaces, in)
	return nil
}

// padded rounds n up to a multiple of four.
func padded(n int) int { return (n + 3) &^ 3 }

// ticksPerSecond returns 0 for a resolution that 64 bits cannot count.
func ticksPerSecond(resolution uint8) uint64 {
	const binaryFlag, maxDigits = 0x80, 19
	if resolution&binaryFlag != 0 {
		return 1 << (resolution &^ binaryFlag)
	}
	if resolution > maxDigits {
		return 0
	}
	ticks := uint64(1)
	for range resolution {
		ticks *= 10
	}
	return ticks
}

func (in ngInterface) time(ticks uint64) time.Time {
	hi, lo := bits.Mul64(ticks%in.perSecond, 1e9)
	nanoseconds, _ := bits.Div64(hi, lo, in.perSecond)
	return time.Unix(int64(ticks/in.perSecond)+in.offset, int64(nanoseconds)).UTC()
}

func (r *ngReader) packet(kind uint32, body []byte) (frame, error) {
	var id uint32
	switch kind {
	case blockEnhancedPacket:
		id = r.order.Uint32(body)
	case blockObsoletePacket:
		id = uint32(r.order.Uint16(body))
	}
	if id >= uint32(len(r.interfaces)) {
		return frame{}, damaged("the packet's interface %d has not been described", id)
	}
	in := r.interfaces[id]
	f := frame{link: in.link, data: body[fixedSize(kind):]}
	var captured, original uint32
	if kind == blockSimplePacket {
		original = r.order.Uint32(body)
		if captured = original; in.snapLength > 0 {
			captured = min(original, in.snapLength)
		}
	} else {
		f.time = in.time(uint64(r.order.Uint32(body[4:]))<<32 | uint64(r.order.Uint32(body[8:])))
		captured, original = r.order.Uint32(body[12:]), r.order.Uint32(body[16:])
	}
	if captured > uint32(len(f.data)) {
		return frame{}, damaged("a packet claims %d octets and its block has %d", captured, len(f.data))
	}
	f.data, f.missing = f.data[:captured], cutOff(captured, original)
	return f, nil
}
