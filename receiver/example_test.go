package receiver_test

import (
	"fmt"
	"log"
	"time"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/payload"
	"github.com/cbcodec/cbcodec/receiver"
)

func Example() {
	warning := payload.Message{MessageIdentifier: bitfield.IDExtreme, SerialNumber: 0x4010}
	if err := warning.Content.SetText("Flood. Move to higher ground.", payload.TextOptions{}); err != nil {
		log.Fatal(err)
	}
	valley := payload.Point{Lat: 50.54, Lon: 7.11}
	area, err := payload.Area{Circles: []payload.Circle{{Center: valley, RadiusMeters: 5000}}}.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}

	handset := receiver.New(receiver.Config{})
	handset.Camp(receiver.NRCell(cell.NCGI{PLMN: cell.MustParsePLMN("262-01"), CellID: 1}, 100))
	now := time.Date(2026, 7, 14, 18, 0, 0, 0, time.UTC)

	handset.SeekPosition()
	fmt.Println(handset.Receive(now, warning, area))
	fmt.Println(handset.SetPosition(now.Add(5*time.Second), payload.Point{Lat: 50.73, Lon: 7.10}))

	// The handset drives into the valley, and the network repeats the warning.
	handset.SetPosition(now.Add(20*time.Minute), valley)
	fmt.Println(handset.Receive(now.Add(21*time.Minute), warning, area))
	fmt.Println(handset.Receive(now.Add(22*time.Minute), warning, area))
	// Output:
	// [wait 4371/16400: position pending]
	// [hold 4371/16400: outside the area]
	// [show 4371/16400: inside the area]
	// [drop 4371/16400: duplicate]
}
