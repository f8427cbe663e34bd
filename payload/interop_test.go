//go:build interop

package payload_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/cbcodec/cbcodec/bitfield"
	"github.com/cbcodec/cbcodec/ngap"
	"github.com/cbcodec/cbcodec/payload"
	"github.com/cbcodec/cbcodec/wire"
)

// tshark gives each packet to a dissector, and returns the values of a field in
// each frame. A malformed frame fails the test.
func tshark(t *testing.T, dissector, field string, packets [][]byte) (frames [][]string) {
	t.Helper()
	const userLinkType = 147
	pcap, err := binary.Append(nil, binary.LittleEndian, []uint32{0xa1b2c3d4, 4<<16 | 2, 0, 0, 65535, userLinkType})
	check(t, err)
	for _, p := range packets {
		pcap, err = binary.Append(pcap, binary.LittleEndian, []uint32{0, 0, uint32(len(p)), uint32(len(p))})
		check(t, err)
		pcap = append(pcap, p...)
	}
	cmd := exec.Command("tshark", "-n", "-r", "-", "-T", "json", "-e", field, "-e", "_ws.malformed",
		"-o", fmt.Sprintf(`uat:user_dlts:"User 0 (DLT=147)",%q,"0","","0",""`, dissector))
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(pcap), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("tshark: %v: %s", err, &stderr)
	}
	var dissected []struct {
		Source struct{ Layers map[string][]string } `json:"_source"`
	}
	check(t, json.Unmarshal(out, &dissected))
	for i, d := range dissected {
		if d.Source.Layers["_ws.malformed"] != nil {
			t.Errorf("frame %d is malformed: %x", i+1, packets[i])
		}
		frames = append(frames, d.Source.Layers[field])
	}
	if len(frames) != len(packets) {
		t.Fatalf("%d frames for %d packets", len(frames), len(packets))
	}
	return frames
}

// edgeMessages returns texts that end, or have a character of two units, at
// each place around the end of a page.
func edgeMessages(t *testing.T) (texts []string, messages []payload.Message) {
	texts = []string{"@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§" +
		"¿abcdefghijklmnopqrstuvwxyzäöñüà^{}\\[~]|€"}
	for _, c := range []struct {
		filler  string
		perPage int
		tails   []string
	}{
		{"Überschwemmung à Genève. ", 93, []string{"", "@", "@@@", "€[5]"}},
		{"{€}~", 46, []string{"", "x^|"}},
		{"ΣΩΘΞ ΔΦΓΛ ", 93, []string{"", "ΠΨ"}},
		{"Σεισμός στην Κρήτη. ", 41, []string{""}},
		{"津波警報。高台へ避難。", 41, []string{"", "下さい"}},
	} {
		filler := []rune(strings.Repeat(c.filler, 200))
		for _, tail := range c.tails {
			for n := c.perPage - 8; n <= c.perPage+2; n++ {
				texts = append(texts, string(filler[:n])+tail, string(filler[:c.perPage+n])+tail)
			}
		}
		texts = append(texts, string(filler[:payload.MaxPages*c.perPage]))
	}
	for i, text := range texts {
		m := payload.Message{MessageIdentifier: bitfield.IDExtreme, SerialNumber: bitfield.SerialNumber(i)}
		check(t, m.Content.SetText(text, payload.TextOptions{}))
		messages = append(messages, m)
	}
	return texts, messages
}

// wantTexts joins each message's pages, of which tshark may show the padding.
func wantTexts(t *testing.T, pages [][]string, texts []string) {
	t.Helper()
	for i, want := range texts {
		got := ""
		for _, page := range pages[i] {
			got += strings.TrimRight(page, "\r")
		}
		if got != want {
			t.Errorf("tshark reads %q, want %q", pages[i], want)
		}
	}
}

func TestInteropCBData(t *testing.T) {
	texts, messages := edgeMessages(t)
	var pdus [][]byte
	for _, m := range messages {
		cbData, err := m.Content.AppendCBData(nil)
		check(t, err)
		request := ngap.WriteReplaceWarningRequest{
			DataCodingScheme: wire.Some(m.Content.DataCodingScheme), WarningMessageContents: cbData,
		}
		pdu, err := request.MarshalBinary()
		check(t, err)
		pdus = append(pdus, pdu)
	}
	wantTexts(t, tshark(t, "ngap", "ngap.WarningMessageContents.decoded_page", pdus), texts)
}

func TestInteropGSMPages(t *testing.T) {
	texts, messages := edgeMessages(t)
	for dissector, packetsOf := range map[string]func(payload.GSMPage) [][]byte{
		"gsm_cbs": func(page payload.GSMPage) [][]byte {
			data, err := page.MarshalBinary()
			check(t, err)
			return [][]byte{data}
		},
		"gsm_cbch": func(page payload.GSMPage) (packets [][]byte) {
			blocks, err := page.AppendBlocks(nil)
			check(t, err)
			for _, b := range blocks {
				packets = append(packets, b[:])
			}
			return packets
		},
	} {
		var packets [][]byte
		var owner []int
		for i, m := range messages {
			pages, err := m.AppendGSMPages(nil)
			check(t, err)
			for _, page := range pages {
				for _, packet := range packetsOf(page) {
					packets, owner = append(packets, packet), append(owner, i)
				}
			}
		}
		pages := make([][]string, len(texts))
		for i, values := range tshark(t, dissector, "gsm_cbs.page_content", packets) {
			pages[owner[i]] = append(pages[owner[i]], values...)
		}
		t.Run(dissector, func(t *testing.T) { wantTexts(t, pages, texts) })
	}
}
