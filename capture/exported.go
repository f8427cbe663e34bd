package capture

import (
	"bytes"
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket/layers"

	"github.com/cbcodec/cbcodec/wire"
)

// exportTags are what Wireshark's "Export PDUs to File" puts before the data.
type exportTags struct {
	dissector []byte
	route     route
	sequence  wire.Optional[uint32] // of a TCP segment
}

// readExportTags reports whether the tags were whole, and drops them from p.
func readExportTags(p *packet) (tags exportTags, ok bool) {
	const (
		tagEnd, tagDissector   = 0, 12
		tagSrcIPv4, tagDstIPv4 = 20, 21
		tagSrcIPv6, tagDstIPv6 = 22, 23
		tagSrcPort, tagDstPort = 25, 26
		tagTCPInfo             = 34
	)
	var src, dst netip.Addr
	var ports [2]uint16
	for tag := uint16(1); tag != tagEnd; {
		header := *p
		if !p.skip(4) || !p.skip(int(header.uint16At(2))) {
			return tags, false
		}
		value := header.data[4 : len(header.data)-len(p.data)]
		switch tag = header.uint16At(0); {
		case tag == tagDissector:
			tags.dissector = bytes.TrimRight(value, "\x00")
		case tag == tagSrcIPv4 || tag == tagSrcIPv6:
			src, _ = netip.AddrFromSlice(value)
		case tag == tagDstIPv4 || tag == tagDstIPv6:
			dst, _ = netip.AddrFromSlice(value)
		case (tag == tagSrcPort || tag == tagDstPort) && len(value) == 4:
			ports[tag-tagSrcPort] = binary.BigEndian.Uint16(value[2:])
		case tag == tagTCPInfo && len(value) >= 6:
			tags.sequence = wire.Some(binary.BigEndian.Uint32(value[2:]))
		}
	}
	if src.IsValid() && dst.IsValid() {
		tags.route = route{netip.AddrPortFrom(src, ports[0]), netip.AddrPortFrom(dst, ports[1])}
	}
	return tags, true
}

func (s *session) exported(p *packet) {
	tags, ok := readExportTags(p)
	if !ok {
		s.unreadable(p)
		return
	}
	for protocol := wire.CBSP; protocol <= wire.NGAP; protocol++ {
		if string(tags.dissector) == protocol.String() {
			s.bare(protocol, p, tags.route)
			return
		}
	}
	switch name, protocol := string(tags.dissector), s.tcpProtocol(tags.route); {
	case protocol != 0 && tags.sequence.Present:
		s.headers.tcp = layers.TCP{Seq: tags.sequence.Value, PSH: true}
		s.tcpSegment(tags.route, protocol, p)
	case name == "ip" || name == "ipv6":
		s.ip(p)
	case name == "eth" || name == "eth_withoutfcs" || name == "eth_withfcs" || name == "eth_maybefcs":
		s.ethernet(p)
	default:
		s.others.add("exported PDUs of other protocols", noNumber)
	}
}
