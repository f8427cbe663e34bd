package capture

import (
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/cbcodec/cbcodec/wire"
)

// Link types that gopacket does not name.
const (
	linkRawBSD      layers.LinkType = 12
	linkRawOpenBSD  layers.LinkType = 14
	linkSrsRANS1AP  layers.LinkType = 150
	linkSrsRANNGAP  layers.LinkType = 152
	linkExportedPDU layers.LinkType = 252
)

// Why the end of a packet is missing.
const (
	cutBySnapLength = "the snap length cut the packet short"
	cutByLength     = "the packet is shorter than its header says"
	cutByFragment   = "an IP fragment is missing"
)

// A packet is what is left of a frame below the headers read so far.
type packet struct {
	stamp
	src, dst netip.Addr
	data     []byte
	missing  int    // octets that should follow data
	cause    string // why they do not
	depth    int    // tunnels entered
}

// skip drops a header of n octets, and reports whether it was there.
func (p *packet) skip(n int) bool {
	if len(p.data) < n {
		return false
	}
	p.data = p.data[n:]
	return true
}

func (p *packet) uint16At(i int) uint16 { return binary.BigEndian.Uint16(p.data[i:]) }

// ports returns the route of a transport header, which has at least four octets.
func (p *packet) ports() route {
	return route{netip.AddrPortFrom(p.src, p.uint16At(0)), netip.AddrPortFrom(p.dst, p.uint16At(2))}
}

// headers are gopacket's layers, kept so that a packet costs no allocation.
// A tunnel overwrites them.
type headers struct {
	ethernet layers.Ethernet
	vlan     layers.Dot1Q
	ip4      layers.IPv4
	ip6      layers.IPv6
	gre      layers.GRE
	udp      layers.UDP
	vxlan    layers.VXLAN
	tcp      layers.TCP
}

// unwrap reads one header of p. If that fails, it counts p as unreadable.
func (s *session) unwrap(layer gopacket.DecodingLayer, p *packet) (ok bool) {
	defer func() {
		// gopacket leaves some of its bounds checks to the runtime.
		if recover() != nil || !ok {
			s.unreadable(p)
		}
	}()
	if layer.DecodeFromBytes(p.data[:len(p.data):len(p.data)], gopacket.NilDecodeFeedback) != nil {
		return false
	}
	p.data = layer.LayerPayload()
	return true
}

func (s *session) unreadable(p *packet) {
	if p.missing > 0 {
		s.others.add("headers that the snap length cut short", noNumber)
	} else {
		s.others.add("damaged headers", noNumber)
	}
}

func (s *session) link(kind layers.LinkType, p *packet) {
	switch kind {
	case layers.LinkTypeEthernet:
		s.ethernet(p)
	case layers.LinkTypeLinuxSLL:
		s.cooked(p, 16, 14)
	case layers.LinkTypeLinuxSLL2:
		s.cooked(p, 20, 0)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		// The address family's value and byte order depend on the system.
		p.skip(min(4, len(p.data)))
		s.ip(p)
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkRawBSD, linkRawOpenBSD:
		s.ip(p)
	case linkSrsRANS1AP:
		s.bare(wire.S1AP, p, route{})
	case linkSrsRANNGAP:
		s.bare(wire.NGAP, p, route{})
	case linkExportedPDU:
		s.exported(p)
	default:
		s.others.add("the unsupported link type %d", int(kind))
	}
}

func (s *session) ethernet(p *packet) {
	if s.unwrap(&s.headers.ethernet, p) {
		s.etherType(s.headers.ethernet.EthernetType, p)
	}
}

// cooked reads a header of Linux's "any" device. gopacket refuses those whose
// link address is long, as on an IPv6 tunnel.
func (s *session) cooked(p *packet, size, typeAt int) {
	if header := *p; p.skip(size) {
		s.etherType(layers.EthernetType(header.uint16At(typeAt)), p)
	} else {
		s.unreadable(p)
	}
}

func (s *session) etherType(kind layers.EthernetType, p *packet) {
	const oldQinQ, erspanHeader = 0x9100, 8
	for kind == layers.EthernetTypeDot1Q || kind == layers.EthernetTypeQinQ || kind == oldQinQ {
		if !s.unwrap(&s.headers.vlan, p) {
			return
		}
		kind = s.headers.vlan.Type
	}
	switch {
	case kind == layers.EthernetTypeIPv4 || kind == layers.EthernetTypeIPv6:
		s.ip(p)
	case kind == layers.EthernetTypeTransparentEthernetBridging,
		kind == layers.EthernetTypeERSPAN && p.skip(erspanHeader):
		if s.enter(p) {
			s.ethernet(p)
		}
	default:
		s.others.add("EtherType %#04x", int(kind))
	}
}

// enter counts one more tunnel around p, and reports whether to follow it.
func (s *session) enter(p *packet) bool {
	const maxDepth = 8
	if p.depth++; p.depth > maxDepth {
		s.others.add("more than %d nested tunnels", maxDepth)
	}
	return p.depth <= maxDepth
}

// bare takes a packet that is one PDU.
func (s *session) bare(protocol wire.Protocol, p *packet, r route) {
	if p.missing > 0 {
		s.report(p.frame, "%s: a PDU of %v lacks %d octets", p.cause, protocol, p.missing)
		return
	}
	s.emit(protocol, p.data, p.stamp, r)
}
