package bitfield

import (
	"strings"
	"testing"
)

func TestEveryDCS(t *testing.T) {
	// One row for each coding group of TS 23.038 clause 5; r is reserved.
	groups := [16]struct{ alphabets, classes string }{
		0x0: {"7777777777777777", "----------------"},
		0x1: {"7UUrrrrrrrrrrrrr", "----------------"},
		0x2: {"7UUU7rrrrrrrrrrr", "----------------"},
		0x4: {"77778888UUUUrrrr", "----------------"},
		0x5: {"77778888UUUUrrrr", "012301230123----"},
		0x6: {"77778888UUUUrrrr", "----------------"},
		0x7: {"77778888UUUUrrrr", "012301230123----"},
		0x9: {"77778888UUUUrrrr", "012301230123----"},
		0xd: {"8888888888888888", "----------------"},
		0xe: {"8888888888888888", "----------------"},
		0xf: {"7777888877778888", "-123-123-123-123"},
	}
	languages := map[DCS]string{
		0: "de", 1: "en", 2: "it", 3: "fr", 4: "es", 5: "nl", 6: "sv", 7: "da", 8: "pt", 9: "fi", 10: "no",
		11: "el", 12: "tr", 13: "hu", 14: "pl", 0x20: "cs", 0x21: "he", 0x22: "ar", 0x23: "ru", 0x24: "is",
	}
	for i := range 256 {
		d, group := DCS(i), i/16
		alphabet, class := byte('r'), byte('-')
		if row := groups[group]; row.alphabets != "" {
			alphabet, class = row.alphabets[i%16], row.classes[i%16]
		}
		reserved := alphabet == 'r'
		if d.Alphabet() != map[byte]Alphabet{'7': GSM7, 'r': GSM7, '8': Data8, 'U': UCS2}[alphabet] ||
			d.Class() != map[byte]Class{'0': Class0, '1': Class1, '2': Class2, '3': Class3}[class] ||
			d.IsReserved() != reserved || strings.Contains(d.String(), "reserved") != reserved ||
			d.Language() != languages[d] ||
			d.HasLanguagePrefix() != (group == 1 && !reserved) ||
			d.HasHeader() != (group == 9 && !reserved) ||
			d.IsCompressed() != ((group == 6 || group == 7) && !reserved) {
			t.Errorf("%v: want alphabet %c and class %c", d, alphabet, class)
		}
		built, err := d, error(nil)
		switch {
		case languages[d] != "":
			built, err = NewLanguageDCS(strings.ToUpper(languages[d]))
		case !reserved && (group == 5 || group == 4 && i%4 == 0):
			built, err = NewDCS(d.Alphabet(), d.Class())
		case d.HasHeader():
			built, err = NewHeaderDCS(d.Alphabet(), d.Class())
		}
		if built != d || err != nil {
			t.Errorf("%v is built as %v, %v", d, built, err)
		}
	}
}

func TestDCSString(t *testing.T) {
	for d, want := range map[DCS]string{
		0x11: "0x11 (UCS-2, language prefix)",
		0x79: "0x79 (UCS-2, compressed, class 1)",
		0x80: "0x80 (reserved, read as GSM 7-bit)",
		0x96: "0x96 (8-bit data, user data header, class 2)",
		0xd0: "0xd0 (8-bit data, I1 protocol)",
		0xe0: "0xe0 (8-bit data, WAP)",
	} {
		if d.String() != want {
			t.Errorf("%v, want %s", d, want)
		}
	}
}
