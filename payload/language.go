package payload

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/cbcodec/cbcodec/bitfield"
)

// The lengths of a language prefix.
const (
	prefixSeptets = 3 // two letters and CR
	prefixOctets  = 2 // before UCS-2
)

// letterPairs is "aaabac...zz", so that a language is a substring of it and
// costs no allocation.
var letterPairs = func() string {
	var b []byte
	for i := range 26 * 26 {
		b = append(b, 'a'+byte(i/26), 'a'+byte(i%26))
	}
	return string(b)
}()

// letterIndex returns 0..25 for a letter of either case, and more otherwise.
func letterIndex(c byte) int { return int(c | 0x20 - 'a') }

// Language returns the ISO 639-1 code that the coding scheme or the first
// page's prefix states, in lower case, or "" if there is none. With
// [bitfield.DCSUCS2Prefixed3] the code has three letters.
func (c Content) Language() string {
	if !c.DataCodingScheme.HasLanguagePrefix() {
		return c.DataCodingScheme.Language()
	}
	for i := range c.Pages {
		if c.Pages[i].Length >= prefixOctets {
			return prefixLanguage(c.DataCodingScheme, &c.Pages[i].Content)
		}
	}
	return ""
}

func prefixLanguage(dcs bitfield.DCS, page *[PageSize]byte) string {
	if dcs == bitfield.DCSUCS2Prefixed3 {
		v := binary.BigEndian.Uint16(page[:])
		code := []byte{'a' + byte(v>>11), 'a' + byte(v>>6&31), 'a' + byte(v>>1&31)}
		if max(code[0], code[1], code[2]) > 'z' || v&1 != 0 {
			return ""
		}
		return string(code)
	}
	v := binary.LittleEndian.Uint32(page[:])
	first, second := letterIndex(byte(v&0x7f)), letterIndex(byte(v>>7&0x7f))
	if max(first, second) >= 26 || dcs == bitfield.DCSGSM7Prefixed && v>>14&0x7f != cr {
		return ""
	}
	at := 2 * (26*first + second)
	return letterPairs[at : at+2]
}

func checkLanguage(language string, letters int) error {
	ok := len(language) == letters
	for i := 0; ok && i < letters; i++ {
		ok = letterIndex(language[i]) < 26
	}
	if !ok {
		return fmt.Errorf("language %.20q is not an ISO 639 code of %d letters", language, letters)
	}
	return nil
}

// languageDCS has the 7-bit schemes that stand for a language.
var languageDCS = func() map[string]bitfield.DCS {
	m := make(map[string]bitfield.DCS)
	for i := range 256 {
		if dcs := bitfield.DCS(i); dcs.Language() != "" && dcs.Alphabet() == bitfield.GSM7 {
			m[dcs.Language()] = dcs
		}
	}
	return m
}()

// schemeFor returns the scheme that costs the least room. Hebrew, Arabic and
// Russian get a prefix too: older handsets read their own schemes as 7-bit.
func schemeFor(alphabet bitfield.Alphabet, language string) bitfield.DCS {
	switch {
	case alphabet == bitfield.UCS2 && language == "":
		return bitfield.DCSUCS2
	case alphabet == bitfield.UCS2:
		return bitfield.DCSUCS2Prefixed
	case language == "":
		return bitfield.DCSGSM7
	}
	if dcs, ok := languageDCS[strings.ToLower(language)]; ok {
		return dcs
	}
	return bitfield.DCSGSM7Prefixed
}

// languageLead puts the prefix that dcs calls for into page, and returns its
// length in octets. Without a prefix, dcs itself must state the language.
func languageLead(page *[PageSize]byte, dcs bitfield.DCS, language string) (int, error) {
	if !dcs.HasLanguagePrefix() {
		if language != "" && !strings.EqualFold(language, dcs.Language()) {
			return 0, fmt.Errorf("data coding scheme %v cannot state the language %.20q", dcs, language)
		}
		return 0, nil
	}
	if dcs == bitfield.DCSUCS2Prefixed3 {
		if err := checkLanguage(language, 3); err != nil {
			return 0, err
		}
		v := letterIndex(language[0])<<11 | letterIndex(language[1])<<6 | letterIndex(language[2])<<1
		binary.BigEndian.PutUint16(page[:], uint16(v))
		return prefixOctets, nil
	}
	if err := checkLanguage(language, 2); err != nil {
		return 0, err
	}
	v := uint32(language[0]|0x20) | uint32(language[1]|0x20)<<7
	if dcs == bitfield.DCSGSM7Prefixed {
		v |= cr << 14
	}
	binary.LittleEndian.PutUint32(page[:], v)
	return prefixOctets, nil
}
