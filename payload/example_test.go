package payload_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/payload"
)

func Example() {
	cbData, dcs, err := payload.AppendCBData(nil, "津波警報", payload.TextOptions{Language: "ja"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(cbData), dcs)

	var content payload.Content
	if err := content.UnmarshalCBData(dcs, cbData); err != nil {
		log.Fatal(err)
	}
	text, err := content.Text()
	fmt.Println(content.Language(), text, err)
	// Output:
	// 84 0x11 (UCS-2, language prefix)
	// ja 津波警報 <nil>
}

func ExampleTextOptions() {
	_, _, err := payload.AppendCBData(nil, "Don’t drive", payload.TextOptions{Alphabet: bitfield.GSM7})
	fmt.Println(err)
	// Output: character '’' (U+2019) at byte 3 of the text is not in the GSM 7-bit alphabet
}

func ExamplePageSet() {
	m := payload.Message{MessageIdentifier: bitfield.IDExtreme, SerialNumber: 0x4010}
	if err := m.Content.SetText(strings.Repeat("-", 93)+"Move to higher ground.", payload.TextOptions{}); err != nil {
		log.Fatal(err)
	}
	pages, _ := m.AppendGSMPages(nil)

	var set payload.PageSet
	if err := set.Add(pages[1]); err != nil {
		log.Fatal(err)
	}
	text, _ := set.Message().Content.Text()
	fmt.Println(set.Missing(), text)
	// Output: [1] Move to higher ground.
}

func ExampleParseGeoJSON() {
	area, err := payload.ParseGeoJSON([]byte(`{
		"type": "Feature",
		"geometry": {"type": "Point", "coordinates": [13.405, 52.52]},
		"properties": {"radiusMeters": 5000}
	}`))
	if err != nil {
		log.Fatal(err)
	}
	coordinates, _ := area.MarshalBinary()
	fmt.Printf("%x %v %v\n", coordinates, area.Contains(52.5, 13.4), area.Contains(48.1, 11.6))
	// Output: 3028cab1f22621300140 true false
}
