package tlv

import (
	"encoding/binary"

	"github.com/cbcodec/cbcodec/fuzz/internal/draw"
)

// Mutate returns pdu with one mutation, or nil if pdu is not a run of IEs or has
// no place for it.
func Mutate(d *draw.Dice, pdu []byte, m draw.Mutation) []byte {
	ies, ok := split(pdu)
	if !ok {
		return nil
	}
	var places []int
	for i, e := range ies {
		if suits(e[0], m) {
			places = append(places, i)
		}
	}
	switch {
	case m == draw.AddUnknownIE:
		id := byte(d.Number("id", firstUnknown, 256)) // 256 gives 0
		ies = draw.Insert(d, ies, newIE(id, d.Octets(d.Intn(8))))
	case m == draw.WrongLength && (len(places) == 0 || d.OneIn(3)):
		pdu = join(pdu[0], ies)
		setSize(pdu, int(d.Lie(uint64(len(pdu)-headerSize), 0, maxBodySize)))
		return pdu
	case len(places) == 0:
		return nil
	case m <= draw.ReorderIEs:
		ies = draw.Rearrange(d, m, ies)
	default:
		i := draw.Pick(d, places...)
		ies[i] = mutate(d, ies[i], m)
	}
	return join(pdu[0], ies)
}

func suits(id byte, m draw.Mutation) bool {
	switch m {
	case draw.DropIE, draw.RepeatIE, draw.ReorderIEs, draw.CorruptValue:
		return true
	case draw.WrongLength:
		return isList(id)
	case draw.WrongCount:
		return id == pageCount
	case draw.AddLaterRelease:
		return isKnown(id) && ieSpecs[id].size == 1 && ieSpecs[id].hi < 0xff && id != pageCount
	}
	return false
}

func mutate(d *draw.Dice, e ie, m draw.Mutation) ie {
	switch m {
	case draw.WrongLength:
		binary.BigEndian.PutUint16(e[1:], uint16(d.Lie(uint64(len(e.value())), 0, maxListSize)))
	case draw.WrongCount:
		e[1] = byte(d.Lie(uint64(e[1]), 0, 0xff))
	case draw.AddLaterRelease:
		e[1] = byte(d.Number(e[0], ieSpecs[e[0]].hi+1, 0xff))
	default:
		return newIE(e[0], d.Corrupt(e.value()))
	}
	return e
}
