package bitfield

import (
	"fmt"
	"slices"
	"strings"
)

// An Alphabet is the way in which content is coded. The zero Alphabet is none.
type Alphabet uint8

// The alphabets.
const (
	GSM7  Alphabet = iota + 1 // the GSM default alphabet, packed at 7 bits a character
	Data8                     // octets with no defined text
	UCS2                      // 16 bits a character, big-endian
)

// String returns "GSM 7-bit", "8-bit data" or "UCS-2".
func (a Alphabet) String() string {
	return nameOf([]string{GSM7: "GSM 7-bit", Data8: "8-bit data", UCS2: "UCS-2"}, "Alphabet", uint8(a))
}

// A Class says where a handset puts a message. The zero Class is none, so the
// constants are one higher than the numbers on the wire.
type Class uint8

// The message classes.
const (
	NoClass Class = iota // the handset decides
	Class0               // show it at once
	Class1               // for the handset itself
	Class2               // for the SIM
	Class3               // for attached terminal equipment
)

// String returns "no class", or "class 0" to "class 3".
func (c Class) String() string {
	return nameOf([]string{"no class", "class 0", "class 1", "class 2", "class 3"}, "Class", uint8(c))
}

// A DCS is a data coding scheme (TS 23.038 clause 5): the alphabet of a
// message's content and, for some values, its language or class. The zero DCS
// is German in [GSM7]. A reserved value reads as [DCSGSM7], as the spec demands.
type DCS uint8

// The schemes that state no language of their own and no class.
const (
	DCSGSM7          DCS = 0x0f // GSM 7-bit, language unspecified
	DCSGSM7Prefixed  DCS = 0x10 // GSM 7-bit; each page starts with a two-letter language
	DCSUCS2Prefixed  DCS = 0x11 // UCS-2; each page starts with a two-letter language
	DCSUCS2Prefixed3 DCS = 0x12 // UCS-2; each page starts with a three-letter language (Release 20)
	DCSData8         DCS = 0x44 // 8-bit data
	DCSUCS2          DCS = 0x48 // UCS-2, language unspecified
)

// The coding groups, by the high four bits, and the flags of the general one.
const (
	groupGeneral  = 0x4 // up to 0x7
	groupHeader   = 0x9
	groupI1       = 0xd
	groupWAP      = 0xe
	groupHandling = 0xf

	generalCompressed DCS = 0x20
	generalHasClass   DCS = 0x10
)

var dcsLanguages = []string{
	"de", "en", "it", "fr", "es", "nl", "sv", "da", "pt", "fi", "no", "el", "tr", "hu", "pl",
	0x20: "cs", "he", "ar", "ru", "is",
}

// NewDCS returns the scheme of the general group for uncompressed content.
func NewDCS(a Alphabet, c Class) (DCS, error) {
	d, err := alphabetAndClass(a, c)
	if err != nil {
		return 0, err
	}
	return groupGeneral<<4 | bitIf(c != NoClass, generalHasClass) | d, nil
}

// NewHeaderDCS returns the scheme for content whose pages start with a user
// data header. Such a scheme always has a class.
func NewHeaderDCS(a Alphabet, c Class) (DCS, error) {
	d, err := alphabetAndClass(a, c)
	if err != nil {
		return 0, err
	}
	if c == NoClass {
		return 0, fmt.Errorf("a coding scheme with a user data header needs a class, not %q", c)
	}
	return groupHeader<<4 | d, nil
}

func alphabetAndClass(a Alphabet, c Class) (DCS, error) {
	if a < GSM7 || a > UCS2 || c > Class3 {
		return 0, fmt.Errorf("no coding scheme has %v and %v", a, c)
	}
	return DCS(a-GSM7)<<2 | DCS(max(c, Class0)-Class0), nil
}

// NewLanguageDCS returns the scheme that stands for an ISO 639-1 language, and
// an error for a language that has none. It is [GSM7] except for he, ar and ru.
func NewLanguageDCS(language string) (DCS, error) {
	i := slices.Index(dcsLanguages, strings.ToLower(language))
	if i < 0 || language == "" {
		return 0, fmt.Errorf("no coding scheme stands for the language %.20q: it needs a prefix", language)
	}
	return DCS(i), nil
}

func (d DCS) general() bool { return d>>6 == groupGeneral>>2 && d>>2&3 != 3 }

// IsReserved reports whether the value has no meaning yet.
func (d DCS) IsReserved() bool {
	return d > DCSUCS2Prefixed3 && d>>4 < groupI1 && d.Language() == "" && !d.general() && !d.HasHeader()
}

// Alphabet returns how the content is coded. The content of the I1 and WAP
// groups counts as [Data8].
func (d DCS) Alphabet() Alphabet {
	switch {
	case d.general() || d.HasHeader():
		return GSM7 + Alphabet(d>>2&3)
	case d == DCSUCS2Prefixed || d == DCSUCS2Prefixed3 || d >= 0x21 && d <= 0x23:
		return UCS2
	case d>>4 == groupI1 || d>>4 == groupWAP || d>>4 == groupHandling && d&4 != 0:
		return Data8
	}
	return GSM7
}

// Language returns the ISO 639-1 code that the value itself stands for, or "".
func (d DCS) Language() string {
	if int(d) < len(dcsLanguages) {
		return dcsLanguages[d]
	}
	return ""
}

// HasLanguagePrefix reports whether each page starts with its language.
func (d DCS) HasLanguagePrefix() bool { return d >= DCSGSM7Prefixed && d <= DCSUCS2Prefixed3 }

// HasHeader reports whether each page starts with a user data header.
func (d DCS) HasHeader() bool { return d>>4 == groupHeader && d>>2&3 != 3 }

// IsCompressed reports whether the content is compressed as in TS 23.042.
func (d DCS) IsCompressed() bool { return d.general() && d&generalCompressed != 0 }

// Class returns the message class.
func (d DCS) Class() Class {
	if d.general() && d&generalHasClass != 0 || d.HasHeader() || d>>4 == groupHandling && d&3 != 0 {
		return Class0 + Class(d&3)
	}
	return NoClass
}

// String returns the octet and its meaning, such as "0x01 (GSM 7-bit, en)".
func (d DCS) String() string {
	b := append(appendHex(append(make([]byte, 0, 64), "0x"...), byte(d)), " ("...)
	b = appendIf(b, d.IsReserved(), "reserved, read as ")
	b = append(b, d.Alphabet().String()...)
	if language := d.Language(); language != "" {
		b = append(append(b, ", "...), language...)
	}
	b = appendIf(b, d.HasLanguagePrefix(), ", language prefix")
	b = appendIf(b, d.HasHeader(), ", user data header")
	b = appendIf(b, d.IsCompressed(), ", compressed")
	b = appendIf(b, d>>4 == groupI1, ", I1 protocol")
	b = appendIf(b, d>>4 == groupWAP, ", WAP")
	if c := d.Class(); c != NoClass {
		b = append(append(b, ", "...), c.String()...)
	}
	return string(append(b, ')'))
}
