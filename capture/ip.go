package capture

import (
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

func (s *session) ip(p *packet) {
	switch {
	case len(p.data) > 0 && p.data[0]>>4 == 4:
		s.ip4(p)
	case len(p.data) > 0 && p.data[0]>>4 == 6:
		s.ip6(p)
	default:
		s.unreadable(p)
	}
}

// expect notes how much of the size that a header announced is missing.
func (p *packet) expect(size int) {
	if size > len(p.data) && p.missing == 0 {
		p.cause = cutByLength
	}
	p.missing = max(size-len(p.data), 0)
}

func (s *session) ip4(p *packet) {
	h, header := &s.headers.ip4, p.data
	if !s.unwrap(h, p) {
		return
	}
	if header[2]|header[3] != 0 { // segmentation offload leaves the length out
		p.expect(int(h.Length) - len(h.Contents))
	}
	p.src, p.dst = netip.AddrFrom4([4]byte(h.SrcIP)), netip.AddrFrom4([4]byte(h.DstIP))
	if more := h.Flags&layers.IPv4MoreFragments != 0; more || h.FragOffset > 0 {
		s.ipFragment(datagramKey{p.src, p.dst, uint32(h.Id), h.Protocol}, int(h.FragOffset)*8, more, p)
		return
	}
	s.transport(h.Protocol, p)
}

func (s *session) ip6(p *packet) {
	const size6, lengthAt, nextAt = 40, 4, 6
	if header := p.data; len(header) > size6 && p.uint16At(lengthAt) == 0 && header[nextAt] == byte(layers.IPProtocolTCP) {
		// Segmentation offload leaves the length out, which gopacket refuses.
		p.src, p.dst, p.data = netip.AddrFrom16([16]byte(header[8:])), netip.AddrFrom16([16]byte(header[24:])), header[size6:]
		s.tcp(p)
		return
	}
	h := &s.headers.ip6
	if !s.unwrap(h, p) {
		return
	}
	size, next := int(h.Length), h.NextHeader
	if h.HopByHop != nil {
		size, next = size-h.HopByHop.ActualLength, h.HopByHop.NextHeader
	}
	if h.Length != 0 { // a jumbogram has it in an option
		p.expect(size)
	}
	p.src, p.dst = netip.AddrFrom16([16]byte(h.SrcIP)), netip.AddrFrom16([16]byte(h.DstIP))
	s.transport(next, p)
}

func (s *session) transport(protocol layers.IPProtocol, p *packet) {
	for protocol == layers.IPProtocolIPv6Routing || protocol == layers.IPProtocolIPv6Destination || protocol == layers.IPProtocolAH {
		if len(p.data) < 2 {
			s.unreadable(p)
			return
		}
		size := 8 + int(p.data[1])*8
		if protocol == layers.IPProtocolAH {
			size = 8 + int(p.data[1])*4
		}
		protocol = layers.IPProtocol(p.data[0])
		p.skip(min(size, len(p.data)))
	}
	switch protocol {
	case layers.IPProtocolSCTP:
		s.sctp(p)
	case layers.IPProtocolTCP:
		s.tcp(p)
	case layers.IPProtocolUDP:
		s.udp(p)
	case layers.IPProtocolIPv6Fragment:
		s.ip6Fragment(p)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		if s.enter(p) {
			s.ip(p)
		}
	case layers.IPProtocolGRE:
		if s.enter(p) && s.unwrap(&s.headers.gre, p) {
			s.etherType(s.headers.gre.Protocol, p)
		}
	case layers.IPProtocolESP:
		s.others.add("IPsec ESP, IP protocol %d", int(protocol))
	default:
		s.others.add("IP protocol %d", int(protocol))
	}
}

func (s *session) ip6Fragment(p *packet) {
	header := *p
	if !p.skip(8) {
		s.unreadable(p)
		return
	}
	key := datagramKey{p.src, p.dst, binary.BigEndian.Uint32(header.data[4:]), layers.IPProtocol(header.data[0])}
	if s.enter(p) {
		s.ipFragment(key, int(header.uint16At(2)&^7), header.data[3]&1 != 0, p)
	}
}

func (s *session) udp(p *packet) {
	const vxlan, linuxVXLAN, sctpTunnel = 4789, 8472, 9899
	header := *p
	if !s.unwrap(&s.headers.udp, p) {
		return
	}
	switch r := header.ports(); {
	case r.dst.Port() == vxlan || r.dst.Port() == linuxVXLAN:
		if s.enter(p) && s.unwrap(&s.headers.vxlan, p) {
			s.ethernet(p)
		}
	case r.dst.Port() == sctpTunnel || r.src.Port() == sctpTunnel:
		s.sctp(p)
	default:
		s.others.addPort("UDP port %d", r)
	}
}
