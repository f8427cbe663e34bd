package payload

import "encoding/binary"

const (
	pageSeptets = 93
	cr          = 0x0d
)

// septets are a page's septets, one to a byte, with room for whole words.
type septets [96]byte

// crSeptets is a page of padding.
var crSeptets = func() (s septets) {
	fill(s[:pageSeptets], cr)
	return s
}()

func septetsToOctets(n int) int { return (7*n + 7) / 8 }

// septetsToSkip returns the first septet that lies wholly after n octets.
func septetsToSkip(n int) int { return (8*n + 6) / 7 }

// unpack spreads each seven octets over eight bytes, by halving three times.
func (s *septets) unpack(page *[PageSize]byte) {
	for i := range 11 {
		binary.LittleEndian.PutUint64(s[8*i:], spread(binary.LittleEndian.Uint64(page[7*i:])))
	}
	last := binary.LittleEndian.Uint64(page[PageSize-8:]) >> 24
	binary.LittleEndian.PutUint64(s[88:], spread(last))
}

func spread(v uint64) uint64 {
	v = v&0x000000000fffffff | v<<4&0x0fffffff00000000
	v = v&0x00003fff00003fff | v<<2&0x3fff00003fff0000
	return v&0x007f007f007f007f | v<<1&0x7f007f007f007f00
}

// pack is the inverse of unpack. The five bits left over are zero.
func (s *septets) pack(page *[PageSize]byte) {
	for i := range 11 {
		binary.LittleEndian.PutUint64(page[7*i:], gather(binary.LittleEndian.Uint64(s[8*i:])))
	}
	last := gather(binary.LittleEndian.Uint64(s[88:]) & 0xffffffffff)
	binary.LittleEndian.PutUint32(page[77:], uint32(last))
	page[81] = byte(last >> 32)
}

func gather(v uint64) uint64 {
	v = v&0x007f007f007f007f | v>>1&0x3f803f803f803f80
	v = v&0x00003fff00003fff | v>>2&0x0fffc0000fffc000
	return v&0x000000000fffffff | v>>4&0x00fffffff0000000
}

// read unpacks p, whose length has been checked, and returns how many septets
// come before its padding.
func (s *septets) read(p *Page) int {
	s.unpack(&p.Content)
	length := int(p.Length)
	n := 8 * length / 7
	switch {
	case length == PageSize && p.Content[PageSize-1] == cr:
		// Packed septets leave the top five bits of the last octet clear.
		n = septetsBeforeCROctets(&p.Content)
	case length == PageSize && endsInZeroPadding(s[:n]):
		n = len(trimRight(s[:n], 0))
	case length%7 == 0 && n > 0 && s[n-1] == 0 && len(trimRight(p.Content[length:], 0)) == 0:
		// Seven spare bits. A real "@" would be followed by CRs.
		n--
	}
	return len(trimRight(s[:n], cr))
}

// endsInZeroPadding takes one zero for text: a page may well end in the middle
// of an email address.
func endsInZeroPadding(s []byte) bool { return s[len(s)-1] == 0 && s[len(s)-2] == 0 }

// septetsBeforeCROctets counts the text of a page that is padded with 0D octets
// instead of CR septets.
func septetsBeforeCROctets(page *[PageSize]byte) int {
	text := trimRight(page[:], cr)
	n, spare := 8*len(text)/7, len(text)%7
	switch {
	case len(text) == 0:
	case spare == 0 && text[len(text)-1]>>1 == 0:
		n--
	case text[len(text)-1]>>(8-spare) != 0:
		n++ // the text's own last octet is 0D
	}
	return n
}

func trimRight(b []byte, v byte) []byte {
	for len(b) > 0 && b[len(b)-1] == v {
		b = b[:len(b)-1]
	}
	return b
}
